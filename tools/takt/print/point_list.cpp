#include "tools/takt/print/point_list.hpp"

#include "runtime/points/search.hpp"

namespace takt {

Json point_list(const Application& application, std::string_view pattern) {
    Json list = Json::array();
    for (const Point& point : search_points(application, pattern)) {
        if (!point.is_idle) {
            list.push_back({{"point", point.name},
                            {"type", name_of(point.type)},
                            {"writable", point.writable()},
                            {"unit", point.unit},
                            {"comment", point.comment}});
        }
    }
    return list;
}

}  // namespace takt
