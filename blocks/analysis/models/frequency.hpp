#pragma once

/// A loop in the frequency domain. Frequencies are in rad/s.

#include <cmath>
#include <complex>
#include <numbers>

#include "blocks/analysis/models/model.hpp"

namespace takt::tuning {

std::complex<double> frequency_response(const Model& model, double frequency) noexcept;
std::complex<double> frequency_response(const Pid& pid, double frequency) noexcept;

/// The model with a delay of at least 1/10000 of its lags. Without any, no gain would be too high.
Model with_some_delay(const Model& model) noexcept;

/// Where proportional control brings the loop to a steady oscillation.
struct UltimatePoint {
    /// It has the sign of the process's gain.
    double gain;
    double period;
};

UltimatePoint ultimate_point(const Model& model) noexcept;

struct Robustness {
    bool stable;
    /// The peak of |1/(1 + loop)|: one over the least distance of the Nyquist curve from -1.
    double ms;
};

/// Looks at about 1000 frequencies.
Robustness robustness(const Model& model, const Pid& pid) noexcept;

/// Frequencies at equal ratios, up to where the delay has turned the phase one and a half times. In the tail beyond
/// that it turns so fast that only the magnitude counts.
class Sweep {
public:
    constexpr Sweep(double lowest, double delay) noexcept : lowest_(lowest), highest_(three_pi / delay) {}

    void over_body(int count, auto visit) const noexcept {
        over(lowest_, std::pow(highest_ / lowest_, 1.0 / (count - 1)), count, visit);
    }

    void over_tail(auto visit) const noexcept { over(highest_, 1.4, 20, visit); }

private:
    static constexpr double three_pi = 3 * std::numbers::pi;

    static void over(double frequency, double ratio, int count, auto& visit) noexcept {
        for (int i = 0; i < count; ++i) {
            visit(frequency);
            frequency *= ratio;
        }
    }

    double lowest_;
    double highest_;
};

}  // namespace takt::tuning
