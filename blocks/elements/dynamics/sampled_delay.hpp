#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "blocks/core/declaration.hpp"
#include "blocks/core/tick.hpp"
#include "blocks/elements/dynamics/output_mode.hpp"

namespace takt {

/// A delay line of 128 samples, taken one per delay/128.
class SampledDelay {
public:
    /// One run of a delay block, in any mode. An imposed output fills the line; in halt it goes on recording.
    Real run(Real x, Time wanted_delay, OutputMode mode, Tick tick, Status& status) noexcept {
        const Time delay = status.clip(wanted_delay, Time{}, longest);
        if (mode.kind == OutputMode::imposed) {
            fill(mode.output, delay, true);
            return mode.output;
        }
        if (tick.first) {
            fill(x, delay, false);
        }
        const Real delayed = step(x, delay, tick.dt);
        return mode.is_automatic() ? delayed : mode.output;
    }

    /// Makes `value` the whole of the past. `ready` says whether that counts as a real record of the input.
    void fill(Real value, Time delay, bool ready) noexcept {
        samples_.fill(value);
        delayed_ = value;
        delay_ = delay;
        progress_ = 0;
        recorded_ = ready ? length : 0;
    }

    /// Records `x` for the samples that fall due within `dt`, and returns the input of `delay` ago.
    Real step(Real x, Time delay, Time dt) noexcept {
        if (delay != delay_) {
            delay_ = delay;
            // Progress is kept, or a delay that changes at every run would never take a sample.
            progress_ = std::min(progress_, delay.count());
            recorded_ = 0;
        }
        if (dt > delay || delay == Time{}) {
            fill(x, delay, true);
            return x;
        }
        // Counted in 128ths of a nanosecond, so that the sample times never drift.
        progress_ += std::min(dt, longest).count() * length;
        for (const Lint interval = std::min(delay, longest).count(); progress_ >= interval; progress_ -= interval) {
            delayed_ = std::exchange(samples_[oldest_], x);
            oldest_ = (oldest_ + 1) % length;
            recorded_ = std::min(recorded_ + 1, length);
        }
        return delayed_;
    }

    /// Whether the whole line was recorded with the present delay.
    bool ready() const noexcept { return recorded_ == length; }

    /// A year: longer delays would overflow the count.
    static constexpr Time longest = std::chrono::days(365);

private:
    static constexpr Dint length = 128;

    std::array<Real, length> samples_{};
    Time delay_{};
    Lint progress_ = 0;
    Dint oldest_ = 0;
    Dint recorded_ = 0;
    Real delayed_ = 0;

public:
    static constexpr Declaration declaration{
        "SampledDelay",
        member("samples", &SampledDelay::samples_),
        member("delay", &SampledDelay::delay_),
        member("progress", &SampledDelay::progress_),
        member("oldest", &SampledDelay::oldest_),
        member("recorded", &SampledDelay::recorded_),
        member("delayed", &SampledDelay::delayed_),
    };
};

}  // namespace takt
