#include "io/web/http/tls.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace takt::web {

namespace ssl = boost::asio::ssl;

ssl::context tls_context(const Settings::Tls& files) {
    ssl::context context(ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
    SSL_CTX_set_options(context.native_handle(), SSL_OP_NO_RENEGOTIATION);
    // Else OpenSSL would ask at the terminal for the passphrase of a key.
    SSL_CTX_set_default_passwd_cb(context.native_handle(), [](char*, int, int, void*) { return 0; });
    const auto check = [](const boost::system::error_code& error, std::string_view what, const std::string& path) {
        if (error) {
            const std::string why =
                access(path.c_str(), R_OK) == 0 ? error.message() : std::generic_category().message(errno);
            throw std::runtime_error(fmt::format("the panel cannot use the {} {}: {}", what, path, why));
        }
    };
    boost::system::error_code error;
    check(context.use_certificate_chain_file(files.certificate, error), "certificate", files.certificate);
    check(context.use_private_key_file(files.key, ssl::context::pem, error), "key", files.key);
    if (SSL_CTX_check_private_key(context.native_handle()) != 1) {
        throw std::runtime_error(fmt::format("the key {} is not that of {}", files.key, files.certificate));
    }
    return context;
}

}  // namespace takt::web
