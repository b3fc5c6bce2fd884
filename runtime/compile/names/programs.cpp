#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "runtime/compile/passes.hpp"
#include "runtime/scan/instance_frame.hpp"

namespace takt {
namespace {

std::uint32_t task_of(const ProgramDescription& program, const std::vector<Plan>& tasks, Diagnostics& diagnostics) {
    if (const Plan* task = find_named(tasks, program.task.value)) {
        return static_cast<std::uint32_t>(task - tasks.data());
    }
    std::vector<std::string_view> names = names_of(tasks);
    names.insert(names.end(), {"MAST", "FAST"});
    diagnostics.error(program.task.at, fmt::format("there is no task {}", program.task.value),
                      diagnostics.suggest(program.task.value, names, "declare it under tasks, with its period"));
    return 0;
}

/// A series is as long as the last of its inputs that the file names.
std::uint32_t series_length(const BlockDescription& source, const BlockType& type, Diagnostics& diagnostics) {
    std::vector<std::uint32_t> given;
    for (const Setting& setting : source.pins) {
        if (const Field* pin = find_named(type.pins(), setting.key.value)) {
            given.push_back(pin->ordinal);
        }
    }
    const std::uint32_t last = given.empty() ? 0 : std::ranges::max(given);
    for (const Field& pin : type.pins()) {
        if (pin.ordinal > 0 && pin.ordinal < last && std::ranges::count(given, pin.ordinal) == 0) {
            diagnostics.warning(
                source.name.at,
                fmt::format("{} skips {}, which takes part with its default", source.name.value, pin.name),
                "number the inputs without a gap");
            break;
        }
    }
    return std::max(last, Variant::least_series);
}

/// Declares blocks, and for an instance of a function block all that is inside it.
class Unfolder {
public:
    explicit Unfolder(Compilation& compilation)
        : compilation_(compilation), symbols_(compilation.symbols()), diagnostics_(compilation.diagnostics) {
        for (const FunctionBlockDescription& source : compilation.description.function_blocks) {
            definition_index_.add(source.name.value, definitions_.size());
            Definition& definition = definitions_.emplace_back(Definition{&source});
            add_variables(definition, source.inputs, Role::input);
            add_variables(definition, source.outputs, Role::output);
            add_variables(definition, source.variables, Role::state);
            if (compilation.catalogue.find(source.name.value) != nullptr) {
                diagnostics_.warning(source.name.at,
                                     fmt::format("{} hides the block type of that name", source.name.value),
                                     "give it another name");
            }
        }
    }

    /// Returns the index of the new scope.
    std::uint32_t add_scope(Scope scope, const std::vector<BlockDescription>& blocks) {
        const auto index = static_cast<std::uint32_t>(symbols_.scopes.size());
        symbols_.scopes.push_back(std::move(scope));
        for (const BlockDescription& block : blocks) {
            add_block(block, index);
        }
        return index;
    }

private:
    struct Definition {
        const FunctionBlockDescription* source;
        std::vector<Variable> variables;
    };

    void add_variables(Definition& definition, const std::vector<VariableDescription>& sources, Role role) {
        constexpr std::array<std::string_view, 5> taken{"EN", "ENO", "STATUS", "type", "comment"};
        for (const VariableDescription& source : sources) {
            const std::string& name = source.name.value;
            if (find_named(definition.variables, name) != nullptr ||
                std::ranges::any_of(taken, [&](std::string_view key) { return same_name(key, name); })) {
                diagnostics_.error(
                    source.name.at, fmt::format("{} already has {}", definition.source->name.value, name),
                    "its inputs, outputs and variables share their names with each other, and with EN, ENO and STATUS");
            }
            Variable& variable =
                definition.variables.emplace_back(variable_of(source, compilation_.catalogue, diagnostics_));
            if (auto& shape = variable.shape) {
                shape->name = name;
                shape->role = role;
                std::ranges::for_each(shape->members, [&](Field& member) { member.role = role; });
            }
        }
    }

    void add_block(const BlockDescription& source, std::uint32_t scope) {
        const auto index = static_cast<std::uint32_t>(symbols_.blocks.size());
        symbols_.scopes[scope].blocks.push_back(index);
        symbols_.scopes[scope].block_index.add(source.name.value, index);
        compilation_.sources.push_back(&source);

        // The file's own come first, so that a block type of a later Takt cannot change its meaning.
        const auto definition = definition_index_.find(source.type.value);
        Block& block =
            symbols_.blocks.emplace_back(Block{.name = source.name.value,
                                               .comment = source.comment,
                                               .program = static_cast<std::uint32_t>(symbols_.programs.size()),
                                               .scope = scope,
                                               .type = definition ? &instance_type() : type_named(source.type)});
        if (block.type != nullptr) {
            block.series_length = series_length(source, *block.type, diagnostics_);
            block.variant = block.type->is_generic() ? nullptr : &block.type->variants.front();
        }
        if (definition) {
            const std::uint32_t inner = unfold(definitions_[*definition], index);
            symbols_.blocks[index].inner = inner;
        }
    }

    const BlockType* type_named(const Name& name) {
        const auto [known, is_new] = types_.try_emplace(name.value);
        if (is_new) {
            known->second = compilation_.catalogue.find(name.value);
        }
        if (known->second == nullptr && !name.value.empty()) {
            std::vector<std::string_view> names = names_of(compilation_.catalogue.types());
            std::ranges::transform(definitions_, std::back_inserter(names),
                                   [](const Definition& each) -> std::string_view { return each.source->name.value; });
            diagnostics_.error(name.at, fmt::format("there is no block type {}", name.value),
                               diagnostics_.suggest(name.value, names, "takt blocks lists them"));
        }
        return known->second;
    }

    std::uint32_t unfold(const Definition& definition, std::uint32_t instance) {
        Scope scope{.name = symbols_.name(symbols_.blocks[instance]),
                    .instance = instance,
                    .type_name = definition.source->name.value};
        for (const Variable& declared : definition.variables) {
            scope.variable_index.add(declared.name, symbols_.variables.size());
            scope.variables.push_back(static_cast<std::uint32_t>(symbols_.variables.size()));
            Variable& variable = symbols_.variables.emplace_back(declared);
            variable.name = fmt::format("{}.{}", scope.name, declared.name);
            variable.instance = instance;
        }
        return add_scope(std::move(scope), definition.source->blocks);
    }

    Compilation& compilation_;
    Symbols& symbols_;
    Diagnostics& diagnostics_;
    std::vector<Definition> definitions_;
    NameIndex definition_index_;
    std::unordered_map<std::string, const BlockType*> types_;
};

}  // namespace

void declare_programs(Compilation& compilation) {
    Symbols& symbols = compilation.symbols();
    Unfolder unfolder(compilation);
    for (const ProgramDescription& source : compilation.description.programs) {
        const std::size_t blocks_before = symbols.blocks.size();
        const std::uint32_t scope =
            unfolder.add_scope({.name = source.name.value, .was = source.was.value_or(Name{}).value}, source.blocks);
        symbols.program_index.add(source.name.value, symbols.programs.size());
        symbols.programs.push_back({.name = source.name.value,
                                    .task = task_of(source, compilation.application.tasks, compilation.diagnostics),
                                    .simulation = source.simulation,
                                    .runs = !source.simulation || compilation.application.mode == Mode::simulation,
                                    .scope = scope,
                                    .block_count = static_cast<std::uint32_t>(symbols.blocks.size() - blocks_before)});
    }
    symbols.named_blocks = static_cast<std::uint32_t>(symbols.blocks.size());
}

}  // namespace takt
