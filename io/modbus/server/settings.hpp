#pragma once

/// The `modbus` section of a loop file, as plain data.

#include <array>
#include <vector>

#include "io/modbus/codec.hpp"
#include "io/modbus/tables.hpp"
#include "io/network/address.hpp"
#include "runtime/description/literal.hpp"

namespace takt::modbus {

enum class Access : std::uint8_t { read, write };
constexpr std::array<std::string_view, 2> access_names{"read", "write"};

struct EntrySettings {
    Table table;
    Located<std::uint32_t> address;
    Name point;
    std::optional<Type> as;
    std::optional<double> scale;
    std::optional<WordOrder> word_order;
    std::optional<Located<Literal>> min;
    std::optional<Located<Literal>> max;
    std::optional<Access> access;
};

struct ServerSettings {
    /// Keeps descriptors well below 1024, above which `select` in client libraries fails.
    static constexpr std::size_t most_clients = 512;

    Endpoint listen{"127.0.0.1", 5020};
    std::vector<Network> writers{*Network::parse("127.0.0.0/8"), *Network::parse("::1")};
    std::size_t max_clients = 128;
    /// Between requests.
    Time idle_timeout = std::chrono::seconds(60);
    /// From a request's first byte until its reply has been sent.
    Time frame_timeout = std::chrono::seconds(5);
};

struct Settings {
    ServerSettings server;
    WordOrder word_order = WordOrder::ABCD;
    std::vector<EntrySettings> entries;
};

}  // namespace takt::modbus
