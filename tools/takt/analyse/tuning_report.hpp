#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/takt/analyse/tuning_advice.hpp"

namespace takt {

std::string tuning_text(const Recording& recording, const tuning::Identification& found, const TuningAdvice& advice);

std::string tuning_json(const tuning::Identification& found, const TuningAdvice& advice,
                        const std::vector<std::string>& warnings);

std::string refusal_json(const std::string& refusal, const std::vector<std::string>& warnings);

/// The data; and with advice, also the model over them, and the predicted responses of the loop.
std::string tuning_svg(const std::string& title, const Recording& recording, const tuning::Identification& found,
                       const std::optional<TuningAdvice>& advice);

}  // namespace takt
