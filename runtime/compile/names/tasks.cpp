#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "blocks/core/names.hpp"
#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

struct StandardTask {
    std::string_view name;
    Time period;
};

constexpr std::array<StandardTask, 4> standard_tasks{{{"MAST", 20ms}, {"FAST", 5ms}, {"AUX0", 100ms}, {"AUX1", 200ms}}};

/// Above the kernel's interrupt threads at 50, with room on both sides for tasks that set their own.
constexpr int first_priority = 80;

/// The tasks of the file, and the standard ones that its programs use without listing them.
std::vector<TaskDescription> all_tasks(const Description& description) {
    std::vector<TaskDescription> tasks = description.tasks;
    for (const ProgramDescription& program : description.programs) {
        const StandardTask* standard = find_named(standard_tasks, program.task.value);
        if (standard != nullptr && std::ranges::none_of(tasks, [&](const TaskDescription& task) {
                return same_name(task.name.value, standard->name);
            })) {
            tasks.push_back({.name = {std::string(standard->name), program.task.at}});
        }
    }
    if (tasks.empty()) {
        tasks.push_back({.name = {"MAST"}});
    }
    return tasks;
}

Time within(const std::optional<Located<Time>>& given, std::string_view key, Time low, Time high, Time otherwise,
            Diagnostics& diagnostics) {
    if (given && (given->value < low || given->value > high)) {
        diagnostics.error(given->at, fmt::format("{} cannot be {}", key, to_literal(given->value)),
                          fmt::format("it may be from {} to {}", to_literal(low), to_literal(high)));
        return otherwise;
    }
    return given ? given->value : otherwise;
}

TaskSettings settings_of(const TaskDescription& task, Diagnostics& diagnostics) {
    const StandardTask* standard = find_named(standard_tasks, task.name.value);
    if (standard == nullptr && !task.period) {
        diagnostics.error(
            task.name.at, fmt::format("task {} has no period", task.name.value),
            fmt::format("add one, as in period: 50ms; only {} have a default", listed(names_of(standard_tasks))));
    }
    constexpr Time shortest = TaskDescription::shortest_period;
    const Time period =
        within(task.period, "period", shortest, 1h, standard != nullptr ? standard->period : shortest, diagnostics);
    return {.name = task.name.value,
            .period = period,
            .watchdog = within(task.watchdog, "watchdog", 1us, 24h, std::max<Time>(250ms, 2 * period), diagnostics),
            .offset = within(task.offset, "offset", 0s, 1h, 0s, diagnostics),
            .cpu = task.cpu};
}

}  // namespace

void declare_tasks(Compilation& compilation) {
    const std::vector<TaskDescription> tasks = all_tasks(compilation.description);
    if (tasks.size() > most_tasks) {
        compilation.diagnostics.error(tasks[most_tasks].name.at,
                                      fmt::format("there are more than {} tasks", most_tasks),
                                      "programs in one task can run at different rates, with every");
    }
    std::vector<Plan>& plans = compilation.application.tasks;
    for (const TaskDescription& task : tasks) {
        plans.push_back({settings_of(task, compilation.diagnostics)});
    }

    std::vector<std::size_t> by_period(plans.size());
    std::iota(by_period.begin(), by_period.end(), 0);
    std::ranges::stable_sort(by_period, {}, [&](std::size_t index) { return plans[index].period; });
    int priority = first_priority;
    for (const std::size_t index : by_period) {
        plans[index].priority = tasks[index].priority.value_or(priority);
        --priority;
    }
}

}  // namespace takt
