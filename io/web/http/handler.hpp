#pragma once

/// What the connections ask of the site that they serve.

#include <cstdint>
#include <memory>
#include <optional>

#include "io/web/http/message.hpp"

namespace takt::web {

/// What a request may wait for. With a thread for each, a flood of log-ins holds up neither views nor writes.
enum class Lane : std::uint8_t { reading, writing, hashing };

/// The source of one WebSocket's messages.
class LiveSource {
public:
    virtual ~LiveSource() = default;

    /// The messages to send now, after taking in what the client has `asked` since the last call. It may wait.
    virtual std::vector<std::string> next(const std::optional<std::string>& asked) = 0;

    /// The connection is to close once those have gone out.
    virtual bool has_ended() const = 0;
};

class Handler {
public:
    virtual ~Handler() = default;

    // These must not wait.
    virtual Lane lane_of(const Request& request) const = 0;
    virtual Response refusal(const Failure& failure) const = 0;

    // These run on the request's lane.
    virtual Response answer(const Request& request) = 0;
    /// For a request to open a WebSocket. Null if its path has none. Throws a Failure to refuse it.
    virtual std::unique_ptr<LiveSource> subscribe(const Request& request) = 0;
};

}  // namespace takt::web
