#include <gtest/gtest.h>

#include "tests/support/simulation.hpp"

namespace takt::dynamics_test {
namespace {

TEST(FgenPidLag, ReachesEachLevelOfTheSquareWaveAndThenItsMiddle) {
    Simulation sim(example("fgen_pid_lag.yaml"));
    EXPECT_NEAR(sim.until(59s)["PV"], 60, 0.1);
    EXPECT_NEAR(sim.until(119s)["PV"], 40, 0.1);
    EXPECT_NEAR(sim.set("WAVE", 0).until(3min)["PV"], 50, 0.1);
    EXPECT_NEAR(sim["OUT"], 50.0 / 2, 0.1) << "the plant's gain is 2";
}

}  // namespace
}  // namespace takt::dynamics_test
