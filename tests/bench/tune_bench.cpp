/// `takt tune` on a million rows, beside only cutting the same text into cells.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>

#include "blocks/analysis/design/settings_search.hpp"
#include "blocks/analysis/identification/identify.hpp"
#include "blocks/elements/numbers/random_source.hpp"
#include "config/csv/reader.hpp"
#include "config/csv/recording.hpp"
#include "config/text/text.hpp"
#include "tests/bench/timing.hpp"

namespace takt {
namespace {

/// A historian's export of a lag, once a second. The output steps to a new level after each five lags.
std::string million_rows(int lag) {
    std::string text = "Timestamp,OUT,PV\n";
    RandomSource random;
    double out = 50;
    double pv = 50;
    for (int t = 0; t < 1'000'000; ++t) {
        out = t % (5 * lag) == lag ? 100 * random.uniform(1) : out;
        text += fmt::format("2024-01-{:02} {:02}:{:02}:{:02},{:.2f},{:.2f}\n", 1 + t / 86400, t / 3600 % 24,
                            t / 60 % 60, t % 60, out, pv + 0.3 * random.gaussian(1));
        pv += (pv - out) * std::expm1(-1.0 / lag);
    }
    return text;
}

void tune_million_rows(benchmark::State& state) {
    Diagnostics diagnostics;
    const Position file = *decode_source("rows.csv", million_rows(static_cast<int>(state.range(0))), diagnostics);
    const auto tune = [&] {
        const auto found = tuning::identify(std::move(read_recording(file, {"PV", "OUT"}, diagnostics)->history));
        for (const auto terms : {tuning::Terms::pi, tuning::Terms::pid}) {
            benchmark::DoNotOptimize(settings_for(found.plausible, tuning::default_ms, terms));
        }
        state.counters["lag"] = found.fit.model.lag;
    };
    const auto split = [&] {
        for (csv::Reader reader(file, {}, diagnostics); reader.next() != nullptr;) {
        }
    };
    while (state.KeepRunning()) {
        const double seconds = seconds_of(tune);
        state.counters["takt_s"] = seconds;
        state.counters["times_splitting"] = seconds / seconds_of(split);
    }
}

BENCHMARK(tune_million_rows)->Arg(20)->Arg(1000)->Arg(100'000)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace takt
