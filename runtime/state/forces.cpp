#include "runtime/state/forces.hpp"

#include "runtime/state/slots.hpp"

namespace takt {

std::optional<ForcedPoint> carry_force(const ForcedPoint& force, const Application& from, const Application& to) {
    Diagnostics none;
    auto point = find_point(to, {force.point.name}, none);
    if (!point || point->type != force.point.type || point->is_diagnostic) {
        return std::nullopt;
    }
    Value before = force.before;
    if (!point->is_computed) {
        const auto in_file = [](const Application& application, const Point& each) {
            return each.part_of(value_in_file(application, each.cells.front()));
        };
        const bool is_edited = in_file(from, force.point) != in_file(to, *point);
        before = !force.point.is_computed && !is_edited ? force.before : in_file(to, *point);
    }
    return ForcedPoint{std::move(*point), force.value, before};
}

std::vector<ForcedPoint> carry_forces(const std::vector<ForcedPoint>& forces, const Application& from,
                                      const Application& to) {
    std::vector<ForcedPoint> carried;
    for (const ForcedPoint& force : forces) {
        if (auto same = carry_force(force, from, to)) {
            carried.push_back(std::move(*same));
        }
    }
    return carried;
}

}  // namespace takt
