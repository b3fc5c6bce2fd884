#include "io/modbus/server/server.hpp"

#include <arpa/inet.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/support/live_plc.hpp"

// These tests need a block that hangs, or a hand in an online change. The server's others drive the program itself, in
// tests/tools.

namespace takt::modbus::server_test {
namespace {

class Connection {
public:
    explicit Connection(const Server& server) {
        const sockaddr_in address{
            .sin_family = AF_INET, .sin_port = htons(server.endpoint().port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
        const timeval patience{.tv_sec = 10};
        setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        EXPECT_EQ(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
    }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { close(socket_); }

    void send(const Bytes& pdu) const {
        Bytes frame{0, 1, 0, 0, 0, static_cast<std::uint8_t>(pdu.size() + 1), 1};
        std::ranges::copy(pdu, std::back_inserter(frame));
        ::send(socket_, frame.data(), frame.size(), MSG_NOSIGNAL);
    }

    /// The PDU of the next reply, which is empty if the server has closed the connection.
    Bytes receive() const {
        Bytes reply(260);
        const ssize_t size = recv(socket_, reply.data(), reply.size(), 0);
        EXPECT_FALSE(size < 0 && errno == EAGAIN) << "the server neither answered nor closed";
        return size > 7 ? Bytes(reply.begin() + 7, reply.begin() + size) : Bytes{};
    }

    Bytes ask(const Bytes& pdu) const {
        send(pdu);
        return receive();
    }

private:
    int socket_ = socket(AF_INET, SOCK_STREAM, 0);
};

TEST(Server, AnswersWhileATaskIsStuckAndShowsHalt) {
    // All threads share one CPU, as on the smallest controllers.
    cpu_set_t before;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_getaffinity(0, sizeof before, &before);
    sched_setaffinity(0, sizeof one, &one);

    LivePlc live(R"(
tasks: {MAST: {watchdog: 1s}}
variables: {HANG: BOOL, N: INT}
programs: {p: {blocks: {stuck: {type: SPIN, IN: HANG}}}}
modbus: {listen: "127.0.0.1:0", coils: {0: HANG}, holding: {0: N}})");
    Audit audit;
    Server server(live.project.modbus->server,
                  std::make_shared<Responder>(live.project.modbus->map, live.generation, audit));
    live.start();
    server.start();
    const Connection client(server);
    const Bytes read_state{4, 0xEA, 0x60, 0, 1};
    EXPECT_EQ(client.ask(read_state), (Bytes{4, 2, 0, 1}));

    EXPECT_EQ(client.ask({5, 0, 0, 0xFF, 0}), (Bytes{5, 0, 0, 0xFF, 0}));
    EXPECT_TRUE(eventually([&] { return client.ask(read_state) == Bytes{4, 2, 0, 2}; }));
    EXPECT_EQ(client.ask({6, 0, 0, 0, 7}), (Bytes{6, 0, 0, 0, 7}));
    EXPECT_EQ(client.ask({3, 0, 0, 0, 1}), (Bytes{3, 2, 0, 7}));
    EXPECT_TRUE(LivePlc::is_spinning());

    LivePlc::release();
    sched_setaffinity(0, sizeof before, &before);
}

/// Its task scans once and then not for an hour, so that a write stays in flight.
class ServerChange : public testing::Test {
protected:
    ServerChange() {
        station.run();
        server.start();
        eventually([&] { return station.vitals().statistics[0].scans > 0; });
    }

    static Project file(const std::string& keys) {
        return load(
            "tasks: {MAST: {period: 1h}}\nvariables: {A: {type: INT, init: 1}, B: {type: INT, init: 2}}\n"
            "programs: {p: {blocks: {copy: {type: MOVE, IN: A}}}}\n"
            "modbus: {listen: '127.0.0.1:0', " +
            keys + "}");
    }

    bool change(const std::string& keys, const std::function<bool()>& may_swap = [] { return true; }) {
        const Project changed = file(keys);
        const auto next = station.prepare(changed.application);
        const Handover handover(station.current()->application(), next->application(),
                                station.current()->points.picture());
        return server.change(changed.modbus->server, std::make_shared<Responder>(changed.modbus->map, next, audit),
                             [&] { return may_swap() && station.swap(next, handover).has_value(); });
    }

    const Bytes read{3, 0, 0, 0, 1};
    const Bytes write{6, 0, 0, 0, 9};
    Project project = file("holding: {0: A}");
    Station station{project.application};
    Audit audit;
    Server server{project.modbus->server, std::make_shared<Responder>(project.modbus->map, station.current(), audit)};
    Connection client{server};
};

TEST_F(ServerChange, AnOpenConnectionGetsTheNewMapAndWritersAndPinsNoOldGeneration) {
    const std::weak_ptr old = station.current();
    EXPECT_EQ(client.ask(read), (Bytes{3, 2, 0, 1}));
    ASSERT_TRUE(change("writers: [], holding: {0: B}"));
    EXPECT_TRUE(old.expired());
    EXPECT_EQ(client.ask(read), (Bytes{3, 2, 0, 2}));
    EXPECT_EQ(client.ask(write), (Bytes{0x86, 1}));
}

TEST_F(ServerChange, NothingChangesIfTheSwapFails) {
    EXPECT_FALSE(change("writers: [], holding: {0: B}", [] { return false; }));
    EXPECT_EQ(client.ask(read), (Bytes{3, 2, 0, 1}));
    EXPECT_EQ(client.ask(write), write);
}

TEST_F(ServerChange, AWriteInFlightIsAnsweredAndCarriedOver) {
    client.send(write);
    ASSERT_TRUE(eventually([&] { return !station.current()->points.take_written().empty(); }));
    ASSERT_TRUE(change("holding: {0: B, 1: A}"));
    EXPECT_EQ(client.receive(), write);
    EXPECT_EQ(client.ask({3, 0, 0, 0, 2}), (Bytes{3, 4, 0, 2, 0, 9}));
}

TEST_F(ServerChange, ARequestDuringTheSwapWaitsForTheNewMap) {
    ASSERT_TRUE(change("holding: {0: B}", [&] {
        client.send(read);
        std::this_thread::sleep_for(50ms);
        return true;
    }));
    EXPECT_EQ(client.receive(), (Bytes{3, 2, 0, 2}));
}

TEST_F(ServerChange, LowerLimitsApplyToOpenConnections) {
    const Connection busier(server);
    EXPECT_FALSE(client.ask(read).empty());
    EXPECT_FALSE(busier.ask(read).empty());
    ASSERT_TRUE(change("max_clients: 1, holding: {0: A}"));
    EXPECT_TRUE(client.receive().empty());
    EXPECT_FALSE(busier.ask(read).empty());
    ASSERT_TRUE(change("idle_timeout: 100ms, holding: {0: A}"));
    EXPECT_TRUE(busier.receive().empty());
}

}  // namespace
}  // namespace takt::modbus::server_test
