#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

struct ParaPidff {
    Time ti, td;
    Real pv_inf, pv_sup, out_inf, out_sup;
    Real kp, kd, dband, gain_kp, ovs_att, outbias;
    Real out_min, out_max, outrate;
    Real ff_inf, ff_sup, otff_inf, otff_sup;
    Uint id;
    Bool rev_dir, mix_par, aw_type, en_rcpy, pv_dev, bump;

    static constexpr Declaration declaration{
        "Para_PIDFF",
        member("id", &ParaPidff::id, "Reserved for the tuner"),
        member("pv_inf", &ParaPidff::pv_inf, "Low end of the PV scale"),
        member("pv_sup", &ParaPidff::pv_sup, "High end of the PV scale").initially(100),
        member("out_inf", &ParaPidff::out_inf, "Low end of the output scale"),
        member("out_sup", &ParaPidff::out_sup, "High end of the output scale").initially(100),
        member("rev_dir", &ParaPidff::rev_dir, "FALSE raises OUT while PV is below SP, TRUE while it is above"),
        member("mix_par", &ParaPidff::mix_par, "FALSE: mixed structure. TRUE: parallel"),
        member("aw_type", &ParaPidff::aw_type, "Anti-windup by clamping (FALSE) or by back-calculation (TRUE)"),
        member("en_rcpy", &ParaPidff::en_rcpy, "Use RCPY"),
        member("kp", &ParaPidff::kp, "Proportional gain").initially(1),
        member("ti", &ParaPidff::ti, "Integral time; 0 for none"),
        member("td", &ParaPidff::td, "Derivative time; 0 for none"),
        member("kd", &ParaPidff::kd, "Derivative gain: the derivative's filter time is td/kd").initially(10),
        member("pv_dev", &ParaPidff::pv_dev, "Differentiate PV (FALSE) or the deviation (TRUE)"),
        member("bump", &ParaPidff::bump, "With ti = 0, keep outbias at the return to automatic"),
        member("dband", &ParaPidff::dband, "Dead band on each side of SP"),
        member("gain_kp", &ParaPidff::gain_kp, "Factor on the deviation inside dband"),
        member("ovs_att", &ParaPidff::ovs_att, "Share of SP kept from the proportional action, 0 to 1"),
        member("outbias", &ParaPidff::outbias, "Output at no deviation, with ti = 0"),
        member("out_min", &ParaPidff::out_min, "Low limit of OUT in automatic").defaults_to("out_inf"),
        member("out_max", &ParaPidff::out_max, "High limit of OUT in automatic").initially(100).defaults_to("out_sup"),
        member("outrate", &ParaPidff::outrate, "Greatest change of OUT in automatic; 0 for no limit").in("1/s"),
        member("ff_inf", &ParaPidff::ff_inf, "Low end of the FF scale"),
        member("ff_sup", &ParaPidff::ff_sup, "High end of the FF scale"),
        member("otff_inf", &ParaPidff::otff_inf, "Feed-forward action at ff_inf"),
        member("otff_sup", &ParaPidff::otff_sup, "Feed-forward action at ff_sup"),
    };
};

}  // namespace takt
