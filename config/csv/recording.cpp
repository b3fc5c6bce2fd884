#include "config/csv/recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "blocks/core/names.hpp"
#include "config/csv/time_column.hpp"
#include "config/text/text.hpp"
#include "runtime/description/number_text.hpp"

namespace takt {
namespace {

constexpr std::array<std::string_view, 5> usual_time_names{"time", "timestamp", "datetime", "date", "t"};
constexpr double missing = std::numeric_limits<double>::quiet_NaN();
/// Historians mark a bad value with the greatest REAL.
constexpr double largest_value = 1e30;

struct Sample {
    double time;
    double pv;
    double out;
    std::uint32_t line;
};

/// Whether a cell is meant as a number, well written or not. `Bad`, `#N/A`, `-inf` and `I/O Timeout` are not.
bool is_figure(std::string_view text) {
    const std::size_t first = text.find_first_not_of("+-.,\u2212");
    return first < text.size() && is_digit(text[first]) && text.find('#') == std::string_view::npos;
}

bool is_quality(const csv::Column& column) {
    const std::string name = fold_case(column.name);
    return name.find("QUALITY") != std::string::npos || name.find("STATUS") != std::string::npos;
}

/// The names that tell the header from the titles above it.
std::vector<std::string_view> header_names(const RecordingColumns& wanted) {
    std::vector<std::string_view> names{wanted.pv, wanted.out};
    std::erase_if(names, [](std::string_view name) { return number_from<std::size_t>(name).has_value(); });
    return names;
}

class RecordingReader {
public:
    RecordingReader(Position file, const RecordingColumns& wanted, Diagnostics& diagnostics)
        : file_(file), wanted_(wanted), csv_(file, header_names(wanted), diagnostics), diagnostics_(diagnostics) {}

    std::optional<Recording> read() {
        const csv::Row* row = csv_.next();
        if (row == nullptr) {
            return diagnostics_.error(file_, "there are no rows of values", "check that it is the right file");
        }
        if (!find_columns(*row)) {
            return std::nullopt;
        }
        std::vector<Sample> samples;
        for (; row != nullptr; row = csv_.next()) {
            if (!has_time(*row)) {
                ++recording_.bad_cells;
                continue;
            }
            const double time =
                wanted_.dt ? to_seconds(*wanted_.dt) * static_cast<double>(samples.size()) : time_of(*row);
            samples.push_back({time, value_of(*row, pv_), value_of(*row, out_), row->front().at.line});
        }
        if (samples.empty()) {
            return diagnostics_.error(file_, fmt::format("{} has no times", heading(*time_).name),
                                      "check that it is the right column");
        }
        if (diagnostics_.failed() || !put_in_order(samples)) {
            return std::nullopt;
        }
        add_samples(samples);
        return has_values(recording_.history.output, recording_.pv) &&
                       has_values(recording_.history.input, recording_.out) && has_intervals()
                   ? std::optional(std::move(recording_))
                   : std::nullopt;
    }

private:
    bool find_columns(const csv::Row& first_row) {
        width_ = std::max(csv_.columns().size(), first_row.size());
        const auto pv = find(wanted_.pv);
        const auto out = find(wanted_.out);
        if (!pv || !out || !(wanted_.dt || find_time(first_row))) {
            return false;
        }
        pv_ = *pv;
        out_ = *out;
        if (pv_ == out_ || pv_ == time_ || out_ == time_) {
            diagnostics_.error(file_, fmt::format("column {} is given for two things", (pv_ == time_ ? pv_ : out_) + 1),
                               "the process value, the output and the time each have their own");
            return false;
        }
        recording_.pv = heading(pv_);
        recording_.out = heading(out_);
        return true;
    }

    csv::Column heading(std::size_t index) const {
        const bool is_named = index < csv_.columns().size() && !csv_.columns()[index].name.empty();
        return is_named ? csv_.columns()[index] : csv::Column{fmt::format("column {}", index + 1), {}, file_};
    }

    std::optional<std::size_t> find(std::string_view name) {
        const auto& columns = csv_.columns();
        if (const auto number = number_from<std::size_t>(name)) {
            if (*number >= 1 && *number <= width_) {
                return *number - 1;
            }
            return diagnostics_.error(file_, fmt::format("there is no column {}", name),
                                      fmt::format("the columns are numbered from 1 to {}", width_));
        }
        const auto count = std::ranges::count_if(columns, [&](const auto& column) { return is_named(column, name); });
        if (count == 1) {
            return csv_.find_column(name);
        }
        if (columns.empty()) {
            return diagnostics_.error(file_, fmt::format("there is no header to name a column {}", name),
                                      "give the column's number, from 1");
        }
        if (count > 1) {
            return diagnostics_.error(columns.front().at, fmt::format("{} columns are named {}", count, name),
                                      "give the column's number, from 1");
        }
        const auto names = names_of(columns);
        return diagnostics_.error(columns.front().at, fmt::format("there is no column named {}", name),
                                  diagnostics_.suggest(name, names, "the columns are " + listed(names)));
    }

    bool find_time(const csv::Row& first_row) {
        if (!wanted_.time) {
            time_ = usual_time_column(first_row);
        } else if (const std::size_t comma = wanted_.time->find(',');
                   comma != std::string::npos && !csv_.find_column(*wanted_.time)) {
            date_ = find(wanted_.time->substr(0, comma));
            time_ = date_ ? find(wanted_.time->substr(comma + 1)) : std::nullopt;
        } else {
            time_ = find(*wanted_.time);
        }
        if (!time_) {
            return false;
        }
        // A date alone, and a clock alone beside it, belong together.
        const auto is_date = [&](std::size_t i) { return i < first_row.size() && csv::is_date(first_row[i].value); };
        const auto is_clock = [&](std::size_t i) {
            const auto stamp = i < first_row.size() ? csv::parse_timestamp(first_row[i].value) : std::nullopt;
            return stamp && !stamp->date;
        };
        if (!date_ && is_date(*time_) && is_clock(*time_ + 1)) {
            date_ = (*time_)++;
        } else if (!date_ && is_clock(*time_) && is_date(*time_ - 1)) {
            date_ = *time_ - 1;
        }
        times_.emplace(*time_, csv_, diagnostics_, csv::TimeColumn::Use::recording);
        return true;
    }

    std::optional<std::size_t> usual_time_column(const csv::Row& first_row) {
        for (const std::string_view name : usual_time_names) {
            // T is as likely to be a temperature.
            if (const auto index = csv_.find_column(name); index && (name != "t" || index == 0)) {
                return index;
            }
        }
        if (csv::parse_timestamp(first_row.front().value)) {
            return 0;
        }
        return diagnostics_.error(file_, "it is not clear when the rows were recorded",
                                  "give the time's column with --time, or the time between rows with --dt");
    }

    /// A header that is repeated on each page has none, and nor has a summary at the end.
    bool has_time(const csv::Row& row) const {
        return !time_ || (*time_ < row.size() && std::ranges::any_of(row[*time_].value, is_digit));
    }

    double time_of(const csv::Row& row) {
        if (!date_ || *date_ >= row.size()) {
            return to_seconds(times_->read(row).value_or(Time{}));
        }
        const std::string stamp = fmt::format("{} {}", row[*date_].value, row[*time_].value);
        csv::Row joined = row;
        joined[*time_].value = stamp;
        return to_seconds(times_->read(joined).value_or(Time{}));
    }

    double value_of(const csv::Row& row, std::size_t index) {
        if (index >= row.size() || row[index].value.empty()) {
            return missing;
        }
        const bool is_good = is_figure(row[index].value) && !is_marked_bad(row, index + 1);
        const double value = is_good ? csv_.number(row[index]).value_or(0) : missing;
        if (is_good && std::abs(value) < largest_value) {
            return value;
        }
        ++recording_.bad_cells;
        // Unlike an empty cell, this one says that the value is not known.
        return std::numeric_limits<double>::infinity();
    }

    bool is_marked_bad(const csv::Row& row, std::size_t index) const {
        return index < std::min(row.size(), csv_.columns().size()) && same_name(row[index].value.substr(0, 3), "bad") &&
               is_quality(csv_.columns()[index]);
    }

    bool put_in_order(std::vector<Sample>& samples) {
        if (std::ranges::is_sorted(samples, std::greater{}, &Sample::time)) {
            std::ranges::reverse(samples);
        }
        const auto back = std::ranges::is_sorted_until(samples, {}, &Sample::time);
        if (back != samples.end()) {
            diagnostics_.error({file_.file, back->line, 1}, "the rows are not in order of time here",
                               "sort them; across a change of clocks, give the zone");
        }
        return back == samples.end();
    }

    void add_samples(const std::vector<Sample>& samples) {
        tuning::History& history = recording_.history;
        double known_until = 0;
        bool is_known = false;
        for (const Sample& sample : samples) {
            const double time = sample.time - samples.front().time;
            if (std::isfinite(sample.out)) {
                const bool changes = !history.input.empty() && sample.out != history.input.back();
                if (changes && time - known_until > recording_.longest_blind_change.length) {
                    recording_.longest_blind_change = {time, time - known_until};
                }
                history.add_input(time, sample.out);
            }
            is_known = std::isnan(sample.out) ? is_known : std::isfinite(sample.out);
            known_until = is_known ? time : known_until;
            if (std::isfinite(sample.pv)) {
                history.add_output(time, sample.pv);
            }
        }
    }

    bool has_values(const std::vector<double>& values, const csv::Column& column) {
        if (values.empty()) {
            diagnostics_.error(column.at, fmt::format("{} has no numbers", column.name),
                               "check that it is the right column");
        }
        return !values.empty();
    }

    bool has_intervals() {
        const tuning::Record record = recording_.history.record();
        if (record.time.size() > 1 && tuning::typical_interval(record) == 0) {
            diagnostics_.error(file_, "most rows have the same time as the row before",
                               "export the times more finely, or give the time between rows with --dt");
            return false;
        }
        return true;
    }

    Position file_;
    const RecordingColumns& wanted_;
    csv::Reader csv_;
    Diagnostics& diagnostics_;
    std::size_t width_ = 0;
    std::size_t pv_ = 0;
    std::size_t out_ = 0;
    std::optional<std::size_t> time_;
    std::optional<std::size_t> date_;
    std::optional<csv::TimeColumn> times_;
    Recording recording_;
};

}  // namespace

std::optional<Recording> read_recording(Position file, const RecordingColumns& columns, Diagnostics& diagnostics) {
    return RecordingReader(file, columns, diagnostics).read();
}

}  // namespace takt
