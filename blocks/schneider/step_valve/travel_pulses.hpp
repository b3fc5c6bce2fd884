#pragma once

#include <algorithm>
#include <cmath>

#include "blocks/core/declaration.hpp"

namespace takt {

/// Pays out a motor valve's travel, in seconds, as pulses. What is too little for a pulse is saved for the next.
/// A direction is +1 to open, -1 to close, or 0.
class TravelPulses {
public:
    struct Timing {
        double dt;
        double shortest;
        /// Added to the first pulse after a reversal.
        double backlash;
    };

    /// `change` is travel asked for at once, and also lengthens or shortens a running pulse. `rate` is travel asked
    /// for each second. It counts in pauses and for a pulse's shortest time, so a steady rate gives even pauses.
    void step(double change, double rate, Timing timing) noexcept {
        const double shortest = std::max(timing.shortest, timing.dt);
        if (direction_ == 0) {
            owed_ += change + rate * timing.dt;
            if (owed_ != 0 && reaches(std::abs(owed_), shortest, timing)) {
                begin(owed_ > 0 ? 1 : -1);
            }
            return;
        }
        const double travelled = advance(timing);
        owed_ += rate * (std::clamp(travelled, 0.0, shortest) - std::clamp(travelled - timing.dt, 0.0, shortest));
        length_ += direction_ * change;
        if (reaches(travelled, shortest, timing) && travelled + timing.dt / 2 >= length_) {
            owed_ += direction_ * (length_ - travelled);
            if (reaches(direction_ * owed_, shortest, timing)) {
                begin(direction_);
            } else {
                direction_ = 0;
            }
        }
    }

    /// Forgets the travel that is owed, and ends a running pulse once it has had its shortest time.
    void settle(Timing timing) noexcept {
        owed_ = length_ = 0;
        if (direction_ != 0 && reaches(advance(timing), timing.shortest, timing)) {
            direction_ = 0;
        }
    }

    /// The valve is at the end stop in this direction.
    void stop_toward(int direction) noexcept {
        if (direction_ == direction) {
            direction_ = 0;
        }
        if (direction * owed_ > 0) {
            owed_ = 0;
        }
    }

    /// Something else moves the valve. Only the direction is remembered, for the backlash.
    void stand_by(int direction) noexcept {
        owed_ = 0;
        direction_ = 0;
        last_direction_ = direction != 0 ? direction : last_direction_;
    }

    int direction() const noexcept { return direction_; }

private:
    /// A REAL of 0.3 s is a little more than 0.3 s, which must not cost a whole run.
    static bool reaches(double time, double goal, Timing timing) noexcept { return time + timing.dt / 100 >= goal; }

    void begin(int direction) noexcept {
        direction_ = direction;
        reversed_ = direction == -last_direction_;
        length_ = std::abs(owed_);
        owed_ = age_ = 0;
    }

    /// Returns the running pulse's travel so far, which is negative while it takes up the backlash.
    double advance(Timing timing) noexcept {
        last_direction_ = direction_;
        age_ += timing.dt;
        return age_ - (reversed_ ? timing.backlash : 0);
    }

    double owed_ = 0;
    double length_ = 0;
    double age_ = 0;
    Dint direction_ = 0;
    Dint last_direction_ = 0;
    Bool reversed_ = false;

public:
    static constexpr Declaration declaration{
        "TravelPulses",
        member("owed", &TravelPulses::owed_),
        member("length", &TravelPulses::length_),
        member("age", &TravelPulses::age_),
        member("direction", &TravelPulses::direction_),
        member("last_direction", &TravelPulses::last_direction_),
        member("reversed", &TravelPulses::reversed_),
    };
};

}  // namespace takt
