#pragma once

/// The roles of a faceplate by their names in the API, and who may write each.

#include <array>

#include "blocks/core/faceplate.hpp"

namespace takt::web {

struct PinRole {
    /// A signal is only looked at, and says nothing of who may write its variable.
    enum Use : std::uint8_t { signal, operation, setting };

    std::string_view name;
    std::string_view Faceplate::* pin;
    Use use = signal;
};

constexpr auto pin_roles = std::to_array<PinRole>({
    {"pv", &Faceplate::pv},
    {"sp", &Faceplate::sp, PinRole::operation},
    {"out", &Faceplate::out},
    {"manual", &Faceplate::manual, PinRole::operation},
    {"raise", &Faceplate::raise},
    {"lower", &Faceplate::lower},
    {"manual_raise", &Faceplate::manual_raise, PinRole::operation},
    {"manual_lower", &Faceplate::manual_lower, PinRole::operation},
    {"pv_low", &Faceplate::pv_low, PinRole::setting},
    {"pv_high", &Faceplate::pv_high, PinRole::setting},
    {"out_low", &Faceplate::out_low, PinRole::setting},
    {"out_high", &Faceplate::out_high, PinRole::setting},
    {"limit_low", &Faceplate::limit_low, PinRole::setting},
    {"limit_high", &Faceplate::limit_high, PinRole::setting},
    {"kp", &Faceplate::kp, PinRole::setting},
    {"ti", &Faceplate::ti, PinRole::setting},
    {"td", &Faceplate::td, PinRole::setting},
    {"ki", &Faceplate::ki, PinRole::setting},
    {"kd", &Faceplate::kd, PinRole::setting},
    {"model_gain", &Faceplate::model_gain, PinRole::setting},
    {"model_lag", &Faceplate::model_lag, PinRole::setting},
    {"model_lag2", &Faceplate::model_lag2, PinRole::setting},
    {"model_delay", &Faceplate::model_delay, PinRole::setting},
    {"start", &Faceplate::start, PinRole::setting},
    {"running", &Faceplate::running},
    {"progress", &Faceplate::progress},
    {"result", &Faceplate::result},
    {"apply", &Faceplate::apply, PinRole::setting},
    {"previous", &Faceplate::previous, PinRole::setting},
    {"previous_kp", &Faceplate::previous_kp},
    {"previous_ti", &Faceplate::previous_ti},
    {"previous_td", &Faceplate::previous_td},
    {"hh", &Faceplate::hh, PinRole::setting},
    {"h", &Faceplate::h, PinRole::setting},
    {"l", &Faceplate::l, PinRole::setting},
    {"ll", &Faceplate::ll, PinRole::setting},
    {"q_hh", &Faceplate::q_hh},
    {"q_h", &Faceplate::q_h},
    {"q_l", &Faceplate::q_l},
    {"q_ll", &Faceplate::q_ll},
    {"unacknowledged", &Faceplate::unacknowledged},
    {"acknowledge", &Faceplate::acknowledge, PinRole::operation},
    {"score", &Faceplate::score},
    {"error", &Faceplate::error},
    {"in_manual", &Faceplate::in_manual},
    {"at_limit", &Faceplate::at_limit},
    {"travel", &Faceplate::travel},
    {"oscillating", &Faceplate::oscillating},
    {"period", &Faceplate::period},
    {"reset", &Faceplate::reset, PinRole::operation},
});

constexpr std::array<std::string_view, 5> faceplate_kind_names{"controller", "station", "alarm", "tuner", "monitor"};

constexpr std::string_view name_of(Faceplate::Kind kind) {
    return faceplate_kind_names[static_cast<std::size_t>(kind)];
}

}  // namespace takt::web
