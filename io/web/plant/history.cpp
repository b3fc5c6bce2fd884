#include "io/web/plant/history.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace takt::web {

void History::follow(const Application& application, const std::vector<Point>& standing) {
    std::map<Spot, Series> old = std::exchange(series_, {});
    std::size_t row = 0;
    for (const Point& point : standing) {
        const auto spot = Spot::of(point);
        if (spot && (row + size_of(point.type)) * limits_.least_samples <= limits_.bytes &&
            series_.emplace(*spot, Series{point.name}).second) {
            row += size_of(point.type);
        }
    }
    Diagnostics ignored;
    for (auto& [was, series] : old) {
        const auto point = find_point(application, {series.name}, ignored);
        const auto spot = point && point->type == was.type() ? Spot::of(*point) : std::nullopt;
        if (spot && (series.asked || series_.contains(*spot))) {
            series_.emplace(*spot, Series{.name = series.name, .asked = series.asked})
                .first->second.bytes.swap(series.bytes);
        }
    }
    const std::size_t depth = std::min(limits_.bytes / std::max<std::size_t>(row, 1), limits_.most_samples);
    for (auto& [spot, series] : series_) {
        series.bytes.rset_capacity((series.asked ? limits_.most_samples : depth) * size_of(spot.type()));
    }
}

void History::add(Time time, const Picture& picture) {
    samples_.push_back({time, picture.stale});
    for (auto& [spot, series] : series_) {
        const auto bytes = std::bit_cast<std::array<std::byte, 8>>(spot.in(picture).value_or(Value()).bits());
        for (const std::byte byte : std::span(bytes).first(size_of(spot.type()))) {
            series.bytes.push_back(byte);
        }
    }
}

History::Table History::ask_for(std::span<const Point> points) {
    Table table;
    std::size_t longest = 0;
    for (const Point& point : points) {
        const auto spot = Spot::of(point);
        table.values.push_back(spot ? values_of(*spot, series_for(point, *spot)) : std::vector<std::optional<Value>>{});
        longest = std::max(longest, table.values.back().size());
    }
    for (auto& values : table.values) {
        values.insert(values.begin(), longest - values.size(), std::nullopt);
    }
    for (std::size_t index = samples_.size() - longest; index < samples_.size(); ++index) {
        table.times.push_back(samples_[index].time);
    }
    return table;
}

History::Series& History::series_for(const Point& point, const Spot& spot) {
    const auto [entry, is_new] = series_.try_emplace(spot, Series{point.name});
    Series& series = entry->second;
    if (is_new) {
        series.bytes.set_capacity(limits_.most_samples * size_of(spot.type()));
    }
    if (is_new || series.asked) {
        series.asked = ++requests_;
    }
    const auto is_asked = [](const auto& other) { return other.second.asked.has_value(); };
    if (is_new && std::cmp_greater(std::ranges::count_if(series_, is_asked), limits_.most_asked)) {
        series_.erase(std::ranges::min_element(series_, {}, [](const auto& other) {
            return other.second.asked.value_or(std::numeric_limits<std::size_t>::max());
        }));
    }
    return series;
}

std::vector<std::optional<Value>> History::values_of(const Spot& spot, const Series& series) const {
    const std::size_t size = size_of(spot.type());
    std::vector<std::optional<Value>> values(series.bytes.size() / size);
    for (std::size_t index = 0; index < values.size(); ++index) {
        const Sample& sample = samples_[samples_.size() - values.size() + index];
        if (spot.cell.task == system_task || !sample.stale[spot.cell.task]) {
            std::array<std::byte, 8> bytes{};
            std::copy_n(series.bytes.begin() + static_cast<std::ptrdiff_t>(index * size), size, bytes.begin());
            values[index] = Value::load(spot.type(), bytes.data());
        }
    }
    return values;
}

}  // namespace takt::web
