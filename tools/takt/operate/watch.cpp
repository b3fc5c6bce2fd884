#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <thread>

#include "io/operator/plain_line.hpp"
#include "runtime/clock/realtime.hpp"
#include "tools/takt/operate/remote.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

/// A point may go in a reload, and come back in the next.
std::string value_of(const Json& reading) { return reading.value("literal", "?"); }

std::vector<std::string> column(const Json& readings, std::string (*cell)(const Json&)) {
    std::vector<std::string> cells;
    std::ranges::transform(readings, std::back_inserter(cells), cell);
    return cells;
}

std::string point_of(const Json& reading) { return plain_line(reading.at("point").get<std::string>()); }

/// A line for each point, drawn over the last ones.
class Screen {
public:
    std::string draw(const Json& readings) {
        constexpr std::string_view no_wrap = "\x1b[?7l";
        constexpr std::string_view wrap = "\x1b[?7h";
        constexpr std::string_view erase_below = "\x1b[J";
        const std::vector<std::string> lines = lines_of(readings);
        const std::string up = drawn_ > 0 ? fmt::format("\r\x1b[{}A", drawn_) : "";
        drawn_ = lines.size();
        return fmt::format("{}{}{}{}\n{}", up, erase_below, no_wrap, fmt::join(lines, "\n"), wrap);
    }

private:
    static std::vector<std::string> lines_of(const Json& readings) {
        const std::size_t width = std::ranges::max(column(readings, point_of), {}, &std::string::size).size();
        std::vector<std::string> lines;
        for (const Json& reading : readings) {
            lines.push_back(fmt::format("{:{}}  {:>14}  {}{}", point_of(reading), width, value_of(reading),
                                        reading.value("forced", false) ? "FORCED  " : "",
                                        plain_line(reading.value("problem", reading.value("unit", "")))));
        }
        // What has scrolled off the top cannot be drawn again, and would stay there with an old value.
        if (winsize size{};
            ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 2 && lines.size() >= size.ws_row) {
            const std::size_t room = size.ws_row - 2U;
            lines[room] = fmt::format("and {} more, for a taller window", lines.size() - room);
            lines.resize(room + 1);
        }
        return lines;
    }

    std::size_t drawn_ = 0;
};

}  // namespace

ExitStatus WatchCommand::operator()() const {
    const Time period = every.value_or(std::chrono::seconds(1));
    const bool is_terminal = isatty(STDOUT_FILENO) != 0;
    Json readings = read_points(*this, points);
    const std::vector<std::string> names = column(readings, point_of);
    Screen screen;
    fmt::print("{}", is_terminal ? "" : table_row(names, "time", names));
    const Time begun = monotonic_now();
    for (Time time{};;) {
        fmt::print("{}", is_terminal ? screen.draw(readings)
                                     : table_row(names, to_decimal(Value(time)) + " s", column(readings, value_of)));
        // Rows that were missed are skipped.
        time = ((monotonic_now() - begun) / period + 1) * period;
        if (std::fflush(stdout) != 0 || (duration && time > *duration)) {
            return std::ferror(stdout) == 0 ? exit_success : exit_failure;
        }
        std::this_thread::sleep_for(begun + time - monotonic_now());
        readings = ask(*this, {{"command", "get"}, {"points", points}});
    }
}

}  // namespace takt
