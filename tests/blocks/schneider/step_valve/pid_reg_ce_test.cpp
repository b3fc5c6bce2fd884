#include <gtest/gtest.h>

#include <algorithm>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/siemens/pulse_trace.hpp"

namespace takt::pid_reg_ce_test {
namespace {

bool is_safe(const Rig& pid) {
    const bool opens = pid.is("OPEN_OUT");
    const bool closes = pid.is("CLOSE_OUT");
    return !(opens && closes) && (!opens || pid.is("CONC_OPEN")) && (!closes || pid.is("CONC_CLOSE")) &&
           pid["Y"] >= 0 && pid["Y"] <= std::clamp(pid["Y_OGR"], 0.0, 100.0);
}

const bool stated = state_contract("PID_REG_CE", {.invariant = is_safe});

/// At rest in automatic. T1 is a run of 100 ms for each unit of error, and the shortest pulse is three runs.
Rig at_rest(std::initializer_list<PinValue> settings = {}) {
    Rig pid("PID_REG_CE", {{"REG_AVT", true}, {"KP", 2}, {"T_PERIOD", 5}, {"TN", 0}, {"PT_MIN_IMP", 0.3}});
    return pid.set(settings).run();
}

std::string trace(Rig& pid, int runs) { return pulse_trace(pid, "OPEN_OUT", "CLOSE_OUT", runs, 100ms); }

TEST(PidRegCe, AStepOfErrorGivesAFirstPulseOfT1) {
    EXPECT_EQ(trace(at_rest().set("SET_POINT", 6), 10), "++++++....");
    EXPECT_EQ(trace(at_rest().set("ACTUAL", 6), 10), "------....");
    EXPECT_EQ(trace(at_rest({{"ACTION", true}}).set("SET_POINT", 6), 10), "------....");
    EXPECT_EQ(at_rest({{"ACTION", true}, {"SET_POINT", 6}, {"ACTUAL", 2}})["ERROR"], 4);
}

TEST(PidRegCe, ThenAShortestPulseStartsEveryPtMinImpTimesTnOverT1) {
    // 0.3 * 2/0.6 s is ten runs. The run of the step integrates too, so the first pause is one run shorter.
    EXPECT_EQ(trace(at_rest({{"TN", 2}}).set("SET_POINT", 6), 39), "++++++......+++.......+++.......+++....");
}

TEST(PidRegCe, WithTnEqualToTPeriodThatIsThePrintedInterval) {
    const std::string pulses = trace(at_rest({{"TN", 5}}).set("SET_POINT", 5), 100);
    const std::size_t second = pulses.find(".+");
    EXPECT_EQ(pulses.find(".+", second + 1) - second, 30) << "0.3/0.5 * 5 s";
}

TEST(PidRegCe, RunsWithoutAGapWhenT1IsOverTn) {
    EXPECT_EQ(trace(at_rest({{"TN", 0.5}}).set("SET_POINT", 10), 100), std::string(100, '+'));
}

TEST(PidRegCe, TheMeanRateOfTravelIsRightAsDtVaries) {
    Rig pid = at_rest({{"TN", 10}, {"SET_POINT", 10}, {"PT_MIN_IMP", 1}});
    RandomInputs random(7);
    double time = 0;
    double travel = 0;
    while (time < 1000) {
        const Time dt = random.dt();
        travel += pid["OPEN_OUT"] * to_seconds(dt);
        time += to_seconds(dt);
        pid.run(dt);
    }
    EXPECT_NEAR(travel, 1000 * 1.0 / 10, 3);
}

TEST(PidRegCe, AReversalAddsTheBacklashOnce) {
    Rig pid = at_rest({{"PT_LUFT", 0.2}});
    EXPECT_EQ(trace(pid.set("SET_POINT", 4), 8), "++++....");
    EXPECT_EQ(trace(pid.set("SET_POINT", 0), 2), "..");
    EXPECT_EQ(trace(pid.set("SET_POINT", -4), 8), "------..");
    EXPECT_EQ(trace(pid.set("SET_POINT", -8), 8), "----....");
    EXPECT_EQ(trace(pid.set({{"REG_AVT", false}, {"IN_OPEN_R", true}}), 1), "+");
    EXPECT_EQ(trace(pid.set({{"REG_AVT", true}, {"SET_POINT", -12}}), 8), "------..");
}

TEST(PidRegCe, SavesTravelThatIsTooShortForAPulse) {
    Rig pid = at_rest();
    EXPECT_EQ(trace(pid.set("SET_POINT", 2), 4), "....");
    EXPECT_EQ(trace(pid.set("SET_POINT", 4), 6), "++++..");
}

TEST(PidRegCe, AFallingErrorShortensTheRunningPulse) {
    Rig pid = at_rest();
    EXPECT_EQ(trace(pid.set("SET_POINT", 50), 2), "++");
    EXPECT_EQ(trace(pid.set("SET_POINT", 5), 6), "+++...");
}

TEST(PidRegCe, StopsInsideTheDeadZone) {
    Rig pid = at_rest({{"D_ZONE", 5}, {"TN", 10}});
    EXPECT_EQ(trace(pid.set("SET_POINT", 5), 50), std::string(50, '.'));
    EXPECT_TRUE(pid.is("OSTANOV"));
    EXPECT_EQ(trace(pid.set("SET_POINT", 20), 1), "+");
    EXPECT_FALSE(pid.is("OSTANOV"));
    EXPECT_EQ(trace(pid.set("SET_POINT", -5), 6), "++....");
}

TEST(PidRegCe, ManualFollowsItsTableAndTheLimitSwitches) {
    Rig pid("PID_REG_CE", {{"SET_POINT", 50}});
    std::string seen;
    for (int row = 0; row < 16; ++row) {
        pid.set({{"IN_OPEN_R", row % 2}, {"IN_CLOSE_R", row / 2 % 2}});
        seen += trace(pid.set({{"CONC_OPEN", row / 4 % 2}, {"CONC_CLOSE", row / 8}}), 1);
    }
    EXPECT_EQ(seen, ".....+....-..+-.");
    EXPECT_TRUE(pid.is("OSTANOV"));
    EXPECT_EQ(trace(pid.set("REG_AVT", true), 5), ".....") << "the return is bumpless";
}

TEST(PidRegCe, ALimitSwitchCutsThePulseAndNothingWindsUp) {
    Rig pid = at_rest({{"TN", 10}});
    EXPECT_EQ(trace(pid.set("SET_POINT", 20), 1), "+");
    EXPECT_EQ(trace(pid.set("CONC_OPEN", false), 500), std::string(500, '.'));
    EXPECT_EQ(trace(pid.set("SET_POINT", 10), 2), "--");
}

TEST(PidRegCe, YIsThePiResultWithinYOgrAndHoldsInManual) {
    Rig pid = at_rest({{"TN", 10}, {"Y_OGR", 80}, {"SET_POINT", 10}});
    EXPECT_NEAR(pid.run_for(5s)["Y"], 2 * 10 * (1 + 5 / 10.0), 1e-4);
    EXPECT_EQ(pid.run_for(1min)["Y"], 80);
    EXPECT_EQ(pid.status(), bits(Status::at_high_limit));
    EXPECT_NEAR(pid.set("SET_POINT", 5).run()["Y"], 70.01, 1e-4);
    EXPECT_NEAR(pid.set({{"REG_AVT", false}, {"SET_POINT", 30}}).run_for(1s)["Y"], 70.01, 1e-4);
    EXPECT_NEAR(pid.set("REG_AVT", true).run()["Y"], 70.07, 1e-4);
}

TEST(PidRegCe, TheDerivativeLeadsARampByTv) {
    Rig pid = at_rest({{"TV", 4}});
    double travel = 0;
    for (int run = 1; run <= 100; ++run) {
        travel += pid.set("SET_POINT", run * 0.2).run(100ms)["OPEN_OUT"] * 0.1;
    }
    EXPECT_NEAR(pid["Y"], 2 * (20 + 4 * 2), 1e-3);
    EXPECT_NEAR(travel, 0.05 * 2 * (20 + 4 * 2), 0.3);
}

TEST(PidRegCe, ReportsANegativeParameter) {
    for (const std::string_view pin : {"D_ZONE", "KP", "TN", "TV", "PT_MIN_IMP", "PT_LUFT", "Y_OGR", "T_PERIOD"}) {
        EXPECT_NE(at_rest({{pin, -1}}).status() & bits(Status::clipped), 0) << pin;
    }
}

}  // namespace
}  // namespace takt::pid_reg_ce_test
