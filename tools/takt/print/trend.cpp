#include "tools/takt/print/trend.hpp"

#include <algorithm>
#include <cmath>

namespace takt {
namespace {

/// Why a sample of a column is kept.
enum Reason : std::uint8_t { first, last, least, greatest, gap, reasons };

void append_column(std::vector<Curve::Sample> column, std::vector<Curve::Sample>& samples) {
    std::ranges::sort(column, {}, &Curve::Sample::seconds);
    std::ranges::unique_copy(column, std::back_inserter(samples), {}, &Curve::Sample::seconds);
}

}  // namespace

void Curve::add(Sample sample) {
    const auto column = static_cast<std::size_t>(duration_ > 0 ? sample.seconds / duration_ * columns : 0);
    if (open_.empty() || column != open_column_) {
        append_column(open_, finished_);
        open_.assign(reasons, sample);
        open_column_ = column;
    }
    open_[last] = sample;
    if (!std::isfinite(sample.value)) {
        open_[gap] = std::isfinite(open_[gap].value) ? sample : open_[gap];
        return;
    }
    const bool is_first_value = !std::isfinite(open_[least].value);
    if (is_first_value || sample.value < open_[least].value) {
        open_[least] = sample;
    }
    if (is_first_value || sample.value > open_[greatest].value) {
        open_[greatest] = sample;
    }
}

std::vector<Curve::Sample> Curve::samples() const {
    std::vector<Sample> samples = finished_;
    append_column(open_, samples);
    return samples;
}

}  // namespace takt
