#include "runtime/state/retention.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "blocks/core/names.hpp"
#include "runtime/plc.hpp"
#include "runtime/state/slots.hpp"
#include "runtime/state/user_memory.hpp"
#include "runtime/symbols/former_names.hpp"

namespace takt {
namespace {

/// The time from a block's last run to its task's last scan. Task time itself starts anew in each run.
constexpr std::string_view age_name = "$age";

/// Marks a retained output whose value came from a block, and not from an operator.
constexpr std::string_view computed_name = "$computed";

std::vector<std::byte> bytes_of(Value value) {
    std::vector<std::byte> bytes(size_of(value.type()));
    value.store(bytes.data());
    return bytes;
}

Value value_of(const SavedValue& saved) { return Value::load(saved.type, saved.bytes.data()); }

Cell last_run_of(const Symbols& symbols, const Block& block) {
    return cell_of(symbols, block, {.type = Type::TIME, .offset = block.variant->timing_offset});
}

Cell first_cell(const Variable& variable, const Slot& slot) {
    const auto [task, offset] = *variable.copies.begin();
    return {task, offset + slot.offset, slot.type};
}

/// A setting of a function block's instance, which is kept like a block's parameter.
bool is_parameter(const Variable& variable) { return variable.instance && variable.sources.empty(); }

SavedItem capture_block(const Application& application, const Block& block, const Picture& picture) {
    const Symbols& symbols = application.symbols;
    SavedItem item{symbols.name(block), std::string(block.type->name)};
    for (Slot& slot : slots_of(symbols, block)) {
        const Cell cell = cell_of(symbols, block, slot);
        const auto in_file = slot.is_from_file() ? std::optional(value_in_file(application, cell)) : std::nullopt;
        if (slot.kind != Slot::Kind::wired && (slot.kind != Slot::Kind::parameter || picture[cell] != in_file)) {
            const auto first = picture.images[cell.task].begin() + cell.offset;
            item.values.push_back({std::move(slot.name), slot.type, {first, first + slot.size}, in_file});
        }
    }
    if (block.variant->timing_offset != 0) {
        const Cell last_run = last_run_of(symbols, block);
        const Time age = image_header(picture.images[last_run.task].data()).now - picture[last_run].as<Time>();
        item.values.push_back({std::string(age_name), Type::TIME, bytes_of(Value(std::max(age, Time{})))});
    }
    return item;
}

SavedItem capture_variable(const Application& application, const Variable& variable, const Picture& picture) {
    SavedItem item{variable.name, std::string(variable.shape->type_name())};
    for (Slot& slot : slots_of(variable)) {
        const Cell cell = first_cell(variable, slot);
        if (const Value in_file = value_in_file(application, cell);
            !is_parameter(variable) || picture[cell] != in_file) {
            item.values.push_back({std::move(slot.name), slot.type, bytes_of(picture[cell]), in_file});
        }
    }
    if (variable.is_output && variable.retain && !variable.sources.empty()) {
        item.values.push_back({std::string(computed_name), Type::BOOL, bytes_of(Value(true))});
    }
    return item;
}

class Restorer {
public:
    Restorer(const SavedState& saved, Plc& plc) : plc_(plc), application_(plc.application()) {
        for (const SavedItem& item : saved.items) {
            unused_.emplace(key_of(item.name, item.type), &item);
        }
    }

    void restore(const Block& block) {
        const Symbols& symbols = application_.symbols;
        const SavedItem* item = take(block, symbols.name(block), block.type->name);
        if (item == nullptr) {
            return;
        }
        const std::vector<Slot> slots = slots_of(symbols, block);
        // Its values only make sense together: an index belongs to its buffer's length.
        const bool is_whole = std::ranges::all_of(slots, [&](const Slot& slot) {
            const SavedValue* saved = find_value(*item, slot.name);
            return saved == nullptr || fits(*saved, slot);
        });
        for (const Slot& slot : slots) {
            const SavedValue* saved = find_value(*item, slot.name);
            const Cell cell = cell_of(symbols, block, slot);
            if (saved != nullptr && fits(*saved, slot) && slot.kind != Slot::Kind::wired &&
                (is_whole || slot.kind == Slot::Kind::parameter) &&
                !(slot.is_from_file() && file_wins(*item, *saved, cell))) {
                std::ranges::copy(saved->bytes, plc_.task(cell.task).image() + cell.offset);
            }
        }
        if (!is_whole) {
            result_.dropped.push_back(fmt::format("the state of {}, whose types or size have changed", item->name));
        } else if (const SavedValue* age = find_value(*item, age_name);
                   age != nullptr && block.variant->timing_offset != 0) {
            const Cell cell = last_run_of(symbols, block);
            Task& task = plc_.task(cell.task);
            Value(task.now() - value_of(*age).as<Time>()).store(task.image() + cell.offset);
        }
    }

    void restore(const Variable& variable) {
        const SavedItem* item = take(variable, variable.name, variable.shape->type_name());
        if (item != nullptr && variable.is_output && variable.sources.empty() &&
            find_value(*item, computed_name) != nullptr) {
            result_.file_won.push_back(
                fmt::format("the output {} has lost its writer, so it starts from the file", variable.name));
            return;
        }
        for (const Slot& slot : item != nullptr ? slots_of(variable) : std::vector<Slot>{}) {
            const SavedValue* saved = find_value(*item, slot.name);
            if (saved == nullptr || !fits(*saved, slot) || file_wins(*item, *saved, first_cell(variable, slot))) {
                continue;
            }
            const Value was = value_of(*saved);
            const Value value = variable.sources.empty() ? within_limits(variable, was) : was;
            if (value != was) {
                result_.file_won.push_back(fmt::format("{} takes its limit, {}, in place of the saved {}",
                                                       variable.name, to_literal(value), to_literal(was)));
            }
            for (const auto& [task, offset] : variable.copies) {
                value.store(plc_.task(task).image() + offset + slot.offset);
            }
        }
    }

    Restoration finish() {
        for (const auto& [key, item] : unused_) {
            result_.dropped.push_back(fmt::format("{} ({}), which the file no longer retains", item->name, item->type));
        }
        return std::move(result_);
    }

private:
    static std::string key_of(std::string_view name, std::string_view type) {
        return fold_case(fmt::format("{} {}", name, type));
    }

    static const SavedValue* find_value(const SavedItem& item, std::string_view name) {
        const auto found = std::ranges::find(item.values, name, &SavedValue::name);
        return found == item.values.end() ? nullptr : &*found;
    }

    static bool fits(const SavedValue& saved, const Slot& slot) {
        return saved.type == slot.type && saved.bytes.size() == slot.size;
    }

    const SavedItem* take(const auto& named, const std::string& name, std::string_view type) {
        return find_by_any_name(application_.symbols, named, name, [&](const std::string& any) -> const SavedItem* {
            auto found = unused_.extract(key_of(any, type));
            return found ? found.mapped() : nullptr;
        });
    }

    bool file_wins(const SavedItem& item, const SavedValue& saved, const Cell& cell) {
        const Value in_file = value_in_file(application_, cell);
        if (saved.in_file.value_or(in_file) == in_file) {
            return false;
        }
        if (value_of(saved) != in_file) {
            result_.file_won.push_back(fmt::format("{} was edited in the file, so it takes {} in place of the saved {}",
                                                   full_name(item.name, saved.name), to_literal(in_file),
                                                   to_literal(value_of(saved))));
        }
        return true;
    }

    Plc& plc_;
    const Application& application_;
    std::map<std::string, const SavedItem*> unused_;
    Restoration result_;
};

}  // namespace

Retention::Retention(const Application& application) : application_(application) {
    const Symbols& symbols = application.symbols;
    const UserMemory memory = find_user_memory(symbols);
    for (std::uint32_t index = 0; index < symbols.named_blocks; ++index) {
        keeps_block_.push_back(symbols.programs[symbols.blocks[index].program].runs);
        keeps_result_.push_back(!memory.blocks[index]);
        for (const Block::Source& wire : symbols.blocks[index].wired) {
            if (wire.is_written_back && symbols.field(wire.pin).is_tuning) {
                tuned_.push_back(point_of(application, wire.other).cells.front());
            }
        }
    }
    for (std::size_t index = 0; index < symbols.variables.size(); ++index) {
        const Variable& variable = symbols.variables[index];
        // An input holds its last value until its device answers. Its GOOD and QUALITY start anew.
        const bool is_input = !variable.device.empty() && variable.name.find('.') == std::string::npos;
        const bool is_kept = variable.retain || is_input || is_parameter(variable) ||
                             (!variable.sources.empty() && !memory.variables[index]);
        keeps_variable_.push_back(is_kept);
        for (const Slot& slot : is_kept ? std::vector<Slot>{} : slots_of(variable)) {
            for (const auto& [task, offset] : variable.copies) {
                transient_.insert({task, offset + slot.offset, slot.type});
            }
        }
    }
}

bool Retention::is_simulated() const {
    const Symbols& symbols = application_.symbols;
    return application_.mode == Mode::simulation &&
           (std::ranges::any_of(symbols.programs, &Program::simulation) ||
            std::ranges::any_of(symbols.variables, [](const Variable& each) { return !each.device.empty(); }));
}

SavedState Retention::capture(Picture picture) const {
    picture.lift_forces();
    SavedState saved{.simulated = is_simulated()};
    const auto add = [&](SavedItem item) {
        if (!item.values.empty()) {
            saved.items.push_back(std::move(item));
        }
    };
    for (std::size_t index = 0; index < keeps_block_.size(); ++index) {
        if (keeps_block_[index]) {
            SavedItem item = capture_block(application_, application_.symbols.blocks[index], picture);
            std::erase_if(item.values,
                          [&](const SavedValue& value) { return !keeps_result_[index] && !value.in_file; });
            add(std::move(item));
        }
    }
    for (std::size_t index = 0; index < keeps_variable_.size(); ++index) {
        if (keeps_variable_[index]) {
            add(capture_variable(application_, application_.symbols.variables[index], picture));
        }
    }
    return saved;
}

Restoration Retention::restore(const SavedState& saved, Plc& plc) const {
    Restorer restorer(saved, plc);
    for (std::size_t index = 0; index < keeps_block_.size(); ++index) {
        if (keeps_block_[index]) {
            restorer.restore(application_.symbols.blocks[index]);
        }
    }
    for (std::size_t index = 0; index < keeps_variable_.size(); ++index) {
        if (keeps_variable_[index]) {
            restorer.restore(application_.symbols.variables[index]);
        }
    }
    plc.vitals()->is_warm = true;
    plc.publish();
    return restorer.finish();
}

}  // namespace takt
