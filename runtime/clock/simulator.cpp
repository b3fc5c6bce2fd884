#include "runtime/clock/simulator.hpp"

#include <algorithm>
#include <functional>

namespace takt {

Simulator::Simulator(Plc& plc) : plc_(plc) {
    for (std::size_t task = 0; task < plc.task_count(); ++task) {
        by_priority_.push_back({task, plc.task(task).last_scan() + 1});
    }
    std::ranges::stable_sort(by_priority_, std::greater{},
                             [&](const Entry& entry) { return plc.task(entry.task).plan().priority; });
    plc.vitals()->start();
}

Time Simulator::next_instant() const noexcept {
    Time earliest = Time::max();
    for (const Entry& entry : by_priority_) {
        earliest = std::min(earliest, due(entry));
    }
    return earliest;
}

void Simulator::step() noexcept {
    now_ = next_instant();
    for (Entry& entry : by_priority_) {
        if (due(entry) == now_) {
            entry.release = plc_.cycle(entry.task, entry.release, *this);
        }
    }
}

void Simulator::run_until(Time end) noexcept {
    while (next_instant() <= end) {
        step();
    }
}

}  // namespace takt
