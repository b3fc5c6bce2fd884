#pragma once

/// The true processes on which tuners are tried. Nothing here uses blocks/tuning, so that it can judge it.

#include <complex>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "blocks/elements/numbers/random_source.hpp"

namespace takt::batch {

/// Coefficients, from that of s^0 upward.
using Polynomial = std::vector<double>;

/// numerator / denominator * exp(-delay s), with more poles than zeros.
struct Process {
    std::string name;
    Polynomial numerator;
    Polynomial denominator;
    double delay = 0;

    bool integrating() const { return denominator.front() == 0; }
    /// Per second, if it is integrating.
    double gain() const { return numerator.front() / denominator[integrating() ? 1 : 0]; }
    /// The sum of the lags and the delay. A step response is within 2 % of its end after four of these.
    double residence_time() const;
    /// What a unit step does: the gain, or what an integrating process gains in `duration`.
    double response(double duration) const { return integrating() ? gain() * duration : gain(); }

    std::complex<double> at(double frequency) const;
};

/// The product of (1 + lag s) over the lags.
Polynomial lags(const std::vector<double>& times);

/// The 133 processes of Astrom and Hagglund's test batch (2004).
const std::vector<Process>& all_processes();

/// A process from rest at 0, exact for an input that holds over each interval. The delay need not be a whole number of
/// intervals.
class SampledProcess {
public:
    SampledProcess(const Process& process, double interval);

    double output() const;
    /// Holds the input for one interval, and gives the output at its end.
    double step(double input);

private:
    using Vector = std::vector<double>;

    std::vector<Vector> transition_;
    /// The effects of the delayed input that acts first in an interval, and of the one that follows it.
    Vector from_older_;
    Vector from_newer_;
    Vector output_weights_;
    Vector state_;
    Vector next_state_;
    std::deque<double> inputs_;
};

/// White Gaussian noise that a seed repeats.
class Noise {
public:
    Noise(double deviation, std::uint32_t seed) : deviation_(deviation), seed_(seed) {}

    double operator()() { return deviation_ * source_.gaussian(seed_); }

private:
    double deviation_;
    std::uint32_t seed_;
    RandomSource source_;
};

}  // namespace takt::batch
