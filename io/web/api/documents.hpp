#pragma once

/// The bodies of the API's answers, as docs/web-api.md has them. A name that stands for nothing throws a Failure.

#include "io/web/access/access.hpp"
#include "io/web/plant/sampler.hpp"

namespace takt::web {

// What holds for an epoch.
std::string plant_json(const Plant& plant);
std::string faceplate_json(const Plant& plant, std::string_view block);
std::string diagram_json(const Plant& plant, std::string_view scope);

// What holds for a moment.
std::string status_json(const Frame& frame);
std::string loops_json(const Frame& frame);
std::string points_json(const Frame& frame, const std::vector<Point>& points, bool has_more);
std::string history_json(const History::Table& table);
std::string metrics_text(const Frame& frame);

std::string session_json(const Visitor& visitor, const std::optional<std::string>& why_no_login);
std::string error_json(std::string_view why);

}  // namespace takt::web
