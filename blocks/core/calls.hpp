#pragma once

#include <array>
#include <new>
#include <span>

#include "blocks/core/block_type.hpp"

namespace takt {

/// A call of several blocks of one variant, none of which depends on another. Each is a lane, and has that bit of a
/// mask.
struct Calls {
    static constexpr std::size_t most_lanes = 64;

    Calls(std::byte* memory, std::span<const std::uint32_t> offsets, Time time) noexcept
        : image(memory), instances(offsets), now(time) {}

    std::byte* image;
    std::span<const std::uint32_t> instances;
    Time now;

    // Most calls leave all of these alone.
    Ulint disabled = 0;
    Ulint held = 0;
    /// The lanes whose STATUS shows other errors or warnings than it did, and for those, what it was.
    Ulint changed = 0;
    std::array<Word, most_lanes> before;

    Outcome outcome(std::size_t lane) const noexcept {
        if ((disabled >> lane & 1U) != 0) {
            return Outcome::disabled;
        }
        return (held >> lane & 1U) != 0 ? Outcome::held : Outcome::done;
    }

    /// From its element of `instances`.
    std::size_t lane_of(const std::uint32_t& offset) const noexcept { return &offset - instances.data(); }

    /// After a call that was not plainly done or that may have changed its STATUS.
    void note(const std::uint32_t& offset, Outcome outcome, Word was) noexcept {
        const std::size_t lane = lane_of(offset);
        const Word is = std::launder(reinterpret_cast<Header*>(image + offset))->status;
        disabled |= Ulint{outcome == Outcome::disabled} << lane;
        held |= Ulint{outcome == Outcome::held} << lane;
        changed |= Ulint{((was ^ is).bits & Status::error_and_warning_bits) != 0} << lane;
        before[lane] = was;
    }
};

}  // namespace takt
