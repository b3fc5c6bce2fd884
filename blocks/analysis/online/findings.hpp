#pragma once

#include <cstdint>

namespace takt::tuning {

/// What a step test can report, by its bit in AUTOTUNE's INFO.diag.
enum class Finding : std::uint8_t {
    running = 0,
    stopped = 1,
    bad_parameter = 2,
    parameter_changed = 3,
    restart = 4,
    out_of_range = 5,
    too_small = 6,
    bad_sampling = 7,
    inconsistent = 8,
    not_steady = 9,
    too_short = 10,
    too_noisy = 11,
    too_long = 12,
    overshoot = 13,
    inverse_response = 14,
    asymmetric = 15,
    integrating = 16,
};

/// A set of findings, of which some refuse the test and the rest are remarks.
class Findings {
public:
    constexpr void remark(Finding finding, bool when = true) noexcept {
        bits_ |= static_cast<std::uint32_t>(when) << static_cast<unsigned>(finding);
    }

    constexpr void refuse(Finding finding, bool when = true) noexcept {
        remark(finding, when);
        is_refused_ = is_refused_ || when;
    }

    constexpr bool is_refused() const noexcept { return is_refused_; }
    constexpr std::uint32_t bits() const noexcept { return bits_; }

private:
    std::uint32_t bits_ = 0;
    bool is_refused_ = false;
};

}  // namespace takt::tuning
