/// Runs the benchmarks, and prints each one's figures under its name.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>

namespace {

/// With three digits, or all of those before the point.
std::string rounded(double figure) {
    return std::abs(figure) >= 100 ? fmt::format("{:.0f}", figure) : fmt::format("{:.3g}", figure);
}

class FigureList : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            fmt::print("{}{}{}{}{}\n", run.run_name.function_name, run.run_name.args.empty() ? "" : "/",
                       run.run_name.args, run.report_label.empty() ? "" : ": ", run.report_label);
            if (run.error_occurred) {
                fmt::print("  failed: {}\n", run.error_message);
                has_failed_ = true;
            } else if (run.counters.empty()) {
                print(fmt::format("time_{}", GetTimeUnitString(run.time_unit)), run.GetAdjustedRealTime());
            }
            for (const auto& [name, counter] : run.counters) {
                print(name, counter);
            }
        }
        std::fflush(stdout);
    }

    bool has_failed() const { return has_failed_; }

private:
    static void print(std::string_view name, double figure) { fmt::print("  {:32}{:>10}\n", name, rounded(figure)); }

    bool has_failed_ = false;
};

}  // namespace

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
        return 2;
    }
    FigureList figures;
    return benchmark::RunSpecifiedBenchmarks(&figures) == 0 || figures.has_failed() ? 1 : 0;
}
