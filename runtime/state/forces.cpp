#include "runtime/state/forces.hpp"

#include <algorithm>

#include "blocks/core/names.hpp"
#include "runtime/state/slots.hpp"
#include "runtime/symbols/former_names.hpp"
#include "runtime/symbols/lookup.hpp"

namespace takt {
namespace {

/// The name of a point after the renames in `to`.
std::string present_name(const Point& point, const Symbols& from, const Symbols& to) {
    const auto renamed = [&](const auto& candidates, const std::string& owner, auto name_of) {
        for (const auto& candidate : candidates) {
            const auto is_owner = [&](const std::string& name) { return same_name(name, owner); };
            if (std::ranges::any_of(former_names(to, candidate), is_owner)) {
                return name_of(candidate) + point.name.substr(owner.size());
            }
        }
        return point.name;
    };
    Diagnostics none;
    const Target target = look_up(from, {point.name}, Scope{}, none).value();
    return target.pin ? renamed(std::span(to.blocks).first(to.named_blocks), from.name(from.blocks[target.index]),
                                [&](const Block& block) { return to.name(block); })
                      : renamed(to.variables, from.variables[target.index].name,
                                [](const Variable& variable) { return variable.name; });
}

}  // namespace

std::optional<ForcedPoint> carry_force(const ForcedPoint& force, const Application& from, const Application& to) {
    Diagnostics none;
    auto point = find_point(to, {force.point.name}, none);
    point = point ? point : find_point(to, {present_name(force.point, from.symbols, to.symbols)}, none);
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
