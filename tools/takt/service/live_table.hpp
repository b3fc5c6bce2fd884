#pragma once

#include <string>
#include <vector>

#include "io/operator/operations.hpp"

namespace takt {

/// Prints a row of points each second, for `run --show`.
class LiveTable {
public:
    LiveTable(const std::vector<Point>& points, const Operations& operations);

    void poll(Time now);

private:
    const Operations& operations_;
    std::vector<std::string> names_;
    std::chrono::seconds last_row_{0};
    std::size_t rows_ = 0;
};

}  // namespace takt
