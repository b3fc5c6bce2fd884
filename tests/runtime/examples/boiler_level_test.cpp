#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/simulation.hpp"

namespace takt::boiler_level_test {
namespace {

TEST(BoilerLevel, ReachesItsSetpointAndRidesOutASteamStepWithoutAnAlarm) {
    Simulation sim(example("boiler_level.yaml"));
    EXPECT_NEAR(sim.until(8min)["LEVEL"], 250, 0.1);
    EXPECT_NEAR(sim.set("STEAM", 1.6).until(16min)["LEVEL"], 250, 0.1);
    EXPECT_NEAR(sim["FEED_VALVE"], 75, 0.1) << "halfway between 1.2 and 2 l/s";
    EXPECT_EQ(sim["HORN"], 0);
}

TEST(BoilerLevel, AValveLeftOpenSoundsTheHornAndThePumpStopsBeforeTheBoilerIsFull) {
    Simulation sim(example("boiler_level.yaml"));
    sim.until(10s).set("AUTO", 0).set("FEED_VALVE", 100).set("STEAM", 0).until(3min);
    EXPECT_NEAR(sim["LEVEL"], 330 + 2 * 2, 0.5) << "2 l/s for the alarm's delay";
    EXPECT_EQ(sim["PUMP"], 0);
    EXPECT_EQ(sim["HORN"], 1);
}

TEST(BoilerLevel, TooMuchSteamCutsTheBurnerBeforeTheBoilerRunsDry) {
    Simulation sim(example("boiler_level.yaml"));
    EXPECT_THAT(sim.set("STEAM", 3).trace("LEVEL", 3000), testing::Each(testing::Gt(145)));
    EXPECT_EQ(sim["feed.limits.Q_L"], 1);
}

TEST(BoilerLevel, ABrokenLevelSignalStopsThePumpAndTheBurner) {
    Simulation sim(example("boiler_level.yaml"));
    sim.until(10s).set("feed.litres.PARA.in_max", NAN).until(10100ms);
    EXPECT_EQ(sim["PUMP"], 0);
    EXPECT_EQ(sim["BURNER"], 0);
}

}  // namespace
}  // namespace takt::boiler_level_test
