#pragma once

#include <boost/asio/io_context.hpp>

#include <array>
#include <functional>
#include <string>
#include <thread>

#include "io/web/http/handler.hpp"

namespace takt::web {

/// A thread that runs what is posted to it. It never pre-empts another when it wakes, which matters to tasks that have
/// no real-time priority.
class Worker {
public:
    Worker() = default;
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() { stop(); }

    void start(const std::string& name);
    void stop();
    void post(std::function<void()> job);

    boost::asio::io_context context{1};

private:
    void run();

    std::thread thread_;
};

/// The server's threads. Only `io` touches a socket, and it never waits for anything else.
struct Crew {
    Worker io;
    std::array<Worker, 3> lanes;

    Worker& operator[](Lane lane) { return lanes[static_cast<std::size_t>(lane)]; }

    void start();
    void stop();
};

}  // namespace takt::web
