#pragma once

#include <bitset>
#include <vector>

#include "runtime/points/point.hpp"
#include "runtime/scan/mail.hpp"
#include "runtime/scan/system_points.hpp"

namespace takt {

/// A point that is held at a value.
struct ForcedPoint {
    Point point;
    Value value;
    /// What it had when it was forced.
    Value before;

    /// What it goes back to. A computed point's block carries on from the forced value.
    Value when_lifted() const { return point.is_computed ? value : before; }

    /// What it would be without the force, as far as that is known. A latch that was forced off must not come back on.
    Value beneath() const { return point.is_computed && value == Value(false) ? value : before; }
};

/// All of an application's memory, each task's as it stood at the end of one scan.
struct Picture {
    /// By task.
    std::vector<std::vector<std::byte>> images;
    SystemPoints system{};
    std::vector<ForcedPoint> forces;
    /// The tasks that did not answer in time, so that their images are old ones.
    std::bitset<most_tasks> stale;

    bool is_fresh() const { return stale.none(); }

    Value operator[](const Cell& cell) const {
        const auto* image =
            cell.task == system_task ? reinterpret_cast<const std::byte*>(&system) : images[cell.task].data();
        return Value::load(cell.type, image + cell.offset);
    }

    Value operator[](const Point& point) const { return point.part_of((*this)[point.cells.front()]); }

    /// Puts back what the forces cover.
    void lift_forces() {
        for (const ForcedPoint& force : forces) {
            for (const Cell& cell : force.point.cells) {
                patch_for(force.point, cell, force.beneath()).apply(images[cell.task].data());
            }
        }
        forces.clear();
    }
};

}  // namespace takt
