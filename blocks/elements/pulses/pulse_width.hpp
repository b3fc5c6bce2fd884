#pragma once

#include <cmath>

#include "blocks/core/declaration.hpp"
#include "blocks/elements/pulses/pulse_period.hpp"

namespace takt {

/// The law of a pulse-width modulator: t_on = period * |demand| / full_scale, and 0 if that is under `shortest`.
struct PulseWidth {
    Time period;
    Time shortest;
    double full_scale;

    bool is_usable() const noexcept { return period > Time{} && full_scale > 0; }

    Time of(double demand, Status& status) const noexcept {
        const Time least = status.not_negative(shortest);
        if (!is_usable()) {
            status.set(Status::clipped);
            return {};
        }
        const Time wanted = share_of(period, status.clip(std::abs(demand), 0, full_scale) / full_scale);
        return wanted < least ? Time{} : wanted;
    }
};

/// Gives one pulse at the start of each period, as wide as the demand then asks.
class PulseWidthModulator {
public:
    Status step(double demand, const PulseWidth& width, bool reset, Time dt) noexcept {
        Status status;
        const Time wanted = width.of(demand, status);
        if (reset || !width.is_usable()) {
            period_.reset();
            pulse_ = {};
        } else if (period_.advance(width.period, dt)) {
            pulse_ = wanted;
            negative_ = demand < 0;
        }
        return status;
    }

    bool positive() const noexcept { return is_on() && !negative_; }
    bool negative() const noexcept { return is_on() && negative_; }

private:
    bool is_on() const noexcept { return period_.position() < pulse_; }

    PulsePeriod period_;
    Time pulse_{};
    Bool negative_ = false;

public:
    static constexpr Declaration declaration{
        "PulseWidthModulator",
        member("period", &PulseWidthModulator::period_),
        member("pulse", &PulseWidthModulator::pulse_),
        member("negative", &PulseWidthModulator::negative_),
    };
};

}  // namespace takt
