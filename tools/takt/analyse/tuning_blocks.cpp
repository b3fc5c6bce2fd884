#include "tools/takt/analyse/tuning_blocks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "blocks/core/value.hpp"

namespace takt {
namespace {

using tuning::Pid;
using tuning::Terms;

std::string time_literal(double seconds) {
    return to_decimal(Value(std::chrono::round<Time>(std::chrono::duration<double>(rounded(seconds))))) + "s";
}

/// Nothing for the scale that the block has by default.
std::string ends(const Scale& scale, std::string_view low, std::string_view high) {
    return scale.is_default() ? "" : fmt::format(", {}: {}, {}: {}", low, scale.low, high, scale.high);
}

/// PI_B and PIDFF work in the signals' own units, and keep the direction apart from the gain.
std::string para(const Pid& pid, std::string_view derivative, const TuningAdvice& advice) {
    return fmt::format("PARA: {{kp: {}, ti: {}{}, rev_dir: {}{}{}}}", rounded(std::abs(pid.kp)), time_literal(pid.ti),
                       derivative, pid.kp < 0, ends(advice.pv_scale, "pv_inf", "pv_sup"),
                       ends(advice.out_scale, "out_inf", "out_sup"));
}

std::string pi_b(const Pid& pid, const TuningAdvice& advice) { return para(pid, "", advice); }

std::string pidff(const Pid& pid, const TuningAdvice& advice) {
    const std::string filter = pid.td > 0 ? fmt::format(", kd: {}", Pid::derivative_gain) : "";
    return para(pid, fmt::format(", td: {}{}, mix_par: false", time_literal(pid.td), filter), advice);
}

std::string cont_c(const Pid& pid, const TuningAdvice& advice) {
    const std::string derivative = pid.td > 0 ? fmt::format(", TD: {}, TM_LAG: {}", time_literal(pid.td),
                                                            time_literal(pid.td / Pid::derivative_gain))
                                              : "";
    return fmt::format("GAIN: {}, TI: {}{}, D_SEL: {}{}", rounded(pid.kp), time_literal(pid.ti), derivative, pid.td > 0,
                       ends(advice.out_scale, "LMN_LLM", "LMN_HLM"));
}

/// Its signals run from 0 to 1 over their scales.
std::string pid_s7200(const Pid& pid, const TuningAdvice& advice) {
    const auto span = [](const Scale& scale) { return scale.high - scale.low; };
    return fmt::format("GAIN: {}, TI: {}, TD: {}", rounded(pid.kp * span(advice.pv_scale) / span(advice.out_scale)),
                       time_literal(pid.ti), time_literal(pid.td));
}

}  // namespace

std::vector<BlockSettings> block_settings(const TuningAdvice& advice) {
    std::vector<BlockSettings> all;
    for (const RatedSettings& settings : {advice.pi, advice.pid}) {
        for (const auto& [type, pins] :
             {std::pair{"PIDFF", &pidff}, {"PI_B", &pi_b}, {"CONT_C", &cont_c}, {"PID_S7200", &pid_s7200}}) {
            if (pins != &pi_b || settings.terms == Terms::pi) {
                all.push_back(
                    {type, settings.terms, fmt::format("{{type: {}, {}}}", type, pins(settings.pid, advice))});
            }
        }
    }
    return all;
}

}  // namespace takt
