#include "blocks/analysis/identification/history.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace takt::tuning {
namespace {

double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The least and greatest median of five neighbours.
std::pair<double, double> lasting_range(std::span<const double> values) {
    std::array<double, 5> near{};
    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (std::size_t i = 0; i + near.size() <= values.size(); ++i) {
        // A median beyond the range needs one of the three in the middle to be so.
        if (std::ranges::any_of(values.subspan(i + 1, 3), [&](double value) { return value < low || value > high; })) {
            std::ranges::copy(values.subspan(i, near.size()), near.begin());
            std::ranges::sort(near);
            low = std::min(low, near[2]);
            high = std::max(high, near[2]);
        }
    }
    return {low, high};
}

void add_mean_inputs(const Record& record, double width, History& into) {
    const double first = record.input_time.front();
    std::size_t next = 1;
    double value = record.input.front();
    for (double bin = 0; first + bin * width < record.time.back(); ++bin) {
        const double from = first + bin * width;
        const double to = from + width;
        double average = value;
        for (; next < record.input.size() && record.input_time[next] < to; ++next) {
            average += (record.input[next] - value) * (to - record.input_time[next]) / width;
            value = record.input[next];
        }
        into.add_input(from, average);
    }
}

History part(const Record& record, double from, double to) {
    History history;
    history.add_input(from, input_at(record, from));
    for (std::size_t i = 0; i < record.input.size() && record.input_time[i] <= to; ++i) {
        if (record.input_time[i] > from) {
            history.add_input(record.input_time[i], record.input[i]);
        }
    }
    for (std::size_t i = 0; i < record.time.size() && record.time[i] <= to; ++i) {
        if (record.time[i] >= from) {
            history.add_output(record.time[i], record.output[i]);
        }
    }
    return history;
}

}  // namespace

void History::add_input(double at, double value) {
    if (input.empty() || value != input.back()) {
        input_time.push_back(at);
        input.push_back(value);
    }
}

void History::add_output(double at, double value) {
    time.push_back(at);
    output.push_back(value);
}

double typical_interval(const Record& record) {
    std::vector<double> intervals(record.time.size());
    std::adjacent_difference(record.time.begin(), record.time.end(), intervals.begin());
    const auto middle = intervals.begin() + std::ssize(intervals) / 2;
    std::nth_element(intervals.begin() + 1, middle, intervals.end());
    return *middle;
}

double input_at(const Record& record, double time) {
    const auto later = record.input_time.subspan(1);
    return record.input[std::ranges::upper_bound(later, time) - later.begin()];
}

std::size_t remove_spikes(History& history) {
    const auto [low, high] = lasting_range(history.output);
    if (low >= high) {
        return 0;
    }
    std::size_t kept = 0;
    const std::size_t count = history.time.size();
    for (std::size_t i = 0; i < count; ++i) {
        if (history.output[i] >= low - (high - low) && history.output[i] <= high + (high - low)) {
            history.time[kept] = history.time[i];
            history.output[kept++] = history.output[i];
        }
    }
    history.time.resize(kept);
    history.output.resize(kept);
    return count - kept;
}

History condensed(const Record& record, std::size_t most) {
    History history;
    const std::size_t group = (record.time.size() + most - 1) / most;
    const double width = record.duration() / static_cast<double>(most);
    for (std::size_t first = 0; first < record.time.size();) {
        // A mean must not reach across a gap.
        const auto times = record.time.subspan(first, std::min(group, record.time.size() - first));
        const std::size_t count = std::ranges::upper_bound(times, times.front() + 2 * width) - times.begin();
        history.add_output(mean(times.first(count)), mean(record.output.subspan(first, count)));
        first += count;
    }
    if (record.input.size() > most) {
        add_mean_inputs(record, (record.time.back() - record.input_time.front()) / static_cast<double>(most), history);
    } else {
        history.input_time.assign(record.input_time.begin(), record.input_time.end());
        history.input.assign(record.input.begin(), record.input.end());
    }
    return history;
}

History busiest_part(const Record& record, double length) {
    // A stretch has a tenth of its length before its first move, and a third after its last.
    const auto move = [&](std::size_t i) { return std::pow(record.input[i] - record.input[i - 1], 2); };
    double most = 0;
    double best_start = record.time.front();
    double sum = 0;
    for (std::size_t first = 1, end = 1; first < record.input.size(); sum -= move(first++)) {
        for (; end < record.input.size() && record.input_time[end] <= record.input_time[first] + 0.57 * length; ++end) {
            sum += move(end);
        }
        if (sum > most) {
            most = sum;
            best_start = record.input_time[first] - 0.1 * length;
        }
    }
    const double from = std::max(record.time.front(), std::min(best_start, record.time.back() - length));
    return part(record, from, from + length);
}

}  // namespace takt::tuning
