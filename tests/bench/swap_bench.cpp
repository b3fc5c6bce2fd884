/// How long an online change of the 400-loop plant holds its task, beside the task's period.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <thread>

#include "runtime/station.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/loading.hpp"

namespace takt {
namespace {

void swap_beside_the_period(benchmark::State& state) {
    const Application plant = load(example("plant400.yaml")).application;
    Station station(plant);
    station.run();
    std::vector<Time> held;
    while (state.KeepRunning()) {
        const auto running = station.current();
        const auto next = station.prepare(plant);
        const Handover handover(plant, next->application(), running->points.picture());
        held.push_back(station.swap(next, handover).value());
    }
    const double period = to_seconds(plant.tasks.front().period);
    state.counters["median_us"] = to_seconds(median(held)) * 1e6;
    state.counters["longest_us"] = to_seconds(std::ranges::max(held)) * 1e6;
    state.counters["median_of_period"] = to_seconds(median(held)) / period;
    state.counters["longest_of_period"] = to_seconds(std::ranges::max(held)) / period;
    state.counters["overruns"] = static_cast<double>(station.vitals().statistics.front().overruns);
}

BENCHMARK(swap_beside_the_period)->Iterations(100)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace takt
