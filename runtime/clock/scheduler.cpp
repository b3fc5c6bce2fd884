#include "runtime/clock/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <future>
#include <mutex>
#include <tuple>

#include "runtime/memory/scan_memory.hpp"
#include "runtime/scan/flush_to_zero.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

/// Locks as much as it may, and returns the first refusal.
std::error_code lock_memory(std::span<std::thread> tasks, std::thread& watchdog) {
    std::vector<std::error_code> answers{ScanMemory::take_refusal()};
    std::ranges::transform(tasks, std::back_inserter(answers), lock_stack);
    answers.insert(answers.end(), {lock_stack(watchdog), lock_code()});
    const auto refusal = std::ranges::find_if(answers, &std::error_code::value);
    return refusal != answers.end() ? *refusal : std::error_code{};
}

}  // namespace

/// What the threads use. Each task's thread holds a share, so that a stuck one never outlives it.
struct Scheduler::Shared : Clock {
    struct Lane {
        Alarm alarm;
        /// The task has it for each scan. Only an online change or a restart ever takes it as well.
        InheritingMutex turn;
        /// The number of the release that the task waits for.
        Lint release = 0;
        /// When the watchdog trips, unless the task has finished its next scan.
        std::atomic<Time> deadline;
        std::atomic<bool> finished = false;
    };

    explicit Shared(std::shared_ptr<Plc> owned)
        : plc(std::move(owned)), vitals(plc->vitals()), lanes(plc->task_count()) {
        for (std::size_t index = 0; index < lanes.size(); ++index) {
            expect(index);
        }
    }

    Time now() const noexcept override { return monotonic_now() - epoch; }

    Time origin() const noexcept override { return epoch; }

    /// Sets the task's deadline, and returns the time of its next release.
    Time expect(std::size_t index) noexcept {
        const Task& task = plc->task(index);
        const Time released = task.release_time(lanes[index].release);
        lanes[index].deadline = released + task.plan().watchdog;
        return released;
    }

    void open_gate() {
        // The tasks are asleep again by the first release, so that it is as punctual as the others.
        constexpr Time lead = 2ms;
        if (gate.wait_for(0s) != std::future_status::ready) {
            epoch = monotonic_now() + lead;
            opener.set_value();
        }
    }

    void run_task(std::size_t index, Time first_release) noexcept {
        gate.wait();
        const FlushToZero for_every_scan;
        Lane& lane = lanes[index];
        for (Time next = first_release; lane.alarm.sleep_until(epoch + next);) {
            const std::scoped_lock lock(lane.turn);
            lane.release = plc->cycle(index, lane.release, *this);
            next = expect(index);
        }
        lane.finished = true;
    }

    /// For whoever has a turn.
    std::shared_ptr<Plc> plc;
    std::shared_ptr<Vitals> vitals;
    std::deque<Lane> lanes;
    Alarm watchdog_alarm;
    std::promise<void> opener;
    std::shared_future<void> gate = opener.get_future().share();
    Time epoch{};
};

Scheduler::Scheduler(std::shared_ptr<Plc> plc) {
    const ScanMemory locked;
    shared_ = std::make_shared<Shared>(std::move(plc));
    try {
        start_threads();
    } catch (...) {
        stop();
        throw;
    }
    refusals_.memory_lock = lock_memory(tasks_, watchdog_);
    if (!shared_->vitals->starts_held) {
        shared_->vitals->start();
    }
    shared_->open_gate();
}

void Scheduler::start_threads() {
    for (const Plan& plan : shared_->plc->application().tasks) {
        std::thread& thread = tasks_.emplace_back(&Shared::run_task, shared_, tasks_.size(), plan.offset);
        set_name(thread, plan.name);
        priorities_.push_back(plan.priority);
        if (const std::error_code refused = plan.cpu ? pin_to_cpu(thread, *plan.cpu) : std::error_code{}) {
            throw std::system_error(refused,
                                    fmt::format("task {} cannot have cpu {} on this machine", plan.name, *plan.cpu));
        }
    }
    watchdog_ = std::thread(&Scheduler::watch, this);
    set_name(watchdog_, "watchdog");
    refusals_.priority = set_priority(watchdog_, std::ranges::max(priorities_) + 1);
    set_priorities();
}

void Scheduler::set_priorities() {
    // With only some threads in real time, a slow task could pre-empt a fast one, or the watchdog. The watchdog's
    // priority is the highest, so the tasks' are allowed if it was.
    for (std::size_t index = 0; index < tasks_.size() && !refusals_.priority; ++index) {
        std::ignore = set_priority(tasks_[index], priorities_[index]);
    }
}

void Scheduler::watch() {
    // An online change or a restart may bring a deadline forward.
    constexpr Time longest_sleep = 100ms;
    Shared& shared = *shared_;
    shared.gate.wait();
    for (Time wake{}; shared.watchdog_alarm.sleep_until(shared.epoch + wake);) {
        const std::scoped_lock lock(changing_priorities_);
        const Time now = shared.now();
        wake = now + longest_sleep;
        for (std::size_t index = 0; index < shared.lanes.size(); ++index) {
            if (const Time deadline = shared.lanes[index].deadline; deadline < now) {
                shared.vitals->halt(index);
            } else {
                wake = std::min(wake, deadline);
            }
        }
        if (shared.vitals->state() == State::HALT) {
            // A task that spins in real time would starve the servers that have to report it.
            std::ranges::for_each(tasks_, leave_real_time);
        }
    }
}

std::bitset<most_tasks> Scheduler::overdue_tasks() const {
    const Time now = elapsed();
    std::bitset<most_tasks> overdue;
    for (std::size_t index = 0; index < shared_->lanes.size(); ++index) {
        overdue[index] = shared_->lanes[index].deadline.load() < now;
    }
    return overdue;
}

bool Scheduler::is_scanning() const { return shared_->vitals->state() != State::HALT && overdue_tasks().none(); }

std::optional<Time> Scheduler::between_scans(const std::function<void()>& action) {
    // Below every task, and above all else that could interrupt it while the tasks wait.
    const RealTimeMoment moment(std::max(std::ranges::min(priorities_) - 1, 1));
    // All turns or none: a task that waited here for a stuck one would trip its own watchdog.
    std::vector<std::unique_lock<InheritingMutex>> turns;
    turns.reserve(shared_->lanes.size());
    for (const Time give_up = monotonic_now() + 2s; monotonic_now() < give_up; std::this_thread::sleep_for(100us)) {
        const Time begun = monotonic_now();
        if (std::ranges::all_of(shared_->lanes, [&](Shared::Lane& lane) {
                return turns.emplace_back(lane.turn, std::try_to_lock).owns_lock();
            })) {
            action();
            turns.clear();
            return monotonic_now() - begun;
        }
        turns.clear();
    }
    return std::nullopt;
}

bool Scheduler::restart() {
    const auto resume = [this] {
        const std::scoped_lock lock(changing_priorities_);
        set_priorities();
        shared_->vitals->start(State::HALT);
    };
    return between_scans(resume).has_value();
}

std::optional<Time> Scheduler::swap(std::shared_ptr<Plc> next, const std::function<void()>& carry) {
    return between_scans([&] {
        carry();
        shared_->plc.swap(next);
        for (std::size_t index = 0; index < shared_->lanes.size(); ++index) {
            shared_->expect(index);
        }
    });
}

Time Scheduler::elapsed() const { return shared_->now(); }

bool Scheduler::stop() noexcept {
    shared_->vitals->stop();
    shared_->watchdog_alarm.cancel();
    for (Shared::Lane& lane : shared_->lanes) {
        lane.alarm.cancel();
    }
    shared_->open_gate();
    if (watchdog_.joinable()) {
        watchdog_.join();
    }
    const Time patience = monotonic_now() + 1s;
    bool all_finished = true;
    for (std::size_t index = 0; index < tasks_.size(); ++index) {
        const std::atomic<bool>& finished = shared_->lanes[index].finished;
        while (!finished && monotonic_now() < patience) {
            std::this_thread::sleep_for(1ms);
        }
        if (finished) {
            tasks_[index].join();
        } else {
            leave_real_time(tasks_[index]);
            tasks_[index].detach();
            all_finished = false;
        }
    }
    tasks_.clear();
    return all_finished;
}

}  // namespace takt
