/// The scan latency of the 400-loop plant with 20 open panels, beside that with no web server, in alternating spells.

#include <arpa/inet.h>
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <list>
#include <thread>

#include "config/text/literals.hpp"
#include "io/web/server.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/loading.hpp"

namespace takt {
namespace {

constexpr std::size_t panels = 20;
constexpr Time spell = 5s;

/// A WebSocket client that takes the whole overview, and the points of one loop's faceplate and diagram.
class OpenPanel {
public:
    OpenPanel(std::uint16_t port, const std::vector<std::string>& points) {
        const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
        require(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
        send_all(
            "GET /api/live HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n");
        require(recv(socket_, buffer_.data(), buffer_.size(), 0) > 0 &&
                std::string_view(buffer_.data(), buffer_.size()).starts_with("HTTP/1.1 101"));
        const std::string text =
            fmt::format(R"({{"status": true, "loops": true, "points": ["{}"]}})", fmt::join(points, R"(", ")"));
        // One text frame, with a 16-bit length and a mask of zeros.
        send_all(std::string{'\x81', '\xFE', static_cast<char>(text.size() >> 8U), static_cast<char>(text.size()), 0, 0,
                             0, 0} +
                 text);
    }
    OpenPanel(const OpenPanel&) = delete;
    OpenPanel& operator=(const OpenPanel&) = delete;
    ~OpenPanel() { close(socket_); }

    /// The bytes that have come.
    double read() {
        double bytes = 0;
        for (ssize_t size = 0; (size = recv(socket_, buffer_.data(), buffer_.size(), MSG_DONTWAIT)) >= 0;) {
            require(size > 0);
            bytes += static_cast<double>(size);
        }
        return bytes;
    }

private:
    static void require(bool is_well) {
        if (!is_well) {
            throw std::runtime_error("a panel has lost its connection");
        }
    }

    void send_all(const std::string& text) const {
        require(send(socket_, text.data(), text.size(), MSG_NOSIGNAL) == std::ssize(text));
    }

    int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    std::array<char, 16'384> buffer_{};
};

std::vector<std::string> points_of(const web::Plant& plant, const web::Plant::Loop& loop) {
    const Symbols& symbols = plant.symbols();
    std::vector<std::string> names;
    for (const std::uint32_t block : symbols.scopes[symbols.blocks[loop.block].scope].blocks) {
        for (const Field& pin : symbols.blocks[block].type->pins()) {
            const std::string name = symbols.name(symbols.blocks[block]) + "." + pin.name;
            if (!pin.is_structure()) {
                names.push_back(name);
            }
            std::ranges::for_each(pin.members, [&](const Field& member) { names.push_back(name + "." + member.name); });
        }
    }
    return names;
}

using FiguresByName = std::map<std::string, std::vector<double>>;

void run_spell(const Application& application, bool with_panels, FiguresByName& figures) {
    Station station(application);
    Audit audit;
    std::optional<web::Server> server;
    std::list<OpenPanel> open;
    station.run();
    if (with_panels) {
        server.emplace(web::Settings{.listen = {"127.0.0.1", 0}},
                       web::Site::Parts{station, audit, {}, {}, parse_literal});
        server->start();
        const auto port = static_cast<std::uint16_t>(std::stoi(server->url().substr(server->url().rfind(':') + 1)));
        const auto plant = server->site().sampler().recent()->plant;
        for (std::size_t index = 0; index < panels; ++index) {
            open.emplace_back(port, points_of(*plant, plant->loops()[index * plant->loops().size() / panels]));
        }
    }
    double bytes = 0;
    const std::clock_t cpu = std::clock();
    for (const Time end = monotonic_now() + spell; monotonic_now() < end; std::this_thread::sleep_for(20ms)) {
        std::ranges::for_each(open, [&](OpenPanel& panel) { bytes += panel.read(); });
    }
    const TaskStatistics& statistics = station.vitals().statistics.front();
    figures["p50"].push_back(to_seconds(statistics.latency.percentile(0.5)) * 1e6);
    figures["p99"].push_back(to_seconds(statistics.latency.percentile(0.99)) * 1e6);
    figures["exec_p50"].push_back(to_seconds(statistics.exec.percentile(0.5)) * 1e6);
    figures["overruns"].push_back(static_cast<double>(statistics.overruns));
    figures["cpu"].push_back(static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC / to_seconds(spell));
    figures["kB_per_s"].push_back(bytes / 1000 / to_seconds(spell) / panels);
    figures["real_time"].push_back(station.scheduler().refusals().priority ? 0 : 1);
}

void latency_with_20_panels(benchmark::State& state) {
    const Application plant = load(example("plant400.yaml")).application;
    FiguresByName alone;
    FiguresByName watched;
    while (state.KeepRunning()) {
        run_spell(plant, false, alone);
        run_spell(plant, true, watched);
    }
    for (const std::string name : {"p50", "p99", "exec_p50"}) {
        state.counters[name + "_alone_us"] = median(alone[name]);
        state.counters[name + "_ratio"] = median(watched[name]) / median(alone[name]);
    }
    state.counters["most_overruns_alone"] = std::ranges::max(alone["overruns"]);
    state.counters["most_overruns_watched"] = std::ranges::max(watched["overruns"]);
    state.counters["added_share_of_a_core"] = median(watched["cpu"]) - median(alone["cpu"]);
    state.counters["kB_per_s_per_panel"] = median(watched["kB_per_s"]);
    state.counters["has_real_time_priority"] = median(alone["real_time"]);
}

BENCHMARK(latency_with_20_panels)->Iterations(7)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace takt
