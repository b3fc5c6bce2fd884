#pragma once

#include <memory>
#include <shared_mutex>

#include "runtime/clock/scheduler.hpp"
#include "runtime/points/point_access.hpp"
#include "runtime/state/handover.hpp"

namespace takt {

/// An application in memory, with the way in to it. An online change replaces one with the next; whoever still holds
/// the old one can go on reading its last values.
struct Generation {
    explicit Generation(Application application, std::shared_ptr<Vitals> vitals = nullptr);

    const Application& application() const { return plc.application(); }

    Plc plc;
    PointAccess points{plc};
};

/// A PLC that runs in real time, and whose application can change while it does.
class Station {
public:
    /// Holds off an online change, so that a write or a force cannot go to a generation that has ended.
    class Visit {
    public:
        Generation* operator->() const { return generation_.get(); }
        const std::shared_ptr<Generation>& generation() const { return generation_; }

    private:
        friend Station;
        explicit Visit(const Station& station) : lock_(station.changing_), generation_(station.current_) {}

        std::shared_lock<std::shared_mutex> lock_;
        std::shared_ptr<Generation> generation_;
    };

    explicit Station(Application application);

    // For any thread.
    Visit visit() const { return Visit(*this); }
    std::shared_ptr<Generation> current() const { return visit().generation(); }
    Vitals& vitals() const { return *vitals_; }

    /// Starts the tasks. Throws as the scheduler does.
    void run();

    // For any thread, once it runs.
    const Scheduler& scheduler() const { return *scheduler_; }
    /// From STOP or HALT to RUN. Returns false if a task is still stuck in its scan.
    bool start();
    /// From RUN to STOP. A HALT stays.
    void stop() { vitals_->stop(); }

    // For one thread.
    std::shared_ptr<Generation> prepare(Application application) const;
    /// Returns how long the tasks were held, or nothing if they could not be, in which case nothing has changed.
    std::optional<Time> swap(const std::shared_ptr<Generation>& next, const Handover& handover);
    /// Ends the tasks, and leaves their last state to be read. Returns false if one is stuck.
    bool shut_down();

private:
    mutable std::shared_mutex changing_;
    std::shared_ptr<Generation> current_;
    std::shared_ptr<Vitals> vitals_;
    std::optional<Scheduler> scheduler_;
};

}  // namespace takt
