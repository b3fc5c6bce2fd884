#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "blocks/core/block_type.hpp"
#include "runtime/scan/interruption_flags.hpp"
#include "runtime/scan/wire.hpp"

namespace takt {

constexpr std::uint32_t most_tasks = 32;

/// Stands for a task in a `Cell` that lies in `SystemPoints`.
constexpr std::uint32_t system_task = most_tasks;

/// Where one value lives: in the image of which task, and at which offset.
struct Cell {
    std::uint32_t task;
    std::uint32_t offset;
    Type type;

    Wire::End end() const { return {offset, type}; }
    friend auto operator<=>(const Cell&, const Cell&) = default;
};

/// One call of a block. Its input wires come first in the plan's list, then its output wires.
struct Step {
    decltype(Variant::run) run;
    std::uint32_t instance;
    std::uint32_t first_wire;
    std::uint16_t inputs;
    /// How many of the output wires are carried, for each `Outcome`.
    std::array<std::uint16_t, 3> outputs;
};

/// What a step is. The scan needs it only when a step's errors change, or an instance does not run.
struct Origin {
    enum class Kind : std::uint8_t { block, expression, instance };

    /// Among the application's blocks.
    std::uint32_t block;
    Kind kind;
    /// The group to which it reports its errors.
    std::optional<std::uint32_t> group;
    /// For the step that opens an instance: the steps inside it.
    std::uint32_t inner_steps = 0;
    /// As the block has them.
    std::uint32_t size = 0;
    std::uint32_t status_since = 0;
};

/// Steps whose errors add up: those inside an instance, or those of a block's expressions.
struct Group {
    std::uint32_t first_step;
    std::uint32_t steps;
    /// The offset of the byte that takes their error bits.
    std::uint32_t errors;
    /// For an instance: its offset, and the group of the instance around it.
    std::optional<std::uint32_t> instance;
    std::optional<std::uint32_t> parent;
};

/// The steps of one program, which run in the scans numbered `phase + n * every`.
struct Section {
    std::uint32_t first_step;
    std::uint32_t steps;
    Lint every;
    Lint phase;
    /// Among the application's programs.
    std::uint32_t program;
};

/// A value from another task, copied in at the start of each scan.
struct Import {
    Cell from;
    std::uint32_t to;
};

struct TaskSettings {
    std::string name;
    Time period;
    Time watchdog;
    Time offset;
    /// For SCHED_FIFO: the higher pre-empts the lower.
    int priority;
    std::optional<int> cpu;
};

/// All that a task needs for its scans, with every name resolved to an offset.
struct Plan : TaskSettings {
    /// The task's memory at the start: an `ImageHeader`, then its blocks in running order, then its variables.
    std::vector<std::byte> image;
    std::vector<Section> sections;
    std::vector<Step> steps;
    /// By step.
    std::vector<Origin> origins;
    std::vector<Group> groups;
    std::vector<Wire> wires;
    std::vector<Import> imports;
    InterruptionFlags interruption_flags;
};

}  // namespace takt
