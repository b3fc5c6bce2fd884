#include "io/operator/control/client.hpp"

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>

#include "io/operator/control/server.hpp"
#include "io/operator/control/socket_path.hpp"
#include "io/operator/plain_line.hpp"

namespace takt::control {
namespace {

ssize_t checked(ssize_t result) {
    if (result < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

/// A socket with a timeout fails with EINTR after Ctrl-Z and `fg`.
template <class Call>
ssize_t uninterrupted(Call call) {
    ssize_t result = call();
    while (result < 0 && errno == EINTR) {
        result = call();
    }
    return checked(result);
}

/// Each call blocks, and throws std::system_error.
class Connection {
public:
    Connection() { checked(socket_); }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { close(socket_); }

    void open(const SocketPath& path, std::chrono::seconds patience) const {
        const timeval timeout{.tv_sec = patience.count()};
        for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
            checked(setsockopt(socket_, SOL_SOCKET, option, &timeout, sizeof timeout));
        }
        sockaddr_un address{.sun_family = AF_UNIX};
        path.text().copy(address.sun_path, sizeof address.sun_path - 1);
        uninterrupted([&] { return connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address); });
    }

    void write(std::string_view text) const {
        while (!text.empty()) {
            text.remove_prefix(uninterrupted([&] { return send(socket_, text.data(), text.size(), MSG_NOSIGNAL); }));
        }
    }

    std::string read_line() const {
        std::string line;
        std::array<char, 16384> buffer{};
        while (!line.ends_with('\n')) {
            const ssize_t size = uninterrupted([&] { return recv(socket_, buffer.data(), buffer.size(), 0); });
            if (size == 0) {
                throw std::system_error(std::make_error_code(std::errc::connection_reset));
            }
            line.append(buffer.data(), size);
        }
        return line;
    }

private:
    int socket_ = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
};

std::string why_unreachable(const std::string& folder, std::error_code error) {
    if (error == std::errc::no_such_file_or_directory || error == std::errc::connection_refused) {
        return fmt::format("no runtime is running with --state {}; name its folder with --state DIR or TAKT_STATE",
                           folder);
    }
    if (error == std::errc::permission_denied) {
        return fmt::format("access to the runtime in {} is denied; only its user and its group may operate it", folder);
    }
    return fmt::format("cannot reach the runtime in {}: {}", folder, error.message());
}

}  // namespace

std::string exchange(const std::filesystem::path& folder, const std::string& request, std::chrono::seconds patience) {
    if (request.size() >= Server::longest_request) {
        throw std::runtime_error("the command is too long; name fewer points at a time");
    }
    const Connection connection;
    try {
        connection.open(SocketPath(folder), patience);
    } catch (const std::system_error& error) {
        throw std::runtime_error(why_unreachable(plain_line(folder.string()), error.code()));
    }
    try {
        connection.write(request + "\n");
        return connection.read_line();
    } catch (const std::system_error& error) {
        const bool is_late = error.code() == std::errc::resource_unavailable_try_again;
        throw std::runtime_error(fmt::format("the runtime {}; the command may have been carried out, or may yet be",
                                             is_late ? "did not answer in time" : "hung up"));
    }
}

}  // namespace takt::control
