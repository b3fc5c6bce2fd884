#pragma once

/// A PIDFF or a PI_B as AUTOTUNE sees it.

#include <algorithm>
#include <cmath>
#include <optional>

#include "blocks/analysis/models/model.hpp"
#include "blocks/schneider/controller/para_pi_b.hpp"
#include "blocks/schneider/controller/para_pidff.hpp"

namespace takt::autotune {

/// What a tuning replaces, and PREV brings back.
struct Settings {
    Time ti, td;
    Real kp;
    Bool mix_par;

    bool operator==(const Settings&) const = default;

    static constexpr Declaration declaration{
        "Settings",
        member("kp", &Settings::kp),
        member("ti", &Settings::ti),
        member("td", &Settings::td),
        member("mix_par", &Settings::mix_par),
    };
};

/// The parameters of a controller on which a test and its result depend.
struct Controller {
    Settings settings;
    Real pv_inf, pv_sup, out_inf, out_sup, out_min, out_max, kd;
    Bool rev_dir, has_derivative;

    bool operator==(const Controller&) const = default;

    double pv_span() const noexcept { return double{pv_sup} - pv_inf; }
    double out_span() const noexcept { return double{out_sup} - out_inf; }
    double scale_ratio() const noexcept { return out_span() / pv_span(); }

    /// From the ideal form. Nothing, if absurd scales take a setting beyond its type.
    std::optional<Settings> settings_for(const tuning::Pid& ideal) const noexcept {
        const bool is_parallel = settings.mix_par;
        const auto kp = static_cast<Real>(std::abs(ideal.kp));
        // In the parallel structure kp does not multiply I and D; the ratio of the scales does.
        const double factor = is_parallel ? kp / scale_ratio() : 1;
        const double ti = ideal.ti / factor;
        const double td = ideal.td * factor;
        constexpr double longest = to_seconds(Time::max() / 2);
        const bool fits = std::isnormal(kp) && ti >= 1e-6 && ti < longest && td < longest;
        if (!fits) {
            return std::nullopt;
        }
        const auto time = [](double seconds) {
            return std::chrono::round<std::chrono::microseconds>(std::chrono::duration<double>(seconds));
        };
        return Settings{time(ti), time(td), kp, is_parallel};
    }
};

inline Controller controller_of(const ParaPidff& para) noexcept {
    return {.settings = {para.ti, para.td, para.kp, para.mix_par},
            .pv_inf = para.pv_inf,
            .pv_sup = para.pv_sup,
            .out_inf = para.out_inf,
            .out_sup = para.out_sup,
            .out_min = std::max(para.out_min, para.out_inf),
            .out_max = std::min(para.out_max, para.out_sup),
            .kd = std::max(para.kd, 1.0F),
            .rev_dir = para.rev_dir,
            .has_derivative = true};
}

inline Controller controller_of(const ParaPiB& para) noexcept {
    Controller controller = controller_of(para.as_pidff());
    controller.has_derivative = false;
    return controller;
}

inline void install(const Settings& settings, ParaPidff& para) noexcept {
    para.kp = settings.kp;
    para.ti = settings.ti;
    para.td = settings.td;
    para.mix_par = settings.mix_par;
}

inline void install(const Settings& settings, ParaPiB& para) noexcept {
    para.kp = settings.kp;
    para.ti = settings.ti;
}

}  // namespace takt::autotune
