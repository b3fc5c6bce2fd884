#include <gtest/gtest.h>

#include <map>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/schneider/conditioning/dialects.hpp"

namespace takt::dtime_test {
namespace {

constexpr unsigned too_long = bits(Status::clipped, 8);

TEST(Dtime, GivesTheTrackingValueAtFirstAndThenEverySampleOnTime) {
    for (const auto& [time, scans] : {std::pair{0ms, 0}, {10ms, 1}, {25ms, 3}, {5000ms, 500}, {5001ms, 501}}) {
        Rig delay("DTIME", {{"T_DELAY", time}, {"TR_I", -7}});
        for (int scan = 0; scan < 1200; ++scan) {
            ASSERT_EQ(delay.set("IN", scan).run()["OUT"], scan < scans ? -7 : scan - scans);
            ASSERT_EQ(delay.status(), 0);
        }
    }
}

TEST(Dtime, StaysExactWhileDtAndTheDelayVary) {
    Rig delay("DTIME", {{"T_DELAY_MAX", 8s}});
    delay.run();
    std::map<Time, double> past{{Time::min(), 0}};
    RandomInputs random(1);
    for (Time now{}; now < 4min;) {
        const Time dt = 10ms + random.dt();
        const Time time = as_time(random.between(0, 8));
        const double in = past[now += dt] = random.between(-100, 100);
        ASSERT_EQ(delay.set({{"IN", in}, {"T_DELAY", time}}).run(dt)["OUT"],
                  std::prev(past.upper_bound(now - time))->second);
        ASSERT_EQ(delay.status(), 0);
    }
}

TEST(Dtime, TrackingFillsThePast) {
    Rig delay("DTIME", {{"T_DELAY", 1s}, {"IN", 3}});
    EXPECT_EQ(delay.run_for(2s).set({{"TR_S", true}, {"TR_I", 8}}).run()["OUT"], 8);
    EXPECT_EQ(delay.set({{"TR_S", false}, {"TR_I", 9}}).run_for(1s)["OUT"], 8);
    EXPECT_EQ(delay.run()["OUT"], 3);
}

TEST(Dtime, FlagsADelayBeyondItsBufferAndUsesTheOldestSample) {
    Rig delay("DTIME", {{"T_DELAY", 2s}});
    EXPECT_EQ(delay.set("T_DELAY", 3s).run().run().status(), too_long);
    for (int scan = 0; scan <= 1000; ++scan) {
        delay.set("IN", scan).run();
    }
    EXPECT_NEAR(delay["OUT"], 1000 - 200, 1);
    EXPECT_EQ(delay.status(), too_long);
    EXPECT_EQ(delay.set("T_DELAY", 2s).run().status(), 0);
}

TEST(Dtime, HoldsFrom100To262143Scans) {
    EXPECT_EQ(Rig("DTIME").set("T_DELAY", 100 * 10ms).run_for(2s).status(), 0);
    Rig longest("DTIME", {{"T_DELAY_MAX", Time::max()}, {"T_DELAY", 262'143 * 10ms}});
    EXPECT_EQ(longest.run().run().status(), 0);
    EXPECT_EQ(longest.set("T_DELAY", 262'144 * 10ms).run().status(), too_long);
}

TEST(Dtime, TakesANegativeDelayAsNoneAndReportsIt) {
    Rig delay("DTIME", {{"T_DELAY", Time::min()}, {"IN", 3}});
    EXPECT_EQ(delay.run()["OUT"], 3);
    EXPECT_EQ(delay.status(), bits(Status::clipped));
}

class ASampledDelay : public SiblingTest {};
INSTANTIATE_TEST_SUITE_P(Each, ASampledDelay,
                         testing::Values(Sibling{"QDTIME", conditioning_pins}, Sibling{"DELAY", clc_pins}),
                         testing::PrintToStringParamName());

TEST_P(ASampledDelay, DelaysBy100ScansOf100MsAndIsThenReady) {
    tune({{"T_DELAY", 10s}});
    for (int scan = 0; scan < 300; ++scan) {
        ASSERT_EQ(feed(5 + scan, 100ms), 5 + std::max(scan - 100, 0));
        ASSERT_EQ(block.is("READY"), scan >= 100);
    }
}

TEST_P(ASampledDelay, AnImposedOutputFillsTheBuffer) {
    tune({{"T_DELAY", 1s}});
    EXPECT_EQ(impose(8), 8);
    EXPECT_TRUE(block.is("READY"));
    EXPECT_EQ(block.set(pins.x, 3).run_for(1s)[pins.y], 8);
    EXPECT_EQ(feed(3), 3);
}

}  // namespace
}  // namespace takt::dtime_test
