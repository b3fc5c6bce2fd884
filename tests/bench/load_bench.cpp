/// Loading and compiling a loop file, beside yaml-cpp's own YAML::Load of the same text.

#include <benchmark/benchmark.h>
#include <malloc.h>
#include <yaml-cpp/yaml.h>

#include <fstream>

#include "tests/bench/loops.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/loading.hpp"

namespace takt {
namespace {

/// The process's greatest resident size while `work` runs, in MB.
double peak_memory_of(auto work) {
    malloc_trim(0);
    // This resets the kernel's high-water mark.
    std::ofstream("/proc/self/clear_refs") << "5";
    work();
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:") {
            status >> kilobytes;
        }
    }
    return kilobytes / 1024;
}

void load_beside_yaml_cpp(benchmark::State& state) {
    const std::string text = benchmark_loops(static_cast<int>(state.range(0)) / blocks_per_loop);
    const auto by_takt = [&] { benchmark::DoNotOptimize(load(text)); };
    state.counters["peak_mb"] = peak_memory_of(by_takt);
    double takt = 0;
    double plain = 0;
    while (state.KeepRunning()) {
        takt += seconds_of(by_takt);
        plain += seconds_of([&] { benchmark::DoNotOptimize(YAML::Load(text)); });
    }
    state.counters["takt_s"] = {takt, benchmark::Counter::kAvgIterations};
    state.counters["times_yaml_load"] = takt / plain;
}

BENCHMARK(load_beside_yaml_cpp)->Arg(5'000)->Arg(50'000)->Iterations(3)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace takt
