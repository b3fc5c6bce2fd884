#include "runtime/plc.hpp"

namespace takt {

Plc::Plc(Application application, std::shared_ptr<Vitals> vitals)
    : application_(std::move(application)),
      vitals_(vitals ? std::move(vitals) : std::make_shared<Vitals>(application_.tasks.size())) {
    for (const Plan& plan : application_.tasks) {
        tasks_.emplace_back(plan, vitals_->statistics[tasks_.size()]);
    }
    for (Task& reader : tasks_) {
        for (const Import& value : reader.plan().imports) {
            if (value.from.task == system_task) {
                reader.import_system_point(value);
            } else {
                reader.import(tasks_[value.from.task], value);
            }
        }
    }
}

Lint Plc::cycle(std::size_t index, Lint release, const Clock& clock) noexcept {
    Task& current = tasks_[index];
    const Time released = current.release_time(release);
    const auto latest_due = [&, period = current.plan().period](Time time) {
        return time - released < period ? release : release + (time - released) / period;
    };

    const Time begun = clock.now();
    current.latch(current.reads_system_points() ? system_points() : SystemPoints{}, clock.origin() + begun);
    if (state() != State::RUN) {
        current.pause(latest_due(begun) + 1 - release);
        current.publish();
        return latest_due(begun) + 1;
    }
    current.enter(vitals_->runs);
    current.execute(latest_due(begun));
    const Time ended = clock.now();
    current.record({.latency = begun - released, .exec = ended - begun, .missed = latest_due(ended) - release});
    if (ended - released > current.plan().watchdog) {
        vitals_->halt(index);
    }
    current.send_outputs();
    current.publish();
    return latest_due(ended) + 1;
}

SystemPoints Plc::system_points() const noexcept {
    SystemPoints points{.checksum = application_.checksum,
                        .state = static_cast<Uint>(state()),
                        .tasks = static_cast<Uint>(tasks_.size()),
                        .forces = vitals_->forces,
                        .reloads = vitals_->reloads,
                        .retain_fault = vitals_->retain_fault,
                        .cold_start = !vitals_->is_warm,
                        .warm_start = vitals_->is_warm};
    for (const TaskStatistics& task : vitals_->statistics) {
        points.heartbeat = static_cast<Uint>(points.heartbeat + task.scans.load(std::memory_order_relaxed));
        points.blocks_in_error += task.blocks_in_error.load(std::memory_order_relaxed);
    }
    return points;
}

void Plc::publish() noexcept {
    for (Task& each : tasks_) {
        each.ask_for_picture();
        each.publish();
    }
}

void Plc::retire() noexcept { std::ranges::for_each(tasks_, &Task::retire); }

}  // namespace takt
