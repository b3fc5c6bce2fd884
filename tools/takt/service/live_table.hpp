#pragma once

#include <string>
#include <vector>

#include "runtime/station.hpp"

namespace takt {

/// A line of a table that has a column for the time, and one for each name.
std::string table_row(const std::vector<std::string>& names, const std::string& time,
                      const std::vector<std::string>& cells);

/// Prints a row of points each second, for `run --show`.
class LiveTable {
public:
    LiveTable(const std::vector<Point>& points, const Station& station);

    void poll(Time now);

private:
    const Station& station_;
    std::vector<std::string> names_;
    std::chrono::seconds last_row_{0};
    std::size_t rows_ = 0;
};

}  // namespace takt
