#include "io/web/plant/sampler.hpp"

#include <spdlog/spdlog.h>

#include "io/web/access/secrets.hpp"

namespace takt::web {

Sampler::Sampler(const Station& station) : station_(station), run_name_(random_text(8)) {}

Sampler::~Sampler() {
    {
        const std::scoped_lock lock(stop_mutex_);
        stopping_ = true;
    }
    stop_signal_.notify_one();
    if (thread_.joinable()) {
        thread_.join();
    }
}

void Sampler::start(std::function<bool()> is_watched, std::function<void()> tell) {
    thread_ =
        std::thread([this, is_watched = std::move(is_watched), tell = std::move(tell)] { run(is_watched, tell); });
    set_name(thread_, "web-sampler");
}

void Sampler::run(const std::function<bool()>& is_watched, const std::function<void()>& tell) {
    Time next_record = monotonic_now();
    std::unique_lock lock(stop_mutex_);
    do {
        lock.unlock();
        try {
            if (const Time now = monotonic_now(); now >= next_record) {
                next_record += std::chrono::floor<std::chrono::seconds>(now - next_record) + std::chrono::seconds(1);
                record();
            } else if (is_watched()) {
                fresh();
            }
            tell();
        } catch (const std::exception& error) {
            spdlog::error("the panel has missed a sample: {}", error.what());
        }
        lock.lock();
    } while (!stop_signal_.wait_for(lock, (next_record - monotonic_now()) % interval, [&] { return stopping_; }));
}

void Sampler::record() {
    const std::scoped_lock lock(mutex_);
    take();
    history_.add(frame_->time, frame_->picture);
}

std::shared_ptr<const Frame> Sampler::recent() {
    const std::scoped_lock lock(mutex_);
    if (!frame_ || frame_->plant->generation() != station_.current() || monotonic_now() > frame_->time + interval) {
        take();
    }
    return frame_;
}

std::shared_ptr<const Frame> Sampler::fresh() {
    const std::scoped_lock lock(mutex_);
    take();
    return frame_;
}

void Sampler::take() {
    Frame frame;
    std::shared_ptr<Generation> generation;
    do {
        generation = station_.current();
        frame.picture = generation->points.picture();
    } while (generation != station_.current());
    frame.picture.stale |= station_.scheduler().overdue_tasks();
    frame.time = monotonic_now();
    frame.uptime = station_.scheduler().elapsed();

    if (frame_ && frame_->plant->generation() == generation) {
        frame.plant = frame_->plant;
    } else {
        frame.plant = std::make_shared<Plant>(generation, fmt::format("{}-{}", run_name_, generations_++));
        history_.follow(generation->application(), frame.plant->trended_points());
    }
    const Symbols& symbols = frame.plant->symbols();
    for (const Plant::Alarm& alarm : frame.plant->alarms()) {
        if (alarm.is_listed_in(frame.picture)) {
            const std::string name = symbols.name(symbols.blocks[alarm.block]);
            frame.alarms[name] = frame_ && frame_->alarms.contains(name) ? frame_->alarms.at(name) : frame.time;
        }
    }
    frame_ = std::make_shared<const Frame>(std::move(frame));
}

History::Table Sampler::history_of(std::span<const std::string> names) {
    recent();
    const std::scoped_lock lock(mutex_);
    std::vector<Point> points;
    for (const std::string& name : names) {
        points.push_back(frame_->plant->point_named(name));
    }
    return history_.ask_for(points);
}

}  // namespace takt::web
