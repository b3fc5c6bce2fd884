#include "io/web/access/throttle.hpp"

#include <algorithm>

namespace takt::web {

Time Throttle::wait(const std::string& key, Time now) const {
    const auto found = records_.find(key);
    if (found == records_.end() || found->second.failures < free_failures_) {
        return {};
    }
    const auto [failures, last] = found->second;
    const Time pause = std::chrono::seconds(2U << std::min(failures - free_failures_, 16U));
    return std::max(last + std::min(pause, longest_wait) - now, Time{});
}

void Throttle::fail(const std::string& key, Time now) {
    std::erase_if(records_, [&](const auto& entry) { return now - entry.second.last > forgotten_after; });
    if (records_.size() >= most_keys && !records_.contains(key)) {
        records_.erase(std::ranges::min_element(records_, {}, [](const auto& entry) { return entry.second.last; }));
    }
    Record& record = records_[key];
    record = {record.failures + 1, now};
}

}  // namespace takt::web
