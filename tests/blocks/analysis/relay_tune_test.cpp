#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "tests/blocks/analysis/relay_loop.hpp"
#include "tests/blocks/contract.hpp"
#include "tests/support/tuning/judge.hpp"

namespace takt::relay_tune_test {
namespace {

const bool stated = state_contract("RELAY_TUNE", {.invariant = [](const Rig& rig) {
                                       return rig.is("RUNNING") == (rig["PHASE"] != 0) &&
                                              (rig["AT_GAIN"] == 0 || (rig.is("DONE") && rig["RESULT"] == 0));
                                   }});

const batch::Process oven{"", {1}, batch::lags({8, 2}), 2};
const batch::Process pipe{"", {1}, batch::lags({0.5}), 3};
constexpr std::array controllers{"PID_S7200", "PIDFF", "CONT_C", "PID"};
constexpr double step = 0.1;

/// A loop on the oven in the units of its controller: 0 to 1, or else 0 to 400 degrees and 0 to 100 %.
RelayLoop loop_with(std::string_view controller, bool reversed = false) {
    const RelayLoop::Setup setup{.controller = controller, .gain = reversed ? -1.0 : 1.0, .noise = 0.001};
    if (controller == "PID_S7200") {
        return {oven, setup};
    }
    const bool has_rev_dir = controller == "PIDFF";
    return {oven,
            setup,
            {{"PV_MAX", 400},
             {"OUT_MAX", 100},
             {"REV_DIR", reversed && has_rev_dir},
             {"GAIN", reversed && !has_rev_dir ? -0.01 : 0.01}}};
}

void start_and_reach(RelayLoop& loop, int crossing) {
    loop.start();
    ASSERT_TRUE(loop.run_until(
        [&] { return loop.tuner["PHASE"] == 2 && std::lround(loop.tuner["PROGRESS"] * 0.12) == crossing; }));
}

std::array<double, 4> settings_of(const Rig& tuner) {
    return {tuner["GAIN"], tuner["TI"], tuner["TD"], tuner["TD_LAG"]};
}

void pulse(RelayLoop& loop, std::string_view pin) {
    for (const bool level : {true, false}) {
        loop.tuner.set(pin, level);
        loop.scan();
    }
}

/// Runs a test that `upset` spoils, and expects this result, and the output, mode, setpoint and settings from before.
void expect_failure(int result, RelayLoop loop, const std::function<void(RelayLoop&)>& upset = &RelayLoop::start) {
    const Rig& tuner = loop.tuner;
    const Rig before = tuner;
    upset(loop);
    ASSERT_EQ(loop.finish(), result);
    const double span = std::abs(tuner["OUT_MAX"] - tuner["OUT_MIN"]);
    EXPECT_NEAR(tuner["OUT"], before["OUT"], 0.002 * span);
    EXPECT_NE(tuner.status() & bits(11), 0);
    pulse(loop, "APPLY");
    EXPECT_NEAR(tuner["OUT"], before["OUT"], 0.06 * span) << "the controller went on from somewhere else";
    EXPECT_FALSE(tuner.is("TRS"));
    EXPECT_FALSE(tuner.is("RUNNING"));
    EXPECT_EQ(tuner["SP"], before["SP"]);
    EXPECT_EQ(tuner["AT_GAIN"], 0);
    EXPECT_EQ(settings_of(tuner), settings_of(before));
}

TEST(RelayTune, TunesEachKindOfControllerInBothDirections) {
    for (const char* controller : controllers) {
        for (const bool reversed : {false, true}) {
            SCOPED_TRACE(std::string(controller) + (reversed ? ", reversed" : ""));
            RelayLoop loop = loop_with(controller, reversed);
            Rig& tuner = loop.tuner.set("TD", 100ms);
            const double span = tuner["PV_MAX"];
            const double gain = span / tuner["OUT_MAX"];
            loop.start();
            ASSERT_EQ(loop.finish(), 0);
            EXPECT_NEAR(tuner["INFO.gain"] / tuner["INFO.lag"], (reversed ? -gain : gain) / 8, 0.15 * gain / 8);
            EXPECT_NEAR(tuner["INFO.delay"], 2, 0.2);
            const double kp = std::abs(tuner["AT_GAIN"]) * gain;
            EXPECT_NEAR(batch::judge(oven, {kp, tuner["AT_TI"], tuner["AT_TD"], 0, 0.1}).ms, 1.55, 0.12);

            pulse(loop, "APPLY");
            EXPECT_EQ(tuner["SP"], span / 2);
            loop.load = 0.1;
            loop.run_for(1min);
            EXPECT_NEAR(tuner["PV"], span / 2, 0.005 * span);
        }
    }
}

TEST(RelayTune, ProposesOnlyTheActionsThatTheLoopHas) {
    for (const bool integral : {false, true}) {
        for (const bool derivative : {false, true}) {
            RelayLoop loop(oven, {}, {{"TI", integral ? 10min : 0s}, {"TD", derivative ? 1s : 0s}});
            loop.start();
            ASSERT_EQ(loop.finish(), 0);
            const Rig& tuner = loop.tuner;
            EXPECT_EQ(tuner["AT_TI"] > 0, integral);
            EXPECT_EQ(tuner["AT_TD"] > 0, derivative);
            const double ms = batch::judge(oven, {tuner["AT_GAIN"], tuner["AT_TI"], tuner["AT_TD"], 0, 0.1}).ms;
            EXPECT_NEAR(ms, 1.55, 0.1);
        }
    }
}

TEST(RelayTune, EachSpeedHasItsPeakSensitivity) {
    int speed = 0;
    for (const double ms : {1.9, 1.6, 1.4, 1.25}) {
        RelayLoop loop(oven, {}, {{"SPEED", speed++}});
        loop.start();
        ASSERT_EQ(loop.finish(), 0);
        EXPECT_NEAR(batch::judge(oven, {loop.tuner["AT_GAIN"], loop.tuner["AT_TI"], 0, 0, 0.1}).ms, ms, 0.04);
    }
}

TEST(RelayTune, ListensForAHundredRunsAndTwentySeconds) {
    for (const auto& [interval, runs] : {std::pair<Time, int>{20ms, 1000}, {500ms, 100}}) {
        RelayLoop loop(oven, {.interval = interval, .noise = 0.01});
        loop.start();
        loop.run_for(runs * interval);
        EXPECT_EQ(loop.tuner["PHASE"], 1);
        EXPECT_EQ(loop.tuner["OUT"], loop.tuner["REST"]);
        loop.scan();
        EXPECT_NEAR(loop.tuner["OUT"], loop.tuner["REST"] + step, 1e-6);
        // Three standard errors.
        EXPECT_NEAR(loop.tuner["AHYS"], 0.02, 3 * 0.02 / std::sqrt(2 * runs));
    }
}

TEST(RelayTune, CrossesTwelveTimesAndScalesTheStepToTheDeviation) {
    // The pipe settles in each half cycle, so its peak is the step.
    for (const auto& [given, deviation] : {std::pair{0.0, 4.5 * 0.005}, {0.15, 0.15}}) {
        RelayLoop loop(pipe, {}, {{"DEV", given}});
        std::vector<double> moves;
        start_and_reach(loop, 0);
        loop.run_until([&] {
            if (const double move = loop.tuner["OUT"] - 0.5; moves.empty() || move != moves.back()) {
                moves.push_back(move);
            }
            return loop.tuner["PHASE"] == 3;
        });
        ASSERT_EQ(moves.size(), 13);
        for (int i = 0; i < 12; ++i) {
            EXPECT_NEAR(moves[i] * (i % 2 == 0 ? 1 : -1), i < 5 ? step : deviation, 0.02 * deviation) << i;
        }
        EXPECT_EQ(moves.back(), 0);
        loop.scan();
        EXPECT_FALSE(loop.tuner.is("TRS")) << "the controller does not wait for the computing";
        EXPECT_EQ(loop.finish(), 0);
        EXPECT_EQ(loop.tuner.status(), 0);
    }
}

TEST(RelayTune, TheStepKeepsToItsMaximumAndToTheRoomThatTheOutputHas) {
    RelayLoop loop(oven, {}, {{"DEV", 0.25}, {"STEP_MAX", 0.15}});
    start_and_reach(loop, 6);
    EXPECT_NEAR(loop.tuner["ASTEP"], 0.15, 1e-6);

    Rig tuner("RELAY_TUNE", {{"PV", 0.5}, {"OUT", 0.04}, {"HYS", 0.01}});
    EXPECT_NEAR(tuner.run().run().set("START", true).run().run()["OUT"], 0.08, 1e-6);
}

TEST(RelayTune, WarnsOfASmallDeviationAndOfSmallPeaks) {
    RelayLoop loop(pipe, {}, {{"HYS", 0.01}, {"DEV", 0.03}});
    start_and_reach(loop, 0);
    EXPECT_EQ(loop.tuner.status(), bits(8));
    EXPECT_EQ(loop.finish(), 0);
    EXPECT_EQ(loop.tuner.status(), bits(8, 10));
    loop.tuner.set({{"START", false}, {"DEV", 0.05}}).run();
    start_and_reach(loop, 0);
    EXPECT_EQ(loop.tuner.status(), 0);
}

TEST(RelayTune, WarnsOfUnevenPeaks) {
    RelayLoop loop(pipe, {}, {{"HYS", 0.005}});
    loop.start();
    loop.load = 0.085;
    loop.finish();
    EXPECT_NE(loop.tuner.status() & bits(9), 0);
}

TEST(RelayTune, HalvesTheStepAndStartsAgainIfPvLeavesItsScaleEarly) {
    RelayLoop loop(pipe, {.gain = 7}, {{"DEV", 0.25}, {"GAIN", 0.01}});
    start_and_reach(loop, 1);
    ASSERT_TRUE(loop.run_until([&] { return loop.tuner["PV"] >= 1; }));
    EXPECT_NEAR(loop.tuner["OUT"], 0.5 - step / 2, 1e-6);
    EXPECT_EQ(loop.tuner["PROGRESS"], 0);
    ASSERT_EQ(loop.finish(), 0);
    EXPECT_NEAR(loop.tuner["INFO.gain"], 7, 0.1);
    EXPECT_NEAR(loop.tuner["INFO.delay"], 3, 0.05);
}

TEST(RelayTune, ApplyAndPrevSwapTheSettings) {
    RelayLoop loop = loop_with("PIDFF");
    Rig& tuner = loop.tuner.set({{"TD", 1s}, {"MIX_PAR", true}});
    const auto old = settings_of(tuner);
    pulse(loop, "PREV");
    pulse(loop, "APPLY");
    loop.start();
    ASSERT_EQ(loop.finish(), 0);
    EXPECT_EQ(settings_of(tuner), old);

    pulse(loop, "APPLY");
    pulse(loop, "APPLY");
    const auto tuned = settings_of(tuner);
    EXPECT_THAT(tuned, testing::ElementsAre(tuner["AT_GAIN"], tuner["AT_TI"], tuner["AT_TD"],
                                            testing::DoubleNear(tuner["AT_TD"] / 10, 1e-6)));
    EXPECT_FALSE(tuner.is("MIX_PAR"));
    EXPECT_EQ(tuner["INFO.prev_ti"], 600);
    pulse(loop, "PREV");
    EXPECT_EQ(settings_of(tuner), old);
    EXPECT_TRUE(tuner.is("MIX_PAR"));
    pulse(loop, "PREV");
    EXPECT_EQ(settings_of(tuner), tuned);

    pulse(loop, "START");
    start_and_reach(loop, 1);
    pulse(loop, "PREV");
    EXPECT_EQ(settings_of(tuner), tuned);
}

TEST(RelayTune, ASetpointGivenDuringTheTestStands) {
    RelayLoop loop(oven, {});
    start_and_reach(loop, 3);
    loop.tuner.set("SP", 0.75);
    EXPECT_EQ(loop.finish(), 0);
    EXPECT_EQ(loop.tuner["SP"], 0.75);
}

TEST(RelayTune, ATestStraightAfterTheReturnFromManualEndsWithoutABump) {
    RelayLoop loop(oven, {}, {{"GAIN", 1}, {"TI", 10s}, {"AUTO", false}});
    loop.run_for(10min);
    loop.tuner.set("AUTO", true);
    loop.scan();
    start_and_reach(loop, 11);
    loop.run_until([&] { return !loop.tuner.is("TRS"); });
    EXPECT_EQ(loop.tuner["OUT"], 0.5);
}

TEST(RelayTune, AStartThatIsOnAtTheFirstRunDoesNothing) {
    Rig tuner("RELAY_TUNE", {{"PV", 0.5}, {"OUT", 0.5}, {"START", true}});
    EXPECT_FALSE(tuner.run().run().is("RUNNING"));
}

TEST(RelayTuneResult, OneIsAnAbortInAnyPhase) {
    for (const char* controller : controllers) {
        SCOPED_TRACE(controller);
        for (const int phase : {1, 2, 3}) {
            expect_failure(1, loop_with(controller), [&](RelayLoop& loop) {
                loop.start();
                loop.run_until([&] { return loop.tuner["PHASE"] == phase; });
                loop.scan();
                loop.tuner.set("START", false);
            });
        }
    }
}

TEST(RelayTuneResult, TwoIsNoCrossingInTime) {
    expect_failure(2, RelayLoop(oven, {.gain = 0}, {{"WDOG", 1min}}));
    expect_failure(2, RelayLoop(oven, {.gain = -1}, {{"WDOG", 1min}, {"GAIN", 0.05}}));

    Rig tuner("RELAY_TUNE", {{"PV", 0.5}, {"OUT", 0.5}, {"HYS", 0.01}});
    EXPECT_TRUE(tuner.run().run().set("START", true).run().run().run_for(2h, 1min).is("RUNNING"));
    EXPECT_EQ(tuner.run(1s)["RESULT"], 2);
}

TEST(RelayTuneResult, ThreeIsPvOutOfRangeWhileListeningOrTwiceOrLate) {
    expect_failure(3, RelayLoop(oven, {}), [](RelayLoop& loop) {
        loop.start();
        loop.pv_upset = -0.5;
    });
    expect_failure(3, RelayLoop(pipe, {.gain = 12}));
    expect_failure(3, RelayLoop(oven, {}), [](RelayLoop& loop) {
        start_and_reach(loop, 4);
        loop.pv_upset = 0.6;
        loop.scan();
        EXPECT_TRUE(loop.tuner.is("DONE"));
        loop.pv_upset = 0;
    });
}

TEST(RelayTuneResult, FourIsTooMuchHysteresis) {
    expect_failure(4, RelayLoop(oven, {}, {{"HYS", 0.11}}));
    expect_failure(4, RelayLoop(oven, {.noise = 0.07}, {{"GAIN", 0.01}}));
}

TEST(RelayTuneResult, FiveIsABadConfiguration) {
    for (const PinValue& bad : std::initializer_list<PinValue>{{"STEP", 0},
                                                               {"STEP", 0.5},
                                                               {"STEP_MAX", 0},
                                                               {"DEV", 0.3},
                                                               {"DEV", 0.01},
                                                               {"HYS", -0.01},
                                                               {"WDOG", 59s},
                                                               {"SPEED", 4},
                                                               {"TI", -1s},
                                                               {"PV_MAX", 0},
                                                               {"OUT_MAX", 0},
                                                               {"OUT", 1}}) {
        Rig tuner("RELAY_TUNE", {{"PV", 0.5}, {"OUT", 0.5}, {"HYS", 0.01}, bad});
        EXPECT_EQ(tuner.run().run().set("START", true).run()["RESULT"], 5) << bad.pin;
        EXPECT_FALSE(tuner.is("TRS"));
    }
}

TEST(RelayTuneResult, FiveIsAlsoANewScaleOrAnOutputThatDoesNotFollow) {
    for (const PinValue& change : {PinValue{"PV_MAX", 1.01}, PinValue{"OUT", 0.3}}) {
        expect_failure(5, RelayLoop(oven, {}), [&](RelayLoop& loop) {
            start_and_reach(loop, 2);
            loop.tuner.set(change.pin, change.value);
        });
    }
}

// The runtime tells the block of a NaN and of a restart, so tests/tools/analyse/test_relay_tuner.py has those.
TEST(RelayTuneResult, SixIsAGapInTheTest) {
    expect_failure(6, RelayLoop(oven, {}), [](RelayLoop& loop) {
        start_and_reach(loop, 2);
        loop.tuner.set("EN", false).run(5s).set("EN", true);
    });
}

TEST(RelayTuneResult, SevenIsALoopInManual) {
    for (const PinValue& manual : {PinValue{"AUTO", false}, PinValue{"TR_S", true}}) {
        Rig tuner("RELAY_TUNE", {{"PV", 0.5}, {"OUT", 0.5}, manual});
        EXPECT_EQ(tuner.run().run().set("START", true).run()["RESULT"], 7);
    }
    expect_failure(7, RelayLoop(oven, {}), [](RelayLoop& loop) {
        start_and_reach(loop, 2);
        loop.tuner.set("AUTO", false);
    });
}

TEST(RelayTuneResult, TheOperatorAndTrackingOutrankATestAtOnce) {
    for (const auto& [mode, value] :
         {std::pair<PinValue, PinValue>{{"AUTO", false}, {"OUT", 20}}, {{"TR_S", true}, {"TR_I", 20}}}) {
        RelayLoop loop = loop_with("PIDFF");
        start_and_reach(loop, 2);
        loop.tuner.set({mode, value});
        for (int i = 0; i < 3; ++i) {
            loop.scan();
            EXPECT_EQ(loop.tuner["OUT"], 20);
            EXPECT_EQ(loop.tuner["RESULT"], 7);
        }
    }
}

TEST(RelayTuneResult, EightIsALoopWithoutGain) { expect_failure(8, RelayLoop(oven, {}, {{"GAIN", 0}})); }

TEST(RelayTuneResult, NineIsAResponseThatFitsNoModel) {
    // The valve does nothing, and PV crosses only because a disturbance wanders.
    for (std::uint32_t seed = 0; seed < 5; ++seed) {
        RelayLoop loop(oven, {.gain = 0}, {{"HYS", 0.01}});
        batch::Noise noise(0.004, seed);
        loop.start();
        loop.run_until([&] {
            loop.pv_upset = 0.98 * loop.pv_upset + noise();
            return loop.tuner.is("DONE");
        });
        EXPECT_EQ(loop.tuner["RESULT"], 9) << seed;
        EXPECT_EQ(loop.tuner["AT_GAIN"], 0);
    }
}

}  // namespace
}  // namespace takt::relay_tune_test
