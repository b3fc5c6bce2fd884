#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace takt {

/// An IPv6 address, or an IPv4 address in its IPv6 form, ::ffff:a.b.c.d.
using Address = std::array<std::uint8_t, 16>;

/// Where a server listens.
struct Endpoint {
    /// A numeric address.
    std::string host;
    std::uint16_t port = 0;

    /// From `127.0.0.1:5020`, `localhost:5020` or `[::]:502`.
    static std::optional<Endpoint> parse(std::string_view text);
    std::string text() const;
};

struct Network {
    Address address{};
    unsigned prefix_bits = 0;

    /// From `10.0.0.7`, `10.0.0.0/24` or `fd00::/8`.
    static std::optional<Network> parse(std::string_view text);
    bool contains(const Address& other) const;
};

}  // namespace takt
