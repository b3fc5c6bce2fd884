#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "blocks/core/value.hpp"
#include "io/operator/plain_line.hpp"
#include "runtime/clock/realtime.hpp"
#include "runtime/description/number_text.hpp"
#include "runtime/scan/system_points.hpp"
#include "tools/takt/operate/keyboard.hpp"
#include "tools/takt/operate/remote.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

/// What the runtime said at one moment.
struct Glance {
    Json readings = Json::array();
    /// RUN, STOP or HALT.
    std::string state;
    /// Why there was no answer, if there was none.
    std::string trouble;
};

Glance glance_at(const RemoteCommand& runtime, std::vector<std::string> names) {
    // Short, since the last values stay on show meanwhile.
    constexpr std::chrono::seconds patience(3);
    Glance glance;
    names.emplace_back("sys.state");
    try {
        glance.readings = ask(runtime, {{"command", "get"}, {"points", names}}, patience);
        const std::string state = glance.readings.back().at("decimal");
        glance.state = name_of(static_cast<State>(number_from<int>(state).value()));
    } catch (const std::runtime_error& error) {
        // What follows the reason is advice for a single command.
        const std::string_view reason = error.what();
        glance.trouble = reason.substr(0, reason.rfind(';'));
        for (const std::string& name : names) {
            glance.readings.push_back({{"point", name}});
        }
    }
    glance.readings.erase(names.size() - 1);
    return glance;
}

/// A point may go in a reload, and come back in the next.
std::string literal_in(const Json& reading) { return reading.value("literal", "?"); }

std::string name_in(const Json& reading) { return plain_line(reading.at("point").get<std::string>()); }

std::vector<std::string> column_of(const Json& readings, std::string (*cell)(const Json&)) {
    std::vector<std::string> cells;
    std::ranges::transform(readings, std::back_inserter(cells), cell);
    return cells;
}

/// For a terminal: a header and a line for each point, drawn over the last ones.
class Screen {
public:
    explicit Screen(const std::vector<std::string>& names)
        : width_(std::max(std::ranges::max(names, {}, &std::string::size).size(), sizeof "Point")) {}

    void show(const Glance& glance, Time /*time*/) {
        constexpr std::string_view no_wrap = "\x1b[?7l";
        constexpr std::string_view wrap = "\x1b[?7h";
        constexpr std::string_view erase_below = "\x1b[J";
        const std::vector<std::string> lines = lines_of(glance);
        const std::string up = drawn_ > 0 ? fmt::format("\r\x1b[{}A", drawn_) : "";
        drawn_ = lines.size();
        fmt::print("{}{}{}{}\n{}", up, erase_below, no_wrap, fmt::join(lines, "\n"), wrap);
    }

    bool quits_before(Time end) { return keyboard_.quits_before(end); }

private:
    std::vector<std::string> lines_of(const Glance& glance) const {
        const auto line = [&](std::string_view name, std::string_view value, std::string_view remark) {
            return fmt::format("{:{}}  {:>14}  {}", name, width_, value, remark);
        };
        std::vector<std::string> lines{glance.trouble.empty()
                                           ? fmt::format("The PLC is in {}. Press q to quit.", glance.state)
                                           : fmt::format("Press q to quit. Waiting: {}", glance.trouble),
                                       line("Point", "Value", "Unit")};
        for (const Json& reading : glance.readings) {
            lines.push_back(line(name_in(reading), literal_in(reading),
                                 (reading.value("forced", false) ? "FORCED  " : "") +
                                     plain_line(reading.value("problem", reading.value("unit", "")))));
        }
        // What has scrolled off the top cannot be drawn again, and would stay there with an old value.
        if (winsize size{};
            ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 3 && lines.size() >= size.ws_row) {
            const std::size_t room = size.ws_row - 2U;
            lines[room] = fmt::format("and {} more, for a taller window", lines.size() - room);
            lines.resize(room + 1);
        }
        return lines;
    }

    std::size_t width_;
    std::size_t drawn_ = 0;
    Keyboard keyboard_;
};

/// For a pipe or a file: a header, and then a row for each moment.
class Rows {
public:
    explicit Rows(std::vector<std::string> names) : names_(std::move(names)) {
        fmt::print("{}", table_row(names_, "time", names_));
    }

    void show(const Glance& glance, Time time) {
        if (std::exchange(was_lost_, !glance.trouble.empty()) != !glance.trouble.empty()) {
            fmt::print(stderr, "takt: {}\n", was_lost_ ? "waiting: " + glance.trouble : "the runtime answers again");
        }
        fmt::print("{}", table_row(names_, to_decimal(Value(time)) + " s", column_of(glance.readings, literal_in)));
    }

    static bool quits_before(Time end) {
        std::this_thread::sleep_for(end - monotonic_now());
        return false;
    }

private:
    std::vector<std::string> names_;
    bool was_lost_ = false;
};

template <class Display>
ExitStatus watch_on(const WatchCommand& command) {
    const Time period = command.every.value_or(std::chrono::seconds(1));
    // At the start, a missing runtime or point is more likely a slip than something to wait for.
    const std::vector<std::string> names = column_of(read_points(command, command.points), name_in);
    Display display(names);
    const Time begun = monotonic_now();
    for (Time time{};;) {
        const Glance glance = glance_at(command, names);
        display.show(glance, time);
        // Rows that were missed are skipped.
        time = ((monotonic_now() - begun) / period + 1) * period;
        if (std::fflush(stdout) != 0 || (command.duration && time > *command.duration)) {
            return std::ferror(stdout) == 0 && glance.trouble.empty() ? exit_success : exit_failure;
        }
        if (display.quits_before(begun + time)) {
            return exit_success;
        }
    }
}

}  // namespace

ExitStatus WatchCommand::operator()() const {
    return isatty(STDOUT_FILENO) != 0 ? watch_on<Screen>(*this) : watch_on<Rows>(*this);
}

}  // namespace takt
