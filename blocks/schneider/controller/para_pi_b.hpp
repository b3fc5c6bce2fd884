#pragma once

#include "blocks/schneider/controller/para_pidff.hpp"

namespace takt {

struct ParaPiB {
    Time ti;
    Real pv_inf, pv_sup, out_inf, out_sup, kp, dband, outbias;
    Uint id;
    Bool rev_dir, en_rcpy;

    static constexpr Declaration declaration{
        "Para_PI_B",
        member("id", &ParaPiB::id, "Reserved for the tuner"),
        member("pv_inf", &ParaPiB::pv_inf, "Low end of the PV scale, and least SP"),
        member("pv_sup", &ParaPiB::pv_sup, "High end of the PV scale, and greatest SP").initially(100),
        member("out_inf", &ParaPiB::out_inf, "Low limit of OUT"),
        member("out_sup", &ParaPiB::out_sup, "High limit of OUT").initially(100),
        member("rev_dir", &ParaPiB::rev_dir, "FALSE raises OUT while PV is below SP, TRUE while it is above"),
        member("en_rcpy", &ParaPiB::en_rcpy, "Use RCPY"),
        member("kp", &ParaPiB::kp, "Proportional gain").initially(1),
        member("ti", &ParaPiB::ti, "Integral time; 0 for none"),
        member("dband", &ParaPiB::dband, "Dead band on each side of SP"),
        member("outbias", &ParaPiB::outbias, "Output at no deviation, with ti = 0"),
    };

    ParaPidff as_pidff() const noexcept {
        return {.ti = ti,
                .pv_inf = pv_inf,
                .pv_sup = pv_sup,
                .out_inf = out_inf,
                .out_sup = out_sup,
                .kp = kp,
                .kd = 1,
                .dband = dband,
                .outbias = outbias,
                .out_min = out_inf,
                .out_max = out_sup,
                .rev_dir = rev_dir,
                .en_rcpy = en_rcpy,
                .bump = true};
    }
};

}  // namespace takt
