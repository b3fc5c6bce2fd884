#include <gmock/gmock.h>

#include "tests/support/changing_plc.hpp"

namespace takt::writable_test {
namespace {

TEST(Writable, LetsAnOperatorWriteWhatAProgramWritesToo) {
    ChangingPlc plc(R"(
variables: {HOURS: {type: DINT, writable: true}, LOCKED: DINT}
programs:
  p:
    blocks:
      hours: {type: ADD, IN1: HOURS, IN2: 1, OUT: HOURS}
      locked: {type: ADD, IN1: LOCKED, IN2: 1, OUT: LOCKED}
)");
    EXPECT_TRUE(point(plc.application(), "HOURS").writable());
    EXPECT_FALSE(point(plc.application(), "LOCKED").writable());
    EXPECT_EQ(plc.run(100ms).set("HOURS", 1000).run(100ms)["HOURS"], 1005);
}

TEST(Writable, DoesNotOpenTheInputOfADevice) {
    const ChangingPlc plc(R"(
variables: {PV: {type: INT, writable: true}}
devices: {rack: {driver: modbus_tcp, host: 127.0.0.1, inputs: {PV: {input: 0}}}}
)",
                          Mode::plant);
    EXPECT_FALSE(point(plc.application(), "PV").writable());
}

}  // namespace
}  // namespace takt::writable_test
