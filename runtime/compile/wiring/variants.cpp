#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "runtime/compile/data_flow.hpp"
#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

/// For a block that nothing else gives a type. A narrow one would overflow, or shift its bits out.
constexpr std::array roomy_types{Type::DWORD, Type::LWORD, Type::DINT, Type::LINT, Type::REAL};

/// For a generic pin, the type of the first pin of fixed type that reads it.
using Readers = std::map<Target, Type>;

/// For a call that has only bare literals, such as `SEL(G, 0, 100)`: those literals. Like them, it takes the type
/// of what it feeds.
using Untyped = std::map<std::uint32_t, std::vector<const Literal*>>;

/// Picks the variant of one generic block from what is on its generic pins.
class Chooser {
public:
    Chooser(Compilation& compilation, std::uint32_t block, const Readers& readers, const Untyped& untyped)
        : symbols_(compilation.symbols()), type_(*symbols_.blocks[block].type) {
        for (const Connection& connection : compilation.connections[block]) {
            if (type_.is_generic(*connection.pin.pin)) {
                add(connection, untyped);
            }
        }
        for (auto reader = readers.lower_bound({block}); reader != readers.end() && reader->first.index == block;
             ++reader) {
            wanted_.emplace_back(*reader->first.pin, reader->second);
        }
    }

    /// Its literals, if it has nothing else and its result could be of any of their types.
    std::optional<std::vector<const Literal*>> bare_literals() const {
        const Field& result = type_.pins().back();
        if (has_open_input_ || inputs_.empty() || !type_.is_generic(type_.pins().size() - 1) ||
            result.type() != type_.pins()[inputs_.front().pin].type() || is_real(result.type()) ||
            std::ranges::any_of(inputs_, [](const Input& input) { return input.type.has_value(); })) {
            return std::nullopt;
        }
        std::vector<const Literal*> literals;
        std::ranges::transform(inputs_, std::back_inserter(literals), &Input::literal);
        return literals;
    }

    /// An input with a type gets the narrowest pin that will do. What is still open is settled by the outputs'
    /// use, and failing that by the roomy types.
    const Variant* choose() const {
        const auto narrowest = std::ranges::find_if(type_.variants, [&](auto& each) { return takes_inputs(each); });
        const Variant* best = nullptr;
        for (const Variant& variant : std::span(narrowest, type_.variants.end())) {
            if (agree_on_typed_inputs(variant, *narrowest) && takes_inputs(variant) &&
                (best == nullptr || preference(variant) > preference(*best))) {
                best = &variant;
            }
        }
        return best;
    }

    /// An input comes from a block whose type is unknown, and nothing else gives this one its type.
    bool lacks_evidence() const {
        return has_open_input_ && wanted_.empty() &&
               std::ranges::none_of(inputs_, [](const Input& input) { return input.type.has_value(); });
    }

    void report_mismatch(Diagnostics& diagnostics) const {
        std::vector<std::string> given;
        std::ranges::transform(inputs_, std::back_inserter(given), [&](const Input& input) {
            return fmt::format("{} = {}", type_.pins()[input.pin].name,
                               input.type ? name_of(*input.type) : input.literal->text);
        });
        std::set<Type> types;
        for (const Variant& variant : type_.variants) {
            types.insert(variant.pins[inputs_.front().pin].type());
        }
        std::vector<std::string_view> names;
        std::ranges::transform(types, std::back_inserter(names), [](Type type) { return name_of(type); });
        diagnostics.error(inputs_.front().at, fmt::format("{} cannot work on {}", type_.name, fmt::join(given, ", ")),
                          fmt::format("it needs inputs that widen without loss to one of {}", listed(names)));
    }

private:
    /// A wire, which has a type, or a literal, which may have one.
    struct Input {
        std::uint32_t pin;
        Position at;
        std::optional<Type> type;
        const Literal* literal = nullptr;
    };

    void add(const Connection& connection, const Untyped& untyped) {
        const std::uint32_t pin = *connection.pin.pin;
        const Target* wire = connection.wire();
        if (wire == nullptr) {
            inputs_.push_back({pin, connection.at, connection.literal().type, &connection.literal()});
        } else if (symbols_.has_type(*wire) && connection.role == Role::output) {
            wanted_.emplace_back(pin, symbols_.type(*wire));
        } else if (symbols_.has_type(*wire)) {
            inputs_.push_back({pin, connection.at, symbols_.type(*wire)});
        } else if (const auto call = untyped.find(wire->index); call != untyped.end()) {
            for (const Literal* literal : call->second) {
                inputs_.push_back({pin, connection.at, std::nullopt, literal});
            }
        } else {
            has_open_input_ = true;
        }
    }

    bool takes_inputs(const Variant& variant) const {
        return std::ranges::all_of(inputs_, [&](const Input& input) {
            const Type type = variant.pins[input.pin].type();
            return input.literal != nullptr ? input.literal->as(type).has_value() : widens(*input.type, type);
        });
    }

    bool agree_on_typed_inputs(const Variant& a, const Variant& b) const {
        return std::ranges::all_of(inputs_, [&](const Input& input) {
            return !input.type || a.pins[input.pin].type() == b.pins[input.pin].type();
        });
    }

    std::pair<int, int> preference(const Variant& variant) const {
        int served = 0;
        for (const auto& [pin, wanted] : wanted_) {
            const Type type = variant.pins[pin].type();
            served += (type == wanted ? 1 : 0) + (widens(type, wanted) ? 1 : 0);
        }
        int usual = 0;
        for (const Field& pin : variant.pins) {
            usual += static_cast<int>(std::ranges::count(roomy_types, pin.type()));
        }
        return {served, usual};
    }

    const Symbols& symbols_;
    const BlockType& type_;
    std::vector<Input> inputs_;
    /// The pins that are read or written to a variable, and the type wanted there.
    std::vector<std::pair<std::uint32_t, Type>> wanted_;
    bool has_open_input_ = false;
};

void settle(Compilation& compilation, std::uint32_t index, const Chooser& chooser) {
    Block& block = compilation.symbols().blocks[index];
    if (!chooser.lacks_evidence()) {
        block.variant = chooser.choose();
        if (block.variant == nullptr) {
            chooser.report_mismatch(compilation.diagnostics);
        }
    } else if (!compilation.diagnostics.failed()) {
        compilation.diagnostics.error(compilation.sources[index]->name.at,
                                      fmt::format("no wire gives {} a type", block.name),
                                      "let its output write a variable, or give it a literal such as REAL#0");
    }
}

}  // namespace

void choose_variants(Compilation& compilation) {
    Symbols& symbols = compilation.symbols();
    Readers readers;
    std::map<Target, Target> generic_readers;
    std::vector<std::vector<std::uint32_t>> sources(symbols.blocks.size());
    for (std::size_t block = 0; block < symbols.blocks.size(); ++block) {
        for (const Connection& connection : compilation.connections[block]) {
            const Target* wire = connection.wire();
            if (wire == nullptr || symbols.has_type(*wire)) {
                continue;
            }
            if (!symbols.has_type(connection.pin)) {
                sources[block].push_back(wire->index);
                generic_readers.emplace(*wire, connection.pin);
            } else if (!wire->bit) {
                readers.emplace(*wire, symbols.type(connection.pin));
            }
        }
    }

    Untyped untyped;
    for (const std::uint32_t index : sort_by_data_flow(sources).order) {
        const Block& block = symbols.blocks[index];
        if (block.type == nullptr || block.variant != nullptr || compilation.incomplete.contains(index)) {
            continue;
        }
        const Chooser chooser(compilation, index, readers, untyped);
        if (auto literals = block.user ? chooser.bare_literals() : std::nullopt) {
            untyped.emplace(index, std::move(*literals));
        } else {
            settle(compilation, index, chooser);
        }
    }
    // A call comes before the one that it feeds, so going backwards finds each reader settled.
    for (auto call = untyped.rbegin(); call != untyped.rend(); ++call) {
        const Target result{call->first,
                            static_cast<std::uint32_t>(symbols.blocks[call->first].type->pins().size() - 1)};
        if (const auto reader = generic_readers.find(result);
            reader != generic_readers.end() && symbols.has_type(reader->second)) {
            readers.emplace(result, symbols.type(reader->second));
        }
        if (readers.contains(result)) {
            settle(compilation, call->first, Chooser(compilation, call->first, readers, untyped));
        }
    }
}

}  // namespace takt
