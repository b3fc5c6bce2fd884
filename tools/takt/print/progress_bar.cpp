#include "tools/takt/print/progress_bar.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

namespace takt {
namespace {

using namespace std::chrono_literals;

constexpr auto first_drawing_after = 500ms;
constexpr auto drawing_interval = 200ms;
constexpr int bar_width = 30;
constexpr const char* erase_to_line_end = "\x1b[K";

/// A pipe may end in `tee` or `less`.
bool output_may_reach_terminal() {
    struct stat output{};
    return isatty(STDOUT_FILENO) != 0 || fstat(STDOUT_FILENO, &output) != 0 || S_ISFIFO(output.st_mode) ||
           S_ISSOCK(output.st_mode);
}

}  // namespace

ProgressBar::ProgressBar(Time total)
    : total_(total),
      is_wanted_(isatty(STDERR_FILENO) != 0 && !output_may_reach_terminal()),
      next_drawing_(start_ + first_drawing_after) {}

ProgressBar::~ProgressBar() {
    if (is_drawn_) {
        std::fprintf(stderr, "\r%s", erase_to_line_end);
    }
}

void ProgressBar::update(Time done) {
    if (!is_wanted_ || done <= 0s || WallClock::now() < next_drawing_) {
        return;
    }
    const auto now = WallClock::now();
    const double share = to_seconds(done) / to_seconds(total_);
    const std::string line = fmt::format(
        "\r[{:<{}}] {:3} %, {:.0f} s left{}", std::string(static_cast<std::size_t>(share * bar_width), '#'), bar_width,
        static_cast<int>(100 * share), to_seconds(now - start_) * (1 - share) / share, erase_to_line_end);
    // Unlike fmt::print this does not throw, so a terminal that has gone does not end the run.
    std::fputs(line.c_str(), stderr);
    is_drawn_ = true;
    next_drawing_ = now + drawing_interval;
}

}  // namespace takt
