#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <future>

#include "io/operator/control/client.hpp"
#include "io/operator/control/server.hpp"
#include "tests/support/scratch_folder.hpp"

namespace takt::control::control_server_test {
namespace {

using namespace std::chrono_literals;

TEST(ControlServer, ASlowRequestHoldsUpNoOther) {
    const ScratchFolder folder;
    std::promise<void> begun;
    std::promise<void> may_end;
    const Server server(folder.path, [&](const std::string& request, const std::string& /*source*/) {
        if (request == "slow") {
            begun.set_value();
            may_end.get_future().wait_for(60s);
        }
        return request;
    });
    auto slow = std::async(std::launch::async, [&] { return exchange(folder.path, "slow", 60s); });
    begun.get_future().wait();
    EXPECT_EQ(exchange(folder.path, "quick", 30s), "quick\n");
    may_end.set_value();
    EXPECT_EQ(slow.get(), "slow\n");
}

TEST(ControlServer, AFileThatIsNoSocketIsLeftAlone) {
    const ScratchFolder folder;
    std::ofstream(folder.path / "control.sock") << "notes";
    {
        const Server server(folder.path, nullptr);
        EXPECT_THAT([&] { exchange(folder.path, "", 30s); },
                    testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("no runtime is running")));
    }
    EXPECT_EQ(file_size(folder.path / "control.sock"), 5U);
}

}  // namespace
}  // namespace takt::control::control_server_test
