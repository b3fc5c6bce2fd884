#pragma once

#include <boost/asio/ssl/context.hpp>

#include "io/web/settings.hpp"

namespace takt::web {

/// For TLS 1.2 and later. Throws std::runtime_error if a file cannot be used.
boost::asio::ssl::context tls_context(const Settings::Tls& files);

}  // namespace takt::web
