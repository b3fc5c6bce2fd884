#pragma once

/// A model in the time domain: exact for an input that holds between its changes, at any spacing.

#include <array>
#include <cmath>
#include <span>

#include "blocks/analysis/models/model.hpp"

namespace takt::tuning {

/// A test of a process. Times are in seconds, and rise.
struct Record {
    std::span<const double> time;
    std::span<const double> output;
    /// input[i] holds from input_time[i] on, and input[0] also before that. There is at least one.
    std::span<const double> input_time;
    std::span<const double> input;

    double duration() const noexcept { return time.back() - time.front(); }
};

/// What a model holds, apart from its gain and delay: the outputs of its two stages.
struct Stages {
    double inner = 0;
    double outer = 0;
};

/// How the stages move over one interval with a steady input.
class Transition {
public:
    Transition() = default;
    Transition(const Model& model, double interval) noexcept;

    double interval() const noexcept { return interval_; }

    Stages operator()(Stages from, double input) const noexcept {
        const double gap = from.inner - input;
        return {flushed(input + gap * inner_decay_),
                flushed(from.outer * outer_decay_ + input * rise_ + gap * coupling_)};
    }

private:
    /// Arithmetic on subnormal numbers is a hundred times slower.
    static double flushed(double value) noexcept { return std::abs(value) < 1e-100 ? 0 : value; }

    double interval_ = 0;
    double inner_decay_ = 1;
    double outer_decay_ = 1;
    double rise_ = 0;
    double coupling_ = 0;
};

/// The output of a model is a weighted sum of these.
struct ResponseParts {
    /// From rest, to the input's changes since its first value, at a gain of 1.
    double forced;
    /// What a start that is not at rest adds, through the outer and the inner stage. An integrator's `slow` is a ramp.
    double slow;
    double fast;
};

/// Walks a model through the input of a record.
class Response {
public:
    Response(const Model& model, const Record& record) noexcept;

    /// Times must not fall, nor come before the record's first.
    ResponseParts at(double time) noexcept {
        while (next_ < record_.input.size() && record_.input_time[next_] + model_.delay < time) {
            advance_to(record_.input_time[next_] + model_.delay);
            input_ = record_.input[next_++] - record_.input.front();
        }
        advance_to(time);
        return {forced_.outer, slow_.outer, fast_.outer};
    }

private:
    void advance_to(double time) noexcept {
        if (time > time_) {
            const Transition& move = transition(time - time_);
            forced_ = move(forced_, input_);
            slow_ = move(slow_, 1);
            fast_ = move(fast_, 0);
            time_ = time;
        }
    }

    /// Even sampling needs the same few intervals again and again: a whole one, and the two parts that the delay cuts.
    const Transition& transition(double interval) noexcept {
        for (const Transition& known : recent_) {
            if (std::abs(known.interval() - interval) <= 1e-9 * interval) {
                return known;
            }
        }
        oldest_ = (oldest_ + 1) % recent_.size();
        return recent_[oldest_] = Transition(model_, interval);
    }

    Model model_;
    Record record_;
    double time_;
    double input_ = 0;
    std::size_t next_ = 1;
    Stages forced_;
    Stages slow_{.inner = 1};
    Stages fast_{.inner = 1};
    std::array<Transition, 3> recent_;
    std::size_t oldest_ = 0;
};

}  // namespace takt::tuning
