#include <gtest/gtest.h>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::deadtime_test {
namespace {

TEST(Deadtime, StartsFullOfTheFirstInputAndDelaysExactlyUpTo128Scans) {
    for (const int scans : {1, 7, 100, 128}) {
        Rig delay("DEADTIME", {{"T_DELAY", scans * 10ms}});
        for (int scan = 0; scan < 1000; ++scan) {
            ASSERT_EQ(delay.set("X", 5 + scan).run()["Y"], 5 + std::max(scan - scans, 0)) << scans;
            ASSERT_EQ(delay.is("READY"), scan >= scans);
        }
    }
}

TEST(Deadtime, DelaysARampToWithinOneSampleOrOneUnevenScan) {
    for (const Time time : {1s, 20s, 300s}) {
        Rig delay("DEADTIME", {{"T_DELAY", time}});
        delay.run();
        RandomInputs random(1);
        for (Time now{}; now < 20min;) {
            const Time dt = random.dt();
            now += dt;
            ASSERT_NEAR(delay.set("X", to_seconds(now)).run(dt)["Y"], std::max(to_seconds(now - time), 0.0),
                        std::max(to_seconds(time) / 128, 0.2));
        }
    }
}

TEST(Deadtime, KeepsADelayLongerThan32BitsOfMilliseconds) {
    Rig delay("DEADTIME", {{"T_DELAY", 1280h}});
    for (int scan = 0; scan < 300; ++scan) {
        ASSERT_EQ(delay.set("X", scan).run(10h)["Y"], std::max(scan - 128, 0));
    }
}

TEST(Deadtime, ManualOutranksHaltAndFillsTheBuffer) {
    Rig delay("DEADTIME", {{"T_DELAY", 1s}, {"X", 3}, {"YMAN", 8}, {"MODE.man", true}, {"MODE.halt", true}});
    EXPECT_EQ(delay.run()["Y"], 8);
    EXPECT_TRUE(delay.is("READY"));
    EXPECT_EQ(delay.set({{"MODE.man", false}, {"MODE.halt", false}}).run_for(1s)["Y"], 8);
    EXPECT_EQ(delay.run()["Y"], 3);
}

TEST(Deadtime, HaltHoldsYAndGoesOnRecording) {
    Rig delay("DEADTIME", {{"T_DELAY", 1s}, {"X", 3}});
    EXPECT_EQ(delay.run().set({{"MODE.halt", true}, {"X", 4}}).run_for(2s)["Y"], 3);
    EXPECT_EQ(delay.set({{"MODE.halt", false}, {"X", 5}}).run()["Y"], 4);
}

TEST(Deadtime, ANewDelayClearsReadyUntilItHasPassedAndYDoesNotJump) {
    for (const Time time : {1280ms, 128'000ms}) {
        Rig delay("DEADTIME", {{"T_DELAY", 64s}, {"X", 3}});
        ASSERT_TRUE(delay.run().run_for(64'400ms).is("READY"));
        EXPECT_EQ(delay.set({{"T_DELAY", time}, {"X", 4}}).run_for(time * 98 / 100)["Y"], 3);
        EXPECT_FALSE(delay.is("READY"));
        EXPECT_EQ(delay.run_for(time * 4 / 100)["Y"], 4);
        EXPECT_TRUE(delay.is("READY"));
    }
}

TEST(Deadtime, GoesOnDelayingWhileTheDelayChangesAtEveryScan) {
    Rig delay("DEADTIME");
    for (int scan = 0; scan <= 3000; ++scan) {
        delay.set({{"X", scan * 0.01}, {"T_DELAY", 10s + scan % 2 * 1ms}}).run();
    }
    EXPECT_NEAR(delay["Y"], 30 - 10, 10.0 / 128);
}

TEST(Deadtime, PassesXStraightThroughWithoutADelay) {
    for (const Time time : {0s, -1s}) {
        Rig delay("DEADTIME", {{"T_DELAY", time}});
        EXPECT_EQ(delay.run().set("X", 3).run()["Y"], 3);
        EXPECT_EQ(delay.status(), time < 0s ? bits(Status::clipped) : 0);
    }
}

TEST(Deadtime, ClipsADelayOfOverAYear) {
    Rig delay("DEADTIME", {{"T_DELAY", Time::max()}});
    EXPECT_EQ(delay.run().set("X", 3).run_for(360 * 24h, 24h)["Y"], 0);
    EXPECT_EQ(delay.run_for(10 * 24h, 24h)["Y"], 3);
    EXPECT_EQ(delay.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::deadtime_test
