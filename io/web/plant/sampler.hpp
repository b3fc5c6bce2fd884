#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "io/web/plant/history.hpp"

namespace takt::web {

/// The plant at one moment. One serves every browser.
struct Frame {
    std::shared_ptr<const Plant> plant;
    Picture picture;
    /// On the monotonic clock, as are the alarms' times.
    Time time;
    Time uptime;
    /// The alarms that are active or unacknowledged, by block, and when each was first seen so.
    std::map<std::string, Time> alarms;
};

/// Takes pictures of a running station, follows its online changes, and keeps the history. Any thread may use it.
class Sampler {
public:
    static constexpr Time interval = std::chrono::milliseconds(250);

    explicit Sampler(const Station& station);
    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;
    ~Sampler();

    /// From now on its thread takes a frame each second, or each `interval` while `is_watched`, and then calls `tell`.
    void start(std::function<bool()> is_watched, std::function<void()> tell);

    /// Of the running generation, and about an `interval` old at most. It may wait for a scan.
    std::shared_ptr<const Frame> recent();
    /// It shows every write made so far.
    std::shared_ptr<const Frame> fresh();

    /// Throws as `Plant::point_named` does.
    History::Table history_of(std::span<const std::string> names);

private:
    void run(const std::function<bool()>& is_watched, const std::function<void()>& tell);
    void record();
    void take();

    const Station& station_;
    /// Tells this run's epochs from those of another.
    std::string run_name_;
    unsigned generations_ = 0;

    std::mutex mutex_;
    std::shared_ptr<const Frame> frame_;
    History history_{{}};

    std::mutex stop_mutex_;
    std::condition_variable stop_signal_;
    bool stopping_ = false;
    std::thread thread_;
};

}  // namespace takt::web
