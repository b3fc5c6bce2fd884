#include "config/csv/stimulus.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "blocks/core/names.hpp"
#include "config/csv/time_column.hpp"
#include "io/operator/written_value.hpp"

namespace takt {
namespace {

constexpr std::array<std::string_view, 4> time_names{"time", "timestamp", "datetime", "date"};
constexpr std::size_t most_changes = 8'000'000;

class StimulusReader {
public:
    StimulusReader(Position file, Diagnostics& diagnostics)
        : csv_(file, time_names, diagnostics), diagnostics_(diagnostics) {}

    std::optional<Stimulus> read(Position file, const Application& application) {
        const auto* time_name =
            std::ranges::find_if(time_names, [&](auto name) { return csv_.find_column(name).has_value(); });
        if (time_name == time_names.end()) {
            return diagnostics_.error(csv_.columns().empty() ? file : csv_.columns().front().at,
                                      "there is no header with a column named time",
                                      "begin with time,A,B: the time in seconds, then the points to write");
        }
        const std::size_t time_index = *csv_.find_column(*time_name);
        for (std::size_t index = 0; index < csv_.columns().size(); ++index) {
            if (index != time_index) {
                add_column(index, application);
            }
        }
        if (diagnostics_.failed()) {
            return std::nullopt;
        }
        csv::TimeColumn times(time_index, csv_, diagnostics_);
        while (const csv::Row* row = csv_.next()) {
            if (stimulus_.changes.size() > most_changes) {
                return diagnostics_.error(row->front().at,
                                          fmt::format("the file has more than {} values", most_changes),
                                          "leave a cell empty where its value does not change");
            }
            add_row(*row, times.read(*row).value_or(Time{}));
        }
        return diagnostics_.failed() ? std::nullopt : std::optional(std::move(stimulus_));
    }

private:
    void add_column(std::size_t index, const Application& application) {
        const Name name{csv_.columns()[index].name, csv_.columns()[index].at};
        auto point = name.value.empty() ? diagnostics_.error(name.at, "this column has no name", "head it with a point")
                                        : find_point(application, name, diagnostics_);
        if (!point) {
            return;
        }
        if (check_writable(*point, name.at, diagnostics_) && find_named(stimulus_.points, point->name) != nullptr) {
            diagnostics_.error(name.at, fmt::format("{} has two columns", point->name), "remove one of them");
        }
        stimulus_.points.push_back(std::move(*point));
        column_of_.push_back(index);
    }

    void add_row(const csv::Row& row, Time time) {
        for (std::size_t point = 0; point < column_of_.size() && column_of_[point] < row.size(); ++point) {
            const csv::Cell& cell = row[column_of_[point]];
            if (const auto value = cell.value.empty() ? std::nullopt : admitted_value(cell, point)) {
                stimulus_.changes.push_back({time, point, *value});
            }
        }
    }

    std::optional<Value> admitted_value(const csv::Cell& cell, std::size_t index) {
        const Point& point = stimulus_.points[index];
        if (const auto fault = non_finite_value(cell.value, point.type)) {
            return fault;
        }
        const auto value = value_of(cell, point, csv_.columns()[column_of_[index]].unit);
        return value && check_limits(point, *value, {std::string(cell.value), cell.at}, diagnostics_) ? value
                                                                                                      : std::nullopt;
    }

    std::optional<Value> value_of(const csv::Cell& cell, const Point& point, std::string_view unit) {
        if (point.type == Type::TIME) {
            const auto time = csv::read_duration(cell, unit, csv_, diagnostics_);
            return time ? std::optional(Value(*time)) : std::nullopt;
        }
        auto literal = csv_.literal(cell);
        if (!literal) {
            return std::nullopt;
        }
        // Spreadsheets write 5.0 for the integer 5.
        literal->is_real = literal->number != std::round(literal->number);
        return fit(*literal, point.type, point.name, cell.at, diagnostics_);
    }

    csv::Reader csv_;
    Diagnostics& diagnostics_;
    Stimulus stimulus_;
    /// For each point.
    std::vector<std::size_t> column_of_;
};

}  // namespace

std::optional<Stimulus> read_stimulus(Position file, const Application& application, Diagnostics& diagnostics) {
    return StimulusReader(file, diagnostics).read(file, application);
}

}  // namespace takt
