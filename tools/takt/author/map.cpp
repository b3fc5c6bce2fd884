#include <fmt/format.h>

#include "config/csv/reader.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"

namespace takt {
namespace {

/// A TIME is in milliseconds, as in its registers.
std::string limit_text(const std::optional<Value>& limit) {
    if (!limit) {
        return {};
    }
    return limit->type() == Type::TIME
               ? fmt::to_string(std::chrono::duration<double, std::milli>(limit->as<Time>()).count())
               : to_decimal(*limit);
}

void print_entry(std::string_view table, const modbus::Entry& entry) {
    const Point& point = entry.point;
    const modbus::Encoding& encoding = entry.encoding;
    fmt::print("{},{},{},{},{},{},{},{},{},{},{},{}\n", table, entry.address, point.name, name_of(encoding.type),
               encoding.registers(),
               encoding.registers() > 1 ? modbus::word_order_names[static_cast<std::size_t>(encoding.order)] : "",
               encoding.scale, point.type == Type::TIME ? "ms" : csv_text(point.unit),
               point.writable() ? "write" : "read", limit_text(point.min), limit_text(point.max),
               csv_text(point.comment));
}

}  // namespace

ExitStatus MapCommand::operator()() const {
    const auto project = load_or_report(file, simulate ? Mode::simulation : Mode::plant);
    if (!project) {
        return exit_failure;
    }
    if (!project->modbus) {
        fmt::print(stderr, "{}: error: the file has no modbus section, so it has no server and no map\n", file);
        return exit_failure;
    }
    fmt::print("table,address,point,type,size,word_order,scale,unit,access,min,max,comment\n");
    for (std::size_t table = 0; table < modbus::table_names.size(); ++table) {
        for (const modbus::Entry& entry : project->modbus->map.entries(static_cast<modbus::Table>(table))) {
            print_entry(modbus::table_names[table], entry);
        }
    }
    return exit_success;
}

}  // namespace takt
