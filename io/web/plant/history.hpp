#pragma once

#include <boost/circular_buffer.hpp>

#include <map>

#include "io/web/plant/plant.hpp"

namespace takt::web {

/// Recent values, exactly and in bounded memory. For one thread at a time.
class History {
public:
    struct Limits {
        /// For the standing points. They share it evenly, so a large plant has a shorter history.
        std::size_t bytes = 4'000'000;
        std::size_t most_samples = 3600;
        /// Standing points that would make it shorter than this are left out.
        std::size_t least_samples = 300;
        /// Beyond this many other points, the one that was asked for longest ago is dropped.
        std::size_t most_asked = 64;
    };

    struct Table {
        /// On the monotonic clock.
        std::vector<Time> times;
        /// By point, then by time.
        std::vector<std::vector<std::optional<Value>>> values;
    };

    explicit History(const Limits& limits) : limits_(limits), samples_(limits.most_samples) {}

    /// Goes over to another application. A point that keeps its name and type keeps its history.
    void follow(const Application& application, const std::vector<Point>& standing);

    void add(Time time, const Picture& picture);

    /// From the first sample that any of the points has. Each is recorded from now on.
    Table ask_for(std::span<const Point> points);

private:
    struct Sample {
        Time time;
        std::bitset<most_tasks> stale;
    };

    using Bytes = boost::circular_buffer<std::byte>;

    struct Series {
        std::string name;
        /// Its last value is that of the last sample.
        Bytes bytes = Bytes(0);
        /// When it was last asked for, by `requests_`; nothing for a standing point.
        std::optional<std::size_t> asked;
    };

    Series& series_for(const Point& point, const Spot& spot);
    std::vector<std::optional<Value>> values_of(const Spot& spot, const Series& series) const;

    Limits limits_;
    boost::circular_buffer<Sample> samples_;
    std::map<Spot, Series> series_;
    std::size_t requests_ = 0;
};

}  // namespace takt::web
