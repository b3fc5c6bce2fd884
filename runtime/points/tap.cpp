#include "runtime/points/tap.hpp"

#include <algorithm>

#include "runtime/memory/scan_memory.hpp"
#include "runtime/plc.hpp"

namespace takt {

Tap::Tap(Plc& plc, std::vector<Point> points) : plc_(plc), points_(std::move(points)), snapshots_(plc.task_count()) {
    const ScanMemory locked;
    for (const Point& point : points_) {
        const Cell cell = point.cells.front();
        if (cell.task == system_task) {
            offsets_.push_back(cell.offset);
            continue;
        }
        Task& task = plc.task(cell.task);
        Snapshot*& snapshot = snapshots_[cell.task];
        snapshot = snapshot != nullptr ? snapshot : &task.add_outflow();
        offsets_.push_back(snapshot->add(cell.end(), task.image()));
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

    std::vector<std::optional<Value>> values(points_.size());
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const Cell cell = points_[i].cells.front();
        if (const std::byte* bytes = cell.task == system_task ? system_bytes : fresh[cell.task]) {
            values[i] = points_[i].part_of(Value::load(cell.type, bytes + offsets_[i]));
        }
    }
    return values;
}

}  // namespace takt
