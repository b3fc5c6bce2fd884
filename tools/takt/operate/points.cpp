#include <fmt/format.h>

#include "io/operator/plain_line.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/operate/remote.hpp"
#include "tools/takt/print/point_list.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

std::string table_of(const Json& points) {
    TextTable rows{{"Point", "Type", "Access", "Unit", "Comment"}};
    for (const Json& point : points) {
        const auto text = [&](const char* key) { return plain_line(point.at(key).get<std::string>()); };
        rows.push_back(
            {text("point"), text("type"), point.at("writable") ? "write" : "read", text("unit"), text("comment")});
    }
    return columns(rows);
}

}  // namespace

ExitStatus PointsCommand::operator()() const {
    Json points;
    if (!file) {
        points = ask(*this, {{"command", "points"}, {"pattern", pattern}});
    } else if (const auto project = load_or_report(*file, simulate ? Mode::simulation : Mode::plant)) {
        points = point_list(project->application, pattern);
    } else {
        return exit_failure;
    }
    if (json) {
        fmt::print("{}\n", text_of(points, 2));
    } else if (!points.empty()) {
        fmt::print("{}", table_of(points));
    }
    if (points.empty()) {
        Diagnostics diagnostics;
        diagnostics.error({}, fmt::format("no point fits {}", pattern),
                          "give a part of a name or comment, or a whole name with * and ?, such as 'TIC1_*'");
        print_report(diagnostics);
    }
    return points.empty() ? exit_failure : exit_success;
}

}  // namespace takt
