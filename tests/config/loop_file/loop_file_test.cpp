#include "config/loop_file/loop_file.hpp"

#include <gtest/gtest.h>

#include "config/text/text.hpp"
#include "tests/support/simulation.hpp"

namespace takt::loop_file_test {
namespace {

Description describe(const std::string& bytes) {
    Diagnostics diagnostics;
    const auto file = read_loop_file(decode_source("t.yaml", bytes, diagnostics).value(), diagnostics);
    EXPECT_EQ(diagnostics.report(), "");
    return file.value().description;
}

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : u"\uFEFF" + std::u16string(text)) {
        bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
    }
    return bytes;
}

TEST(LoopFile, ReadsTheSameInEachEncodingAndLineEnd) {
    const std::u16string_view wide = u"takt: 1\r\nname: Котёл 🔥\r\n";
    for (const std::string& bytes :
         {std::string("takt: 1\nname: Котёл 🔥"), std::string("\xEF\xBB\xBFtakt: 1\rname: Котёл 🔥\r"),
          utf16(wide, false), utf16(wide, true)}) {
        EXPECT_EQ(describe(bytes).name, "Котёл 🔥");
    }
}

TEST(LoopFile, IgnoresLetterCaseAndQuotes) {
    Simulation sim(R"(
Variables: {x: {TYPE: real, Init: "010"}, ON: bool, N: int}
PROGRAMS: {P: {Task: mast, Blocks: {A: {Type: add, in1: X, In2: '1.5'}, b: {type: Move, in: not on}}}})");
    EXPECT_EQ(sim.until(0s)["p.a.out"], 11.5);
    EXPECT_EQ(sim["P.B.OUT"], 1);
}

TEST(LoopFile, AnchorsAndMergesRepeatSettings) {
    Simulation sim(R"(
programs:
  p:
    blocks:
      a: {type: PID, PARA: &tuning {gain: 2, ymax: 50}}
      b: {type: PID, PARA: {GAIN: 3, <<: *tuning}})");
    EXPECT_EQ(sim["p.b.PARA.gain"], 3);
    EXPECT_EQ(sim["p.b.PARA.ymax"], 50);
}

TEST(LoopFile, TheChecksumFollowsSettingsAndNotLayoutOrComments) {
    const Udint plain = describe("takt: 1\nvariables: {A: {type: REAL, init: 1}}").checksum;
    EXPECT_EQ(describe("takt: 1 # new\nvariables:\n  a:\n    type: real\n    comment: x\n    init: 1\n").checksum,
              plain);
    EXPECT_NE(describe("takt: 1\nvariables: {A: {type: REAL, init: 2}}").checksum, plain);
}

}  // namespace
}  // namespace takt::loop_file_test
