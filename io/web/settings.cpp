#include "io/web/settings.hpp"

#include "blocks/core/names.hpp"

namespace takt::web {

std::vector<std::string_view> changed_keys(const Settings& before, const Settings& after) {
    std::vector<std::string_view> keys;
    for (const auto& [key, is_same] : {std::pair{"listen", before.listen.text() == after.listen.text()},
                                       {"tls", before.tls == after.tls},
                                       {"hosts", before.hosts == after.hosts},
                                       {"max_clients", before.max_clients == after.max_clients},
                                       {"session_timeout", before.session_timeout == after.session_timeout}}) {
        if (!is_same) {
            keys.emplace_back(key);
        }
    }
    return keys;
}

bool is_loopback(std::string_view host) {
    const auto one = host.find('/') == std::string_view::npos ? Network::parse(host) : std::nullopt;
    return one ? Network::parse("127.0.0.0/8")->contains(one->address) || Network::parse("::1")->contains(one->address)
               : same_name(host, "localhost");
}

}  // namespace takt::web
