#pragma once

#include <array>

#include "blocks/core/declaration.hpp"

namespace takt {

/// A pulse, a pause, a brake pulse on the opposite output, and another pause. Each is timed from the scan in which
/// it begins, so that a coarse scan cannot skip the pause that protects the power stage.
class BrakedPulse {
public:
    struct Braking {
        Time pause, brake;
    };

    void start(Time pulse, bool negative) noexcept {
        pulse_ = pulse;
        negative_ = negative;
        phase_ = pulse > Time{} ? driving : idle;
        in_phase_ = {};
    }

    void advance(const Braking& braking, Time dt) noexcept {
        const std::array lengths{pulse_, braking.pause, braking.brake, braking.brake > Time{} ? braking.pause : Time{}};
        in_phase_ += dt;
        while (!is_idle() && in_phase_ >= lengths[phase_]) {
            ++phase_;
            in_phase_ = {};
        }
    }

    bool is_idle() const noexcept { return phase_ >= idle; }
    bool positive() const noexcept { return phase_ == (negative_ ? reversing : driving); }
    bool negative() const noexcept { return phase_ == (negative_ ? driving : reversing); }

private:
    static constexpr Usint driving = 0;
    static constexpr Usint reversing = 2;
    static constexpr Usint idle = 4;

    Time pulse_{};
    Time in_phase_{};
    Usint phase_ = idle;
    Bool negative_ = false;

public:
    static constexpr Declaration declaration{
        "BrakedPulse",
        member("pulse", &BrakedPulse::pulse_),
        member("in_phase", &BrakedPulse::in_phase_),
        member("phase", &BrakedPulse::phase_).initially(idle),
        member("negative", &BrakedPulse::negative_),
    };
};

}  // namespace takt
