#include "config/loop_file/web_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace takt {
namespace {

using namespace std::chrono_literals;
using yaml::Reader;

/// Relative to the loop file.
std::string read_path(const Reader& entry) {
    const auto name = entry.name();
    if (!name) {
        return "";
    }
    const std::filesystem::path file = std::filesystem::absolute(entry.diagnostics().path_of(name->at));
    return (file.parent_path() / name->value).lexically_normal();
}

bool is_host_name(std::string_view text) {
    return std::ranges::all_of(
        text, [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_'; });
}

}  // namespace

web::Settings read_web_section(const Reader& section) {
    section.allow({"listen", "tls", "allow_unencrypted", "hosts", "max_clients", "session_timeout"});
    web::Settings settings;
    if (const auto listen = section["listen"].name()) {
        if (const auto endpoint = Endpoint::parse(listen->value)) {
            settings.listen = *endpoint;
        } else {
            section["listen"].error(fmt::format("{} is not an address and port", listen->value),
                                    "write it as 127.0.0.1:8080, or 0.0.0.0:8443 for every interface");
        }
    }
    if (const Reader tls = section["tls"]) {
        tls.allow({"certificate", "key"});
        settings.tls = {read_path(tls.required("certificate", "panel.crt")),
                        read_path(tls.required("key", "panel.key"))};
    }
    const bool may_be_plain = section["allow_unencrypted"].boolean().value_or(false);
    if (!settings.tls && !may_be_plain && !web::is_loopback(settings.listen.host)) {
        section["listen"].error(
            fmt::format("on {} passwords would cross the network unencrypted", settings.listen.text()),
            "add tls: {certificate: FILE, key: FILE}, or accept that with allow_unencrypted: true");
    }
    for (const Reader& item : section["hosts"].items()) {
        if (const auto host = item.name(); host && is_host_name(host->value)) {
            settings.hosts.push_back(host->value);
        } else if (host) {
            item.error(fmt::format("{} is not a host name", host->value),
                       "write it as plc1.example.org, without a scheme or a port");
        }
    }
    settings.max_clients =
        section["max_clients"].number<std::size_t>(1, web::Settings::most_clients).value_or(settings.max_clients);
    settings.session_timeout = section["session_timeout"].time(1s, 366 * 24h).value_or(settings.session_timeout);
    return settings;
}

}  // namespace takt
