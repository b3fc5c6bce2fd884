#pragma once

#include <cstdint>

#include "blocks/core/types.hpp"

namespace takt {

/// Who sets a dynamic element's output at this run. The families differ only in the pins that say so.
struct OutputMode {
    enum Kind : std::uint8_t { automatic, halted, imposed };

    Kind kind;
    /// The value imposed, or else the output pin as it stands.
    Real output;

    static constexpr OutputMode from_tracking(bool tr_s, Real tr_i, Real out) noexcept {
        return tr_s ? OutputMode{imposed, tr_i} : OutputMode{automatic, out};
    }

    static constexpr OutputMode from_manual_and_halt(bool man, bool halt, Real yman, Real y) noexcept {
        if (man || halt) [[unlikely]] {
            return man ? OutputMode{imposed, yman} : OutputMode{halted, y};
        }
        return {automatic, y};
    }

    constexpr bool is_automatic() const noexcept { return kind == automatic; }
};

}  // namespace takt
