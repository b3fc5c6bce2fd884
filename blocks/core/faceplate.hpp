#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace takt {

/// What a block's pins mean to an operator. It is an item of the block's declaration, and the panel is drawn from it.
/// Each role names a pin, as `SP` or `PARA.kp`, and is empty if the block has none. docs/web-api.md explains them.
struct Faceplate {
    /// A station stands between a controller and its valve, and lends that controller its manual mode.
    enum class Kind : std::uint8_t { controller, station, alarm, tuner, monitor };

    /// A way out of automatic: the block is in it while `pin` has this value.
    struct Mode {
        std::string_view name;
        std::string_view pin;
        bool value = true;
        /// The input that chooses the mode, where `pin` only shows it.
        std::string_view chosen_by;
    };

    struct Range {
        double low = 0;
        double high = 0;
    };

    /// An output that only repeats an input, so that a write to it belongs upstream.
    struct Pass {
        std::string_view output;
        std::string_view input;
        /// At times it has another value, as during a test.
        bool is_overridden = false;
    };

    /// What a tuner's `result` means: one bit of a bit string, or one value of a number.
    struct Code {
        std::uint32_t number;
        std::string_view meaning;
    };

    Kind kind = Kind::controller;
    std::string_view pv, sp, out;

    // Of a controller.
    std::string_view manual;
    std::string_view raise, lower, manual_raise, manual_lower;
    /// Each outranks those after it.
    std::array<Mode, 4> modes{};
    std::string_view pv_low, pv_high, out_low, out_high;
    /// For a block whose scales are fixed.
    Range pv_range, out_range;
    std::string_view limit_low, limit_high;

    /// A controller's tuning, or what a tuner proposes.
    std::string_view kp, ti, td, ki, kd;
    /// The process, as a tuner finds it.
    std::string_view model_gain, model_lag, model_lag2, model_delay;

    // Of a tuner.
    std::string_view start, running, progress, result;
    std::span<const Code> codes;
    std::string_view apply, previous, previous_kp, previous_ti, previous_td;
    std::array<Pass, 4> passes{};

    // Of an alarm.
    std::string_view hh, h, l, ll, q_hh, q_h, q_l, q_ll, unacknowledged, acknowledge;

    // Of a monitor.
    std::string_view score, error, in_manual, at_limit, travel, oscillating, period, reset;
};

}  // namespace takt
