#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/simulation.hpp"

namespace takt::pulse_control_test {
namespace {

TEST(PulsCtr, ReachesItsSetpointWithOnePulseEveryTwoSeconds) {
    Simulation sim(example("puls_ctr.yaml"));
    EXPECT_NEAR(sim.until(5min - 10ms)["PV"], 60, 0.2);
    const std::vector<double> heater = sim.trace("HEATER", 200);
    EXPECT_TRUE(std::ranges::is_sorted(heater, std::greater{}));
    EXPECT_NEAR(static_cast<double>(std::ranges::count(heater, 1)) / 2, (60 - 20) / 0.8, 1);
}

TEST(ContSValve, ReachesEachSetpointAndRests) {
    Simulation sim(example("cont_s_valve.yaml"));
    EXPECT_NEAR(sim.until(8min)["PV"], 55, 0.3);
    EXPECT_NEAR(sim.set("SP", 40).until(16min)["PV"], 40, 0.3);
    EXPECT_THAT(sim.trace("plant.valve.POS", 600), testing::Each(sim["plant.valve.POS"]));
}

TEST(PidRegCeValve, ReachesEachSetpointAndRests) {
    Simulation sim(example("pid_reg_ce_valve.yaml"));
    EXPECT_NEAR(sim.until(10min)["PV"], 70, 0.5);
    EXPECT_NEAR(sim.set("SP", 50).until(20min)["PV"], 50, 0.5);
    EXPECT_THAT(sim.trace("heater.pid.OSTANOV", 600), testing::Each(1));
}

TEST(ContSValve, RecoversAfterManualHasRunItToTheEndStop) {
    Simulation sim(example("cont_s_valve.yaml"));
    EXPECT_EQ(sim.set("SP", 20).set("MANUAL", 1).set("HAND_OPEN", 1).until(5min)["IS_OPEN"], 1);
    EXPECT_NEAR(sim.set("MANUAL", 0).set("SP", 55).until(13min)["PV"], 55, 0.3);
}

}  // namespace
}  // namespace takt::pulse_control_test
