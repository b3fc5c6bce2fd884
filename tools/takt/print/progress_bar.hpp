#pragma once

#include <chrono>

#include "blocks/core/types.hpp"

namespace takt {

/// Shows on standard error how far a long simulation has come, and leaves no mark. It shows only on a terminal,
/// and only if standard output cannot reach one.
class ProgressBar {
public:
    explicit ProgressBar(Time total);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    void update(Time done);

private:
    using WallClock = std::chrono::steady_clock;

    Time total_;
    bool is_wanted_;
    bool is_drawn_ = false;
    WallClock::time_point start_ = WallClock::now();
    WallClock::time_point next_drawing_;
};

}  // namespace takt
