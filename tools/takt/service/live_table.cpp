#include "tools/takt/service/live_table.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <tuple>

#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

constexpr std::size_t rows_per_header = 20;

/// A display that is not being read loses rows. It must not hold up the log or a shutdown.
void print_if_possible(const std::string& text) {
    if (pollfd output{.fd = STDOUT_FILENO, .events = POLLOUT}; ::poll(&output, 1, 0) > 0) {
        std::ignore = write(STDOUT_FILENO, text.data(), text.size());
    }
}

/// An online change may have removed the point, and its task may be stuck.
std::string cell_of(const Operations::Reading& reading) {
    if (!reading.value) {
        return "?";
    }
    return is_real(reading.value->type()) ? fmt::format("{:.2f}", reading.value->number()) : to_literal(*reading.value);
}

}  // namespace

LiveTable::LiveTable(const std::vector<Point>& points, const Operations& operations) : operations_(operations) {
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
    std::ranges::transform(operations_.get(names_, Operations::Idle::read), std::back_inserter(cells), cell_of);
    const std::string header = rows_++ % rows_per_header == 0 ? table_row(names_, "time", names_) : "";
    print_if_possible(header + table_row(names_, fmt::format("{} s", second.count()), cells));
}

}  // namespace takt
