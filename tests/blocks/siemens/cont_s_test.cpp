#include <gtest/gtest.h>

#include <algorithm>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/siemens/pulse_trace.hpp"

namespace takt::cont_s_test {
namespace {

bool respects_end_stops(const Rig& pi) {
    return !(pi.is("QLMNUP") && pi.is("LMNR_HS")) && !(pi.is("QLMNDN") && pi.is("LMNR_LS"));
}

const bool stated = state_contract("CONT_S", {.invariant = respects_end_stops});

/// In automatic with e = SP_INT, on a valve that moves 2 % in each run of 1 s.
Rig automatic(std::initializer_list<PinValue> settings) {
    return Rig("CONT_S", {{"LMNS_ON", false}, {"GAIN", 1}, {"DEADB_W", 0}, {"MTR_TM", 50s}}).set(settings);
}

std::string trace(Rig& pi, int runs, Time dt = 1s) { return pulse_trace(pi, "QLMNUP", "QLMNDN", runs, dt); }

TEST(ContS, WithoutAnIntegralMovesTheValveByTheErrorAndDisv) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 12}});
    EXPECT_EQ(trace(pi, 12), "++++++......");
    EXPECT_EQ(trace(pi.set("DISV", -10), 10), "-----.....");
}

TEST(ContS, AGivenCycleOutranksTheMeasuredOne) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 12}, {"CYCLE", 1s}});
    EXPECT_EQ(trace(pi, 8, 10ms), "++++++..");
}

TEST(ContS, StartsNoPulseThatWouldBeShorterThanPulseTm) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 5.9}});
    EXPECT_EQ(trace(pi, 4), "....");
    EXPECT_EQ(trace(pi.set("SP_INT", 6), 5), "+++..");
}

TEST(ContS, TheThresholdGrowsWithTheErrorUpTo10) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 20}});
    EXPECT_EQ(trace(pi, 14), "++++++++++....");
    EXPECT_EQ(trace(pi.set("SP_INT", 29), 3), "...");
    EXPECT_EQ(trace(pi.set("SP_INT", 30), 7), "+++++..");
}

TEST(ContS, ASteadyErrorMovesTheValveAsAPiControllerWould) {
    Rig pi = automatic({{"TI", 20s}, {"SP_INT", 10}, {"PULSE_TM", 500ms}, {"BREAK_TM", 500ms}});
    const double travel = static_cast<double>(std::ranges::count(trace(pi, 10'000, 100ms), '+')) * 0.2;
    EXPECT_NEAR(travel, 10 * (1 + 1000 / 20.0), 10) << "within the threshold";
}

TEST(ContS, TheIntegralTimeShrinksToATenthAtMost) {
    Rig pi = automatic({{"TI", 10s}, {"SP_INT", 40}, {"LMNS_ON", true}});
    pi.run().set("LMNS_ON", false);
    EXPECT_EQ(trace(pi, 3, 100ms), "..+") << "x grows by 40 * 0.1/1 a run, to a threshold of 10";
}

TEST(ContS, PulsesAndPausesKeepTheirShortestTimes) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 50}, {"BREAK_TM", 2s}});
    EXPECT_EQ(trace(pi, 1), "+");
    EXPECT_EQ(trace(pi.set("SP_INT", -50), 6), "++..--");
}

TEST(ContS, AnEndStopCutsThePulseAndStopsTheIntegral) {
    for (const int sign : {1, -1}) {
        const std::string_view stop = sign > 0 ? "LMNR_HS" : "LMNR_LS";
        Rig pi = automatic({{"SP_INT", 6 * sign}});
        EXPECT_EQ(trace(pi, 1), sign > 0 ? "+" : "-");
        EXPECT_EQ(trace(pi.set(stop, true), 100), std::string(100, '.'));
        EXPECT_EQ(trace(pi.set({{stop, false}, {"SP_INT", 0}}), 4), "....");
    }
}

TEST(ContS, StartsInManualWhereBothCommandsTogetherGiveNothing) {
    Rig pi("CONT_S", {{"SP_INT", 50}});
    EXPECT_EQ(trace(pi, 2), "..");
    EXPECT_EQ(trace(pi.set("LMNUP", true), 2), "++");
    EXPECT_EQ(trace(pi.set("LMNDN", true), 6), "+.....");
    EXPECT_EQ(trace(pi.set("LMNUP", false), 2), "--");
    EXPECT_EQ(pi["ER"], 49);
}

TEST(ContS, ReturnsFromManualWithoutAPulse) {
    Rig pi = automatic({{"LMNS_ON", true}, {"SP_INT", 30}, {"DISV", 20}, {"TI", 1h}});
    EXPECT_EQ(trace(pi.run_for(1h, 1s).set("LMNS_ON", false), 5), ".....");
}

TEST(ContS, AsAPositionerTakesBackTheTravelMadeInManual) {
    Rig pi = automatic({{"LMNS_ON", true}, {"LMNUP", true}, {"TI", 0s}});
    EXPECT_EQ(trace(pi, 4), "++++");
    EXPECT_EQ(trace(pi.set("LMNS_ON", false), 9), "...----..");
}

TEST(ContS, ComRstClearsTheOutputsAndTheModel) {
    Rig pi = automatic({{"TI", 0s}, {"SP_INT", 8}, {"PVPER_ON", true}, {"PV_PER", 13824}, {"PV_OFF", -52}});
    EXPECT_EQ(trace(pi, 2), "++");
    EXPECT_EQ(pi["PV"], -2);
    EXPECT_EQ(trace(pi.set("COM_RST", true), 1), ".");
    EXPECT_EQ(pi["PV"], 0);
    EXPECT_EQ(trace(pi.set("COM_RST", false), 7), "+++++..");
}

TEST(ContS, WithoutAMotorTimeEndsItsPulseAndReportsIt) {
    Rig pi = automatic({{"SP_INT", 50}});
    EXPECT_EQ(trace(pi.run().set("MTR_TM", 0s), 8), "++......");
    EXPECT_EQ(pi.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::cont_s_test
