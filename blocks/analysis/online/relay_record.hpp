#pragma once

#include <array>

#include "blocks/analysis/models/response.hpp"

namespace takt::tuning {

/// A relay test, whose length nobody knows beforehand, in fixed memory. Samples are averaged in bins, and when those
/// are full, each two become one. Times are in seconds.
class RelayRecord {
public:
    /// `input` has held since long before.
    void begin(double input) noexcept {
        open_time_ = open_output_ = 0;
        bins_ = open_samples_ = inputs_ = 0;
        samples_per_bin_ = 1;
        add_input(0, input);
    }

    void add_input(double time, double input) noexcept {
        if (inputs_ < input_.size()) {
            input_time_[inputs_] = time;
            input_[inputs_++] = input;
        }
    }

    void add_output(double time, double output) noexcept {
        open_time_ += time;
        open_output_ += output;
        if (++open_samples_ < samples_per_bin_) {
            return;
        }
        time_[bins_] = open_time_ / static_cast<double>(open_samples_);
        output_[bins_++] = open_output_ / static_cast<double>(open_samples_);
        open_time_ = open_output_ = 0;
        open_samples_ = 0;
        if (bins_ == most_bins) {
            merge_pairs();
        }
    }

    Record view() const noexcept {
        return {
            {time_.data(), bins_}, {output_.data(), bins_}, {input_time_.data(), inputs_}, {input_.data(), inputs_}};
    }

private:
    static constexpr std::size_t most_bins = 512;
    static constexpr std::size_t most_inputs = 16;

    void merge_pairs() noexcept {
        bins_ /= 2;
        samples_per_bin_ *= 2;
        for (std::size_t i = 0; i < bins_; ++i) {
            time_[i] = (time_[2 * i] + time_[2 * i + 1]) / 2;
            output_[i] = (output_[2 * i] + output_[2 * i + 1]) / 2;
        }
    }

    std::array<Lreal, most_bins> time_{}, output_{};
    std::array<Lreal, most_inputs> input_time_{}, input_{};
    Lreal open_time_ = 0, open_output_ = 0;
    Ulint bins_ = 0, inputs_ = 0, open_samples_ = 0, samples_per_bin_ = 1;

public:
    static constexpr Declaration declaration{
        "RelayRecord",
        member("time", &RelayRecord::time_),
        member("output", &RelayRecord::output_),
        member("input_time", &RelayRecord::input_time_),
        member("input", &RelayRecord::input_),
        member("open_time", &RelayRecord::open_time_),
        member("open_output", &RelayRecord::open_output_),
        member("bins", &RelayRecord::bins_),
        member("inputs", &RelayRecord::inputs_),
        member("open_samples", &RelayRecord::open_samples_),
        member("samples_per_bin", &RelayRecord::samples_per_bin_),
    };
};

}  // namespace takt::tuning
