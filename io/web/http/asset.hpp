#pragma once

#include <string_view>

#include "io/web/http/message.hpp"

namespace takt::web {

/// One of the page's files, built into the program.
struct Asset {
    /// As in a URL: `/index.html`, which also answers for `/`.
    std::string_view path;
    std::string_view content_type;
    std::string_view gzip;
};

/// Compressed, unless the client cannot take that.
Response response_with(const Asset& asset, const Request& request);

}  // namespace takt::web
