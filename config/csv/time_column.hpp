#pragma once

#include <optional>

#include "config/csv/reader.hpp"
#include "config/csv/timestamp.hpp"

namespace takt::csv {

/// A cell as a length of time: a literal such as `2m`, or a bare number in the column's unit, or else in seconds.
std::optional<Time> read_duration(const Cell& cell, std::string_view unit, Reader& reader, Diagnostics& diagnostics);

/// Reads the times of a table's rows, in order. Timestamps are counted from the first.
class TimeColumn {
public:
    /// A schedule runs forward from 0. Of a recording only the intervals matter, and its reader checks the order.
    enum class Use : std::uint8_t { schedule, recording };

    TimeColumn(std::size_t index, Reader& reader, Diagnostics& diagnostics, Use use = Use::schedule);

    /// In a schedule, never before the time of the row above.
    std::optional<Time> read(const Row& row);

private:
    enum class Form : std::uint8_t { duration, clock, date, zoned_clock, zoned_date };

    static Form form_of(const std::optional<Timestamp>& stamp);
    std::optional<Time> since_first(const Timestamp& stamp, const Cell& cell);
    std::optional<Time> midnight_of(Timestamp::Date date, const Cell& cell);
    void settle_order_by_succession(Timestamp::Date date);

    Use use_;
    std::size_t index_;
    std::string unit_;
    Reader& reader_;
    Diagnostics& diagnostics_;
    std::optional<Form> form_;
    std::optional<Time> first_;
    Time last_{};
    /// Settled by the first date that can be read in only one way.
    std::optional<bool> day_is_first_;
    /// The first date, while the order is not settled.
    std::optional<Timestamp::Date> open_date_;
};

}  // namespace takt::csv
