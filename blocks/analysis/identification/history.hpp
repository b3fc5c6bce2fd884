#pragma once

#include <vector>

#include "blocks/analysis/models/response.hpp"

namespace takt::tuning {

/// A Record that owns its samples, for work outside the scan.
struct History {
    std::vector<double> time;
    std::vector<double> output;
    std::vector<double> input_time;
    std::vector<double> input;

    /// Each comes in order of time. Only the changes of the input are kept.
    void add_input(double at, double value);
    void add_output(double at, double value);

    Record record() const { return {time, output, input_time, input}; }
};

/// The median time between samples.
double typical_interval(const Record& record);

/// The value that the input holds at a time.
double input_at(const Record& record, double time);

/// Removes lone samples that lie far outside all the others, such as a historian's -9999. Gives their number.
std::size_t remove_spikes(History& history);

/// About `most` samples, each the mean of some neighbours, and at most as many changes of the input.
History condensed(const Record& record, std::size_t most);

/// The stretch of this length in which the input moves most.
History busiest_part(const Record& record, double length);

}  // namespace takt::tuning
