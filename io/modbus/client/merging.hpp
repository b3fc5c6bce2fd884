#pragma once

#include <vector>

#include "io/modbus/tables.hpp"

namespace takt::modbus {

struct MergedRequest {
    Range range;
    /// The indexes of the ranges that it covers.
    std::vector<std::size_t> members;
};

struct MergeLimits {
    std::uint32_t max_gap;
    std::uint32_t max_size;
    bool for_writing;
};

/// Covers each range with one request, within the limits and the protocol's own. No value is ever split.
std::vector<MergedRequest> merge_requests(const std::vector<Range>& ranges, MergeLimits limits);

}  // namespace takt::modbus
