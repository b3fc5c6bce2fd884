/// A save of the 400-loop plant in motion, beside a plain synced write of a file of the store's size.

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>

#include "runtime/clock/realtime.hpp"
#include "runtime/state/retention.hpp"
#include "runtime/station.hpp"
#include "runtime/store/store.hpp"
#include "tests/support/loading.hpp"

namespace takt {
namespace {

namespace fs = std::filesystem;

std::string plant_in_one_text() {
    constexpr std::string_view include = "include: [lib/loops.yaml]";
    std::string text = example("plant400.yaml");
    return text.replace(text.find(include), include.size(), example("lib/loops.yaml"));
}

double bytes_written() {
    std::ifstream io("/proc/thread-self/io");
    double bytes = 0;
    for (std::string word; io >> word;) {
        if (word == "wchar:") {
            io >> bytes;
        }
    }
    return bytes;
}

void write_and_sync(const fs::path& path, std::size_t size) {
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "w"), std::fclose);
    std::fputs(std::string(size, 'x').c_str(), file.get());
    std::fflush(file.get());
    fsync(fileno(file.get()));
}

void save_beside_plain_write(benchmark::State& state, Mode mode) {
    Station station(load(plant_in_one_text(), mode).application);
    const Retention retention(station.current()->application());
    StateFolder folder(fs::temp_directory_path() / ("takt-bench-" + std::to_string(getpid())));
    Store store(folder);
    const auto save = [&] { return store.save({retention.capture(station.current()->points.picture())}); };
    station.run();
    save();
    const std::size_t size = fs::file_size(folder.path() / Store::latest_file);
    double saving = 0;
    double plain = 0;
    double bytes = 0;
    while (state.KeepRunning()) {
        // Every loop runs meanwhile.
        std::this_thread::sleep_for(500ms);
        bytes -= bytes_written();
        const Time start = monotonic_now();
        if (!save()) {
            state.SkipWithError(store.fault().c_str());
        }
        const Time saved = monotonic_now();
        bytes += bytes_written();
        write_and_sync(folder.path() / "plain", size);
        saving += to_seconds(saved - start);
        plain += to_seconds(monotonic_now() - saved);
    }
    station.shut_down();
    fs::remove_all(folder.path());
    state.counters["file_bytes"] = static_cast<double>(size);
    state.counters["bytes_written"] = {bytes, benchmark::Counter::kAvgIterations};
    state.counters["save_s"] = {saving, benchmark::Counter::kAvgIterations};
    state.counters["times_plain_write"] = saving / plain;
}

BENCHMARK_CAPTURE(save_beside_plain_write, plant, Mode::plant)->Iterations(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(save_beside_plain_write, simulation, Mode::simulation)->Iterations(10)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace takt
