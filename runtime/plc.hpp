#pragma once

#include <deque>
#include <memory>

#include "runtime/application.hpp"
#include "runtime/scan/vitals.hpp"

namespace takt {

/// Time since the start of the run.
class Clock {
public:
    virtual ~Clock() = default;
    virtual Time now() const noexcept = 0;
    /// The monotonic time of that start.
    virtual Time origin() const noexcept { return {}; }
};

/// An application with its memory and state. The scheduler and the simulator differ only in when they call `cycle`.
class Plc {
public:
    /// With the `vitals` of a PLC that has the same tasks, it is made to take that one's place.
    explicit Plc(Application application, std::shared_ptr<Vitals> vitals = nullptr);

    const Application& application() const { return application_; }
    std::size_t task_count() const noexcept { return tasks_.size(); }
    Task& task(std::size_t index) noexcept { return tasks_[index]; }
    const Task& task(std::size_t index) const noexcept { return tasks_[index]; }

    /// Serves a task's release number `release`, and returns the number of the next one to wait for. A late scan
    /// runs as the latest release that is due, and skips those that pass while it runs. Outside RUN the task only
    /// takes writes and publishes.
    Lint cycle(std::size_t index, Lint release, const Clock& clock) noexcept;

    const std::shared_ptr<Vitals>& vitals() const noexcept { return vitals_; }
    State state() const noexcept { return vitals_->state(); }
    SystemPoints system_points() const noexcept;

    // While no scan can run.
    /// Shows readers and other tasks what has been put into the images.
    void publish() noexcept;
    /// Takes the writes that are still on their way, and publishes for the last time.
    void retire() noexcept;

private:
    Application application_;
    std::shared_ptr<Vitals> vitals_;
    std::deque<Task> tasks_;
};

}  // namespace takt
