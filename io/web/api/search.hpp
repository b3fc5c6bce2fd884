#pragma once

#include "runtime/points/point.hpp"

namespace takt::web {

/// The first points whose name or comment has all the words, in any letter case. Variables come before pins.
std::vector<Point> search_points(const Application& application, std::string_view words, std::size_t most);

}  // namespace takt::web
