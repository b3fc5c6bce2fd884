/// What AUTOTUNE adds to a scan: while it is idle, and in the heaviest scan of a test.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "runtime/clock/realtime.hpp"
#include "tests/support/simulation.hpp"

namespace takt {
namespace {

constexpr Time tmax = 2min;

double nanoseconds_of(auto work) {
    const Time start = monotonic_now();
    work();
    return static_cast<double>((monotonic_now() - start).count());
}

/// A test repeats exactly, so the least time that each of its scans ever took leaves out what else the machine did.
void autotune_heaviest_scan(benchmark::State& state) {
    const std::int64_t runs_per_step = state.range(0);
    std::string file = example("autotune.yaml");
    file.replace(file.find("100ms"), 5, to_literal(tmax / runs_per_step));
    std::vector<double> least;
    while (state.KeepRunning()) {
        Simulation sim(file);
        sim.set("TIC1_TUNE", 1);
        for (std::size_t scan = 0; scan == 0 || sim["tic1.tune.INFO.diag.0"] != 0; ++scan) {
            const double time = nanoseconds_of([&] { sim.simulator.step(); });
            least.resize(std::max(least.size(), scan + 1), time);
            least[scan] = std::min(least[scan], time);
        }
        if (sim["tic1.tune.STATUS.10"] == 0) {
            state.SkipWithError("the test failed");
            return;
        }
    }
    state.counters["heaviest_us"] = std::ranges::max(least) / 1000;
    state.counters["runs_after_the_steps"] =
        static_cast<double>(least.size()) - 2.5 * static_cast<double>(runs_per_step);
}

BENCHMARK(autotune_heaviest_scan)
    ->Arg(25)
    ->Arg(100)
    ->Arg(1000)
    ->Arg(12000)
    ->Iterations(20)
    ->Unit(benchmark::kMillisecond);

/// 100 PIDFF, with and without a tuner each.
void autotune_idle(benchmark::State& state) {
    constexpr int loops = 100;
    const auto plant = [](bool with_tuners) {
        std::string variables = "tasks: {MAST: {period: 10ms}}\nvariables:\n";
        std::string programs = "programs:\n";
        for (int i = 0; i < loops; ++i) {
            variables += fmt::format("  C{0}: {{type: Para_PIDFF, init: {{ti: 1m}}}}\n  OUT{0}: REAL\n", i);
            programs += fmt::format(
                "  p{0}: {{blocks: {{pid: {{type: PIDFF, MAN_AUTO: true, PARA: C{0}, OUT: OUT{0}}}{1}}}}}\n", i,
                with_tuners ? fmt::format(", at: {{type: AUTOTUNE, RCPY: OUT{0}, PARA_C: C{0}}}", i) : "");
        }
        return variables + programs;
    };
    Simulation with(plant(true));
    Simulation without(plant(false));
    double both = 1e18;
    double alone = 1e18;
    while (state.KeepRunning()) {
        both = std::min(both, nanoseconds_of([&] { with.simulator.step(); }));
        alone = std::min(alone, nanoseconds_of([&] { without.simulator.step(); }));
    }
    state.counters["idle_ns"] = (both - alone) / loops;
    state.counters["times_pidff"] = (both - alone) / alone;
}

BENCHMARK(autotune_idle)->Iterations(5000)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace takt
