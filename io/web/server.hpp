#pragma once

#include <memory>

#include "io/web/api/site.hpp"

namespace takt::web {

/// The panel's HTTP and WebSocket server. It has threads of its own, and no client can hold up a scan.
class Server {
public:
    /// Listens at once, or throws std::runtime_error with the reason.
    Server(const Settings& settings, const Site::Parts& parts);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    /// Lets a write that is under way end.
    ~Server();

    /// Begins to answer. The station runs.
    void start();

    /// With the port that the system chose, if the settings give port 0.
    std::string url() const;

    Site& site();

private:
    class Listener;
    std::unique_ptr<Listener> listener_;
};

}  // namespace takt::web
