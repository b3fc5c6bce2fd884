#pragma once

#include "blocks/core/declaration.hpp"
#include "blocks/core/tick.hpp"
#include "blocks/elements/dynamics/coefficients.hpp"
#include "blocks/elements/dynamics/output_mode.hpp"

namespace takt {

/// y += dt/(lag + dt) * (gain * (x + x_old)/2 - y). Stable at any dt.
class FirstOrderLag {
public:
    /// One run of a lag block, in any mode. A negative `lag` is clipped.
    Real run(Real x, double gain, Time lag, OutputMode mode, Tick tick, Status& status) noexcept {
        const Time time_constant = status.not_negative(lag);
        if (mode.is_automatic()) [[likely]] {
            step(x, gain, time_constant, tick);
        } else {
            hold(x, mode.kind == OutputMode::imposed ? mode.output : y_);
        }
        return static_cast<Real>(y_);
    }

    double step(double x, double gain, Time lag, Tick tick) noexcept {
        const double mean = tick.first ? x : (x + x_old_) / 2;
        const double share = share_.of([](double dt, double t) { return t > 0 ? dt / (t + dt) : 1; }, tick.dt, lag);
        return hold(x, (1 - share) * y_ + share * gain * mean);
    }

    /// Sets the output to `y`, from where the next step goes on.
    double hold(double x, double y) noexcept {
        x_old_ = x;
        y_ = y;
        return y;
    }

    double value() const noexcept { return y_; }

private:
    double x_old_ = 0;
    double y_ = 0;
    Coefficients<double, 2> share_;

public:
    static constexpr Declaration declaration{
        "FirstOrderLag",
        member("x_old", &FirstOrderLag::x_old_),
        member("y", &FirstOrderLag::y_),
        member("share", &FirstOrderLag::share_),
    };
};

}  // namespace takt
