#include <gtest/gtest.h>

#include "tests/blocks/sweep.hpp"

namespace takt::step2_step3_test {
namespace {

Rig controller(std::string_view block) {
    return Rig(block, {{"MAN_AUTO", true}, {"SP", 50}, {"PARA.dev_ll", -3}, {"PARA.dev_hl", 5}});
}

TEST(Step2, SetsBelowTheLowThresholdAndClearsAboveTheHigh) {
    EXPECT_EQ(sweep(controller("STEP2"), "PV", {47, 46, 50, 55, 56, 47}, "OUT"), "011100");
}

TEST(Step2, ThresholdsOfTheWrongSignCountAsZero) {
    Rig step = controller("STEP2").set({{"PARA.dev_ll", 3}, {"PARA.dev_hl", -5}});
    EXPECT_EQ(sweep(step, "PV", {50, 49, 50, 51}, "OUT"), "0110");
    EXPECT_EQ(step.run().status(), bits(Status::clipped));
}

TEST(Step3, EachOutputClearsByTheHysteresisInsideItsThreshold) {
    const Rig step = controller("STEP3").set("PARA.hyst", 2);
    EXPECT_EQ(sweep(step, "PV", {55, 56, 53, 52, 55, 56, 40}, "OUT_POS"), "0110010");
    EXPECT_EQ(sweep(step, "PV", {47, 46, 49, 50, 47, 46, 60}, "OUT_NEG"), "0110010");
}

TEST(Step3, TooMuchHysteresisKeepsNoOutputOnPastTheSetpoint) {
    Rig step = controller("STEP3").set("PARA.hyst", 20);
    EXPECT_EQ(sweep(step, "PV", {40, 50, 51}, "OUT_NEG"), "110");
    EXPECT_EQ(step.run().status(), bits(Status::clipped));
}

constexpr std::array<std::pair<const char*, const char*>, 2> heating{{{"STEP2", "OUT"}, {"STEP3", "OUT_NEG"}}};

TEST(StepControllers, HaltFreezesTheOutputButNotTheDeviation) {
    for (const auto& [block, output] : heating) {
        Rig step = controller(block).run();
        EXPECT_TRUE(step.is("MA_O"));
        EXPECT_TRUE(step.set({{"MAN_AUTO", false}, {"PV", 90}}).run().is(output));
        EXPECT_FALSE(step.is("MA_O"));
        EXPECT_EQ(step["DEV"], 40);
    }
}

TEST(StepControllers, ClipTheSetpointAndSwitchOffWithoutAScale) {
    for (const auto& [block, output] : heating) {
        Rig step = controller(block).set("SP", 120).run();
        EXPECT_EQ(step["DEV"], -100);
        EXPECT_EQ(step.status(), bits(Status::clipped));
        EXPECT_EQ(sweep(step, "PARA.pv_inf", {0, 100, 200}, output), "100");
    }
}

}  // namespace
}  // namespace takt::step2_step3_test
