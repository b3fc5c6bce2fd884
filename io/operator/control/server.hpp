#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

namespace takt::control {

/// The control socket in a state folder, for its owner and group. A request is a line, and so is its reply.
class Server {
public:
    static constexpr std::size_t longest_request = 1U << 20U;
    static constexpr std::size_t most_clients = 32;

    /// Each call has a thread of its own, and may take its time. The source is such as `socket alice (pid 123)`.
    using Handler = std::function<std::string(const std::string& request, const std::string& source)>;

    /// Answers from now on. The caller holds the folder, so a socket that is there is a stale one. If no socket can be
    /// made, it logs a warning and does nothing.
    Server(const std::filesystem::path& folder, Handler handler);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    /// Waits for the handlers under way.
    ~Server();

private:
    class Listener;
    std::unique_ptr<Listener> listener_;
};

}  // namespace takt::control
