/// The comedi driver against a made-up card. These functions stand in for those of comedilib that reach the kernel,
/// and follow its manual; the conversions are the library's own.

#ifdef TAKT_COMEDI

#include <comedilib.h>
#include <gmock/gmock.h>

#include <map>

#include "tests/io/field/drivers/driver_rig.hpp"

namespace {

/// Subdevice 0 is digital, 1 an 8-channel, 12-bit ADC and 2 a DAC. Range 0 is -10 to 10 V, and range 1 is 0 to 10 V.
struct Card {
    bool present = true;
    int open = 0;
    std::array<comedi_range, 2> ranges{{{-10, 10, UNIT_volt}, {0, 10, UNIT_volt}}};
    std::map<unsigned, lsampl_t> inputs;
    std::map<unsigned, lsampl_t> outputs;
    std::array<unsigned, 4> last_read{};
} card;

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
comedi_t* comedi_open(const char* file) {
    const bool opens = card.present && std::string_view(file) == "/dev/comedi0";
    card.open += opens ? 1 : 0;
    return opens ? reinterpret_cast<comedi_t*>(&card) : nullptr;
}
int comedi_close(comedi_t* /*card*/) { return --card.open; }
int comedi_find_subdevice_by_type(comedi_t* /*card*/, int type, unsigned from) {
    const int subdevice = type == COMEDI_SUBD_AI ? 1 : 2;
    return static_cast<int>(from) <= subdevice ? subdevice : -1;
}
comedi_range* comedi_get_range(comedi_t* /*card*/, unsigned /*subdevice*/, unsigned channel, unsigned range) {
    return channel < 8 && range < 2 ? &card.ranges[range] : nullptr;
}
lsampl_t comedi_get_maxdata(comedi_t* /*card*/, unsigned /*subdevice*/, unsigned channel) {
    return channel < 8 ? 4095 : 0;
}
int comedi_data_read_delayed(comedi_t* /*card*/, unsigned subdevice, unsigned channel, unsigned range,
                             unsigned reference, lsampl_t* data, unsigned delay) {
    card.last_read = {subdevice, range, reference, delay};
    *data = card.inputs[channel];
    return card.present ? 1 : -1;
}
int comedi_data_write(comedi_t* /*card*/, unsigned subdevice, unsigned channel, unsigned /*range*/,
                      unsigned /*reference*/, lsampl_t data) {
    card.outputs[channel] = data;
    return card.present && subdevice == 2 ? 1 : -1;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace takt::field::comedi_test {
namespace {

class Comedi : public testing::Test {
protected:
    Comedi() { card = {}; }

    DriverRig rig{R"(
variables: {A: REAL, B: REAL, C: REAL, D: REAL, OUT: REAL}
devices:
  card:
    driver: comedi
    device: /dev/comedi0
    inputs: {A: {channel: 0}, B: {channel: 9}, C: {channel: 1, subdevice: 0},
             D: {channel: 2, card_range: 1, reference: differential, settle: 50us}}
    outputs: {OUT: {channel: 1, card_range: 1}})"};
};

TEST_F(Comedi, ConvertsAsTheLibraryDoes) {
    card.inputs = {{0, 3071}, {2, 819}};
    const std::vector<Sample> samples = rig.read();
    EXPECT_NEAR(static_cast<double>(samples[0].raw), comedi_to_phys(3071, card.ranges.data(), 4095), 1e-12);
    EXPECT_NEAR(static_cast<double>(samples[3].raw), 2, 1e-12);
    EXPECT_THAT(card.last_read, testing::ElementsAre(1, 1, AREF_DIFF, 50000));
    EXPECT_TRUE(card.outputs.empty());
    EXPECT_EQ(rig.write({8}), "");
    EXPECT_EQ(card.outputs[1], 4095 * 8 / 10);
}

TEST_F(Comedi, ASaturatedConverterIsNotGoodButZeroVoltsIs) {
    EXPECT_EQ(rig.read()[0].quality, Quality::under_range);
    EXPECT_EQ(rig.read()[3].quality, Quality::good);
    card.inputs = {{2, 4095}};
    EXPECT_EQ(rig.read()[3].quality, Quality::over_range);
}

TEST_F(Comedi, AWrongChannelOrSubdeviceSpoilsOnlyItself) {
    const std::vector<Sample> samples = rig.read();
    EXPECT_EQ(samples[1].quality, Quality::refused);
    EXPECT_EQ(samples[2].quality, Quality::refused);
    EXPECT_EQ(samples[3].quality, Quality::good);
}

TEST_F(Comedi, ACardThatIsPulledIsClosedAndOpenedAgain) {
    rig.read();
    card.present = false;
    EXPECT_NE(rig.write({1}), "");
    EXPECT_THROW(rig.read(), DeviceError);
    EXPECT_EQ(card.open, 0);
    EXPECT_THROW(rig.read(), DeviceError);
    card.present = true;
    EXPECT_EQ(rig.read()[3].quality, Quality::good);
}

}  // namespace
}  // namespace takt::field::comedi_test

#endif
