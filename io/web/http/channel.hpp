#pragma once

/// Only for connection.cpp: it brings in Asio.

#include <boost/asio/post.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/beast/core/role.hpp>

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "io/network/sockets.hpp"

namespace takt::web {

/// A TCP connection with or without TLS, as one type of stream, so that Beast is compiled only once.
class Channel {
public:
    using Socket = asio::ip::tcp::socket;
    using executor_type = Socket::executor_type;

    Channel(Socket socket, asio::ssl::context* tls) : socket_(std::move(socket)) {
        if (tls != nullptr) {
            tls_.emplace(socket_, *tls);
        }
    }
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    ~Channel() = default;

    executor_type get_executor() { return socket_.get_executor(); }
    Socket& socket() { return socket_; }
    std::optional<asio::ssl::stream<Socket&>>& tls() { return tls_; }

    /// Whatever waits on it ends with an error.
    void close() {
        boost::system::error_code ignored;
        std::ignore = socket_.close(ignored);
    }

    template <class Buffers, class Handler>
    void async_read_some(const Buffers& buffers, Handler&& handler) {
        read(first_of<asio::mutable_buffer>(buffers), erased(std::forward<Handler>(handler)));
    }

    template <class Buffers, class Handler>
    void async_write_some(const Buffers& buffers, Handler&& handler) {
        // Gathered, so that a header and a short body go in one packet and one TLS record.
        outgoing_.resize(std::min(asio::buffer_size(buffers), std::size_t{16'384}));
        asio::buffer_copy(asio::buffer(outgoing_), buffers);
        write(erased(std::forward<Handler>(handler)));
    }

    // Beast finds these by their names.
    friend void beast_close_socket(Channel& channel) { channel.close(); }

    template <class Handler>
    friend void async_teardown(boost::beast::role_type /*role*/, Channel& channel, Handler&& handler) {
        channel.close();
        asio::post(channel.get_executor(),
                   [handler = std::forward<Handler>(handler)]() mutable { handler(boost::system::error_code{}); });
    }

private:
    /// With one type of handler, the streams below are compiled once, and not for each of Beast's operations. All run
    /// on one thread, so a handler's own executor does not matter.
    using Done = std::function<void(boost::system::error_code, std::size_t)>;

    template <class Handler>
    static Done erased(Handler&& handler) {
        return [held = std::make_shared<std::decay_t<Handler>>(std::forward<Handler>(handler))](
                   boost::system::error_code error, std::size_t size) { (*held)(error, size); };
    }

    template <class Buffer, class Buffers>
    static Buffer first_of(const Buffers& buffers) {
        const auto end = asio::buffer_sequence_end(buffers);
        // NOLINTNEXTLINE(readability-qualified-auto): only some sequences have pointers for iterators
        const auto first = std::find_if(asio::buffer_sequence_begin(buffers), end,
                                        [](const Buffer& buffer) { return buffer.size() > 0; });
        return first == end ? Buffer() : Buffer(*first);
    }

    void read(asio::mutable_buffer buffer, Done done) {
        tls_ ? tls_->async_read_some(buffer, std::move(done)) : socket_.async_read_some(buffer, std::move(done));
    }

    void write(Done done) {
        const asio::const_buffer buffer = asio::buffer(outgoing_);
        tls_ ? tls_->async_write_some(buffer, std::move(done)) : socket_.async_write_some(buffer, std::move(done));
    }

    Socket socket_;
    std::optional<asio::ssl::stream<Socket&>> tls_;
    std::vector<char> outgoing_;
};

}  // namespace takt::web
