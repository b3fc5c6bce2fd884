#include "tests/support/tuning/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace takt::batch {
namespace {

/// Neither divides the 9 delays of P6 and P7, so that a sample has some of each.
#ifdef __OPTIMIZE__
constexpr std::size_t sample_stride = 7;
#else
constexpr std::size_t sample_stride = 47;
#endif

std::string setting(const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): the tests set none
    return value != nullptr ? value : "";
}

bool is_chosen(std::size_t index) {
    const std::string choice = setting("TAKT_BATCH");
    if (choice.empty()) {
        return index % sample_stride == sample_stride / 2;
    }
    return choice == "all" || all_processes()[index].name.starts_with(choice);
}

/// Sorts the values.
double quantile(std::vector<double>& values, double share) {
    if (values.empty()) {
        return 0;
    }
    std::ranges::sort(values);
    return values[static_cast<std::size_t>(std::ceil(share * static_cast<double>(values.size() - 1)))];
}

}  // namespace

Report run_batch(std::string_view title, const Tuner& tuner) {
    const std::size_t first_seed = 1000 * std::strtoul(setting("TAKT_SEED").c_str(), nullptr, 10);
    Report report;
    std::vector<double> peaks;
    std::vector<double> iaes;
    std::vector<double> yardsticks;
    std::vector<double> ratios;
    fmt::print("{}\n", title);
    for (std::size_t i = 0; i < all_processes().size(); ++i) {
        if (!is_chosen(i)) {
            continue;
        }
        const Process& process = all_processes()[i];
        const auto [settings, refusal] = tuner(process, static_cast<std::uint32_t>(first_seed + i));
        ++report.tried;
        if (!settings) {
            fmt::print("  {:16} refused: {}\n", process.name, refusal);
            continue;
        }
        const Verdict verdict = judge(process, *settings);
        ++report.accepted;
        report.unstable += verdict.stable ? 0 : 1;
        peaks.push_back(verdict.ms);
        iaes.push_back(verdict.iae);
        yardsticks.push_back(judge(process, amigo_pi(process)).iae);
        ratios.push_back(iaes.back() / yardsticks.back());
        if (verdict.ms > 2 || !setting("TAKT_VERBOSE").empty()) {
            fmt::print("  {:16} kp {:<9.4g} ti {:<9.4g} td {:<9.4g} Ms {:.2f}  IAE/AMIGO {:.2f}\n", process.name,
                       settings->kp, settings->ti, settings->td, verdict.ms, ratios.back());
        }
    }
    report.median_ms = quantile(peaks, 0.5);
    report.worst_ms = quantile(peaks, 1);
    report.median_iae_ratio = quantile(ratios, 0.5);
    report.worst_iae_ratio = quantile(ratios, 1);
    fmt::print("  accepted {} of {}, unstable {}; Ms median {:.2f}, worst {:.2f}; ", report.accepted, report.tried,
               report.unstable, report.median_ms, report.worst_ms);
    fmt::print("IAE median {:.3g} (AMIGO PI {:.3g}); IAE/AMIGO median {:.2f}, worst {:.2f}\n", quantile(iaes, 0.5),
               quantile(yardsticks, 0.5), report.median_iae_ratio, report.worst_iae_ratio);
    return report;
}

}  // namespace takt::batch
