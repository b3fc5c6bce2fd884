#include <gtest/gtest.h>

#include <string>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::sampletm_test {
namespace {

/// Q for some scans of 10 ms, with `#` for true.
std::string trace(Rig& timer, int scans) {
    std::string text;
    while (scans-- > 0) {
        text += timer.run().is("Q") ? '#' : '.';
    }
    return text;
}

TEST(Sampletm, PulsesOnScanDelscansAndThenAtEachInterval) {
    Rig at_once("SAMPLETM", {{"INTERVAL", 40ms}});
    Rig later("SAMPLETM", {{"INTERVAL", 40ms}, {"DELSCANS", 6}});
    EXPECT_EQ(trace(at_once, 15), "#...#...#...#..");
    EXPECT_EQ(trace(later, 15), "......#...#...#");
}

TEST(Sampletm, DoesNotDriftWithUnevenScansAcross32BitsOfMicroseconds) {
    const Time interval = 333ms;
    Rig timer("SAMPLETM", {{"INTERVAL", interval}});
    timer.run();
    RandomInputs random(1);
    for (Time now{}; now < 2h;) {
        const Time before = now;
        now += random.dt();
        ASSERT_EQ(timer.run(now - before).is("Q"), now / interval > before / interval) << now.count();
    }
}

TEST(Sampletm, KeepsAnIntervalLongerThan32BitsOfMilliseconds) {
    Rig timer("SAMPLETM", {{"INTERVAL", 1200h}});
    for (int hour = 0; hour <= 2400; ++hour) {
        ASSERT_EQ(timer.run(1h).is("Q"), hour % 1200 == 0) << hour;
    }
}

TEST(Sampletm, MergesThePulsesOfALateScanAndStaysOnItsGrid) {
    Rig timer("SAMPLETM", {{"INTERVAL", 40ms}});
    EXPECT_TRUE(timer.run().run(130ms).is("Q"));
    EXPECT_EQ(trace(timer, 7), "..#...#");
}

TEST(Sampletm, TakesNegativeSettingsAsZeroAndReportsThem) {
    Rig interval("SAMPLETM", {{"INTERVAL", -1s}});
    Rig delscans("SAMPLETM", {{"INTERVAL", 20ms}, {"DELSCANS", -1}});
    EXPECT_EQ(trace(interval, 4), "####");
    EXPECT_EQ(trace(delscans, 4), "#.#.");
    EXPECT_EQ(interval.status(), bits(Status::clipped));
    EXPECT_EQ(delscans.status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::sampletm_test
