/// The memory of the 400-loop plant, simulated and with its state kept: at the start, and after 100 reloads.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <fstream>
#include <future>
#include <regex>
#include <thread>

#include "tests/bench/programs.hpp"
#include "tests/support/loading.hpp"

namespace takt {
namespace {

double megabytes(const Process& process, std::string_view field) {
    std::ifstream status(fmt::format("/proc/{}/status", process.id()));
    double kibibytes = 0;
    for (std::string word; status >> word;) {
        if (word == field) {
            status >> kibibytes;
        }
    }
    return kibibytes * 1024 / 1e6;
}

/// With its servers on ports that the system picks.
std::string plant() {
    const std::string text = std::regex_replace(example("plant400.yaml"), std::regex(R"((127\.0\.0\.1):\d+)"), "$1:0");
    return std::regex_replace(text, std::regex("\nmodbus:\n(?!  listen)"), "$&  listen: 127.0.0.1:0\n");
}

void memory_of_the_plant(benchmark::State& state) try {
    const ScratchFolder folder;
    const TaktRun run(plant(), {"--simulate", "--state", folder.path});
    const auto note = [&](const std::string& moment) {
        // By then the state has been saved, and nothing holds the generation before.
        std::this_thread::sleep_for(2s);
        state.counters[moment + "_locked_mb"] = megabytes(run.process(), "VmLck:");
        state.counters[moment + "_resident_mb"] = megabytes(run.process(), "VmRSS:");
    };
    note("at_start");
    double most = 0;
    while (state.KeepRunning()) {
        auto reload = std::async(std::launch::async, [&] {
            Process(std::vector<std::string>{TAKT_PROGRAM, "reload", "--state", folder.path}).finish();
        });
        while (reload.wait_for(1ms) == std::future_status::timeout) {
            most = std::max(most, megabytes(run.process(), "VmLck:"));
        }
        reload.get();
    }
    state.counters["in_reloads_most_locked_mb"] = most;
    note("reloaded");
} catch (const std::exception& error) {
    state.SkipWithError(error.what());
}

BENCHMARK(memory_of_the_plant)->Iterations(100);

}  // namespace
}  // namespace takt
