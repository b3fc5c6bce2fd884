#include "tools/takt/author/virtual_run.hpp"

namespace takt {

Time VirtualRun::step() {
    const Time now = next_instant();
    std::vector<PointAccess::Write> writes;
    for (; has_write_due(now); pending_ = pending_.subspan(1)) {
        writes.push_back({&stimulus_.points[pending_.front().point], pending_.front().value});
    }
    if (!writes.empty()) {
        points_.promise(points_.write(writes));
    }
    simulator_.step();
    return now;
}

}  // namespace takt
