#include "io/modbus/server/server.hpp"

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/packaged_task.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <future>
#include <list>
#include <thread>
#include <utility>

#include "io/modbus/server/framing.hpp"
#include "io/network/sockets.hpp"
#include "runtime/clock/realtime.hpp"

namespace takt::modbus {
namespace {

using namespace std::chrono_literals;

constexpr auto or_error = asio::as_tuple(asio::use_awaitable);

Address address_of(const asio::ip::address& address) {
    return (address.is_v4() ? asio::ip::make_address_v6(asio::ip::v4_mapped, address.to_v4()) : address.to_v6())
        .to_bytes();
}

/// What the sessions go by, and an online change replaces.
struct Terms {
    ServerSettings settings;
    std::shared_ptr<Responder> responder;
    /// How long online changes have held the server up. That time is counted against no client.
    Time held{};

    Time now() const { return monotonic_now() - held; }
};

/// One client's connection.
class Session {
public:
    Session(tcp::socket socket, const asio::ip::address& from, const Terms& terms)
        : socket_(std::move(socket)),
          timer_(socket_.get_executor()),
          address_(address_of(from)),
          peer_{"modbus " + name_of_peer(from)},
          terms_(terms) {
        follow_terms();
    }

    /// Answers request after request, until the connection fails, expires or loses its framing.
    asio::awaitable<void> serve() {
        for (;;) {
            allow(&ServerSettings::idle_timeout);
            if (filled_ == 0) {
                filled_ = co_await receive();
            }
            allow(&ServerSettings::frame_timeout);
            while (filled_ < header_size) {
                filled_ += co_await receive();
            }
            const auto size = frame_size(std::span(buffer_).first<header_size>());
            if (!size) {
                co_return;
            }
            while (filled_ < *size) {
                filled_ += co_await receive();
            }
            last_request_ = terms_.now();
            const auto request = std::span(buffer_).first(*size);
            Responder::Exchange exchange = terms_.responder->begin(pdu_of(request), peer_);
            Bytes pdu;
            if (terms_.responder->is_ready(exchange)) {
                pdu = terms_.responder->finish(std::move(exchange));
            } else {
                pdu = co_await finish_after_a_scan(terms_.responder, std::move(exchange));
            }
            const Bytes reply = reply_frame(request, pdu);
            if (const std::size_t sent = send_at_once(reply); sent < reply.size()) {
                co_await asio::async_write(socket_, asio::buffer(reply) + sent, asio::use_awaitable);
            }
            std::copy(buffer_.begin() + *size, buffer_.begin() + filled_, buffer_.begin());
            filled_ -= *size;
        }
    }

    void follow_terms() {
        peer_.may_write = std::ranges::any_of(terms_.settings.writers,
                                              [&](const Network& writers) { return writers.contains(address_); });
    }

    void close() {
        boost::system::error_code ignored;
        std::ignore = socket_.close(ignored);
    }

    bool is_open() const { return socket_.is_open(); }
    bool has_expired() const { return terms_.now() - waiting_since_ > terms_.settings.*timeout_; }
    Time last_request() const { return last_request_; }

private:
    void allow(Time ServerSettings::* timeout) {
        timeout_ = timeout;
        waiting_since_ = terms_.now();
    }

    asio::awaitable<std::size_t> receive() {
        return socket_.async_read_some(asio::buffer(buffer_) + filled_, asio::use_awaitable);
    }

    /// Returns how much the socket took. That is nearly always all, which spares a turn of the event loop.
    std::size_t send_at_once(const Bytes& bytes) {
        boost::system::error_code left_to_the_next_write;
        return socket_.write_some(asio::buffer(bytes), left_to_the_next_write);
    }

    /// An online change may come before the end. It has the old tasks take the write, which is then answered.
    asio::awaitable<Bytes> finish_after_a_scan(std::shared_ptr<Responder> responder, Responder::Exchange exchange) {
        // A scan makes no system call, so it cannot wake this thread.
        while (!responder->is_ready(exchange) && terms_.now() < last_request_ + PointAccess::longest_wait) {
            timer_.expires_after(1ms);
            allow(&ServerSettings::frame_timeout);
            co_await timer_.async_wait(asio::use_awaitable);
        }
        co_return responder->finish(std::move(exchange));
    }

    tcp::socket socket_;
    asio::steady_timer timer_;
    Address address_;
    Peer peer_;
    const Terms& terms_;
    std::array<std::uint8_t, longest_frame> buffer_{};
    std::size_t filled_ = 0;
    Time ServerSettings::* timeout_ = &ServerSettings::idle_timeout;
    Time waiting_since_ = terms_.now();
    Time last_request_ = terms_.now();
};

}  // namespace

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
            auto [error, socket] = co_await acceptor_.async_accept(or_error);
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
