#include "io/modbus/server/server.hpp"

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/packaged_task.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <future>
#include <list>
#include <thread>
#include <utility>

#include "io/modbus/server/session.hpp"
#include "io/network/sockets.hpp"
#include "runtime/clock/realtime.hpp"

namespace takt::modbus {

using namespace std::chrono_literals;

class Server::Listener {
public:
    Listener(const ServerSettings& settings, std::shared_ptr<Responder> responder)
        : endpoint_(settings.listen), terms_{settings, std::move(responder)} {}

    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    ~Listener() {
        context_.stop();
        if (thread_.joinable()) {
            thread_.join();
        }
    }

    void start() {
        const auto report = [](const std::exception_ptr& /*failure*/) {
            spdlog::critical("the Modbus server has stopped");
        };
        asio::co_spawn(context_, accept_clients(), report);
        asio::co_spawn(context_, expire_clients(), report);
        thread_ = std::thread([this] { context_.run(); });
        set_name(thread_, "modbus");
    }

    /// Leaves the old responder in `responder`, so that its generation is not freed on the server's thread.
    bool change(const ServerSettings& settings, std::shared_ptr<Responder>& responder,
                const std::function<bool()>& swap) {
        const auto between_requests = [&] {
            const Time begun = monotonic_now();
            const bool has_swapped = swap();
            terms_.held += monotonic_now() - begun;
            if (has_swapped) {
                terms_.settings = settings;
                terms_.responder.swap(responder);
                std::ranges::for_each(sessions_, &Session::follow_terms);
                drop_idlest_beyond(settings.max_clients);
            }
            return has_swapped;
        };
        return thread_.joinable() ? asio::post(context_, std::packaged_task<bool()>(between_requests)).get()
                                  : between_requests();
    }

    const Endpoint& endpoint() const { return endpoint_; }

private:
    asio::awaitable<void> accept_clients() {
        asio::steady_timer pause(context_);
        for (;;) {
            auto [error, socket] = co_await acceptor_.async_accept(asio::as_tuple(asio::use_awaitable));
            if (!error) {
                admit(std::move(socket));
                continue;
            }
            // Most likely the process is out of descriptors, and trying again at once would spin.
            pause.expires_after(100ms);
            co_await pause.async_wait(asio::use_awaitable);
        }
    }

    void admit(tcp::socket socket) {
        boost::system::error_code error;
        const asio::ip::address from = socket.remote_endpoint(error).address();
        if (error || socket.set_option(tcp::no_delay(true), error) || socket.non_blocking(true, error)) {
            return;
        }
        const std::size_t most = terms_.settings.max_clients;
        if (drop_idlest_beyond(most - 1) && !std::exchange(was_full_, true)) {
            spdlog::warn("the Modbus server has {} clients; each new one drops the idlest", most);
        }
        const auto session = sessions_.emplace(sessions_.end(), std::move(socket), from, terms_);
        asio::co_spawn(context_, session->serve(),
                       [this, session](const std::exception_ptr& /*ending*/) { sessions_.erase(session); });
    }

    /// Returns whether there were more clients than that.
    bool drop_idlest_beyond(std::size_t most) {
        const auto open = static_cast<std::size_t>(std::ranges::count_if(sessions_, &Session::is_open));
        for (std::size_t left = open; left > most; --left) {
            std::ranges::min_element(sessions_, {}, [](const Session& session) {
                return session.is_open() ? session.last_request() : Time::max();
            })->close();
        }
        return open > most;
    }

    asio::awaitable<void> expire_clients() {
        asio::steady_timer timer(context_);
        for (;;) {
            timer.expires_after(100ms);
            co_await timer.async_wait(asio::use_awaitable);
            for (Session& session : sessions_) {
                if (session.has_expired()) {
                    session.close();
                }
            }
        }
    }

    Endpoint endpoint_;
    Terms terms_;
    asio::io_context context_{1};
    tcp::acceptor acceptor_ = listen_on(context_, endpoint_, "the Modbus server", "modbus");
    std::list<Session> sessions_;
    bool was_full_ = false;
    std::thread thread_;
};

Server::Server(const ServerSettings& settings, std::shared_ptr<Responder> responder)
    : listener_(std::make_unique<Listener>(settings, std::move(responder))) {}

Server::~Server() = default;

void Server::start() { listener_->start(); }

bool Server::change(const ServerSettings& settings, std::shared_ptr<Responder> responder,
                    const std::function<bool()>& swap) {
    return listener_->change(settings, responder, swap);
}

Endpoint Server::endpoint() const { return listener_->endpoint(); }

}  // namespace takt::modbus
