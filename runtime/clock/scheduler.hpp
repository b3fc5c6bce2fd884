#pragma once

#include <bitset>
#include <functional>
#include <memory>
#include <system_error>
#include <thread>
#include <vector>

#include "runtime/clock/realtime.hpp"
#include "runtime/plc.hpp"

namespace takt {

/// Runs a PLC in real time: a thread for each task, and above them a watchdog.
class Scheduler {
public:
    /// What the system refused. The tasks run all the same.
    struct Refusals {
        std::error_code priority;
        std::error_code memory_lock;
    };

    /// Starts the tasks, in RUN unless the PLC starts held. Throws std::system_error if a task's `cpu` cannot be had.
    explicit Scheduler(std::shared_ptr<Plc> plc);
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler() { stop(); }

    const Refusals& refusals() const { return refusals_; }

    /// Time since the first release.
    Time elapsed() const;

    /// The tasks that are past their watchdog time now.
    std::bitset<most_tasks> overdue_tasks() const;

    /// Whether no watchdog has tripped, and no task is past its watchdog time.
    bool is_scanning() const;

    /// From HALT to RUN. Returns false if a task is still stuck in its scan.
    bool restart();

    /// Puts `next` in the PLC's place at a moment when no task is in a scan, and calls `carry` within that moment. A
    /// task that is released meanwhile starts late. Returns how long it took, or nothing if no such moment came.
    std::optional<Time> swap(std::shared_ptr<Plc> next, const std::function<void()>& carry);

    /// Lets the scans under way end. Returns false if one is stuck: its thread is left behind with the PLC.
    bool stop() noexcept;

private:
    struct Shared;

    void start_threads();
    void set_priorities();
    void watch();
    std::optional<Time> between_scans(const std::function<void()>& action);

    AwakeProcessors awake_;
    std::shared_ptr<Shared> shared_;
    std::vector<std::thread> tasks_;
    /// By task.
    std::vector<int> priorities_;
    /// Keeps a restart apart from the watchdog's answer to the HALT before it.
    InheritingMutex changing_priorities_;
    std::thread watchdog_;
    Refusals refusals_;
};

}  // namespace takt
