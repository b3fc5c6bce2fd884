#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

/// 100 % in the family's integer signals.
constexpr Int full_scale = 10'000;

/// The family's unit for TS, T_MOD, T_MOTOR and T_MINI.
constexpr Time hundredth = std::chrono::milliseconds(10);

struct ParaPidInt {
    Int sp, out_man, kp, ti, td, ts, out_max, out_min;
    Bool pv_dev;

    static constexpr Declaration declaration{
        "Para_PID_INT",
        member("SP", &ParaPidInt::sp, "Setpoint, 0 to 10000"),
        member("OUT_MAN", &ParaPidInt::out_man, "Output in manual, 0 to 10000; follows OUT in automatic"),
        member("KP", &ParaPidInt::kp, "Gain; a negative one raises OUT while PV is above SP").initially(100).in("0.01"),
        member("TI", &ParaPidInt::ti, "Integral time; 0 for none").in("0.1 s"),
        member("TD", &ParaPidInt::td, "Derivative time; 0 for none").in("0.1 s"),
        member("TS", &ParaPidInt::ts, "Sampling period; 0 for every run").in("0.01 s"),
        member("OUT_MAX", &ParaPidInt::out_max, "High limit of OUT in automatic").initially(full_scale),
        member("OUT_MIN", &ParaPidInt::out_min, "Low limit of OUT in automatic"),
        member("PV_DEV", &ParaPidInt::pv_dev, "Differentiate PV (FALSE) or the deviation (TRUE)"),
    };
};

}  // namespace takt
