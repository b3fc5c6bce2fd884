#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "blocks/core/declaration.hpp"

namespace takt {

/// A sum over a sliding window, kept as 16 closed slices and an open one.
class SlidingSum {
public:
    static constexpr Lint slice_count = 16;

    void add(double amount) noexcept { open_ += amount; }

    void close_slice() noexcept {
        std::ranges::rotate(closed_, closed_.begin() + 1);
        closed_.back() = open_;
        open_ = 0;
        // Summed afresh, so that a huge value leaves no rounding error behind when it goes.
        newer_ = std::accumulate(closed_.begin() + 1, closed_.end(), 0.0);
    }

    /// The oldest slice leaves the window as the open one fills, from 0 to 1.
    double total(double filled) const noexcept { return (1 - filled) * closed_.front() + newer_ + open_; }

private:
    std::array<Lreal, slice_count> closed_{};
    Lreal newer_ = 0;
    Lreal open_ = 0;

public:
    static constexpr Declaration declaration{
        "SlidingSum",
        member("closed", &SlidingSum::closed_),
        member("newer", &SlidingSum::newer_),
        member("open", &SlidingSum::open_),
    };
};

/// Tells the sums of one window when to close a slice.
class SlidingWindow {
public:
    SlidingWindow() = default;
    explicit SlidingWindow(Time length) noexcept : length_(length) {}

    /// Lets `dt` pass. It calls `spend(seconds)` for each piece of it, and `close()` at the end of each slice.
    void advance(Time dt, auto spend, auto close) noexcept {
        for (Time left = std::min(dt, length_); left > Time{};) {
            const Time piece = std::min(left, slice() - into_slice_);
            spend(to_seconds(piece));
            left -= piece;
            into_slice_ += piece;
            covered_ = std::min(covered_ + piece, length_);
            if (into_slice_ == slice()) {
                close();
                into_slice_ = {};
            }
        }
    }

    Time length() const noexcept { return length_; }
    Time covered() const noexcept { return covered_; }
    double filled() const noexcept { return to_seconds(into_slice_) / to_seconds(slice()); }

private:
    Time slice() const noexcept { return length_ / SlidingSum::slice_count; }

    Time length_{};
    Time covered_{};
    Time into_slice_{};

public:
    static constexpr Declaration declaration{
        "SlidingWindow",
        member("length", &SlidingWindow::length_),
        member("covered", &SlidingWindow::covered_),
        member("into_slice", &SlidingWindow::into_slice_),
    };
};

}  // namespace takt
