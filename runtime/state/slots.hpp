#pragma once

/// A block's or a variable's memory as a list of named values.

#include <string>
#include <vector>

#include "runtime/application.hpp"

namespace takt {

struct Slot {
    enum class Kind : std::uint8_t {
        /// An input that holds a literal or a default.
        parameter,
        /// A pin that is loaded from a wire before each run.
        wired,
        /// An in-out without a wire. The file gives its start, and the block goes on from there.
        in_out,
        /// An in-out that is loaded from its variable, and written back.
        shared,
        /// An output, or what the block remembers.
        result,
    };

    /// Within the block or variable.
    std::string name;
    Type type;
    std::uint32_t offset;
    /// Of all its values, if it is an array.
    std::uint32_t size;
    Kind kind;

    bool is_from_file() const { return kind == Kind::parameter || kind == Kind::in_out; }
};

/// Without its STATUS and the time of its last run, which mean nothing outside their run.
std::vector<Slot> slots_of(const Symbols& symbols, const Block& block);

/// By member.
std::vector<Slot> slots_of(const Variable& variable);

/// Where a slot of a block lies.
Cell cell_of(const Symbols& symbols, const Block& block, const Slot& slot);

/// What the loop file puts there.
inline Value value_in_file(const Application& application, const Cell& cell) {
    return Value::load(cell.type, &application.tasks[cell.task].image[cell.offset]);
}

/// The nearest value within the variable's `min` and `max`.
Value within_limits(const Variable& variable, Value value);

/// `tic1.pi.PARA.kp`, from an item's name and a slot's.
inline std::string full_name(const std::string& item, const std::string& slot) {
    return slot.empty() ? item : item + "." + slot;
}

}  // namespace takt
