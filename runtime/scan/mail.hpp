#pragma once

/// What the outside sends to a task.

#include <vector>

#include "runtime/scan/plan.hpp"

namespace takt {

/// New bits, under `mask`, for one cell.
struct Patch {
    Cell cell;
    Ulint mask;
    Ulint bits;

    Value applied_to(Value old) const noexcept {
        return Value::from_bits(cell.type, (old.bits() & ~mask) | (bits & mask));
    }

    void apply(std::byte* image) const noexcept {
        applied_to(Value::load(cell.type, image + cell.offset)).store(image + cell.offset);
    }
};

struct PostedWrite : Patch {
    Ulint number;
};

/// A patch that is made again in every scan: at its start, or in a step that could change the cell.
struct Force : Patch {
    static constexpr std::uint32_t at_latch = ~0U;

    std::uint32_t step;
};

struct Mail {
    /// Every write that the task may not have taken yet, oldest first.
    std::vector<PostedWrite> writes;
    /// In order of step.
    std::vector<Force> forces;
};

}  // namespace takt
