#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/station.hpp"

namespace takt {

/// A picture of a running PLC, with the application that it is of. A task that is stuck in its scan counts as stale.
struct LiveView {
    LiveView(std::shared_ptr<Generation> running, const Scheduler& scheduler);

    /// It does not hold off an online change, which readers that take turns could otherwise do for ever.
    static LiveView of(const Station& station);

    const Application& application() const { return generation->application(); }
    std::vector<std::string> stuck_tasks() const;
    std::string why_stale() const;

    std::shared_ptr<Generation> generation;
    Picture picture;
};

/// Whether none of its tasks is stale.
bool is_live(const Picture& picture, const Point& point);

}  // namespace takt
