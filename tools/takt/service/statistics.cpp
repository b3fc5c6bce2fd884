#include "tools/takt/service/statistics.hpp"

#include "tools/takt/print/json_text.hpp"

namespace takt {
namespace {

Json spread_of(const Histogram& histogram) {
    const auto microseconds = [](Time time) { return std::chrono::duration<double, std::micro>(time).count(); };
    return {{"p50", microseconds(histogram.percentile(0.5))},
            {"p99", microseconds(histogram.percentile(0.99))},
            {"max", microseconds(histogram.max())}};
}

}  // namespace

std::string statistics_json(const Plc& plc, State state) {
    Json json{{"state", name_of(state)}};
    for (std::size_t index = 0; index < plc.task_count(); ++index) {
        const TaskStatistics& statistics = plc.task(index).statistics();
        json["tasks"][plc.task(index).plan().name] = {
            {"scans", statistics.scans.load()},      {"overruns", statistics.overruns.load()},
            {"missed", statistics.missed.load()},    {"latency_us", spread_of(statistics.latency)},
            {"exec_us", spread_of(statistics.exec)},
        };
    }
    return json.dump(2) + "\n";
}

}  // namespace takt
