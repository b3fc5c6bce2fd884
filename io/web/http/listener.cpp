#include "io/web/http/listener.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "io/web/http/connection.hpp"
#include "io/web/http/tls.hpp"

namespace takt::web {

class Listener::Door {
public:
    Door(Settings settings, Handler& handler)
        : settings_(std::move(settings)),
          handler_(handler),
          tls_(settings_.tls ? std::optional(tls_context(*settings_.tls)) : std::nullopt) {}

private:
    friend Listener;

    /// It is small, so that a client that does not read shows soon.
    static constexpr int send_buffer = 64 * 1024;

    void accept() {
        is_accepting_ = true;
        acceptor_.async_accept([this](boost::system::error_code error, tcp::socket socket) {
            // Most likely the process is out of descriptors. To try again before the next tick would spin.
            is_accepting_ = !error;
            if (!error) {
                accept();
                admit(std::move(socket));
            }
        });
    }

    std::vector<std::shared_ptr<Connection>> connections() {
        std::erase_if(connections_, [](const auto& connection) { return connection.expired(); });
        std::vector<std::shared_ptr<Connection>> all;
        std::ranges::transform(connections_, std::back_inserter(all), [](const auto& weak) { return weak.lock(); });
        return all;
    }

    void admit(tcp::socket socket) {
        boost::system::error_code error;
        const asio::ip::address from = socket.remote_endpoint(error).address();
        if (error || socket.set_option(tcp::no_delay(true), error) ||
            socket.set_option(tcp::socket::send_buffer_size(send_buffer), error) || !make_room()) {
            return;
        }
        // So that a client that has gone without a word does not keep its place.
        const auto patience = static_cast<unsigned>(Connection::exchange_timeout / std::chrono::milliseconds(1));
        setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_USER_TIMEOUT, &patience, sizeof patience);
        connections_.push_back(
            Connection::open(std::move(socket), name_of_peer(from), tls_ ? &*tls_ : nullptr, handler_, crew_));
    }

    /// A connection that only waits for a request gives way, so that idle ones cannot keep operators out.
    bool make_room() {
        auto all = connections();
        // One that is closed still counts while a lane has work of its.
        std::erase_if(all, [](const auto& one) { return !one->is_open() && one->idle_since(); });
        if (all.size() < settings_.max_clients) {
            return true;
        }
        if (!std::exchange(was_full_, true)) {
            spdlog::warn("the panel has {} connections; a new one drops the idlest, or is refused", all.size());
        }
        const auto idlest =
            std::ranges::min(all, {}, [](const auto& one) { return one->idle_since().value_or(Time::max()); });
        if (idlest->idle_since()) {
            idlest->close();
        }
        return idlest->idle_since().has_value();
    }

    void tick() {
        const auto all = connections();
        std::ranges::for_each(all, &Connection::tick);
        is_watched_ = std::ranges::any_of(all, &Connection::is_live);
        if (!is_accepting_) {
            accept();
        }
    }

    Settings settings_;
    Handler& handler_;
    std::optional<asio::ssl::context> tls_;
    Crew crew_;
    tcp::acceptor acceptor_ = listen_on(crew_.io.context, settings_.listen, "the panel", "web");
    std::vector<std::weak_ptr<Connection>> connections_;
    std::atomic<bool> is_watched_ = false;
    bool is_accepting_ = false;
    bool was_full_ = false;
};

Listener::Listener(Settings settings, Handler& handler) : door_(std::make_unique<Door>(std::move(settings), handler)) {}

Listener::~Listener() { stop(); }

const Settings& Listener::settings() const { return door_->settings_; }

void Listener::start() {
    door_->accept();
    door_->crew_.start();
}

void Listener::stop() { door_->crew_.stop(); }

void Listener::tick() {
    door_->crew_.io.post([this] { door_->tick(); });
}

bool Listener::is_watched() const { return door_->is_watched_; }

}  // namespace takt::web
