#include <gtest/gtest.h>

#include "tests/blocks/contract.hpp"

namespace takt::analog_io_test {
namespace {

const Contract stays_in_raw_range{.limits = {{"CHANNEL.raw", "CHANNEL.raw_min", "CHANNEL.raw_max"}}};
const bool stated = state_contract("O_RAW", stays_in_raw_range) && state_contract("O_NORM", stays_in_raw_range) &&
                    state_contract("O_SCALE", stays_in_raw_range);

/// 0 to 10 V as 0 to 10000.
Rig reading(std::string_view block, double raw) {
    return Rig(block, {{"CHANNEL.raw", raw}, {"CHANNEL.raw_max", 10000}, {"CHANNEL.phys_max", 10}});
}

TEST(AnalogInputs, GiveOneReadingInEachOfTheirUnits) {
    EXPECT_EQ(reading("I_RAW", 2500).run()["Y"], 2500);
    for (const std::string suffix : {"", "_WARN"}) {
        EXPECT_EQ(reading("I_NORM" + suffix, 2500).run()["Y"], 0.25);
        EXPECT_EQ(reading("I_PHYS" + suffix, 2500).run()["Y"], 2.5);
        EXPECT_EQ(reading("I_SCALE" + suffix, 2500).set("MX", 1000).run()["Y"], 250) << "2.5 V of 10 V for 1000 l";
        EXPECT_EQ(reading("I_SCALE" + suffix, 2500).set({{"MN", 50}, {"MX", -50}}).run()["Y"], 25);
        EXPECT_EQ(reading("I_NORM" + suffix, 2500).set("CHANNEL.sq_root", true).run()["Y"], 0.5);
    }
}

TEST(AnalogInputs, WarnOutsideTheNominalRange) {
    for (const char* block : {"I_NORM_WARN", "I_PHYS_WARN", "I_SCALE_WARN"}) {
        for (const double raw : {-1, 0, 10000, 10001}) {
            const Rig rig = reading(block, raw).run();
            EXPECT_EQ(rig.is("WARN_NEG"), raw < 0);
            EXPECT_EQ(rig.is("WARN_POS"), raw > 10000);
        }
    }
}

TEST(AnalogInputs, HoldAndReportABadChannel) {
    for (const char* block : {"I_RAW", "I_NORM", "I_NORM_WARN", "I_PHYS", "I_PHYS_WARN", "I_SCALE", "I_SCALE_WARN"}) {
        Rig rig = reading(block, 5000).run();
        const double before = rig["Y"];
        EXPECT_EQ(rig.set({{"CHANNEL.good", false}, {"CHANNEL.raw", 1}}).run()["Y"], before);
        EXPECT_EQ(rig.status(), bits(Status::bad_input, 8));
        EXPECT_EQ(rig.set({{"CHANNEL.good", true}, {"CHANNEL.raw_max", 0}}).run().status(), bits(Status::empty_scale));
    }
}

TEST(AnalogOutputs, ScaleToTheRawRangeAndStayInIt) {
    const auto sent = [](std::string_view block, std::initializer_list<PinValue> settings) {
        const Rig rig = Rig(block, {{"CHANNEL.raw_min", 4}, {"CHANNEL.raw_max", 20}}).set(settings).run();
        return std::pair(rig["CHANNEL.raw"], rig.status());
    };
    EXPECT_EQ(sent("O_RAW", {{"X", 7}}), std::pair(7.0, 0U));
    EXPECT_EQ(sent("O_RAW", {{"X", 0}}), std::pair(4.0, bits(Status::clipped)));
    EXPECT_EQ(sent("O_NORM", {{"X", 0.25}}), std::pair(8.0, 0U));
    EXPECT_EQ(sent("O_NORM", {{"X", 0.25}, {"CHANNEL.sq_root", true}}), std::pair(12.0, 0U));
    EXPECT_EQ(sent("O_SCALE", {{"X", 50}, {"MN", -100}}), std::pair(16.0, 0U));
    EXPECT_EQ(sent("O_SCALE", {{"X", 150}}), std::pair(20.0, bits(Status::clipped)));
    EXPECT_EQ(sent("O_SCALE", {{"MX", 0}}).second, bits(Status::empty_scale));
}

TEST(ChannelSetup, FillsInTheChannel) {
    const Rig made = Rig("I_SET", {{"IN_REG", 7}, {"MN_RAW", 4}, {"MX_PHYS", 9}, {"GOOD", false}}).run();
    EXPECT_EQ(
        (std::array{made["CHANNEL.raw"], made["CHANNEL.raw_min"], made["CHANNEL.phys_max"], made["CHANNEL.good"]}),
        (std::array<double, 4>{7, 4, 9, 0}));
    const Rig filtered = reading("I_FILTER", 33).set("SQ_ROOT", true).run();
    EXPECT_EQ(filtered["CHAN_OUT.raw"], 33);
    EXPECT_TRUE(filtered.is("CHAN_OUT.sq_root"));
    EXPECT_EQ(Rig("I_RAWSIM", {{"SIM", 12}}).run()["CHANNEL.raw"], 12);
    const Rig output = Rig("O_SET", {{"MX_RAW", 4095}, {"CHANNEL.raw", 8}}).run();
    EXPECT_EQ(output["CHANNEL.raw_max"], 4095);
    EXPECT_EQ(output["OUT_REG"], 8);
    EXPECT_TRUE(Rig("O_FILTER", {{"SQ_ROOT", true}}).run().is("CHANNEL.sq_root"));
}

TEST(Imio, ReportsItsSideOfTheDevice) {
    EXPECT_TRUE(Rig("IMIO_IN", {{"MODULE.inputs_ok", true}}).run().is("OK"));
    EXPECT_EQ(Rig("IMIO_OUT", {{"MODULE.inputs_ok", true}}).run().status(), bits(8));
    EXPECT_EQ(Rig("IMIO_IN", {{"MODULE.state", 3}}).run().status(), bits(8, 9));
}

}  // namespace
}  // namespace takt::analog_io_test
