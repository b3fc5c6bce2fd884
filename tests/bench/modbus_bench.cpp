/// Reads of 125 registers from a running Takt, beside a plain libmodbus server.

#include <arpa/inet.h>
#include <benchmark/benchmark.h>
#include <modbus.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <sys/select.h>
#include <unistd.h>

#include <future>

#include "runtime/clock/realtime.hpp"
#include "tests/bench/loops.hpp"
#include "tests/bench/programs.hpp"
#include "tests/bench/timing.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

/// One thread, select(), and registers that nothing updates or guards. It prints its port.
void serve_by_libmodbus() {
    modbus_t* const context = modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t* const mapping = modbus_mapping_new(0, 0, 0, Reader::registers);
    const int listener = modbus_tcp_listen(context, SOMAXCONN);
    // Its connections inherit this.
    const int on = 1;
    setsockopt(listener, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    sockaddr_in address{};
    socklen_t size = sizeof address;
    getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size);
    fmt::print(stderr, "port {}\n", ntohs(address.sin_port));

    fd_set open;
    FD_ZERO(&open);
    FD_SET(listener, &open);
    int highest = listener;
    std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
    for (fd_set ready = open; select(highest + 1, &ready, nullptr, nullptr, nullptr) > 0; ready = open) {
        for (int socket = 0; socket <= highest; ++socket) {
            if (!FD_ISSET(socket, &ready)) {
                continue;
            }
            modbus_set_socket(context, socket);
            if (socket == listener) {
                const int client = accept(listener, nullptr, nullptr);
                FD_SET(client, &open);
                highest = std::max(highest, client);
            } else if (const int length = modbus_receive(context, request.data()); length > 0) {
                modbus_reply(context, request.data(), length, mapping);
            } else {
                close(socket);
                FD_CLR(socket, &open);
            }
        }
    }
}

/// Each client has a thread, and asks again as soon as it has its reply.
class Clients {
public:
    Clients(std::uint16_t port, std::int64_t count) : port_(port), count_(count) {}

    void take_a_turn() {
        const Time start = monotonic_now();
        std::vector<std::future<std::vector<double>>> clients(count_);
        std::ranges::generate(clients,
                              [&] { return std::async(std::launch::async, read_until, port_, start + 100ms); });
        for (auto& client : clients) {
            std::ranges::copy(client.get(), std::back_inserter(microseconds_));
        }
        spent_ += monotonic_now() - start;
    }

    double rate() const { return static_cast<double>(microseconds_.size()) / to_seconds(spent_); }
    double p99() const { return percentile(microseconds_, 0.99); }

private:
    static std::vector<double> read_until(std::uint16_t port, Time end) {
        const Reader reader(port);
        std::vector<double> microseconds;
        for (Time asked = monotonic_now(); asked < end;) {
            reader.read();
            const Time answered = monotonic_now();
            microseconds.push_back(to_seconds(answered - std::exchange(asked, answered)) * 1e6);
        }
        return microseconds;
    }

    std::uint16_t port_;
    std::int64_t count_;
    /// From each request to its reply.
    std::vector<double> microseconds_;
    Time spent_{};
};

/// Keeps this thread, and the threads and processes that it starts, on one processor.
class OneProcessor {
public:
    OneProcessor() {
        sched_getaffinity(0, sizeof before_, &before_);
        cpu_set_t one{};
        CPU_SET(sched_getcpu(), &one);
        sched_setaffinity(0, sizeof one, &one);
    }
    OneProcessor(const OneProcessor&) = delete;
    OneProcessor& operator=(const OneProcessor&) = delete;
    ~OneProcessor() { sched_setaffinity(0, sizeof before_, &before_); }

private:
    cpu_set_t before_{};
};

void modbus_beside_libmodbus(benchmark::State& state, bool on_one_cpu) try {
    const auto confinement = on_one_cpu ? std::make_unique<OneProcessor>() : nullptr;
    const Process peer(serve_by_libmodbus);
    const TaktRun run(benchmark_loops(100) + modbus_section());
    Clients takt(run.modbus_port(), state.range(0));
    Clients plain(static_cast<std::uint16_t>(std::stoi(peer.wait_for("port "))), state.range(0));
    while (state.KeepRunning()) {
        takt.take_a_turn();
        plain.take_a_turn();
    }
    state.counters["reads_per_s"] = takt.rate();
    state.counters["reads_per_s_of_libmodbus"] = plain.rate();
    state.counters["reads_times_libmodbus"] = takt.rate() / plain.rate();
    state.counters["p99_us"] = takt.p99();
    state.counters["p99_us_of_libmodbus"] = plain.p99();
    state.counters["p99_times_libmodbus"] = takt.p99() / plain.p99();
} catch (const std::exception& error) {
    state.SkipWithError(error.what());
}

BENCHMARK_CAPTURE(modbus_beside_libmodbus, any_cpu, false)->ArgName("clients")->Arg(1)->Arg(8)->Iterations(50);
BENCHMARK_CAPTURE(modbus_beside_libmodbus, one_cpu, true)->ArgName("clients")->Arg(1)->Arg(8)->Iterations(50);

}  // namespace
}  // namespace takt
