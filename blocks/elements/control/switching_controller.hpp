#pragma once

/// The two- and three-point controllers of Schneider's CLC and CLC_PRO libraries: a switch with hysteresis, whose
/// output Y (1, 0 or -1) is fed back to its input through lags. The pulses then average to a continuous law.

#include <algorithm>
#include <cmath>
#include <limits>

#include "blocks/core/declaration.hpp"
#include "blocks/core/tick.hpp"
#include "blocks/elements/dynamics/first_order_lag.hpp"

namespace takt {

/// Y becomes 1 above `on`, and stays so above `off`. A three-point switch mirrors this for -1.
struct SwitchingPoints {
    double on, off;
    bool is_three_point;

    static SwitchingPoints two_point(double hys) noexcept { return {std::abs(hys) / 2, -std::abs(hys) / 2, false}; }

    /// A hysteresis over twice the dead zone would reach past the opposite switching point.
    static SwitchingPoints three_point(double db, double hys, Status& status) noexcept {
        const double on = std::abs(db);
        return {on, on - status.clip(std::abs(hys), 0, 2 * on), true};
    }

    int next(int y, double error) const noexcept {
        if (error > (y > 0 ? off : on)) {
            return 1;
        }
        return is_three_point && -error > (y < 0 ? off : on) ? -1 : 0;
    }
};

/// gain/(1 + lag_neg s) - gain/(1 + lag_pos s). A lag of 0 turns its path off.
struct SwitchingFeedback {
    double gain;
    Time lag_neg, lag_pos;

    /// For PD or PID action. The positive path must be the slower, or the switch would latch.
    static SwitchingFeedback two_paths(double gain, Time lag_neg, Time lag_pos, Status& status) noexcept {
        SwitchingFeedback paths{status.not_negative(gain), status.not_negative(lag_neg), status.not_negative(lag_pos)};
        if (paths.lag_pos > Time{} && (paths.lag_neg == Time{} || paths.lag_neg >= paths.lag_pos)) {
            status.set(Status::clipped);
            return {paths.gain, std::max(paths.lag_neg, paths.lag_pos), {}};
        }
        return paths;
    }

    /// For PI action, together with a motor that takes `t_proc` for a stroke of 1.
    static SwitchingFeedback for_motor(double gain, Time ti, Time t_proc, Status& status) noexcept {
        status.set(Status::clipped, gain <= 0 || t_proc <= Time{});
        const Time lag = status.not_negative(ti);
        const double stroke = to_seconds(t_proc > Time{} ? t_proc : usual_stroke);
        return {gain > 0 ? to_seconds(lag) / (stroke * gain) : 0, lag, {}};
    }

    static constexpr Time usual_stroke = std::chrono::minutes(1);
};

struct SwitchingMode {
    bool man = false;
    bool halt = false;
    bool yman_pos = false;
    /// Outranks `yman_pos`.
    bool yman_neg = false;
    /// In manual the feedback is that of a mean Y of this many percent.
    double xf_man = 0;
};

class SwitchingController {
public:
    /// Switches, and returns the effective error: `error` less the feedback.
    Real step(double error, const SwitchingPoints& points, const SwitchingFeedback& feedback, const SwitchingMode& mode,
              Tick tick, Status& status) noexcept {
        if (tick.seconds_to_integrate(status) < tick.seconds()) {
            tick.dt = tick.previous_dt;
        }
        const double xf_man = status.clip(mode.xf_man, points.is_three_point ? -100 : 0, 100) / 100;
        const bool is_automatic = !mode.man && !mode.halt;
        if (mode.man) {
            y_ = static_cast<Int>(mode.yman_neg ? -1 : int{mode.yman_pos});
        }
        const double held = mode.man ? xf_man : y_;
        const auto follow = [&](FirstOrderLag& path, Time lag) {
            if (lag == Time{}) {
                return path.hold(y_, 0);
            }
            return is_automatic ? path.step(y_, 1, lag, tick) : path.hold(y_, held);
        };
        const double fed_back = follow(negative_, feedback.lag_neg) - follow(positive_, feedback.lag_pos);
        const double effective = error - feedback.gain * fed_back;
        if (is_automatic) {
            y_ = static_cast<Int>(points.next(y_, effective));
        }
        // An overflow would be an error, and that would hold an output on.
        constexpr double largest = std::numeric_limits<Real>::max();
        return static_cast<Real>(status.clip(effective, -largest, largest));
    }

    bool is_positive() const noexcept { return y_ > 0; }
    bool is_negative() const noexcept { return y_ < 0; }

private:
    /// These lag Y itself and the gain comes after them, so a wrong gain leaves nothing behind once it is put right.
    FirstOrderLag negative_;
    FirstOrderLag positive_;
    Int y_ = 0;

public:
    static constexpr Declaration declaration{
        "SwitchingController",
        member("negative", &SwitchingController::negative_),
        member("positive", &SwitchingController::positive_),
        member("y", &SwitchingController::y_),
    };
};

/// Help that these blocks share.
constexpr Remark switching_modes = note(
    "In manual both feedback paths stand at the manual percentage of their gain, and in halt at their gain "
    "times Y. Control goes on from there.");
constexpr Remark switching_paths = note(
    "A lag of 0 turns its path off. With none this is a plain switch, with the negative path its mean output "
    "acts as a PD controller's, and with both as a PID controller's. A positive lag that is given alone serves "
    "the negative path, and one that is not the longer of the two is ignored; both set bit 4.");
constexpr Remark switching_manual_priority = own_choice("In manual YMAN_NEG outranks YMAN_POS.");
constexpr Remark motor_gain = own_choice(
    "The equation for K is recalled. It makes the gain a share of the full stroke for each unit of error: "
    "0.02 moves the valve by 2 %. An actuating time of 0 or less is taken as 60 s.");

}  // namespace takt
