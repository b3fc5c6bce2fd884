#include "tools/takt/analyse/tuning_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "blocks/analysis/design/rules.hpp"
#include "blocks/analysis/design/settings_search.hpp"
#include "runtime/description/number_text.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

using namespace tuning;

RatedSettings rated(std::string_view rule, Terms terms, const Pid& pid, const Identification& found) {
    const Robustness nominal = robustness(found.plausible.front(), pid);
    Robustness worst = nominal;
    for (const Model& model : found.plausible) {
        const Robustness other = robustness(model, pid);
        worst = {worst.stable && other.stable, std::max(worst.ms, other.ms)};
    }
    const double derivative = pid.td / (pid.td / Pid::derivative_gain + found.interval);
    return {rule, terms, pid, nominal, worst, found.noise * std::abs(pid.kp) * (1 + derivative)};
}

/// Without a range it is 0 to 100, or as much wider as the values need: a controller clips what is off its scales.
/// `room` is a factor on such a value.
Scale scale_of(const std::vector<double>& range, const std::vector<double>& values, double room) {
    if (!range.empty()) {
        return {range.front(), range.back(), false};
    }
    // Noise takes a signal at an end of its scale a little beyond it.
    constexpr double slack = 1;
    const auto [least, greatest] = std::ranges::minmax(values);
    const int digits = room > 1 ? 1 : 4;
    return {least < -slack ? rounded(room * least, digits) : 0,
            greatest > 100 + slack ? rounded(room * greatest, digits) : 100};
}

std::string doubt_text(Doubt doubt, const Identification& found, const Recording& recording) {
    switch (doubt) {
        case Doubt::rough_fit:
            return fmt::format(
                "the fit is rough: beyond the noise, the model is off by {:.0f} % of the response. A disturbance, "
                "a sticking valve or a gain that varies can do that. Take the settings as a first guess",
                100 * found.misfit);
        case Doubt::uncertain_gain:
            return fmt::format(
                "the gain and the lag are uncertain by {} %. Record a larger step, from rest until {} has settled",
                found.gain_uncertainty < 1 ? fmt::format("{:.0f}", 100 * found.gain_uncertainty) : "over 100",
                recording.pv.name);
        case Doubt::coarse_samples:
            return fmt::format(
                "rows {} s apart are too few to show the lag and the delay, so the settings are cautious. Record faster",
                rounded(found.interval, 3));
        case Doubt::unsteady_start:
            return fmt::format(
                "{} was already moving before the only step, so the step's own effect is less sure. Record a second step, or begin at rest",
                recording.pv.name);
        case Doubt::one_cycle:
            return fmt::format(
                "{} only repeats one cycle, which a process of the other direction could match too. Check the "
                "gain's sign, or record a step from rest",
                recording.out.name);
    }
    return {};
}

}  // namespace

TuningAdvice advise(const Identification& found, double ms, const std::vector<double>& pv_range,
                    const std::vector<double>& out_range) {
    const auto searched = [&](Terms terms) {
        return rated("Takt", terms, settings_for(found.plausible, ms, terms), found);
    };
    // The output's scale is also its limits, so it goes no further than the output has been.
    TuningAdvice advice{ms,
                        searched(Terms::pi),
                        searched(Terms::pid),
                        {},
                        scale_of(pv_range, found.used.output, 1.5),
                        scale_of(out_range, found.used.input, 1)};
    for (const Terms terms : {Terms::pi, Terms::pid}) {
        for (const auto& [name, rule] : {std::pair{"SIMC", &simc},
                                         {"AMIGO", &amigo},
                                         {"lambda", &lambda},
                                         {"Ziegler-Nichols", &ziegler_nichols}}) {
            advice.rules.push_back(rated(name, terms, rule(found.plausible.front(), terms), found));
        }
    }
    return advice;
}

std::string refusal_text(const Identification& found, const Recording& recording) {
    const std::string& pv = recording.pv.name;
    const std::string& out = recording.out.name;
    switch (*found.refusal) {
        case Refusal::too_few_samples:
            return fmt::format("there is too little data: {} of {}, where a fit needs {}",
                               counted(found.used.time.size(), "value"), pv, Identification::fewest_samples);
        case Refusal::steady_input:
            return fmt::format(
                "there is too little movement: {} does not change. Record a step of it, and begin before the step",
                out);
        case Refusal::steady_output:
            return fmt::format(
                "there is too little movement: {} does not change. Check the column, or make a larger step", pv);
        case Refusal::only_feedback:
            return fmt::format(
                "the loop seems to be closed, with nothing to excite it: {} only follows {}, so a fit would show the "
                "controller and not the process. Record a step of the output in manual, or of the setpoint",
                out, pv);
        case Refusal::faster_than_samples:
            return fmt::format(
                "{} moves together with {}, with no lag or delay to be seen in rows {} s apart. Record faster, with "
                "the loop in manual",
                pv, out, rounded(found.interval, 3));
        case Refusal::no_clear_response:
            return fmt::format(
                "there is too little movement: no response of {} to {} stands out from the noise and the drift. "
                "Check the columns, or record a larger and longer step in manual",
                pv, out);
        case Refusal::poor_fit:
            return fmt::format(
                "the fit is too poor: much of the movement of {} does not come from {} by any of the models. Record "
                "a step in manual, while nothing else disturbs the process",
                pv, out);
    }
    return {};
}

std::vector<std::string> warning_texts(const Identification& found, const Recording& recording) {
    std::vector<std::string> texts;
    texts.reserve(found.doubts.size());
    for (const Doubt doubt : found.doubts) {
        texts.push_back(doubt_text(doubt, found, recording));
    }
    const auto [end, length] = recording.longest_blind_change;
    if (!found.refusal && length > std::max(3 * found.interval, 0.2 * found.fit.model.delay)) {
        texts.push_back(
            fmt::format("{} changes in a gap of {} s, and is taken to do so at its end, {} s into the data. If it was "
                        "earlier, the delay is longer than the model's",
                        recording.out.name, rounded(length, 3), rounded(end, 6)));
    }
    if (const std::size_t left_out = recording.bad_cells + found.spikes; left_out > 0) {
        texts.push_back(fmt::format("left out {} and {}", counted(recording.bad_cells, "bad cell"),
                                    counted(found.spikes, "spike")));
    }
    return texts;
}

double rounded(double value, int digits) {
    return number_from<double>(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

}  // namespace takt
