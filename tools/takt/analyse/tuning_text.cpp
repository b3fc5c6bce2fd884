#include <fmt/format.h>

#include "io/operator/plain_line.hpp"
#include "tools/takt/analyse/tuning_blocks.hpp"
#include "tools/takt/analyse/tuning_report.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

using namespace tuning;

std::string figure(double value, int digits = 4) { return fmt::format("{}", rounded(value, digits)); }

std::string unit_of(const csv::Column& column, std::string_view otherwise) {
    return plain_line(column.unit.empty() ? otherwise : column.unit);
}

std::string model_text(const Recording& recording, const Identification& found) {
    const Model& model = found.fit.model;
    const std::string spread = found.gain_uncertainty < 1
                                   ? fmt::format("within {} %", figure(std::max(0.1, 100 * found.gain_uncertainty), 2))
                                   : "very uncertain";
    TextTable rows{{"gain", figure(model.gain),
                    fmt::format("{} per {}{}, {}", unit_of(recording.pv, "PV"), unit_of(recording.out, "OUT"),
                                model.integrating ? " and second" : "", spread)},
                   {"lag", figure(model.lag) + " s"}};
    if (model.lag2 > 0) {
        rows.push_back({"lag2", figure(model.lag2) + " s"});
    }
    rows.push_back(
        {"delay", figure(model.delay) + " s",
         fmt::format("the data allow {} to {} s", figure(found.shortest_delay, 3), figure(found.longest_delay, 3))});
    const std::string_view order = model.lag2 > 0 ? "second order" : "first order";
    return fmt::format("Model from {} to {}: {} with delay\n{}", plain_line(recording.out.name),
                       plain_line(recording.pv.name), model.integrating ? "integrating" : order, aligned(rows));
}

std::string fit_text(const Identification& found) {
    const Record record = found.used.record();
    return "Fit\n" +
           aligned(
               {{"data", fmt::format("{} from {} to {} s, {} at the start", counted(record.time.size(), "row"),
                                     figure(record.time.front(), 6), figure(record.time.back(), 6),
                                     found.start == Start::moving ? "moving" : "at rest")},
                {"explained", fmt::format("{:.2f} % of the variance", 100 * found.explained)},
                {"error", fmt::format("{} rms, with noise of {}", figure(found.error, 3), figure(found.noise, 3))}});
}

std::string ms_text(const Robustness& robustness) {
    return robustness.stable ? fmt::format("{:.2f}", robustness.ms) : "unstable";
}

std::string settings_text(const TuningAdvice& advice) {
    TextTable rows{{"", "", "kp", "ti (s)", "td (s)", "Ms", "worst Ms", "noise in OUT"}};
    const auto add = [&](const RatedSettings& s) {
        rows.push_back({s.terms == Terms::pi ? "PI" : "PID", std::string(s.rule), figure(s.pid.kp), figure(s.pid.ti),
                        s.terms == Terms::pi ? "" : figure(s.pid.td), ms_text(s.nominal), ms_text(s.worst),
                        figure(s.output_noise, 2)});
    };
    for (const RatedSettings& own : {advice.pi, advice.pid}) {
        add(own);
        for (const RatedSettings& rule : advice.rules) {
            if (rule.terms == own.terms) {
                add(rule);
            }
        }
    }
    return fmt::format("Settings in the ideal form: Takt's for Ms {}, and the rules' for comparison\n{}", advice.ms,
                       aligned(rows));
}

std::string scale_text(std::string_view signal, const Scale& scale, std::string_view flag) {
    return fmt::format("{} from {} to {}{}", signal, scale.low, scale.high,
                       scale.is_assumed ? fmt::format(" (assumed; give {})", flag) : "");
}

std::string paste_text(const Identification& found, const TuningAdvice& advice) {
    std::string text;
    for (const Terms terms : {Terms::pi, Terms::pid}) {
        text += fmt::format("{} to paste\n", terms == Terms::pi ? "PI" : "PID");
        for (const BlockSettings& block : block_settings(advice)) {
            text += block.terms == terms ? fmt::format("  {}\n", block.yaml) : "";
        }
    }
    return text + "\n" +
           wrapped(
               fmt::format("The scales are {} and {}. PID_S7200's GAIN is right only if these are its 0 to 1. Run the "
                           "controller at least every {} s.",
                           scale_text("PV", advice.pv_scale, "--pv-range"),
                           scale_text("OUT", advice.out_scale, "--out-range"), figure(found.interval, 3))) +
           "\n";
}

}  // namespace

std::string tuning_text(const Recording& recording, const Identification& found, const TuningAdvice& advice) {
    return fmt::format("{}\n{}\n{}\n{}", model_text(recording, found), fit_text(found), settings_text(advice),
                       paste_text(found, advice));
}

}  // namespace takt
