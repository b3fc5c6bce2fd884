#include "io/operator/control/server.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>
#include <pwd.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>

#include <algorithm>
#include <future>
#include <list>
#include <thread>

#include "io/operator/control/socket_path.hpp"
#include "io/operator/plain_line.hpp"
#include "runtime/clock/realtime.hpp"

namespace takt::control {
namespace {

namespace asio = boost::asio;
using Local = asio::local::stream_protocol;
using namespace std::chrono_literals;

/// The user database may be on a network, so this is not for the thread that serves everyone.
std::string source_of(const ucred& peer) {
    passwd entry{};
    passwd* found = nullptr;
    std::array<char, 4096> text{};
    getpwuid_r(peer.uid, &entry, text.data(), text.size(), &found);
    return fmt::format("socket {} (pid {})", found != nullptr ? found->pw_name : fmt::format("uid {}", peer.uid),
                       peer.pid);
}

/// One client's connection.
class Conversation {
public:
    Conversation(Local::socket socket, const ucred& peer, const Server::Handler& handler)
        : socket_(std::move(socket)), peer_(peer), handler_(handler) {}

    /// Until the client leaves, is dropped, or sends too long a line.
    asio::awaitable<void> serve() {
        asio::steady_timer pause(socket_.get_executor());
        std::string received;
        for (;;) {
            const std::size_t size = co_await asio::async_read_until(
                socket_, asio::dynamic_buffer(received, Server::longest_request), '\n', asio::use_awaitable);
            begin(received.substr(0, size - 1));
            received.erase(0, size);
            while (reply_.wait_for(0s) != std::future_status::ready) {
                pause.expires_after(1ms);
                co_await pause.async_wait(asio::use_awaitable);
            }
            const std::string reply = reply_.get() + "\n";
            waiting_since_ = monotonic_now();
            co_await asio::async_write(socket_, asio::buffer(reply), asio::use_awaitable);
        }
    }

    /// Since when it has been the client's turn, to send or to read.
    Time waiting_since() const { return reply_.valid() || !socket_.is_open() ? Time::max() : waiting_since_; }
    Local::socket& socket() { return socket_; }

private:
    void begin(std::string request) {
        reply_ = std::async(std::launch::async,
                            [this, line = std::move(request)] { return handler_(line, source_of(peer_)); });
    }

    Local::socket socket_;
    ucred peer_;
    const Server::Handler& handler_;
    Time waiting_since_ = monotonic_now();
    std::future<std::string> reply_;
};

}  // namespace

class Server::Listener {
public:
    Listener(const std::filesystem::path& folder, Handler handler) : path_(folder), handler_(std::move(handler)) {
        constexpr mode_t owner_and_group = 0660;
        if (std::filesystem::is_socket(path_.text())) {
            std::filesystem::remove(path_.text());
        }
        acceptor_.open();
        // The file is born with this mode, less the umask. Nobody can connect before `listen`.
        fchmod(acceptor_.native_handle(), owner_and_group);
        acceptor_.bind(path_.text());
        std::filesystem::permissions(path_.text(), std::filesystem::perms{owner_and_group});
        acceptor_.listen();
        asio::co_spawn(context_, accept_clients(), [](const std::exception_ptr& /*failure*/) {
            spdlog::critical("the control socket has closed");
        });
        thread_ = std::thread([this] { context_.run(); });
        set_name(thread_, "control");
    }

    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    ~Listener() {
        unlink(path_.text().c_str());
        context_.stop();
        thread_.join();
    }

private:
    asio::awaitable<void> accept_clients() {
        asio::steady_timer pause(context_);
        for (;;) {
            boost::system::error_code error;
            Local::socket socket = co_await acceptor_.async_accept(asio::redirect_error(asio::use_awaitable, error));
            while (error || !make_room()) {
                pause.expires_after(20ms);
                co_await pause.async_wait(asio::use_awaitable);
                error.clear();
            }
            admit(std::move(socket));
        }
    }

    /// A stalled client gives way to a new one, so that it cannot keep an operator out. One that is being served stays.
    bool make_room() {
        constexpr Time stalled = 250ms;
        if (conversations_.size() < most_clients) {
            return true;
        }
        Conversation& idlest = *std::ranges::min_element(conversations_, {}, &Conversation::waiting_since);
        if (idlest.waiting_since() < monotonic_now() - stalled) {
            boost::system::error_code ignored;
            std::ignore = idlest.socket().close(ignored);
        }
        return false;
    }

    void admit(Local::socket socket) {
        ucred peer{};
        socklen_t size = sizeof peer;
        if (getsockopt(socket.native_handle(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0) {
            const auto added = conversations_.emplace(conversations_.end(), std::move(socket), peer, handler_);
            asio::co_spawn(context_, added->serve(),
                           [this, added](const std::exception_ptr& /*ending*/) { conversations_.erase(added); });
        }
    }

    SocketPath path_;
    Handler handler_;
    asio::io_context context_{1};
    Local::acceptor acceptor_{context_};
    std::list<Conversation> conversations_;
    std::thread thread_;
};

Server::Server(const std::filesystem::path& folder, Handler handler) {
    const auto warn = [&](const std::string& reason) {
        spdlog::warn("there is no control socket in {} ({}), so the operator commands will not work",
                     plain_line(folder.string()), reason);
    };
    try {
        listener_ = std::make_unique<Listener>(folder, std::move(handler));
    } catch (const boost::system::system_error& error) {
        warn(error.code().message());
    } catch (const std::system_error& error) {
        warn(error.code().message());
    }
}

Server::~Server() = default;

}  // namespace takt::control
