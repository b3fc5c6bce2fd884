#pragma once

#include <algorithm>
#include <cmath>

#include "blocks/core/declaration.hpp"

namespace takt {

/// Turns travel, in % of a motor actuator's stroke, into raise and lower pulses.
/// A run calls `pass`, then asks for travel, then calls `switch_outputs`.
class ServoPulses {
public:
    struct Motor {
        /// For the whole stroke; positive.
        Time stroke;
        Time shortest_pulse;

        double travel_in(Time time) const noexcept { return 100 * to_seconds(time) / to_seconds(stroke); }
    };

    /// Takes what the motor has travelled in `dt` from what is owed. A spent pulse ends here, or a trickle of small
    /// requests would prolong it by a whole scan each.
    void pass(const Motor& motor, Time dt) noexcept {
        if (owed_ * direction_ > 0) {
            owed_ = direction_ * std::max(std::abs(owed_) - motor.travel_in(dt), 0.0);
        }
        on_for_ += dt;
        end_if_spent(motor);
    }

    void replace(double travel) noexcept { owed_ = std::clamp(travel, -100.0, 100.0); }
    void add(double travel) noexcept { replace(owed_ + travel); }

    /// Cuts a pulse in this direction, +1 or -1, and forgets what is owed that way.
    void stop_at_end(int direction) noexcept {
        if (owed_ * direction > 0) {
            owed_ = 0;
        }
        if (direction_ == direction) {
            direction_ = 0;
        }
    }

    /// Travel too short for a pulse, or for one scan of `dt`, stays owed.
    void switch_outputs(const Motor& motor, Time dt) noexcept {
        end_if_spent(motor);
        if (is_running()) {
            return;
        }
        const double least = motor.travel_in(std::max(motor.shortest_pulse, dt));
        const Sint wanted = owed_ > 0 ? 1 : -1;
        direction_ = std::abs(owed_) > std::max(least - rounding, rounding) ? wanted : Sint{0};
        on_for_ = {};
    }

    bool is_running() const noexcept { return direction_ != 0; }
    bool raises() const noexcept { return direction_ > 0; }
    bool lowers() const noexcept { return direction_ < 0; }

private:
    /// The error of a difference of REALs near 100, which must not make a pulse a scan longer.
    static constexpr double rounding = 2e-5;

    void end_if_spent(const Motor& motor) noexcept {
        if (on_for_ >= motor.shortest_pulse && owed_ * direction_ <= rounding) {
            direction_ = 0;
        }
    }

    double owed_ = 0;
    Time on_for_{};
    Sint direction_ = 0;

public:
    static constexpr Declaration declaration{
        "ServoPulses",
        member("owed", &ServoPulses::owed_),
        member("on_for", &ServoPulses::on_for_),
        member("direction", &ServoPulses::direction_),
    };
};

}  // namespace takt
