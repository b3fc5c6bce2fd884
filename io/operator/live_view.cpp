#include "io/operator/live_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace takt {

LiveView::LiveView(std::shared_ptr<Generation> running, const Scheduler& scheduler) : generation(std::move(running)) {
    // A task that is only late, on a busy machine, answers one of the next requests.
    constexpr int most_tries = 4;
    for (int tries = 0; tries < most_tries; ++tries) {
        picture = generation->points.picture();
        const auto overdue = scheduler.overdue_tasks();
        if ((std::exchange(picture.stale, picture.stale | overdue) & ~overdue).none()) {
            return;
        }
    }
}

LiveView LiveView::of(const Station& station) {
    for (;;) {
        if (LiveView view(station.current(), station.scheduler()); view.generation == station.current()) {
            return view;
        }
    }
}

std::vector<std::string> LiveView::stuck_tasks() const {
    std::vector<std::string> names;
    for (std::size_t task = 0; task < application().tasks.size(); ++task) {
        if (picture.stale[task]) {
            names.push_back(application().tasks[task].name);
        }
    }
    return names;
}

std::string LiveView::why_stale() const {
    return fmt::format("task {} does not answer", fmt::join(stuck_tasks(), ", "));
}

bool is_live(const Picture& picture, const Point& point) {
    return std::ranges::none_of(point.cells,
                                [&](const Cell& cell) { return cell.task != system_task && picture.stale[cell.task]; });
}

}  // namespace takt
