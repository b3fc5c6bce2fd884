#include <gtest/gtest.h>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::timers_test {
namespace {

TEST(Ton, SetsQOnceInHasBeenTrueForPt) {
    Rig ton("TON", {{"PT", 500ms}});
    RandomInputs random(1);
    bool in = false;
    Time now{};
    Time rose{};
    for (int scan = 0; scan < 2000; ++scan) {
        const Time dt = random.dt();
        now += dt;
        rose = in ? rose : now;
        in = random.chance(0.85);
        ton.set("IN", in).run(dt);
        ASSERT_EQ(ton.value("ET").as<Time>(), in ? std::min<Time>(now - rose, 500ms) : 0s) << scan;
        ASSERT_EQ(ton.is("Q"), in && now - rose >= 500ms) << scan;
    }
}

TEST(Ton, AnInThatIsTrueAtTheFirstRunStillWaits) {
    Rig ton("TON", {{"IN", true}, {"PT", 1s}});
    EXPECT_FALSE(ton.run(1h).run_for(990ms).is("Q"));
    EXPECT_TRUE(ton.run().is("Q"));
}

TEST(Ton, IsExactWhenTheClockOrTheDelayPasses32BitsOfMicrosecondsOrMilliseconds) {
    for (const Time wrap : {Time(0x1'0000'0000us), Time(0x1'0000'0000ms)}) {
        for (const auto& [start, delay] : {std::pair<Time, Time>{wrap - 1s, 2s}, {1s, wrap + 1s}}) {
            Rig ton("TON", {{"PT", delay}});
            ton.run(0s).set("IN", true).run(start);
            EXPECT_FALSE(ton.run(delay / 2).run(delay / 2 - 1ns).is("Q"));
            EXPECT_EQ(ton.value("ET").as<Time>(), delay - 1ns);
            EXPECT_TRUE(ton.run(1ns).is("Q"));
            EXPECT_TRUE(ton.run(wrap).is("Q"));
        }
    }
}

TEST(Ton, ANewPtActsAtOnceButDoesNotClearQ) {
    Rig ton("TON", {{"IN", true}, {"PT", 1s}});
    EXPECT_FALSE(ton.run().run(500ms).set("PT", 5s).run(1s).is("Q"));
    EXPECT_TRUE(ton.set("PT", 1s).run().is("Q"));
    EXPECT_TRUE(ton.set("PT", 1h).run().is("Q"));
}

TEST(Ton, FollowsInWithoutADelayAndReportsANegativeOne) {
    for (const Time delay : {0s, -1s}) {
        Rig ton("TON", {{"PT", delay}});
        EXPECT_FALSE(ton.run().is("Q"));
        EXPECT_TRUE(ton.set("IN", true).run().is("Q"));
        EXPECT_EQ(ton.status(), delay < 0s ? bits(Status::clipped) : 0);
    }
}

TEST(Tof, KeepsQForPtAfterInFalls) {
    Rig tof("TOF", {{"IN", true}, {"PT", 500ms}});
    tof.run();
    RandomInputs random(2);
    bool in = true;
    Time now{};
    Time fell{};
    for (int scan = 0; scan < 2000; ++scan) {
        const Time dt = random.dt();
        now += dt;
        fell = in ? now : fell;
        in = random.chance(0.15);
        tof.set("IN", in).run(dt);
        ASSERT_EQ(tof.value("ET").as<Time>(), in ? 0s : std::min<Time>(now - fell, 500ms)) << scan;
        ASSERT_EQ(tof.is("Q"), in || now - fell < 500ms) << scan;
    }
}

TEST(Tof, RestsUntilInHasBeenTrue) {
    Rig tof("TOF", {{"PT", 1s}});
    EXPECT_FALSE(tof.run().is("Q"));
    EXPECT_EQ(tof.run(500ms)["ET"], 0);
}

TEST(Tp, GivesOnePulseOfPtForEachRiseOutsideAPulse) {
    constexpr std::string_view in = "#_____######__#_#____#__##__";
    constexpr std::string_view q = "###___###_____###____###____";
    constexpr std::string_view et = "0120000123330001200000123300";
    Rig tp("TP", {{"PT", 3s}});
    for (std::size_t second = 0; second < in.size(); ++second) {
        tp.set("IN", in[second] == '#').run(1s);
        EXPECT_EQ(tp.is("Q"), q[second] == '#') << second;
        EXPECT_EQ(tp["ET"], et[second] - '0') << second;
    }
}

TEST(TofAndTp, ANewPtActsAtOnceButDoesNotSetQAgain) {
    for (const std::string_view block : {"TOF", "TP"}) {
        Rig timer(block, {{"IN", true}, {"PT", 1s}});
        EXPECT_TRUE(timer.run().set("IN", false).run(500ms).set("PT", 5s).run(2s).is("Q")) << block;
        EXPECT_FALSE(timer.set("PT", 1s).run().is("Q")) << block;
        EXPECT_FALSE(timer.set("PT", 1h).run().is("Q")) << block;
    }
}

TEST(TofAndTp, TakeANegativePtAsZero) {
    Rig tof("TOF", {{"IN", true}, {"PT", -1s}});
    Rig tp("TP", {{"IN", true}, {"PT", -1s}});
    EXPECT_FALSE(tof.run().set("IN", false).run().is("Q"));
    EXPECT_FALSE(tp.run().is("Q"));
    EXPECT_EQ(tof.status(), bits(Status::clipped));
    EXPECT_EQ(tp.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::timers_test
