#include "config/loop_file/modbus_section.hpp"

#include <fmt/format.h>

#include "config/text/literals.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;
using yaml::Reader;

std::optional<Located<std::uint32_t>> read_address(const Reader& entry) {
    const Name& key = entry.key();
    const auto literal = parse_literal(key.value);
    if (const auto address = literal ? literal->as(Type::UINT) : std::nullopt) {
        return Located<std::uint32_t>{address->as<Uint>(), key.at};
    }
    return entry.diagnostics().error(key.at, fmt::format("{} is not a Modbus address", key.value),
                                     "an entry is address: point, with the protocol's addresses 0 to 65535");
}

std::optional<modbus::EntrySettings> read_entry(const Reader& entry, modbus::Table table) {
    const bool detailed = entry.is(yaml::Node::Kind::mapping);
    if (detailed && modbus::holds_bits(table)) {
        entry.allow({"point", "access"});
    } else if (detailed) {
        entry.allow({"point", "as", "scale", "word_order", "min", "max", "access"});
    }
    const auto address = read_address(entry);
    const auto point = (detailed ? entry.required("point", "TIC1_SP") : entry).name();
    const modbus::EntrySettings settings{
        .table = table,
        .address = address.value_or(Located<std::uint32_t>{}),
        .point = point.value_or(Name{}),
        .as = entry["as"].choice<Type>(type_names),
        .scale = read_scale(entry["scale"]),
        .word_order = entry["word_order"].choice<modbus::WordOrder>(modbus::word_order_names),
        .min = entry["min"].literal(),
        .max = entry["max"].literal(),
        .access = entry["access"].choice<modbus::Access>(modbus::access_names)};

    return address && point ? std::optional(settings) : std::nullopt;
}

modbus::ServerSettings read_server(const Reader& section) {
    modbus::ServerSettings server;
    if (const auto listen = section["listen"].name()) {
        if (const auto endpoint = Endpoint::parse(listen->value)) {
            server.listen = *endpoint;
        } else {
            section["listen"].error(fmt::format("{} is not an address and port", listen->value),
                                    "write it as 127.0.0.1:5020, or 0.0.0.0:502 for every interface");
        }
    }
    if (section["writers"]) {
        server.writers.clear();
    }
    for (const Reader& item : section["writers"].items()) {
        const auto text = item.name();
        if (const auto network = text ? Network::parse(text->value) : std::nullopt) {
            server.writers.push_back(*network);
        } else if (text) {
            item.error(fmt::format("{} is not an address or network", text->value),
                       "write it as 10.0.0.7 or 10.0.0.0/24");
        }
    }
    if (const auto clients = section["max_clients"].integer(1, modbus::ServerSettings::most_clients)) {
        server.max_clients = clients->value;
    }
    server.idle_timeout = section["idle_timeout"].time(100ms, 24h).value_or(server.idle_timeout);
    server.frame_timeout = section["frame_timeout"].time(100ms, 24h).value_or(server.frame_timeout);
    return server;
}

}  // namespace

std::optional<double> read_scale(const Reader& entry) {
    const auto scale = entry.real();
    return scale == 0 ? entry.error("scale cannot be 0", "the register holds the value times scale") : scale;
}

modbus::Settings read_modbus_section(const Reader& section) {
    section.allow({"listen", "word_order", "writers", "max_clients", "idle_timeout", "frame_timeout", "holding",
                   "input", "coils", "discrete"});
    modbus::Settings settings{.server = read_server(section)};
    settings.word_order =
        section["word_order"].choice<modbus::WordOrder>(modbus::word_order_names).value_or(settings.word_order);
    for (std::size_t table = 0; table < modbus::table_names.size(); ++table) {
        for (const Reader& entry : section[modbus::table_names[table]].entries()) {
            if (auto read = read_entry(entry, static_cast<modbus::Table>(table))) {
                settings.entries.push_back(std::move(*read));
            }
        }
    }
    return settings;
}

}  // namespace takt
