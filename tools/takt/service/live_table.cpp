#include "tools/takt/service/live_table.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <tuple>

namespace takt {
namespace {

constexpr std::size_t rows_per_header = 20;
constexpr std::size_t least_width = 8;

/// A display that is not being read loses rows. It must not hold up the log or a shutdown.
void print_if_possible(const std::string& text) {
    if (pollfd output{.fd = STDOUT_FILENO, .events = POLLOUT}; ::poll(&output, 1, 0) > 0) {
        std::ignore = write(STDOUT_FILENO, text.data(), text.size());
    }
}

}  // namespace

LiveTable::LiveTable(const std::vector<Point>& points, const Station& station) : station_(station) {
    for (const Point& point : points) {
        names_.push_back(point.name);
    }
}

void LiveTable::poll(Time now) {
    const auto second = std::chrono::floor<std::chrono::seconds>(now);
    if (names_.empty() || second <= last_row_) {
        return;
    }
    last_row_ = second;
    std::vector<std::string> cells;
    const std::shared_ptr<Generation> generation = station_.current();
    const Picture picture = generation->points.picture();
    for (const std::string& name : names_) {
        // An online change may have removed it.
        Diagnostics none;
        const auto point = find_point(generation->application(), {name}, none);
        if (!point || !picture.is_fresh()) {
            cells.emplace_back("?");
            continue;
        }
        const Value value = picture[*point];
        cells.push_back(is_real(value.type()) ? fmt::format("{:.2f}", value.number()) : to_literal(value));
    }
    const std::string header = rows_++ % rows_per_header == 0 ? table_row(names_, "time", names_) : "";
    print_if_possible(header + table_row(names_, fmt::format("{} s", second.count()), cells));
}

std::string table_row(const std::vector<std::string>& names, const std::string& time,
                      const std::vector<std::string>& cells) {
    std::string line = fmt::format("{:>{}}", time, least_width);
    for (std::size_t column = 0; column < cells.size(); ++column) {
        line += fmt::format("  {:>{}}", cells[column], std::max(names[column].size(), least_width));
    }
    return line + "\n";
}

}  // namespace takt
