#pragma once

#include "tests/support/tuning/processes.hpp"

namespace takt::batch {

/// kp * (1 + 1/(ti s) + td s / (1 + filter s)), with times in seconds. A ti of 0 means none.
struct Controller {
    double kp = 0;
    double ti = 0;
    double td = 0;
    /// PIDFF's by default. PID_S7200 has none: give it 0.
    double filter = td / 10;
    /// The time between runs, or 0 for a continuous controller. The held output is late by half of it, and so is the
    /// difference that stands for the derivative.
    double interval = 0;
};

struct Verdict {
    bool stable = false;
    /// The peak sensitivity. Infinite if the loop is unstable.
    double ms = 0;
    /// The integral of |error| after a unit load step at the process's input. Infinite if the error stays.
    double iae = 0;
};

Verdict judge(const Process& process, const Controller& controller);

/// The yardstick: AMIGO's PI, on the model that its authors read from the noise-free step response. The delay is where
/// the steepest tangent starts, and the lag ends at 63 %.
Controller amigo_pi(const Process& process);

}  // namespace takt::batch
