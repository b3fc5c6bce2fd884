#pragma once

#include <atomic>
#include <deque>
#include <optional>

#include "runtime/scan/task.hpp"

namespace takt {

/// What belongs to a run and not to a program, and so outlasts an online change. Any thread may use it.
class Vitals {
public:
    explicit Vitals(std::size_t tasks) : statistics(tasks) {}

    State state() const noexcept { return state_.load(); }
    /// Each changes the state only if it is `from`, and returns whether it did.
    bool start(State from = State::STOP) noexcept;
    bool stop() noexcept;
    /// The watchdog of this task has tripped.
    void halt(std::size_t task) noexcept;
    /// In HALT: the task whose watchdog tripped first.
    std::optional<std::size_t> halted_by() const noexcept;

    /// It has come up in STOP on purpose, and nobody has started it yet.
    bool is_held() const noexcept { return starts_held && runs == 0; }

    /// By task.
    std::deque<TaskStatistics> statistics;
    /// How often it has gone to RUN, which is the number of the present run.
    std::atomic<Udint> runs = 0;
    std::atomic<bool> starts_held = false;
    std::atomic<Uint> forces = 0;
    std::atomic<Uint> reloads = 0;
    std::atomic<bool> retain_fault = false;
    std::atomic<bool> is_warm = false;

private:
    std::atomic<State> state_ = State::STOP;
    std::atomic<std::size_t> halted_by_ = 0;
};

}  // namespace takt
