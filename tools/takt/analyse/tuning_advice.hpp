#pragma once

/// What `takt tune` makes of a recording, apart from how it is shown.

#include <string>
#include <vector>

#include "blocks/analysis/identification/identify.hpp"
#include "blocks/analysis/models/frequency.hpp"
#include "config/csv/recording.hpp"

namespace takt {

struct RatedSettings {
    std::string_view rule;
    tuning::Terms terms;
    tuning::Pid pid;
    /// On the fitted model, and the worst on any plausible one.
    tuning::Robustness nominal;
    tuning::Robustness worst;
    /// The root mean square of what the recording's noise would do to the controller's output.
    double output_noise;
};

/// A signal's range in its own unit, as a controller is to be told it.
struct Scale {
    double low = 0;
    double high = 100;
    bool is_assumed = true;

    bool is_default() const { return low == 0 && high == 100; }
};

struct TuningAdvice {
    double ms;
    RatedSettings pi;
    RatedSettings pid;
    /// For comparison.
    std::vector<RatedSettings> rules;
    Scale pv_scale;
    Scale out_scale;
};

/// A range is empty, or has its two ends.
TuningAdvice advise(const tuning::Identification& found, double ms, const std::vector<double>& pv_range,
                    const std::vector<double>& out_range);

std::string refusal_text(const tuning::Identification& found, const Recording& recording);
std::vector<std::string> warning_texts(const tuning::Identification& found, const Recording& recording);

/// Rounded to this many significant digits.
double rounded(double value, int digits = 4);

}  // namespace takt
