#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include "runtime/station.hpp"
#include "tests/support/loading.hpp"

namespace takt {

/// A loop file in real time. It may use the block SPIN, whose scan does not end while IN is true, until `release`.
class LivePlc {
public:
    explicit LivePlc(const std::string& yaml, Mode mode = Mode::simulation);
    LivePlc(const LivePlc&) = delete;
    LivePlc& operator=(const LivePlc&) = delete;
    ~LivePlc() { release(); }

    void start() { scheduler.emplace(plc); }
    PointAccess::Watched watch(const std::string& name) { return points.watch(point(plc->application(), name)); }

    static bool is_spinning();
    static void release();

    Project project;
    std::shared_ptr<Generation> generation = std::make_shared<Generation>(project.application);
    std::shared_ptr<Plc> plc{generation, &generation->plc};
    PointAccess& points = generation->points;
    std::optional<Scheduler> scheduler;
};

/// Waits for a condition, for far longer than a healthy run needs.
bool eventually(const std::function<bool()>& condition);

}  // namespace takt
