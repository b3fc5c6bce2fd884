/// The wake-up latency of a 1 ms task, beside cyclictest's at the same priority: idle, and under load.

#include <benchmark/benchmark.h>
#include <nlohmann/json.hpp>

#include <future>
#include <list>
#include <sstream>

#include "runtime/clock/realtime.hpp"
#include "tests/bench/loops.hpp"
#include "tests/bench/programs.hpp"
#include "tests/bench/timing.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

constexpr Time round_length = 1s;
constexpr int priority = 80;

/// Of one round, in microseconds.
struct Latency {
    double p50;
    double p99;
    double max;
    /// The median scan of MAST beside it, if there is one and it is known.
    double mast = 0;
};

/// A program of 50,000 sines. They are of a huge angle, which makes them slow, and have no state to save.
std::string ballast() {
    const auto blocks = [](int count, std::string_view block) {
        std::string text;
        for (int i = 0; i < count; ++i) {
            text += fmt::format("b{}: {}, ", i, block);
        }
        return text;
    };
    return fmt::format("  ballast: {{blocks: {{{}}}}}\nfunction_blocks: {{SINES: {{{}, blocks: {{{}}}}}}}\n",
                       blocks(500, "{type: SINES}"), "inputs: {X: {type: LREAL, init: 1e300}}",
                       blocks(100, "{type: SIN, IN: X}"));
}

/// A loop file that has a FAST task if `with_fast`, and a heavy MAST task if `with_load`.
std::string loop_file(bool with_fast, bool with_load) {
    std::string tasks = "tasks:\n";
    std::string rest = "programs:\n";
    if (with_load) {
        const std::string loops = benchmark_loops(1000);
        tasks += fmt::format("  MAST: {{period: 10ms, priority: {}}}\n", priority - 1);
        rest = modbus_section() + loops.substr(loops.find("variables:"));
    }
    if (with_fast) {
        tasks += fmt::format("  FAST: {{period: 1ms, priority: {}}}\n", priority);
        rest += "  fast: {task: FAST, blocks: {pid: {type: PID, SP: 1}}}\n";
    }
    return tasks + rest + (with_load ? ballast() : "");
}

/// Takt with its heavy task, saving its state ten times a second, while 32 clients each read every 10 ms.
class Load {
public:
    explicit Load(bool with_fast)
        : run_(loop_file(with_fast, true), {"--state", state_.path, "--save-every", "100ms"}) {}
    Load(const Load&) = delete;
    Load& operator=(const Load&) = delete;
    ~Load() { is_over_ = true; }

    /// Returns the run's statistics.
    std::string stop() {
        is_over_ = true;
        polling_.get();
        return run_.stop();
    }

private:
    void poll() const {
        constexpr int clients = 32;
        const std::vector ports(clients, run_.modbus_port());
        const std::list<Reader> readers(ports.begin(), ports.end());
        for (auto next = std::chrono::steady_clock::now(); !is_over_; std::this_thread::sleep_until(next += 10ms)) {
            std::ranges::for_each(readers, &Reader::read);
        }
    }

    ScratchFolder state_;
    TaktRun run_;
    std::atomic<bool> is_over_ = false;
    std::future<void> polling_ = std::async(std::launch::async, &Load::poll, this);
};

Latency latency_of_fast(const std::string& statistics) {
    const auto tasks = nlohmann::json::parse(statistics).at("tasks");
    const auto& latency = tasks.at("FAST").at("latency_us");
    return {latency.at("p50"), latency.at("p99"), latency.at("max"),
            tasks.value("/MAST/exec_us/p50"_json_pointer, 0.0)};
}

Latency round_of_takt(bool is_loaded) {
    const auto after_a_round = [](auto&& run) {
        std::this_thread::sleep_for(round_length);
        return latency_of_fast(run.stop());
    };
    return is_loaded ? after_a_round(Load(true)) : after_a_round(TaktRun(loop_file(true, false)));
}

/// Its histogram has whole microseconds, so this takes each sample, in nanoseconds.
Latency round_of_cyclictest(bool is_loaded) {
    std::optional<Load> load;
    if (is_loaded) {
        load.emplace(false);
    }
    const std::vector<std::string> command{"cyclictest",
                                           "--mlockall",
                                           "--nsecs",
                                           "--verbose",
                                           "--interval=1000",
                                           fmt::format("--priority={}", priority),
                                           fmt::format("--loops={}", round_length / 1ms)};
    std::istringstream lines(Process(command).finish());
    if (load) {
        load->stop();
    }
    std::vector<double> samples;
    for (std::string line; std::getline(lines, line);) {
        // The thread, the cycle and the latency.
        if (std::ranges::count(line, ':') == 2 && line.find_first_not_of("0123456789: ") == std::string::npos) {
            samples.push_back(std::stod(line.substr(line.rfind(':') + 1)) / 1000);
        }
    }
    return {percentile(samples, 0.5), percentile(samples, 0.99), percentile(samples, 1)};
}

double across(const std::vector<Latency>& rounds, double Latency::* figure, double share) {
    std::vector<double> figures(rounds.size());
    std::ranges::transform(rounds, figures.begin(), figure);
    return percentile(figures, share);
}

void wake_beside_cyclictest(benchmark::State& state, bool is_loaded) try {
    std::vector<Latency> takt;
    std::vector<Latency> cyclictest;
    while (state.KeepRunning()) {
        takt.push_back(round_of_takt(is_loaded));
        cyclictest.push_back(round_of_cyclictest(is_loaded));
    }
    for (const auto& [name, figure] : {std::pair{std::string("p50"), &Latency::p50}, {"p99", &Latency::p99}}) {
        const double ours = state.counters[name + "_us"] = across(takt, figure, 0.5);
        const double theirs = state.counters[name + "_us_of_cyclictest"] = across(cyclictest, figure, 0.5);
        state.counters[name + "_times_cyclictest"] = ours / theirs;
    }
    if (is_loaded) {
        state.counters["mast_scan_us"] = across(takt, &Latency::mast, 0.5);
    }
    state.counters["worst_us"] = across(takt, &Latency::max, 1);
    state.counters["worst_us_of_cyclictest"] = across(cyclictest, &Latency::max, 1);
} catch (const std::exception& error) {
    state.SkipWithError(error.what());
}

BENCHMARK_CAPTURE(wake_beside_cyclictest, idle, false)->Iterations(25);
BENCHMARK_CAPTURE(wake_beside_cyclictest, loaded, true)->Iterations(15);

}  // namespace
}  // namespace takt
