#include "io/operator/parameters.hpp"

#include <algorithm>

#include "runtime/state/slots.hpp"

namespace takt {
namespace {

using Keys = std::vector<std::string>;

Keys below(Keys keys, std::string key) {
    if (!keys.empty()) {
        keys.push_back(std::move(key));
    }
    return keys;
}

class Comparison {
public:
    Comparison(const Application& application, const Picture& picture)
        : application_(application), symbols_(application.symbols), picture_(picture) {}

    void add_variable(std::uint32_t index) {
        const Variable& variable = symbols_.variables[index];
        if (!variable.instance && !variable.is_system && variable.device.empty()) {
            add({index}, {.keys = {"variables", variable.name, "init"},
                          .variable_type = std::string(variable.shape->type_name())});
        }
    }

    void add_block(std::uint32_t index) {
        const Block& block = symbols_.blocks[index];
        const Scope& scope = symbols_.scopes[block.scope];
        const Keys keys = scope.instance ? Keys{} : Keys{"programs", scope.name, "blocks", block.name};
        for (std::uint32_t pin = 0; pin < block.variant->pins.size(); ++pin) {
            if (const Field& field = block.variant->pins[pin];
                field.ordinal <= block.series_length && (field.role == Role::input || is_free_setting({index, pin}))) {
                add({index, pin}, {.keys = below(keys, field.name), .is_generic = block.type->is_generic(pin)});
            }
        }
        if (!block.inner) {
            return;
        }
        const Scope& inner = symbols_.scopes[*block.inner];
        for (const std::uint32_t own : inner.variables) {
            const Variable& variable = symbols_.variables[own];
            const bool is_input = variable.shape->role == Role::input;
            add({own}, {.keys = is_input ? below(keys, variable.name.substr(inner.name.size() + 1)) : Keys{}});
        }
    }

    std::vector<Parameter> take() { return std::move(changed_); }

private:
    /// An in-out that takes a literal, and has no wire.
    bool is_free_setting(const Target& pin) const {
        return symbols_.field(pin).is_also_input &&
               std::ranges::count(symbols_.blocks[pin.index].wired, pin, &Block::Source::pin) == 0;
    }

    void add(const Target& whole, const Parameter& place) {
        const std::vector<Field>& members = symbols_.field(whole).members;
        if (members.empty()) {
            add_value(whole, place, false);
        }
        std::vector<std::string_view> added;
        for (std::uint32_t member = 0; member < members.size(); ++member) {
            Parameter inner = place;
            inner.keys = below(place.keys, members[member].name);
            // A member that defaults to another would otherwise change with it, once that one is in the file.
            const bool follows = std::ranges::count(added, members[member].follows) > 0;
            if (add_value({whole.index, whole.pin, member}, std::move(inner), follows)) {
                added.emplace_back(members[member].name);
            }
        }
    }

    bool add_value(const Target& target, Parameter parameter, bool even_if_unchanged) {
        const Point point = point_of(application_, target);
        if (!point.writable() || point.is_idle || (point.is_computed && !target.pin) ||
            symbols_.resolve(target) != target ||
            (!even_if_unchanged && picture_[point] == value_in_file(application_, point.cells.front()))) {
            return false;
        }
        parameter.point = point.name;
        parameter.value = picture_[point];
        changed_.push_back(std::move(parameter));
        return true;
    }

    const Application& application_;
    const Symbols& symbols_;
    const Picture& picture_;
    std::vector<Parameter> changed_;
};

}  // namespace

std::vector<Parameter> changed_parameters(const Application& application, Picture picture) {
    picture.lift_forces();
    Comparison comparison(application, picture);
    for (std::uint32_t index = 0; index < application.symbols.variables.size(); ++index) {
        comparison.add_variable(index);
    }
    for (std::uint32_t index = 0; index < application.symbols.named_blocks; ++index) {
        comparison.add_block(index);
    }
    return comparison.take();
}

}  // namespace takt
