#pragma once

#include <algorithm>
#include <functional>

#include "blocks/analysis/identification/history.hpp"
#include "tests/support/tuning/report.hpp"

namespace takt::tuning {

/// An open-loop test: the input over the record's time from 0 to 1, and the record's size.
struct Experiment {
    std::function<double(double)> input;
    /// In residence times of the process.
    double length;
    int rows;
    double noise_share = batch::noise_share;
    /// A step of the input that came one residence time before the record.
    double earlier_step = 0;
};

inline double one_step(double at) { return at < 0.1 ? 0 : 1; }
inline double step_and_back(double at) { return at >= 0.1 && at < 0.55 ? 1 : 0; }
inline double doublet(double at) { return at < 0.1 || at >= 0.7 ? 0 : std::copysign(1.0, 0.4 - at); }

inline double several_steps(double at) {
    constexpr std::array levels{0.0, 1.0, 1.0, 0.3, -0.5, -0.5, 0.6, -0.2, -0.2, 0.0, 0.0};
    return levels.at(static_cast<std::size_t>(at * static_cast<double>(levels.size())));
}

/// The noise is a share of what a unit step does: the gain, or the whole range that an integrating process covers.
inline History recorded(const batch::Process& process, const Experiment& test, std::uint32_t seed) {
    const double interval = test.length * process.residence_time() / test.rows;
    batch::SampledProcess plant(process, interval);
    for (int i = 0; i < test.rows / test.length; ++i) {
        plant.step(test.earlier_step);
    }
    History history;
    for (int i = 0; i < test.rows; ++i) {
        const double input = test.input((i + 0.5) / test.rows);
        history.add_input(i * interval, 40 + input);
        history.add_output(i * interval, 20 + plant.output());
        plant.step(test.earlier_step + input);
    }
    const auto [low, high] = std::ranges::minmax(history.output);
    batch::Noise noise(test.noise_share * (process.integrating() ? high - low : std::abs(process.gain())), seed);
    for (double& value : history.output) {
        value += noise();
    }
    return history;
}

}  // namespace takt::tuning
