#include <gtest/gtest.h>

#include "tests/blocks/sweep.hpp"

namespace takt::alarm_test {
namespace {

TEST(Alarm, EachLimitSetsBeyondItselfAndClearsPastTheHysteresis) {
    const Rig alarm("ALARM", {{"HH", 90}, {"H", 80}, {"L", 20}, {"LL", 10}, {"HYST", 2}});
    EXPECT_EQ(sweep(alarm, "IN", {90, 91, 88, 87, 90}, "Q_HH"), "01100");
    EXPECT_EQ(sweep(alarm, "IN", {80, 81, 95, 78, 77}, "Q_H"), "01110");
    EXPECT_EQ(sweep(alarm, "IN", {20, 19, 5, 22, 23}, "Q_L"), "01110");
    EXPECT_EQ(sweep(alarm, "IN", {10, 9, 12, 13, 10}, "Q_LL"), "01100");
    EXPECT_EQ(sweep(alarm, "IN", {50, 85, 50, 15, 50}, "Q"), "01010");
}

TEST(Alarm, ALimitThatIsLeftOutNeverAlarms) {
    EXPECT_EQ(sweep(Rig("ALARM"), "IN", {3e38, 0, -3e38}, "Q"), "000");
    EXPECT_EQ(sweep(Rig("ALARM", {{"LL", -5}}), "IN", {3e38, 0, -6}, "Q"), "001");
}

TEST(Alarm, EachLimitWaitsForAnUnbrokenDelayAndEndsAtOnce) {
    const Rig alarm("ALARM", {{"HH", 90}, {"H", 80}, {"DELAY", 20ms}});
    EXPECT_EQ(sweep(alarm, "IN", {85, 85, 70, 85, 85, 95, 70}, "Q_H"), "0000010");
    EXPECT_EQ(sweep(alarm, "IN", {85, 85, 95, 95, 95}, "Q_HH"), "00001");
}

TEST(Alarm, ALongerDelayDoesNotEndAnAlarm) {
    EXPECT_TRUE(Rig("ALARM", {{"H", 80}, {"IN", 85}}).run().set("DELAY", 1h).run().is("Q_H"));
}

TEST(Alarm, StaysUnacknowledgedAfterItEnds) {
    Rig alarm("ALARM", {{"H", 80}, {"IN", 85}});
    EXPECT_TRUE(alarm.run().set("IN", 50).run().is("UNACK"));
    EXPECT_FALSE(alarm.set("ACK", true).run().is("UNACK"));
}

TEST(Alarm, AnAcknowledgementLeavesTheAlarmOnAndDoesNotCoverTheNext) {
    Rig alarm("ALARM", {{"HH", 90}, {"H", 80}, {"IN", 85}});
    EXPECT_FALSE(alarm.run().set("ACK", true).run().is("UNACK"));
    EXPECT_TRUE(alarm.is("Q_H"));
    EXPECT_TRUE(alarm.set("IN", 95).run().run().is("UNACK"));
}

}  // namespace
}  // namespace takt::alarm_test
