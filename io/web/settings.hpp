#pragma once

/// The `web` section of a loop file, as plain data.

#include <optional>
#include <string>
#include <vector>

#include "blocks/core/types.hpp"
#include "io/network/address.hpp"

namespace takt::web {

struct Settings {
    /// With the Modbus server's, it keeps descriptors below 1024.
    static constexpr std::size_t most_clients = 256;

    /// Paths of PEM files.
    struct Tls {
        std::string certificate;
        std::string key;

        bool operator==(const Tls&) const = default;
    };

    Endpoint listen{"127.0.0.1", 8080};
    std::optional<Tls> tls;
    /// The names by which browsers may reach it, beside `localhost` and numeric addresses.
    std::vector<std::string> hosts;
    std::size_t max_clients = 128;
    /// From the log-in.
    Time session_timeout = std::chrono::hours(12);
};

/// The keys in which two sections differ.
std::vector<std::string_view> changed_keys(const Settings& before, const Settings& after);

/// Whether this is `localhost`, or a numeric address of this machine's loopback.
bool is_loopback(std::string_view host);

}  // namespace takt::web
