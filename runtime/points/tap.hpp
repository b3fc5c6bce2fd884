#pragma once

#include <optional>
#include <vector>

#include "runtime/points/point.hpp"

namespace takt {

class Plc;
class Snapshot;

/// Points that one thread outside the tasks sends to the plant. It sees them only as scans leave them: a write from
/// outside that a task takes in STOP, or at an online change, has not yet met the program's limits and interlocks.
class Tap {
public:
    /// Before the first scan.
    Tap(Plc& plc, std::vector<Point> points);

    /// For each point its value, if its task has finished a scan since the last call, and the programs that write it
    /// are ready in this run. A system point has no task, and always has a value once the first task has scanned.
    std::vector<std::optional<Value>> take();

private:
    const Plc& plc_;
    std::vector<Point> points_;
    /// For each point, where it lies in its task's snapshot.
    std::vector<std::uint32_t> offsets_;
    /// And where the `Progress` of each of its writers does.
    std::vector<std::vector<std::uint32_t>> gates_;
    /// By task. Null for one that has none of the points.
    std::vector<Snapshot*> snapshots_;
};

}  // namespace takt
