#include "io/modbus/server/system_registers.hpp"

#include <algorithm>

namespace takt::modbus {
namespace {

constexpr std::uint32_t first_diagnostic = 60000;
constexpr std::uint32_t first_task = 60020;
constexpr std::uint32_t registers_per_task = 20;
static_assert(first_task + most_tasks * registers_per_task <= end_of_system_registers);

struct Slot {
    std::uint32_t offset;
    std::string_view point;
    Type type;
};

// Clients rely on these addresses: add to them, and never move one.
constexpr std::array<Slot, 9> system_slots{{
    {0, "state", Type::UINT},
    {1, "heartbeat", Type::UINT},
    {2, "checksum", Type::UDINT},
    {4, "blocks_in_error", Type::UINT},
    {5, "tasks", Type::UINT},
    {6, "forces", Type::UINT},
    {7, "reloads", Type::UINT},
    {8, "retain_fault", Type::UINT},
    {9, "warm_start", Type::UINT},
}};

constexpr std::array<Slot, 9> task_slots{{
    {0, "exec_last", Type::UDINT},
    {2, "exec_min", Type::UDINT},
    {4, "exec_max", Type::UDINT},
    {6, "latency_last", Type::UDINT},
    {8, "latency_max", Type::UDINT},
    {10, "overruns", Type::UDINT},
    {12, "missed", Type::UDINT},
    {14, "scans", Type::UDINT},
    {16, "period", Type::UDINT},
}};

}  // namespace

std::vector<Entry> system_registers(const Application& application, WordOrder order) {
    std::vector<Entry> entries;
    const std::size_t blocks =
        std::min<std::size_t>(application.symbols.named_blocks, first_diagnostic - first_system_register);
    entries.reserve(blocks);
    for (std::uint32_t block = 0; block < blocks; ++block) {
        entries.push_back(
            {first_system_register + block, point_of(application, {block, Variant::status}), {Type::WORD, 1, order}});
    }

    const auto add = [&](std::uint32_t base, std::optional<std::string_view> owner, std::span<const Slot> slots) {
        constexpr double microseconds_per_millisecond = 1000;
        for (const Slot& slot : slots) {
            Point point = system_point(application, owner, slot.point);
            const double scale = point.type == Type::TIME ? microseconds_per_millisecond : 1;
            entries.push_back({base + slot.offset, std::move(point), {slot.type, scale, order}});
        }
    };
    add(first_diagnostic, std::nullopt, system_slots);
    for (std::uint32_t task = 0; task < application.tasks.size(); ++task) {
        add(first_task + task * registers_per_task, application.tasks[task].name, task_slots);
    }
    return entries;
}

}  // namespace takt::modbus
