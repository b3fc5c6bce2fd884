#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "runtime/description/description.hpp"
#include "runtime/points/quality.hpp"

namespace takt::field {

struct Interval {
    Number from;
    Number to;
};

struct SignalPreset {
    std::string_view name;
    Interval raw;
};

constexpr std::array<SignalPreset, 5> signal_presets{{
    {"4-20mA", {4, 20}},
    {"0-20mA", {0, 20}},
    {"0-10V", {0, 10}},
    {"0..27648", {0, 27648}},
    {"0..10000", {0, 10000}},
}};

/// From a channel's raw value to engineering units, and back. Without a scale the two are the same.
struct Scaling {
    std::optional<ChannelDescription::Scale> scale;
    /// The raw values that are good, where the file gives them.
    std::optional<Interval> valid;

    Quality judge(Number raw) const;
    Number to_engineering(Number raw) const;
    /// Kept within the raw range.
    Number to_raw(Number engineering) const;
    Number limit_raw(Number raw) const;
};

}  // namespace takt::field
