/// 50 Modbus TCP devices of 100 registers at a 50 ms poll: all healthy, and then with 5 of them silent.

#include <arpa/inet.h>
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <spdlog/spdlog.h>
#include <sys/socket.h>
#include <unistd.h>

#include <list>

#include "io/field/field_io.hpp"
#include "io/modbus/server/server.hpp"
#include "tests/support/live_plc.hpp"
#include "tests/support/simulation.hpp"

namespace takt {
namespace {

constexpr int devices = 50;
constexpr int registers = 100;
constexpr Time duration = 5s;

/// A port that takes connections, and never answers.
class SilentPort {
public:
    SilentPort() {
        socklen_t size = sizeof address_;
        if (bind(socket_, reinterpret_cast<sockaddr*>(&address_), size) != 0 || listen(socket_, 100) != 0 ||
            getsockname(socket_, reinterpret_cast<sockaddr*>(&address_), &size) != 0) {
            throw std::system_error(errno, std::generic_category());
        }
    }
    SilentPort(const SilentPort&) = delete;
    SilentPort& operator=(const SilentPort&) = delete;
    ~SilentPort() { close(socket_); }

    std::uint16_t port() const { return ntohs(address_.sin_port); }

private:
    int socket_ = socket(AF_INET, SOCK_STREAM, 0);
    sockaddr_in address_{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
};

std::string loop_file(const std::vector<std::uint16_t>& ports) {
    std::string variables = "variables:\n";
    std::string racks = "devices:\n";
    for (std::size_t rack = 0; rack < ports.size(); ++rack) {
        racks += fmt::format(
            "  d{}:\n    driver: modbus_tcp\n    host: 127.0.0.1\n    port: {}\n    poll: 50ms\n    inputs:\n", rack,
            ports[rack]);
        for (int address = 0; address < registers; ++address) {
            variables += fmt::format("  V{}_{}: INT\n", rack, address);
            racks += fmt::format("      V{0}_{1}: {{input: {1}}}\n", rack, address);
        }
    }
    return "tasks: {MAST: {period: 10ms, watchdog: 10s}}\n" + variables + racks;
}

struct Figures {
    /// Of the slowest healthy device, in polls a second.
    double rate;
    Time exec_p99;
    Time exec_max;
    Ulint overruns;
};

Figures measure(int silent) {
    Simulation rack("variables: {X: INT}\nmodbus: {listen: '127.0.0.1:0', input: {0: X}}");
    Audit audit;
    std::list<modbus::Server> servers;
    std::list<SilentPort> silent_ports;
    std::vector<std::uint16_t> ports;
    for (int i = 0; i < devices; ++i) {
        if (i < devices - silent) {
            const auto responder =
                std::make_shared<modbus::Responder>(rack.project.modbus->map, rack.generation, audit);
            servers.emplace_back(rack.project.modbus->server, responder).start();
            ports.push_back(servers.back().endpoint().port);
        } else {
            ports.push_back(silent_ports.emplace_back().port());
        }
    }

    LivePlc live(loop_file(ports), Mode::plant);
    std::vector<PointAccess::Watched> polls(servers.size());
    std::ranges::generate(polls,
                          [&, device = 0]() mutable { return live.watch(fmt::format("sys.d{}.polls", device++)); });
    field::FieldIo field(live.project.devices, live.generation);
    field.start();
    live.start();
    std::this_thread::sleep_for(200ms);
    const std::vector<Value> before = live.points.read(polls);
    std::this_thread::sleep_for(duration);
    const std::vector<Value> after = live.points.read(polls);

    Ulint fewest = ~Ulint{0};
    for (std::size_t i = 0; i < polls.size(); ++i) {
        fewest = std::min(fewest, after[i].bits() - before[i].bits());
    }
    const TaskStatistics& task = live.plc->task(0).statistics();
    return {static_cast<double>(fewest) / to_seconds(duration), task.exec.percentile(0.99), task.exec.max(),
            task.overruns};
}

void devices_beside_silent_ones(benchmark::State& state) {
    spdlog::set_level(spdlog::level::off);
    while (state.KeepRunning()) {
        const Figures healthy = measure(0);
        const Figures faulty = measure(5);
        state.counters["polls_per_s"] = faulty.rate;
        state.counters["rate_ratio"] = faulty.rate / healthy.rate;
        state.counters["scan_p99_us"] = to_seconds(faulty.exec_p99) * 1e6;
        state.counters["scan_p99_ratio"] = to_seconds(faulty.exec_p99) / to_seconds(healthy.exec_p99);
        state.counters["scan_max_us"] = to_seconds(faulty.exec_max) * 1e6;
        state.counters["overruns"] = static_cast<double>(faulty.overruns);
    }
}

BENCHMARK(devices_beside_silent_ones)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace takt
