#include "config/csv/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "blocks/core/names.hpp"
#include "config/text/text.hpp"

namespace takt::csv {
namespace {

using namespace std::chrono_literals;

/// A TIME holds the span between any two dates in these years.
constexpr int first_year = 1970;
constexpr int last_year = 2200;
constexpr Time longest_span = std::chrono::years(last_year - first_year + 1);

/// Spreadsheets count a date in days from 1900, and this is 1970.
constexpr Time least_serial_date = 25569s;
/// Unix counts in seconds, so its dates give the right intervals.
constexpr Time least_unix_time = 100'000'000s;

/// A date or a time of day, well written or not.
bool looks_like_timestamp(std::string_view text) {
    return std::ranges::any_of(text, is_digit) &&
           (text.find_first_of(":/") != std::string_view::npos || std::ranges::count(text, '.') > 1);
}

struct Unit {
    std::string_view name;
    Time length;
};

constexpr auto units = std::to_array<Unit>({{"", 1s},
                                            {"-", 1s},
                                            {"s", 1s},
                                            {"sec", 1s},
                                            {"secs", 1s},
                                            {"seconds", 1s},
                                            {"ms", 1ms},
                                            {"msec", 1ms},
                                            {"us", 1us},
                                            {"min", 1min},
                                            {"minutes", 1min},
                                            {"h", 1h},
                                            {"hours", 1h}});

}  // namespace

std::optional<Time> read_duration(const Cell& cell, std::string_view unit, Reader& reader, Diagnostics& diagnostics) {
    auto literal = reader.literal(cell);
    if (literal && !literal->type) {
        const Unit* known = find_named(units, unit);
        if (known == nullptr) {
            return diagnostics.error(cell.at, fmt::format("this column is in {}, which is no unit of time", unit),
                                     "its heading may give us, ms, s, min or h");
        }
        literal->number *= static_cast<Number>(known->length.count());
        literal->type = Type::TIME;
    }
    const auto value = literal ? fit(*literal, Type::TIME, "this column", cell.at, diagnostics) : std::nullopt;
    return value ? std::optional(value->as<Time>()) : std::nullopt;
}

TimeColumn::TimeColumn(std::size_t index, Reader& reader, Diagnostics& diagnostics, Use use)
    : use_(use),
      index_(index),
      unit_(index < reader.columns().size() ? reader.columns()[index].unit : ""),
      reader_(reader),
      diagnostics_(diagnostics) {}

std::optional<Time> TimeColumn::read(const Row& row) {
    if (index_ >= row.size() || row[index_].value.empty()) {
        return diagnostics_.error(row[std::min(index_, row.size() - 1)].at, "this row has no time",
                                  "give it in seconds");
    }
    const Cell& cell = row[index_];
    const auto stamp = parse_timestamp(cell.value);
    if (!stamp && looks_like_timestamp(cell.value)) {
        return diagnostics_.error(cell.at,
                                  fmt::format("{} is not a timestamp that can be read for certain", cell.value),
                                  "write it as 2024-01-31 08:00:00, with all four digits of the year");
    }
    const auto time = stamp ? since_first(*stamp, cell) : read_duration(cell, unit_, reader_, diagnostics_);
    if (!time) {
        return std::nullopt;
    }
    if (!form_ && !stamp && unit_.empty() && is_digit(cell.value.back()) && *time >= least_serial_date &&
        (use_ == Use::schedule || *time < least_unix_time)) {
        diagnostics_.warning(cell.at,
                             fmt::format("{} is read as seconds from the start, but could be a date", cell.value),
                             "save dates as 2024-01-31 08:00:00, or head the column time (s)");
    }
    form_ = form_.value_or(form_of(stamp));
    if (form_ != form_of(stamp)) {
        return diagnostics_.error(cell.at, "this time is not written like the first",
                                  "give a date in all rows or in none, and likewise a time of day and a zone");
    }
    if (const Time before = std::exchange(last_, *time); *time < before && use_ == Use::schedule) {
        return diagnostics_.error(cell.at, fmt::format("time goes back here, from {}", to_decimal(Value(before))),
                                  stamp ? "the rows are in order of time; across a change of clocks, give the zone"
                                        : "the rows are in order of time, from 0");
    }
    return time;
}

TimeColumn::Form TimeColumn::form_of(const std::optional<Timestamp>& stamp) {
    if (!stamp) {
        return Form::duration;
    }
    if (stamp->offset) {
        return stamp->date ? Form::zoned_date : Form::zoned_clock;
    }
    return stamp->date ? Form::date : Form::clock;
}

std::optional<Time> TimeColumn::since_first(const Timestamp& stamp, const Cell& cell) {
    if (!stamp.date && !stamp.has_seconds) {
        return diagnostics_.error(cell.at,
                                  fmt::format("{} could be hours and minutes, or minutes and seconds", cell.value),
                                  "write all three, as in 08:30:00");
    }
    const auto midnight = stamp.date ? midnight_of(*stamp.date, cell) : Time{};
    if (!midnight) {
        return std::nullopt;
    }
    const Time instant = *midnight + stamp.of_day - stamp.offset.value_or(Time{});
    first_ = first_.value_or(instant);
    // A clock without a date that comes round within the hour has passed midnight.
    const Time next_day = instant - *first_ + 24h;
    if (!stamp.date && last_ <= next_day && next_day - 1h <= last_ && last_ < longest_span) {
        *first_ -= 24h;
    }
    return instant - *first_;
}

std::optional<Time> TimeColumn::midnight_of(Timestamp::Date date, const Cell& cell) {
    const bool is_ambiguous = date.order_is_open && date.day <= 12 && date.month <= 12;
    if (use_ == Use::recording && !day_is_first_ && (is_ambiguous || open_date_)) {
        settle_order_by_succession(date);
    }
    const bool either_order_will_do = open_date_ && open_date_->day == date.day && open_date_->month == date.month;
    if (date.order_is_open && date.day != date.month && !either_order_will_do) {
        if (!day_is_first_ && date.day <= 12 && date.month <= 12) {
            return diagnostics_.error(cell.at, fmt::format("{} could have the day or the month first", cell.value),
                                      "write dates as 2024-01-31 or 31.01.2024");
        }
        day_is_first_ = day_is_first_.value_or(date.day > 12);
        if (!*day_is_first_) {
            std::swap(date.day, date.month);
        }
    }
    const auto day = std::chrono::year(date.year) / date.month / date.day;
    if (!day.ok() || date.year < first_year || date.year > last_year) {
        return diagnostics_.error(cell.at,
                                  fmt::format("{} is not a date from {} to {}", cell.value, first_year, last_year),
                                  "write dates as 2024-01-31 or 31.01.2024");
    }
    return std::chrono::sys_days(day).time_since_epoch();
}

/// The first date is read with the day first. When another follows, the number that has changed is the day.
void TimeColumn::settle_order_by_succession(Timestamp::Date date) {
    const Timestamp::Date first = *(open_date_ = open_date_.value_or(date));
    if ((date.day == first.day) == (date.month == first.month)) {
        return;
    }
    day_is_first_ = date.day != first.day;
    open_date_.reset();
    if (!*day_is_first_ && first_) {
        const std::chrono::year year(first.year);
        *first_ += std::chrono::sys_days(year / first.day / first.month) -
                   std::chrono::sys_days(year / first.month / first.day);
    }
}

}  // namespace takt::csv
