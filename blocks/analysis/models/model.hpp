#pragma once

#include "blocks/core/declaration.hpp"

namespace takt::tuning {

/// A process, with times in seconds, and lag >= lag2 >= 0:
///     gain * exp(-delay s) / ((1 + lag s) (1 + lag2 s))
///     gain * exp(-delay s) / (s (1 + lag s))               if integrating; gain is then per second, and lag2 is 0
struct Model {
    Lreal gain = 0;
    Lreal lag = 0;
    Lreal lag2 = 0;
    Lreal delay = 0;
    Bool integrating = false;

    /// The mean time that a change takes to pass through the lags and the delay.
    constexpr double residence_time() const noexcept { return lag + lag2 + delay; }

    /// A controller that runs every dt sees its process dt/2 later.
    constexpr Model delayed_by(double seconds) const noexcept {
        return {gain, lag, lag2, delay + seconds, integrating};
    }

    static constexpr Declaration declaration{
        "Model",
        member("gain", &Model::gain),
        member("lag", &Model::lag),
        member("lag2", &Model::lag2),
        member("delay", &Model::delay),
        member("integrating", &Model::integrating),
    };
};

/// Settings in the ideal form, with times in seconds. kp has the sign of the process's gain; a ti of 0 means none.
///     kp * (1 + 1/(ti s) + td s / (1 + td s / derivative_gain))
struct Pid {
    /// PIDFF's default kd.
    static constexpr double derivative_gain = 10;

    Lreal kp = 0;
    Lreal ti = 0;
    Lreal td = 0;

    static constexpr Declaration declaration{
        "Pid",
        member("kp", &Pid::kp),
        member("ti", &Pid::ti),
        member("td", &Pid::td),
    };
};

enum class Terms : std::uint8_t { pi, pid };

}  // namespace takt::tuning
