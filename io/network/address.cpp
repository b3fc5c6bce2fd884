#include "io/network/address.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>

#include "blocks/core/names.hpp"
#include "runtime/description/number_text.hpp"

namespace takt {
namespace {

bool is_v6(std::string_view host) { return host.find(':') != std::string_view::npos; }

std::optional<Address> parse_address(std::string_view host) {
    Address address{};
    const std::string text = is_v6(host) ? std::string(host) : fmt::format("::ffff:{}", host);
    const bool valid = (is_v6(host) || host.find('.') != std::string_view::npos) &&
                       inet_pton(AF_INET6, text.c_str(), address.data()) == 1;
    return valid ? std::optional(address) : std::nullopt;
}

}  // namespace

std::optional<Endpoint> Endpoint::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    if (colon == std::string_view::npos) {
        return std::nullopt;
    }
    std::string_view host = text.substr(0, colon);
    if (host.starts_with('[') && host.ends_with(']')) {
        host = host.substr(1, host.size() - 2);
    } else if (is_v6(host)) {
        return std::nullopt;
    }
    host = same_name(host, "localhost") ? "127.0.0.1" : host;
    const auto port = number_from<std::uint16_t>(text.substr(colon + 1));
    return port && parse_address(host) ? std::optional(Endpoint{std::string(host), *port}) : std::nullopt;
}

std::string Endpoint::text() const {
    return is_v6(host) ? fmt::format("[{}]:{}", host, port) : fmt::format("{}:{}", host, port);
}

std::optional<Network> Network::parse(std::string_view text) {
    const std::size_t slash = text.find('/');
    const std::string_view host = text.substr(0, slash);
    const std::uint16_t width = is_v6(host) ? 128 : 32;
    const auto address = parse_address(host);
    const auto prefix = slash == std::string_view::npos ? width : number_from<std::uint16_t>(text.substr(slash + 1));
    if (!address || !prefix || *prefix > width) {
        return std::nullopt;
    }
    return Network{*address, 128U - width + *prefix};
}

bool Network::contains(const Address& other) const {
    for (unsigned bit = 0; bit < prefix_bits; ++bit) {
        if (((address[bit / 8] ^ other[bit / 8]) & (0x80U >> bit % 8)) != 0) {
            return false;
        }
    }
    return true;
}

}  // namespace takt
