#include "runtime/points/feed.hpp"

#include <map>

#include "runtime/memory/scan_memory.hpp"
#include "runtime/plc.hpp"

namespace takt {

Feed::Feed(Plc& plc, std::span<const Entry> entries) {
    const ScanMemory locked;
    std::map<std::uint32_t, Branch> by_task;
    for (std::size_t index = 0; index < entries.size(); ++index) {
        for (const Cell& cell : entries[index].point.cells) {
            Branch& branch = by_task[cell.task];
            if (branch.entries.empty()) {
                branch.inflow = &plc.task(cell.task).add_inflow();
            }
            branch.inflow->slots.push_back({cell.offset, entries[index].when_stale});
            branch.entries.push_back(index);
        }
    }
    for (auto& [task, branch] : by_task) {
        for (Inflow::Batch& batch : branch.inflow->batches.copies()) {
            batch.values.resize(branch.entries.size());
        }
        branches_.push_back(std::move(branch));
    }
}

void Feed::update(std::span<const std::optional<Value>> values, Time good_until) {
    for (const auto& [inflow, entries] : branches_) {
        Inflow::Batch& batch = inflow->batches.back();
        for (std::size_t slot = 0; slot < entries.size(); ++slot) {
            batch.values[slot] = values[entries[slot]];
        }
        batch.good_until = good_until;
        inflow->batches.publish();
    }
}

}  // namespace takt
