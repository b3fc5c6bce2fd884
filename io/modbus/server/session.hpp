#pragma once

/// Only for server.cpp: it brings in Asio.

#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>

#include <algorithm>
#include <memory>

#include "io/modbus/server/framing.hpp"
#include "io/modbus/server/responder.hpp"
#include "io/network/sockets.hpp"
#include "runtime/clock/realtime.hpp"

namespace takt::modbus {

inline Address address_of(const asio::ip::address& address) {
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
            timer_.expires_after(std::chrono::milliseconds(1));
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

}  // namespace takt::modbus
