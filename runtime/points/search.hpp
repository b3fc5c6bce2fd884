#pragma once

#include <limits>

#include "runtime/points/point.hpp"

namespace takt {

/// The first points that fit all the words, in any letter case. A word fits if it is a part of the point's name or
/// comment, or is a pattern for the whole of either, such as `TIC?_*`. Variables come before pins.
std::vector<Point> search_points(const Application& application, std::string_view words,
                                 std::size_t most = std::numeric_limits<std::size_t>::max());

}  // namespace takt
