/// The document that draws one scope as blocks and wires.

#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "io/web/api/documents.hpp"
#include "io/web/api/json.hpp"

namespace takt::web {
namespace {

Target whole_of(const Target& target) { return {target.index, target.pin}; }

std::string_view kind_of(Role role) {
    if (role == Role::state) {
        return "local";
    }
    return role == Role::input ? "input" : "output";
}

std::string_view kind_of(const Block& block) {
    if (block.user) {
        return "expression";
    }
    return block.inner ? "instance" : "block";
}

class Diagram {
public:
    Diagram(const Application& application, const Scope& scope)
        : application_(application),
          symbols_(application.symbols),
          scope_(static_cast<std::uint32_t>(&scope - symbols_.scopes.data())) {
        for (std::uint32_t index = 0; index < symbols_.blocks.size(); ++index) {
            if (symbols_.blocks[index].scope == scope_) {
                blocks_.push_back(index);
                add_wires(symbols_.blocks[index]);
            }
        }
        for (const std::uint32_t variable : scope.variables) {
            if (symbols_.field({variable}).role != Role::state) {
                terminal_for({variable});
            }
        }
    }

    Json json() const {
        const Scope& scope = symbols_.scopes[scope_];
        const Block* instance = scope.instance ? &symbols_.blocks[*scope.instance] : nullptr;
        const Program& program =
            symbols_
                .programs[instance != nullptr ? instance->program : symbols_.program_index.find(scope.name).value()];
        Json blocks = Json::array();
        for (const std::uint32_t index : blocks_) {
            blocks.push_back(block_json(index));
        }
        return {{"scope", scope.name},
                {"type", instance != nullptr ? Json(scope.type_name) : Json()},
                {"parent", instance != nullptr ? Json(symbols_.scopes[instance->scope].name) : Json()},
                {"task", application_.tasks[program.task].name},
                {"runs", program.runs},
                {"blocks", std::move(blocks)},
                {"terminals", terminals_},
                {"wires", wires_}};
    }

private:
    /// The block in this diagram of which `target` is a pin.
    std::optional<std::uint32_t> owner_of(const Target& target) const {
        const auto block = symbols_.block_of(target);
        const bool is_pin = target.pin || symbols_.field(whole_of(target)).role != Role::state;
        return block && is_pin && symbols_.blocks[*block].scope == scope_ ? block : std::nullopt;
    }

    std::string id_of(std::uint32_t index) const {
        const Block& block = symbols_.blocks[index];
        return block.user ? fmt::format("{}#{}", symbols_.name(symbols_.blocks[*block.user]), index)
                          : symbols_.name(block);
    }

    std::string pin_name(const Target& target) const {
        const std::string& whole = target.pin ? symbols_.field(whole_of(target)).name : symbols_.name(whole_of(target));
        const std::string name = whole.substr(whole.rfind('.') + 1);
        return target.member ? name + "." + symbols_.field(target).name : name;
    }

    bool is_in_expression(const Target& target) const { return target.pin && symbols_.blocks[target.index].user; }

    Json point_name(const Target& target) const {
        return is_in_expression(target) || symbols_.field(target).is_structure() ? Json() : Json(symbols_.name(target));
    }

    std::string unit_at(const Target& target) const {
        return point_name(target).is_null() ? "" : signal_of(application_, target).unit;
    }

    std::string_view type_at(const Target& target) const {
        return target.bit ? name_of(Type::BOOL) : symbols_.field(target).type_name();
    }

    /// Whether each member of this structure is wired to the same member of another.
    bool is_wired_whole(const Block& block, const Block::Link& link) const {
        const auto is_sibling = [&](const Block::Link& other) {
            return whole_of(other.pin) == whole_of(link.pin) && whole_of(other.other) == whole_of(link.other) &&
                   other.pin.member == other.other.member && !other.negated && !other.other.bit;
        };
        return link.pin.member && std::cmp_equal(std::ranges::count_if(block.links, is_sibling),
                                                 symbols_.field(whole_of(link.pin)).members.size());
    }

    void add_wires(const Block& block) {
        for (Block::Link link : block.links) {
            if (is_wired_whole(block, link)) {
                if (link.pin.member != 0) {
                    continue;
                }
                link.pin.member = link.other.member = std::nullopt;
            }
            const Field& field = symbols_.field(whole_of(link.pin));
            const bool is_out = link.role != Role::input && !field.is_also_input;
            const Target& from = is_out ? link.pin : link.other;
            const Target& to = is_out ? link.other : link.pin;
            Json point = point_name(from);
            if (point.is_null() && !link.negated) {
                point = point_name(to);
            }
            wires_.push_back(
                {{"from", end_at(from)}, {"to", end_at(to)}, {"point", std::move(point)}, {"negated", link.negated}});
        }
    }

    Json end_at(const Target& target) {
        const auto owner = owner_of(target);
        if (!owner) {
            return {{"node", terminal_for(target)}, {"pin", nullptr}};
        }
        const Target pin{target.index, target.pin, target.member};
        wired_.insert(pin);
        return {{"node", id_of(*owner)}, {"pin", pin_name(pin)}};
    }

    std::string terminal_for(const Target& target) {
        const Scope& scope = symbols_.scopes[scope_];
        const auto block = symbols_.block_of(target);
        const bool is_own = block && !target.pin && block == scope.instance;
        const std::string id = symbols_.name(target);
        if (!terminal_ids_.insert(id).second) {
            return id;
        }
        std::string_view kind = block ? "external" : "variable";
        Json home;
        if (is_own) {
            kind = kind_of(symbols_.field(whole_of(target)).role);
        } else if (block) {
            home = symbols_.scopes[symbols_.blocks[*block].scope].name;
        }
        terminals_.push_back({{"id", id},
                              {"name", is_own ? id.substr(scope.name.size() + 1) : id},
                              {"kind", kind},
                              {"point", point_name(target)},
                              {"type", type_at(target)},
                              {"unit", unit_at(target)},
                              {"comment", target.pin ? "" : symbols_.variables[target.index].comment},
                              {"scope", std::move(home)}});
        return id;
    }

    std::vector<Target> pins_of(std::uint32_t index) const {
        const Block& block = symbols_.blocks[index];
        std::vector<Target> wholes;
        for (std::uint32_t pin = 0; pin < block.type->pins().size(); ++pin) {
            if (block.type->pins()[pin].ordinal <= block.series_length) {
                wholes.push_back({index, pin});
            }
        }
        if (block.inner) {
            for (const std::uint32_t variable : symbols_.scopes[*block.inner].variables) {
                if (symbols_.field({variable}).role != Role::state) {
                    wholes.push_back({variable});
                }
            }
        }
        std::vector<Target> pins;
        for (const Target& whole : wholes) {
            const Field& field = symbols_.field(whole);
            if (!field.is_structure() || wired_.contains(whole)) {
                pins.push_back(whole);
            }
            for (std::uint32_t member = 0; member < field.members.size(); ++member) {
                const Target part{whole.index, whole.pin, member};
                if (!wired_.contains(whole) || wired_.contains(part)) {
                    pins.push_back(part);
                }
            }
        }
        return pins;
    }

    /// What the file gives to an input that has no wire.
    std::optional<Value> literal_on(const Target& pin) const {
        const Field& whole = symbols_.field(whole_of(pin));
        if (wired_.contains(pin) || wired_.contains(whole_of(pin)) ||
            (whole.role != Role::input && !whole.is_also_input)) {
            return std::nullopt;
        }
        const Field& field = symbols_.field(pin);
        if (!pin.pin) {
            return field.initial;
        }
        const Block& block = symbols_.blocks[pin.index];
        const Program& program = symbols_.programs[block.program];
        if (!program.runs) {
            return std::nullopt;
        }
        const Value value = Value::load(
            field.type(), application_.tasks[program.task].image.data() + block.offset + symbols_.offset(pin));
        const bool is_operand = is_function(*block.type) && pin.pin >= Variant::common_pins;
        return is_operand || value != field.initial ? std::optional(value) : std::nullopt;
    }

    Json block_json(std::uint32_t index) const {
        const Block& block = symbols_.blocks[index];
        const Faceplate* faceplate = block.type->faceplate;
        Json json{{"id", id_of(index)},
                  {"name", block.name},
                  {"type", block.inner ? symbols_.scopes[*block.inner].type_name : std::string(block.type->name)},
                  {"kind", kind_of(block)},
                  {"comment", block.comment},
                  {"faceplate", faceplate != nullptr ? Json(name_of(faceplate->kind)) : Json()},
                  {"status", point_name({index, Variant::status})},
                  {"inputs", Json::array()},
                  {"outputs", Json::array()}};
        for (const Target& pin : pins_of(index)) {
            const Field& whole = symbols_.field(whole_of(pin));
            const auto literal = literal_on(pin);
            json[whole.role == Role::input || whole.is_also_input ? "inputs" : "outputs"].push_back(
                {{"name", pin_name(pin)},
                 {"point", point_name(pin)},
                 {"type", type_at(pin)},
                 {"unit", unit_at(pin)},
                 {"used", literal || wired_.contains(pin)},
                 {"literal", json_of(literal)}});
        }
        return json;
    }

    const Application& application_;
    const Symbols& symbols_;
    std::uint32_t scope_;
    std::vector<std::uint32_t> blocks_;
    std::set<Target> wired_;
    std::set<std::string> terminal_ids_;
    Json terminals_ = Json::array();
    Json wires_ = Json::array();
};

}  // namespace

std::string diagram_json(const Plant& plant, std::string_view scope) {
    const Scope* found = find_named(plant.symbols().scopes, scope);
    if (found == nullptr) {
        throw Failure(404, fmt::format("there is no program or instance {}", scope));
    }
    return text_of(Diagram(plant.application(), *found).json());
}

}  // namespace takt::web
