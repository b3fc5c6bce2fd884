#include "tests/support/tuning/judge.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace takt::batch {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Nyquist {
    bool stable = false;
    double ms = 1;
    /// The highest frequencies at which the loop's gain is 1, and 0.2.
    double crossover = 0;
    double bandwidth = 0;
};

Complex loop_at(const Process& process, const Controller& c, double frequency) {
    const Complex s(0, frequency);
    return process.at(frequency) * c.kp * (1.0 + (c.ti > 0 ? 1.0 / (c.ti * s) : 0) + c.td * s / (1.0 + c.filter * s));
}

/// By the argument principle: the phase of 1 + loop starts at -90 degrees for each integrator, and must end at 0.
Nyquist nyquist(const Process& process, const Controller& controller) {
    constexpr double lowest = 1e-9;
    constexpr double highest = 1e6;
    Nyquist result;
    const int integrators = (process.integrating() ? 1 : 0) + (controller.ti > 0 ? 1 : 0);
    double phase = -integrators * pi / 2;
    Complex last = std::polar(1.0, phase);
    for (double frequency = lowest; frequency < highest;) {
        const Complex loop = loop_at(process, controller, frequency);
        const double gain = std::abs(loop);
        phase += std::arg((1.0 + loop) / last);
        last = 1.0 + loop;
        result.ms = std::max(result.ms, 1 / std::abs(last));
        result.crossover = gain >= 1 ? frequency : result.crossover;
        result.bandwidth = gain >= 0.2 ? frequency : result.bandwidth;
        if (gain >= 1 && frequency * process.delay > 100) {
            return result;
        }
        const bool matters = gain > 0.5 * (1 - 1 / result.ms) && gain > 0.01 && frequency * process.delay < 2000;
        const double step = frequency * (gain > 20 ? 0.1 : 0.01);
        frequency += matters && process.delay > 0 ? std::min(step, 0.03 / process.delay) : step;
    }
    result.stable = process.gain() * controller.kp > 0 && std::abs(phase) < pi;
    return result;
}

double load_iae(Process process, const Controller& c, const Nyquist& loop) {
    const double h = std::max(0.01 / loop.bandwidth, 0.0005 / loop.crossover);
    // Holding the output over a step of the simulation stands for this much of the delay.
    process.delay = std::max(0.0, process.delay - h / 2);
    SampledProcess plant(process, h);
    const auto stretch = static_cast<long>((10 / loop.crossover + c.ti + process.delay) / h);
    double iae = 0;
    double integral = 0;
    double derivative = 0;
    double y = 0;
    for (int stretches = 0; stretches < 1000; ++stretches) {
        const double before = iae;
        for (long i = 0; i < stretch; ++i) {
            const double next = plant.step(1 - c.kp * (y + integral / c.ti + derivative));
            const double filter = std::max(c.filter, h / 2);
            derivative = ((filter - h / 2) * derivative + c.td * (next - y)) / (filter + h / 2);
            integral += h * (y + next) / 2;
            iae += h * std::abs(y + next) / 2;
            y = next;
        }
        if (iae - before < 1e-4 * iae) {
            return iae;
        }
    }
    return infinity;
}

}  // namespace

Verdict judge(const Process& process, const Controller& controller) {
    Process late = process;
    late.delay += controller.interval / 2;
    Controller continuous = controller;
    continuous.filter += controller.interval / 2;
    const Nyquist loop = nyquist(late, continuous);
    if (!loop.stable) {
        return {false, infinity, infinity};
    }
    return {true, loop.ms, controller.ti > 0 && loop.crossover > 0 ? load_iae(late, continuous, loop) : infinity};
}

Controller amigo_pi(const Process& process) {
    const double k = process.gain();
    if (process.integrating()) {
        return {0.35 / (k * process.residence_time()), 13.35 * process.residence_time()};
    }
    Process undelayed = process;
    undelayed.delay = 0;
    const double h = undelayed.residence_time() / 5000;
    SampledProcess plant(undelayed, h);
    double steepest = 0;
    double tangent_start = 0;
    double time = 0;
    for (double y = 0; y < 1 - std::exp(-1.0); time += h) {
        const double next = plant.step(1 / k);
        if (next - y > steepest) {
            steepest = next - y;
            tangent_start = time - h * y / steepest;
        }
        y = next;
    }
    const double l = process.delay + tangent_start;
    const double t = time - tangent_start;
    return {(0.15 + (0.35 - l * t / ((l + t) * (l + t))) * t / l) / k,
            0.35 * l + 13 * l * t * t / (t * t + 12 * l * t + 7 * l * l)};
}

}  // namespace takt::batch
