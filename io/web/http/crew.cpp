#include "io/web/http/crew.hpp"

#include <boost/asio/post.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "runtime/clock/realtime.hpp"

namespace takt::web {

void Worker::start(const std::string& name) {
    thread_ = std::thread([this] { run(); });
    set_name(thread_, name);
}

void Worker::stop() {
    context.stop();
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Worker::post(std::function<void()> job) { boost::asio::post(context, std::move(job)); }

void Worker::run() {
    const sched_param none{};
    pthread_setschedparam(pthread_self(), SCHED_BATCH, &none);
    const auto keep_running = boost::asio::make_work_guard(context);
    while (!context.stopped()) {
        try {
            context.run();
        } catch (const std::exception& error) {
            spdlog::error("the panel has dropped a connection: {}", error.what());
        }
    }
}

void Crew::start() {
    io.start("web");
    (*this)[Lane::reading].start("web-reading");
    (*this)[Lane::writing].start("web-writing");
    (*this)[Lane::hashing].start("web-hashing");
}

void Crew::stop() {
    io.stop();
    std::ranges::for_each(lanes, &Worker::stop);
}

}  // namespace takt::web
