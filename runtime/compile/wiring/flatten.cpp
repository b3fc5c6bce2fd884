#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

/// A literal on an instance's input is the initial value of that variable.
void take_literal(Compilation& compilation, const Connection& connection) {
    Variable& variable = compilation.symbols().variables[connection.pin.index];
    Field& field = connection.pin.member ? variable.shape->members[*connection.pin.member] : *variable.shape;
    field.initial = connection.literal().as(field.type()).value_or(field.initial);
    variable.has_init = true;
    const Value low = variable.min.value_or(lowest(field.type()));
    const Value high = variable.max.value_or(highest(field.type()));
    if (field.initial.number() < low.number() || field.initial.number() > high.number()) {
        compilation.diagnostics.error(
            connection.at, fmt::format("{} is outside the limits of {}", connection.literal().text, field.name),
            fmt::format("it may be from {} to {}", to_literal(low), to_literal(high)));
    }
}

class Flattener {
public:
    explicit Flattener(Compilation& compilation) : compilation_(compilation), symbols_(compilation.symbols()) {
        for (const std::vector<Connection>& connections : compilation.connections) {
            for (const Connection& connection : connections) {
                if (connection.role != Role::input) {
                    ++writer_counts_[*connection.wire()];
                }
            }
        }
    }

    /// The instance around it has been flattened already.
    void flatten(std::uint32_t index) {
        std::vector<Connection>& connections = compilation_.connections[index];
        std::vector<Target> written;
        for (const Connection& connection : connections) {
            if (connection.role == Role::output) {
                written.push_back(symbols_.resolve(*connection.wire()));
            }
        }
        std::erase_if(connections, [&](const Connection& connection) { return dissolve(connection, written); });

        Block& block = symbols_.blocks[index];
        const auto around = symbols_.scopes[block.scope].instance;
        block.is_gated = std::ranges::count(connections, Role::input, &Connection::role) > 0 ||
                         !compilation_.calls[index].empty() || (around && symbols_.blocks[*around].is_gated);
    }

private:
    /// Returns whether the connection needs no wire in the scan.
    bool dissolve(const Connection& connection, const std::vector<Target>& written) {
        if (connection.pin.pin) {
            return false;
        }
        if (connection.wire() == nullptr) {
            take_literal(compilation_, connection);
            return true;
        }
        const Target other = symbols_.resolve(*connection.wire());
        if (connection.negated || other.bit || !symbols_.has_type(other) ||
            symbols_.type(other) != symbols_.type(connection.pin)) {
            return false;
        }
        // An input is steady while its instance runs.
        const bool is_same =
            connection.role == Role::input ? std::ranges::count(written, other) == 0 : is_only_its_own(connection);
        if (is_same) {
            symbols_.aliases.emplace(connection.pin, other);
        }
        return is_same;
    }

    /// An output can be its variable if nothing else writes that, and it has no start or limits of its own.
    bool is_only_its_own(const Connection& output) {
        const Variable& pin = symbols_.variables[output.pin.index];
        const Value start = symbols_.field(output.pin).initial;
        return writer_counts_[*output.wire()] == 1 && !pin.min && !pin.max &&
               (!pin.has_init || start == symbols_.field(symbols_.resolve(*output.wire())).initial);
    }

    Compilation& compilation_;
    Symbols& symbols_;
    std::map<Target, int> writer_counts_;
};

}  // namespace

void flatten_instances(Compilation& compilation) {
    const Symbols& symbols = compilation.symbols();
    if (symbols.scopes.size() == symbols.programs.size()) {
        return;
    }
    Flattener flattener(compilation);
    for (std::uint32_t block = 0; block < symbols.named_blocks; ++block) {
        if (symbols.blocks[block].inner) {
            flattener.flatten(block);
        }
    }
    for (std::vector<Connection>& connections : compilation.connections) {
        for (Connection& connection : connections) {
            if (connection.wire() != nullptr) {
                connection.other = symbols.resolve(*connection.wire());
            }
        }
    }
}

}  // namespace takt
