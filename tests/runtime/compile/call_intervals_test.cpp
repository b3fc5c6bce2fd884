#include <gmock/gmock.h>

#include "tests/support/loading.hpp"

namespace takt::call_intervals_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// The warnings about these programs. MAST runs every 20 ms, and FAST every 5 ms.
std::vector<std::string> warnings(const std::string& programs) {
    const Diagnostics diagnostics =
        diagnose("takt: 1\nvariables: {SWITCH: BOOL, H: {type: TIME, init: 1s}}\nprograms: {" + programs + "}\n");
    EXPECT_FALSE(diagnostics.failed()) << diagnostics.report();
    std::vector<std::string> messages;
    for (const Diagnostics::Entry& entry : diagnostics.entries()) {
        messages.push_back(entry.message);
    }
    return messages;
}

/// The warnings about a CONT_C with these pins, beside a SAMPLETM `tick` with those.
std::vector<std::string> sampled(const std::string& pins, const std::string& tick_pins) {
    return warnings("p: {blocks: {tick: {type: SAMPLETM, " + tick_pins + "}, c: {type: CONT_C, " + pins + "}}}");
}

TEST(CallInterval, IsTheTasksPeriod) {
    EXPECT_THAT(warnings("p: {blocks: {c: {type: CONT_C, CYCLE: 1s}}}"),
                ElementsAre("CYCLE is T#1s, but c runs every T#20ms"));
    EXPECT_THAT(warnings("p: {task: FAST, blocks: {c: {type: CONT_S, CYCLE: 20ms}}}"),
                ElementsAre("CYCLE is T#20ms, but c runs every T#5ms"));
    EXPECT_THAT(warnings("p: {blocks: {c: {type: PULSEGEN, CYCLE: 10ms}}}"),
                ElementsAre("CYCLE is T#10ms, but c runs every T#20ms"));
    EXPECT_THAT(warnings("p: {blocks: {c: {type: PID_S7200, TS: 100ms}}}"),
                ElementsAre("TS is T#100ms, but c runs every T#20ms"));
}

TEST(CallInterval, GivesNoWarningWhenRightOrLeftOut) {
    EXPECT_THAT(warnings("p: {blocks: {a: {type: CONT_C, CYCLE: 20ms}, b: {type: CONT_C}}}"), IsEmpty());
    EXPECT_THAT(warnings("p: {blocks: {c: {type: CONT_C, CYCLE: 0}}}"), IsEmpty());
}

TEST(CallInterval, IsTheProgramsEvery) {
    EXPECT_THAT(warnings("p: {every: 2s, blocks: {c: {type: CONT_C, CYCLE: 2s}}}"), IsEmpty());
    EXPECT_THAT(warnings("p: {every: 2s, blocks: {c: {type: CONT_C, CYCLE: 20ms}}}"),
                ElementsAre("CYCLE is T#20ms, but c runs every T#2s"));
}

TEST(CallInterval, IsTheIntervalOfASampletmOnEn) {
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 100ms", "INTERVAL: 100ms"), IsEmpty());
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 50ms", "INTERVAL: 50ms"), IsEmpty()) << "it is right on average";
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 20ms", "INTERVAL: 100ms"), ElementsAre(HasSubstr("every T#100ms")));
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 20ms", "INTERVAL: H"), ElementsAre(HasSubstr("every T#1s")));
    EXPECT_THAT(sampled("EN: SWITCH, CYCLE: 20ms", "INTERVAL: 1s, Q: SWITCH"), ElementsAre(HasSubstr("every T#1s")));
}

TEST(CallInterval, IsNeverShorterThanAScan) {
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 5ms", "INTERVAL: 5ms"), ElementsAre(HasSubstr("every T#20ms")));
    EXPECT_THAT(sampled("EN: tick.Q, CYCLE: 20ms", "DELSCANS: 1"), IsEmpty());
}

TEST(CallInterval, IsNotChangedByAnOperatorsSwitchOnEn) {
    EXPECT_THAT(warnings("p: {blocks: {c: {type: PID_S7200, EN: SWITCH, TS: 1s}}}"),
                ElementsAre(HasSubstr("every T#20ms")));
}

TEST(CallInterval, IsComparedWithTheInitialValueOfAVariable) {
    EXPECT_THAT(warnings("p: {blocks: {c: {type: CONT_C, CYCLE: H}}}"), ElementsAre(HasSubstr("CYCLE is T#1s")));
}

TEST(CallInterval, GivesNoWarningWhereTheFileDoesNotTell) {
    EXPECT_THAT(sampled("EN: NOT tick.Q, CYCLE: 20ms", "INTERVAL: 1s"), IsEmpty());
    EXPECT_THAT(sampled("EN: tick.ENO, CYCLE: 20ms", "INTERVAL: 1s"), IsEmpty());
    EXPECT_THAT(warnings("p: {blocks: {t: {type: TON, Q: SWITCH}, c: {type: CONT_C, EN: SWITCH, CYCLE: 1s}}}"),
                IsEmpty());
    EXPECT_THAT(warnings("p: {blocks: {t: {type: TON, ET: H}, c: {type: CONT_C, CYCLE: H}}}"), IsEmpty());
    EXPECT_THAT(warnings("p: {every: 100ms, blocks: {tick: {type: SAMPLETM, INTERVAL: 1s}}},"
                         "q: {blocks: {c: {type: CONT_C, EN: p.tick.Q, CYCLE: 200ms}}}"),
                IsEmpty())
        << "each pulse lasts five of its scans";
}

}  // namespace
}  // namespace takt::call_intervals_test
