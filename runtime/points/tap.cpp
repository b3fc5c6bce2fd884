#include "runtime/points/tap.hpp"

#include <algorithm>
#include <map>

#include "runtime/memory/scan_memory.hpp"
#include "runtime/plc.hpp"

namespace takt {

Tap::Tap(Plc& plc, std::vector<Point> points) : plc_(plc), points_(std::move(points)), snapshots_(plc.task_count()) {
    const ScanMemory locked;
    const Symbols& symbols = plc.application().symbols;
    std::map<std::uint32_t, std::uint32_t> gate_of_program;
    for (const Point& point : points_) {
        const Cell cell = point.cells.front();
        std::vector<std::uint32_t>& gates = gates_.emplace_back();
        if (cell.task == system_task) {
            offsets_.push_back(cell.offset);
            continue;
        }
        Task& task = plc.task(cell.task);
        Snapshot*& snapshot = snapshots_[cell.task];
        snapshot = snapshot != nullptr ? snapshot : &task.add_outflow();
        offsets_.push_back(snapshot->add(cell.end(), task.image()));
        for (const std::uint32_t writer : symbols.writers_of(point.home)) {
            const auto [gate, is_new] = gate_of_program.try_emplace(writer);
            if (is_new) {
                gate->second = snapshot->add({symbols.programs[writer].progress, Type::LWORD}, task.image());
            }
            gates.push_back(gate->second);
        }
    }
}

std::vector<std::optional<Value>> Tap::take() {
    std::vector<const std::byte*> fresh(snapshots_.size());
    std::ranges::transform(snapshots_, fresh.begin(), [](Snapshot* snapshot) {
        return snapshot != nullptr && snapshot->refresh() ? snapshot->bytes() : nullptr;
    });
    const SystemPoints system = plc_.system_points();
    const auto* system_bytes =
        plc_.task(0).statistics().scans > 0 ? reinterpret_cast<const std::byte*>(&system) : nullptr;

    const Udint run = plc_.vitals()->runs;
    std::vector<std::optional<Value>> values(points_.size());
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const Cell cell = points_[i].cells.front();
        const std::byte* bytes = cell.task == system_task ? system_bytes : fresh[cell.task];
        const auto is_open = [&](std::uint32_t gate) {
            return Progress::depth_at(bytes + gate, run) == Progress::ready;
        };
        if (bytes != nullptr && std::ranges::all_of(gates_[i], is_open)) {
            values[i] = points_[i].part_of(Value::load(cell.type, bytes + offsets_[i]));
        }
    }
    return values;
}

}  // namespace takt
