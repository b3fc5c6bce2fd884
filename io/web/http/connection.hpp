#pragma once

#include <boost/asio/ssl/context.hpp>

#include <memory>
#include <optional>

#include "blocks/core/types.hpp"
#include "io/network/sockets.hpp"
#include "io/web/http/crew.hpp"

namespace takt::web {

/// One client: requests and answers in turn, and then perhaps live values. What it waits for keeps it alive.
/// It is for the crew's `io` thread.
class Connection {
public:
    /// For the whole of a request to come in, and for the whole of an answer to go out.
    static constexpr Time exchange_timeout = std::chrono::seconds(30);

    /// Begins to read. `tls` is null for plain HTTP.
    static std::shared_ptr<Connection> open(tcp::socket socket, std::string peer, asio::ssl::context* tls,
                                            Handler& handler, Crew& crew);

    virtual ~Connection() = default;

    /// Sends a round of live values, and closes a connection that is past its deadline.
    virtual void tick() = 0;
    virtual void close() = 0;

    virtual bool is_open() = 0;
    virtual bool is_live() const = 0;
    /// Since when it has waited for a request.
    virtual std::optional<Time> idle_since() const = 0;
};

}  // namespace takt::web
