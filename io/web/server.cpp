#include "io/web/server.hpp"

#include <boost/asio/io_context.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <utility>

#include "io/web/api/subscription.hpp"
#include "io/web/http/channel.hpp"

namespace takt::web {
namespace {

namespace beast = boost::beast;
namespace http = beast::http;
using asio::ip::tcp;
using Error = boost::system::error_code;
using namespace std::chrono_literals;

constexpr std::uint32_t longest_header = 16 * 1024;
constexpr std::size_t longest_body = std::size_t{64} * 1024;
constexpr std::size_t longest_subscription = std::size_t{256} * 1024;
/// For the whole of a request to come in, and for the whole of an answer to go out.
constexpr Time exchange_timeout = 30s;
/// For one round of live messages to go out. The small send buffer makes a client that does not read show soon.
constexpr Time live_timeout = 5s;
constexpr int send_buffer = 64 * 1024;

/// A thread that runs what is posted to it. It never pre-empts another when it wakes, which matters to tasks that have
/// no real-time priority.
class Worker {
public:
    Worker() = default;
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() { stop(); }

    void start(const std::string& name) {
        thread_ = std::thread([this] { run(); });
        set_name(thread_, name);
    }

    void stop() {
        context.stop();
        if (thread_.joinable()) {
            thread_.join();
        }
    }

    void post(std::function<void()> job) { asio::post(context, std::move(job)); }

    asio::io_context context{1};

private:
    void run() {
        const sched_param none{};
        pthread_setschedparam(pthread_self(), SCHED_BATCH, &none);
        const auto keep_running = asio::make_work_guard(context);
        while (!context.stopped()) {
            try {
                context.run();
            } catch (const std::exception& error) {
                spdlog::error("the panel has dropped a connection: {}", error.what());
            }
        }
    }

    std::thread thread_;
};

/// The threads. Only `io` touches a socket, and it never waits for anything else.
struct Crew {
    Worker io;
    std::array<Worker, 3> lanes;

    Worker& operator[](Site::Lane lane) { return lanes[static_cast<std::size_t>(lane)]; }
};

/// One client: requests and answers in turn, and then perhaps live values. What it waits for keeps it alive.
class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(tcp::socket socket, std::string peer, asio::ssl::context* tls, Site& site, Crew& crew)
        : stream_(std::move(socket), tls), peer_(std::move(peer)), site_(site), crew_(crew) {}

    void start() {
        await_request();
        if (auto& tls = channel().tls()) {
            tls->async_handshake(asio::ssl::stream_base::server, then(&Connection::read_request));
        } else {
            read_request();
        }
    }

    /// There is a new frame.
    void tick() {
        if (monotonic_now() > deadline_) {
            close();
        } else if (is_live_ && !is_sending_) {
            is_sending_ = true;
            work(
                Site::Lane::reading,
                [this, asked = std::exchange(asked_, {})] {
                    std::ranges::move(subscription_->next(asked), std::back_inserter(outbox_));
                },
                &Connection::begin_round);
        }
    }

    void close() { channel().close(); }
    bool is_open() { return channel().socket().is_open(); }
    bool is_live() const { return is_live_; }
    /// Since when it has waited for a request.
    std::optional<Time> idle_since() const { return idle_since_; }

private:
    using Step = void (Connection::*)();

    /// Goes on with a step unless there was an error.
    struct Then {
        std::shared_ptr<Connection> connection;
        Step step;

        void operator()(Error error, std::size_t /*size*/ = 0) const {
            error ? connection->close() : (*connection.*step)();
        }
    };

    Then then(Step step) { return {shared_from_this(), step}; }

    /// Runs a job on a lane, and then a step here. The connection is never let go of on the lane.
    void work(Site::Lane lane, std::function<void()> job, Step step) {
        crew_[lane].post([job = std::move(job), next = then(step), &io = crew_.io]() mutable {
            Error error;
            try {
                job();
            } catch (const std::exception& failure) {
                spdlog::error("the panel has dropped a connection: {}", failure.what());
                error = asio::error::fault;
            }
            io.post([next = std::move(next), error] { next(error); });
        });
    }

    Channel& channel() { return stream_.next_layer(); }

    void await_request() {
        idle_since_ = monotonic_now();
        deadline_ = *idle_since_ + exchange_timeout;
    }

    void read_request() {
        await_request();
        parser_.emplace();
        parser_->header_limit(longest_header);
        parser_->body_limit(longest_body);
        http::async_read(channel(), buffer_, *parser_,
                         [self = shared_from_this()](Error error, std::size_t /*size*/) { self->on_request(error); });
    }

    void on_request(Error error) {
        idle_since_.reset();
        keeps_alive_ = !error && parser_->get().keep_alive();
        if (!error) {
            deadline_ = Time::max();
            const Request request = plain_request();
            work(Site::lane_of(request), [this, request] { decide(request); }, &Connection::respond);
        } else if (error == http::error::body_limit || error == http::error::header_limit) {
            answer_ = Site::refusal({error == http::error::body_limit ? 413U : 431U, "the request is too large"});
            respond();
        } else if (error != http::error::end_of_stream && parser_->got_some()) {
            answer_ = Site::refusal({400, "this is not an HTTP request"});
            respond();
        }
    }

    Request plain_request() const {
        const auto& message = parser_->get();
        const auto header = [&](http::field field) { return std::string(message[field]); };
        return {.method = std::string(message.method_string()),
                .target = std::string(message.target()),
                .body = message.body(),
                .peer = peer_,
                .host = header(http::field::host),
                .origin = header(http::field::origin),
                .cookie = header(http::field::cookie),
                .authorization = header(http::field::authorization),
                .content_type = header(http::field::content_type),
                .accept_encoding = header(http::field::accept_encoding)};
    }

    /// On a lane.
    void decide(const Request& request) {
        if (request.path() != "/api/live" || !beast::websocket::is_upgrade(parser_->get())) {
            answer_ = site_.answer(request);
            return;
        }
        try {
            subscription_.emplace(site_, request);
        } catch (const Failure& failure) {
            answer_ = Site::refusal(failure);
        }
    }

    void respond() {
        deadline_ = monotonic_now() + exchange_timeout;
        if (subscription_) {
            stream_.read_message_max(longest_subscription);
            stream_.auto_fragment(false);
            stream_.async_accept(parser_->get(), then(&Connection::go_live));
            return;
        }
        response_ = {};
        response_.result(answer_.status);
        response_.keep_alive(keeps_alive_);
        response_.set(http::field::content_type, answer_.content_type);
        for (const auto& [name, value] : answer_.headers) {
            response_.set(name, value);
        }
        response_.body() = std::move(answer_.body);
        response_.prepare_payload();
        if (parser_->is_header_done() && parser_->get().method() == http::verb::head) {
            response_.body().clear();
        }
        http::async_write(channel(), response_, then(&Connection::end_exchange));
    }

    void end_exchange() {
        response_.body() = std::string();
        response_.body().shrink_to_fit();
        if (keeps_alive_) {
            read_request();
            return;
        }
        Error ignored;
        std::ignore = channel().socket().shutdown(tcp::socket::shutdown_send, ignored);
        deadline_ = monotonic_now() + 1s;
        drain();
    }

    /// To close with unread input would reset the connection, and could take the answer with it.
    void drain() {
        buffer_.clear();
        channel().socket().async_read_some(buffer_.prepare(4096), then(&Connection::drain));
    }

    void go_live() {
        is_live_ = true;
        parser_.reset();
        buffer_.clear();
        deadline_ = Time::max();
        stream_.async_read(buffer_, then(&Connection::on_message));
        tick();
    }

    /// Only the last message before a round counts, so a flood of them costs little.
    void on_message() {
        asked_.emplace(static_cast<const char*>(buffer_.cdata().data()), buffer_.size());
        buffer_.clear();
        stream_.async_read(buffer_, then(&Connection::on_message));
    }

    void begin_round() {
        deadline_ = monotonic_now() + live_timeout;
        send_next();
    }

    void send_next() {
        if (!outbox_.empty()) {
            stream_.async_write(asio::buffer(outbox_.front()), then(&Connection::on_sent));
        } else if (subscription_->has_ended()) {
            close();
        } else {
            deadline_ = Time::max();
            is_sending_ = false;
        }
    }

    void on_sent() {
        outbox_.pop_front();
        send_next();
    }

    beast::websocket::stream<Channel, false> stream_;
    std::string peer_;
    Site& site_;
    Crew& crew_;
    beast::flat_buffer buffer_;
    Time deadline_ = Time::max();
    std::optional<Time> idle_since_;

    std::optional<http::request_parser<http::string_body>> parser_;
    Response answer_;
    http::response<http::string_body> response_;
    bool keeps_alive_ = false;

    std::optional<Subscription> subscription_;
    std::optional<std::string> asked_;
    std::deque<std::string> outbox_;
    bool is_live_ = false;
    bool is_sending_ = false;
};

asio::ssl::context tls_context(const Settings::Tls& files) {
    asio::ssl::context context(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
    SSL_CTX_set_options(context.native_handle(), SSL_OP_NO_RENEGOTIATION);
    // Else OpenSSL would ask at the terminal for the passphrase of a key.
    SSL_CTX_set_default_passwd_cb(context.native_handle(), [](char*, int, int, void*) { return 0; });
    const auto check = [](const Error& error, std::string_view what, const std::string& path) {
        if (error) {
            const std::string why =
                access(path.c_str(), R_OK) == 0 ? error.message() : std::generic_category().message(errno);
            throw std::runtime_error(fmt::format("the panel cannot use the {} {}: {}", what, path, why));
        }
    };
    Error error;
    check(context.use_certificate_chain_file(files.certificate, error), "certificate", files.certificate);
    check(context.use_private_key_file(files.key, asio::ssl::context::pem, error), "key", files.key);
    if (SSL_CTX_check_private_key(context.native_handle()) != 1) {
        throw std::runtime_error(fmt::format("the key {} is not that of {}", files.key, files.certificate));
    }
    return context;
}

/// An IPv4 client has the same name whether the server listens on IPv4 or on IPv6.
std::string name_of_peer(const asio::ip::address& address) {
    const std::string text = address.to_string();
    return address.is_v6() && address.to_v6().is_v4_mapped() ? text.substr(text.rfind(':') + 1) : text;
}

}  // namespace

class Server::Listener {
public:
    Listener(Settings settings, const Site::Parts& parts) : settings_(std::move(settings)) {
        if (settings_.tls) {
            tls_.emplace(tls_context(*settings_.tls));
        }
        Endpoint& endpoint = settings_.listen;
        try {
            acceptor_ = tcp::acceptor(crew_.io.context, {asio::ip::make_address(endpoint.host), endpoint.port});
        } catch (const boost::system::system_error& error) {
            const bool taken = error.code() == asio::error::address_in_use;
            throw std::runtime_error(
                fmt::format("the panel cannot listen on {}: {}{}", endpoint.text(), error.code().message(),
                            taken ? "; stop the program that has the port, or change web: listen" : ""));
        }
        endpoint.port = acceptor_.local_endpoint().port();
        site.emplace(settings_, parts);
    }

    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    ~Listener() {
        crew_.io.stop();
        std::ranges::for_each(crew_.lanes, &Worker::stop);
        site.reset();
    }

    void start() {
        accept();
        crew_.io.start("web");
        crew_[Site::Lane::reading].start("web-reading");
        crew_[Site::Lane::writing].start("web-writing");
        crew_[Site::Lane::hashing].start("web-hashing");
        site->sampler().start([this] { return is_watched_.load(); }, [this] { crew_.io.post([this] { tick(); }); });
    }

    std::string url() const { return fmt::format("{}://{}/", tls_ ? "https" : "http", settings_.listen.text()); }

    std::optional<Site> site;

private:
    void accept() {
        is_accepting_ = true;
        acceptor_.async_accept([this](Error error, tcp::socket socket) {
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
        Error error;
        const asio::ip::address from = socket.remote_endpoint(error).address();
        if (error || socket.set_option(tcp::no_delay(true), error) ||
            socket.set_option(tcp::socket::send_buffer_size(send_buffer), error) || !make_room()) {
            return;
        }
        // So that a client that has gone without a word does not keep its place.
        const auto patience = static_cast<unsigned>(exchange_timeout / 1ms);
        setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_USER_TIMEOUT, &patience, sizeof patience);
        const auto connection =
            std::make_shared<Connection>(std::move(socket), name_of_peer(from), tls_ ? &*tls_ : nullptr, *site, crew_);
        connections_.push_back(connection);
        connection->start();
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
    std::optional<asio::ssl::context> tls_;
    Crew crew_;
    tcp::acceptor acceptor_{crew_.io.context};
    std::vector<std::weak_ptr<Connection>> connections_;
    std::atomic<bool> is_watched_ = false;
    bool is_accepting_ = false;
    bool was_full_ = false;
};

Server::Server(const Settings& settings, const Site::Parts& parts)
    : listener_(std::make_unique<Listener>(settings, parts)) {}

Server::~Server() = default;

void Server::start() { listener_->start(); }

std::string Server::url() const { return listener_->url(); }

Site& Server::site() { return *listener_->site; }

}  // namespace takt::web
