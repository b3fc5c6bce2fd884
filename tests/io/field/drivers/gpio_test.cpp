/// The GPIO driver against a made-up chip. These functions stand in for libgpiod 1.6, and follow its header.

#ifdef TAKT_GPIO

#include <gmock/gmock.h>
#include <gpiod.h>

#include <cerrno>

#include "tests/io/field/drivers/driver_rig.hpp"

// NOLINTBEGIN(readability-identifier-naming)
struct gpiod_line {
    int direction = 0;
    int flags = 0;
    int level = 0;
    bool busy = false;
    /// Each level that it has been driven to.
    std::vector<int> driven;

    int physical(int value) const { return (flags & GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW) != 0 ? 1 - value : value; }
};

struct gpiod_chip {
    std::array<gpiod_line, 4> lines;
};
// NOLINTEND(readability-identifier-naming)

namespace {

gpiod_chip board;

}  // namespace

gpiod_chip* gpiod_chip_open_lookup(const char* descr) {
    return std::string_view(descr) == "gpiochip0" ? &board : nullptr;
}
void gpiod_chip_close(gpiod_chip* chip) {
    for (gpiod_line& line : chip->lines) {
        line.direction = 0;
    }
}
gpiod_line* gpiod_chip_get_line(gpiod_chip* chip, unsigned offset) {
    return offset < 4 ? &chip->lines[offset] : nullptr;
}
gpiod_line* gpiod_chip_find_line(gpiod_chip* chip, const char* name) {
    return std::string_view(name) == "RELAY" ? &chip->lines[3] : nullptr;
}
int gpiod_line_request(gpiod_line* line, const gpiod_line_request_config* config, int default_val) {
    if (line->busy || line->direction != 0) {
        errno = EBUSY;
        return -1;
    }
    line->direction = config->request_type;
    line->flags = config->flags;
    return line->direction == GPIOD_LINE_REQUEST_DIRECTION_OUTPUT ? gpiod_line_set_value(line, default_val) : 0;
}
void gpiod_line_release(gpiod_line* line) { line->direction = 0; }
int gpiod_line_get_value(gpiod_line* line) { return line->direction != 0 ? line->physical(line->level) : -1; }
int gpiod_line_set_value(gpiod_line* line, int value) {
    line->driven.push_back(line->physical(value));
    return line->direction == GPIOD_LINE_REQUEST_DIRECTION_OUTPUT ? 0 : -1;
}

namespace takt::field::gpio_test {
namespace {

class Gpio : public testing::Test {
protected:
    Gpio() { board = {}; }

    DriverRig rig{R"(
variables: {A: BOOL, B: BOOL, OUT: BOOL}
devices:
  pins:
    driver: gpio
    chip: gpiochip0
    inputs: {A: {line: 0}, B: {line: 1, active_low: true, bias: pull_up}}
    outputs: {OUT: {line: RELAY, active_low: true}})"};
};

TEST_F(Gpio, ReadsLinesWithTheirFlags) {
    board.lines[0].level = board.lines[1].level = 1;
    rig.read();
    const std::vector<Sample> samples = rig.read();
    EXPECT_EQ(samples[0].raw, 1);
    EXPECT_EQ(samples[1].raw, 0);
    EXPECT_EQ(samples[1].quality, Quality::good);
    EXPECT_EQ(board.lines[1].flags, GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW | GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP);
}

TEST_F(Gpio, AnOutputIsNotClaimedBeforeItsFirstValueAndStartsWithIt) {
    rig.write({std::nullopt});
    rig.read();
    EXPECT_EQ(board.lines[3].direction, 0);
    rig.write({1});
    EXPECT_THAT(board.lines[3].driven, testing::Each(0));
    rig.write({0});
    EXPECT_EQ(board.lines[3].driven.back(), 1);
}

TEST_F(Gpio, BusyInputsDoNotReleaseAWorkingOutputAndAreTriedAgain) {
    board.lines[0].busy = board.lines[1].busy = true;
    rig.write({1});
    EXPECT_EQ(rig.read()[0].quality, Quality::refused);
    EXPECT_EQ(board.lines[3].direction, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT);
    board.lines[0].busy = false;
    EXPECT_EQ(rig.read()[0].quality, Quality::good);
}

TEST_F(Gpio, AChangeKeepsTheLinesThatStayAndReleasesTheRest) {
    rig.write({1});
    rig.read();
    board.lines[3].busy = true;
    rig.change(R"(
variables: {B: BOOL, NEW: BOOL, OUT: BOOL}
devices:
  pins:
    driver: gpio
    chip: gpiochip0
    inputs: {B: {line: 1, bias: pull_down}}
    outputs: {NEW: {line: 0}, OUT: {line: RELAY, active_low: true}})");
    EXPECT_EQ(board.lines[0].direction, 0);
    EXPECT_EQ(board.lines[3].direction, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT);
    EXPECT_EQ(rig.write({1, 1}), "");
    EXPECT_EQ(rig.read()[0].quality, Quality::good);
    EXPECT_EQ(board.lines[0].direction, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT);
    EXPECT_EQ(board.lines[1].flags, GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN);
    EXPECT_THAT(board.lines[3].driven, testing::Each(0));
}

}  // namespace
}  // namespace takt::field::gpio_test

#endif
