#include <fmt/format.h>

#include "runtime/compile/passes.hpp"
#include "runtime/symbols/lookup.hpp"

namespace takt {
namespace {

void check_types(const Symbols& symbols, const Connection& connection, Diagnostics& diagnostics) {
    const Field& pin = symbols.field(connection.pin);
    const Target* wire = connection.wire();
    if (wire == nullptr) {
        fit(connection.literal(), pin.type(), pin.name, connection.at, diagnostics);
        return;
    }
    if (!symbols.has_type(*wire) || !check_bit(symbols, *wire, connection.at, diagnostics)) {
        return;
    }
    const Type other = symbols.type(*wire);
    if (connection.negated && other != Type::BOOL && !is_bit_string(other)) {
        diagnostics.error(connection.at,
                          fmt::format("NOT cannot invert {}, of type {}", symbols.name(*wire), name_of(other)),
                          "it takes a BOOL or a bit string");
        return;
    }
    const bool reads = connection.role == Role::output || widens(other, pin.type());
    const bool writes = connection.role == Role::input || widens(pin.type(), other);
    if (!reads || !writes) {
        const auto [from, to] = reads ? std::pair(pin.type(), other) : std::pair(other, pin.type());
        diagnostics.error(connection.at,
                          fmt::format("{} is of type {}, but {} is {}", pin.name, name_of(pin.type()),
                                      symbols.name(*wire), name_of(other)),
                          connection.role == Role::in_out
                              ? "an in-out and its variable have the same type"
                              : fmt::format("{} does not widen to {} without loss: change a type, or convert it",
                                            name_of(from), name_of(to)));
    }
}

void note_writer(Compilation& compilation, const Connection& connection, const Program& program) {
    const auto& wire = std::get<Target>(connection.other);
    const std::uint32_t task = program.task;
    const bool feeds_instance = connection.role == Role::input;
    const Target& target = feeds_instance ? connection.pin : wire;
    Variable& variable = compilation.symbols().variables[target.index];
    if (!variable.device.empty() && !program.simulation) {
        compilation.diagnostics.error(connection.at,
                                      fmt::format("{} is an input of device {}", variable.name, variable.device),
                                      "only a program with simulation: true may write it");
        return;
    }
    if (variable.owner.value_or(task) != task) {
        const std::vector<Plan>& tasks = compilation.application.tasks;
        compilation.diagnostics.error(connection.at,
                                      fmt::format("{} is written in two tasks, {} and {}", variable.name,
                                                  tasks[*variable.owner].name, tasks[task].name),
                                      "a variable has one writing task: give each its own, and choose with SEL");
        return;
    }
    variable.owner = task;
    variable.sources.push_back(feeds_instance ? wire : connection.pin);
    Variable::Writers& writers = variable.writers[target.member.value_or(0)];
    if (connection.role == Role::in_out) {
        writers.in_out = true;
    } else {
        writers.output = feeds_instance ? wire : connection.pin;
    }
}

}  // namespace

void check_wires(Compilation& compilation) {
    for (const std::vector<Connection>& connections : compilation.connections) {
        for (const Connection& connection : connections) {
            if (compilation.symbols().has_type(connection.pin)) {
                check_types(compilation.symbols(), connection, compilation.diagnostics);
            }
        }
    }
}

void note_links(Compilation& compilation) {
    for (std::size_t index = 0; index < compilation.connections.size(); ++index) {
        std::vector<Block::Link>& links = compilation.symbols().blocks[index].links;
        for (const Connection& connection : compilation.connections[index]) {
            if (connection.wire() != nullptr) {
                links.push_back({connection.pin, *connection.wire(), connection.role, connection.negated});
            }
        }
        links.shrink_to_fit();
    }
}

void note_writers(Compilation& compilation) {
    Symbols& symbols = compilation.symbols();
    for (std::size_t index = 0; index < symbols.blocks.size(); ++index) {
        Block& block = symbols.blocks[index];
        const Program& program = symbols.programs[block.program];
        for (const Connection& connection : compilation.connections[index]) {
            if (connection.wire() == nullptr) {
                continue;
            }
            const Role role = connection.role;
            if (role != Role::output && connection.pin.pin) {
                block.wired.push_back({connection.pin, *connection.wire(), role == Role::in_out});
            }
            if ((role != Role::input || !connection.pin.pin) && program.runs) {
                note_writer(compilation, connection, program);
            }
        }
    }
}

}  // namespace takt
