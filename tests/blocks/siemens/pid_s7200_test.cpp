#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"

namespace takt::pid_s7200_test {
namespace {

constexpr unsigned took_over = 1U << 8U;

const bool stated =
    state_contract("PID_S7200", {
                                    .invariant = [](const Rig& pid) { return pid["OUT"] >= 0 && pid["OUT"] <= 1; },
                                    .bumpless = Bumpless{.tuning = {{"GAIN", 2}, {"TI", 1min}, {"TD", 2s}},
                                                         .manual = {{"EN", false}},
                                                         .automatic = {{"EN", true}},
                                                         .pv = "PV",
                                                         .sp = "SP",
                                                         .manual_value = "OUT",
                                                         .output = "OUT",
                                                         .percent = 0.01},
                                });

/// With an error of 0.125 and a BIAS of 0.25.
Rig loop(std::initializer_list<PinValue> settings = {}) {
    return Rig("PID_S7200", {{"SP", 0.625}, {"PV", 0.5}, {"BIAS", 0.25}}).set(settings);
}

TEST(PidS7200, AddsItsThreeTermsAndDifferentiatesOnlyPv) {
    Rig pid = loop({{"GAIN", 2}, {"TS", 1s}, {"TI", 10s}, {"TD", 500ms}});
    EXPECT_NEAR(pid.run()["OUT"], 0.25 + 0.275, 1e-6);
    EXPECT_NEAR(pid.set("PV", 0.525).run()["OUT"], 0.2 + 0.295 - 0.025, 1e-6);
    EXPECT_NEAR(pid.set("SP", 0.725).run()["OUT"], 0.4 + 0.335, 1e-6);
    EXPECT_NEAR(pid["BIAS"], 0.335, 1e-6);
    EXPECT_EQ(pid.status(), 0);
}

TEST(PidS7200, MeasuresTsWhenItIsLeftOut) {
    Rig pid = loop({{"TI", 10s}, {"TD", 1s}});
    EXPECT_EQ(pid.run()["OUT"], 0.375);
    EXPECT_NEAR(pid.run(300ms).run(1700ms)["BIAS"], 0.275, 1e-6);
    EXPECT_NEAR(pid.set("PV", 0.625).run(500ms)["OUT"], 0.275 - 0.125 / 0.5, 1e-6);
}

TEST(PidS7200, ResetsBiasAtALimit) {
    Rig pid = loop({{"TS", 1s}, {"TI", 1s}});
    EXPECT_EQ(pid.run_for(1s)["BIAS"], 1 - 0.125);
    EXPECT_EQ(pid.status(), bits(Status::at_high_limit));
    EXPECT_EQ(pid.set("SP", 0.25).run_for(1s)["BIAS"], 0.25);
    EXPECT_EQ(pid.status(), bits(Status::at_low_limit));
    EXPECT_EQ(pid.set("GAIN", 8).run()["BIAS"], 1);
}

TEST(PidS7200, WithoutAnIntegralBiasIsAFixedOffset) {
    Rig pid = loop({{"GAIN", 20}});
    EXPECT_EQ(pid.run_for(1s)["OUT"], 1);
    EXPECT_EQ(pid.set("GAIN", -1).run()["OUT"], 0.25 - 0.125);
}

TEST(PidS7200, AGainOfZeroLeavesIAndDWithAGainOfOne) {
    Rig pid = loop({{"GAIN", 0}, {"TS", 1s}, {"TI", 1s}, {"TD", 2s}});
    EXPECT_EQ(pid.run()["OUT"], 0.375);
    EXPECT_EQ(pid.set("PV", 0.625).run()["OUT"], 0.375 - 0.25);
    EXPECT_EQ(loop({{"GAIN", 0}, {"TS", 1s}, {"TI", -1s}}).run()["OUT"], 0.125);
}

TEST(PidS7200, ARisingEdgeOfEnTakesOverPvAndOut) {
    Rig pid = loop({{"TS", 10ms}, {"TI", 10s}, {"TD", 1s}});
    EXPECT_EQ(pid.run_for(1s)["SP"], 0.625) << "the first run is no edge";
    pid.set({{"EN", false}, {"PV", 0.25}, {"OUT", 0.75}}).run().set("EN", true).run();
    EXPECT_EQ(pid["SP"], 0.25);
    EXPECT_EQ(pid["BIAS"], 0.75);
    EXPECT_EQ(pid["OUT"], 0.75);
    EXPECT_EQ(pid.status(), took_over);
    EXPECT_EQ(pid.run().status(), 0);
}

TEST(PidS7200, ASteadyEnThatWasOffForTwoScansIsAReturnFromManual) {
    EXPECT_EQ(loop().run_for(1s).set("EN", false).run().run().set("EN", true).run()["SP"], 0.5);
}

TEST(PidS7200, ALoopThatStartsInManualTakesOverTheOperatorsOutput) {
    Rig pid = loop({{"EN", false}, {"OUT", 0.75}});
    EXPECT_EQ(pid.run().set("EN", true).run()["OUT"], 0.75);
    EXPECT_EQ(pid["SP"], 0.5);
}

TEST(PidS7200, EnFromSampletmLeavesSpAlone) {
    for (const Time interval : {12ms, 15ms, 25ms, 100ms, 1000ms}) {
        Rig tick("SAMPLETM", {{"INTERVAL", interval}, {"DELSCANS", 3}});
        Rig pid = loop({{"TI", 10s}});
        for (int scan = 0; scan <= 303; ++scan) {
            pid.set("EN", tick.run().is("Q")).run();
        }
        EXPECT_EQ(pid["SP"], 0.625);
        EXPECT_NEAR(pid["BIAS"], 0.25 + 0.125 * 3 / 10, 1e-6);
    }
}

TEST(PidS7200, ASampledLoopSurvivesALateScanButNotALongPause) {
    Rig pid = loop();
    const auto sample_after = [&](Time pause) { return pid.set("EN", false).run(pause).set("EN", true).run(0s)["SP"]; };
    for (const Time pause : {1s, 1s, 1s, 5s, 1s}) {
        EXPECT_EQ(sample_after(pause), 0.625);
    }
    EXPECT_EQ(sample_after(12s), 0.5);
}

TEST(PidS7200, SmallIncrementsAddUp) {
    EXPECT_NEAR(loop({{"SP", 0.501}, {"TI", 1h}}).run().run_for(6min)["BIAS"], 0.2501, 1e-7);
}

TEST(PidS7200, ReportsValuesThatAreNotNormalised) {
    for (const PinValue& bad : {PinValue{"PV", -0.1}, {"SP", 60}, {"BIAS", 2}, {"TI", -1s}, {"TD", -1s}}) {
        EXPECT_NE(loop({bad}).run().status() & bits(Status::clipped), 0) << bad.pin;
    }
}

}  // namespace
}  // namespace takt::pid_s7200_test
