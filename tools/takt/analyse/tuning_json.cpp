
#include "tools/takt/analyse/tuning_blocks.hpp"
#include "tools/takt/analyse/tuning_report.hpp"
#include "tools/takt/print/json_text.hpp"

namespace takt {
namespace {

using namespace tuning;

double six_digits(double value) { return rounded(value, 6); }

const char* key_of(Terms terms) { return terms == Terms::pi ? "pi" : "pid"; }

Json ms_json(const Robustness& robustness) { return robustness.stable ? Json(rounded(robustness.ms)) : Json(); }

Json settings_json(const RatedSettings& settings) {
    Json json{{"kp", six_digits(settings.pid.kp)}, {"ti", six_digits(settings.pid.ti)}};
    if (settings.terms == Terms::pid) {
        json["td"] = six_digits(settings.pid.td);
    }
    json["ms"] = ms_json(settings.nominal);
    json["worst_ms"] = ms_json(settings.worst);
    json["output_noise"] = six_digits(settings.output_noise);
    return json;
}

Json model_json(const Model& model) {
    return {{"gain", six_digits(model.gain)},
            {"lag", six_digits(model.lag)},
            {"lag2", six_digits(model.lag2)},
            {"delay", six_digits(model.delay)},
            {"integrating", model.integrating}};
}

Json fit_json(const Identification& found) {
    return {{"rows", found.used.time.size()},
            {"from", found.used.time.front()},
            {"to", found.used.time.back()},
            {"interval", six_digits(found.interval)},
            {"at_rest", found.start == Start::at_rest},
            {"explained", six_digits(found.explained)},
            {"error", six_digits(found.error)},
            {"noise", six_digits(found.noise)},
            {"gain_uncertainty", six_digits(found.gain_uncertainty)},
            {"delay_range", {six_digits(found.shortest_delay), six_digits(found.longest_delay)}}};
}

Json scale_json(const Scale& scale) {
    return {{"low", scale.low}, {"high", scale.high}, {"assumed", scale.is_assumed}};
}

std::string document_of(const Json& json) { return text_of(json, 2) + "\n"; }

}  // namespace

std::string tuning_json(const Identification& found, const TuningAdvice& advice,
                        const std::vector<std::string>& warnings) {
    Json json{{"model", model_json(found.fit.model)},
              {"fit", fit_json(found)},
              {"pi", settings_json(advice.pi)},
              {"pid", settings_json(advice.pid)},
              {"pv_range", scale_json(advice.pv_scale)},
              {"out_range", scale_json(advice.out_scale)},
              {"warnings", warnings}};
    for (const BlockSettings& block : block_settings(advice)) {
        json["blocks"][std::string(block.type)][key_of(block.terms)] = block.yaml;
    }
    for (const RatedSettings& rule : advice.rules) {
        json["rules"][std::string(rule.rule)][key_of(rule.terms)] = settings_json(rule);
    }
    return document_of(json);
}

std::string refusal_json(const std::string& refusal, const std::vector<std::string>& warnings) {
    return document_of({{"refusal", refusal}, {"warnings", warnings}});
}

}  // namespace takt
