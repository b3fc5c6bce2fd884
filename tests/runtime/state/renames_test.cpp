#include <gmock/gmock.h>

#include "runtime/state/retention.hpp"
#include "tests/support/changing_plc.hpp"

namespace takt::renames_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr auto before = R"(
variables: {SP: {type: INT, retain: true}}
function_blocks:
  TIMED: {inputs: {K: INT}, blocks: {t: {type: TON, IN: true, PT: 1h}}}
programs:
  p:
    blocks:
      a: {type: TON, IN: SP >= 0, PT: 1h}
      b: {type: TON, IN: true, PT: 1h}
      c: {type: TON, IN: true, PT: 1h}
      starts: {type: CTU, CU: sys.first_scan}
      unit: {type: TIMED}
)";

constexpr auto after = R"(
variables: {LEVEL_SP: {type: INT, retain: true, was: SP}}
function_blocks:
  TIMED: {inputs: {GAIN: {type: INT, was: K}}, blocks: {timer: {type: TON, IN: true, PT: 1h, was: t}}}
programs:
  q:
    was: p
    blocks:
      first: {type: TON, IN: LEVEL_SP >= 0, PT: 1h, was: a}
      b: {type: TON, IN: true, PT: 1h}
      starts: {type: CTU, CU: sys.first_scan}
      pump: {type: TIMED, was: unit}
  r:
    blocks:
      moved: {type: TON, IN: true, PT: 1h, was: p.c}
)";

/// After 10 s and then 1 s more. The first scan, at 0, counts no time, and scans are 20 ms apart.
void expect_nothing_lost(ChangingPlc& plc) {
    plc.run(1s);
    for (const char* timer : {"q.first.ET", "q.b.ET", "q.pump.timer.ET", "r.moved.ET"}) {
        EXPECT_NEAR(plc[timer], 10.98, 1e-9) << timer;
    }
    EXPECT_EQ(plc["LEVEL_SP"], 7);
    EXPECT_EQ(plc["q.pump.GAIN"], 3);
}

TEST(Renames, CarryStateThroughAReloadAndCountOnlyOnce) {
    ChangingPlc plc(before);
    const Changes changes = plc.set("SP", 7).set("p.unit.K", 3).run(10s).reload(after);
    EXPECT_THAT(changes.added, IsEmpty());
    EXPECT_THAT(changes.removed, IsEmpty());
    EXPECT_THAT(changes.renamed,
                ElementsAre("block p.a to q.first", "block p.unit to q.pump", "block p.unit.t to q.pump.timer",
                            "block p.c to r.moved", "variable SP to LEVEL_SP", "variable p.unit.K to q.pump.GAIN",
                            "program p to q"));
    EXPECT_THAT(plc.reload(after).renamed, IsEmpty());
    expect_nothing_lost(plc);
    EXPECT_EQ(plc["q.starts.CV"], 1);
}

TEST(Renames, CarryStateThroughAWarmStart) {
    ChangingPlc old(before);
    ChangingPlc plc(after);
    const SavedState saved =
        Retention(old.application()).capture(old.set("SP", 7).set("p.unit.K", 3).run(10s).picture());
    EXPECT_THAT(Retention(plc.application()).restore(saved, plc.plc()).dropped, IsEmpty());
    expect_nothing_lost(plc);
}

TEST(Renames, KeepAForce) {
    ChangingPlc plc(before);
    plc.force("SP", 9).force("p.a.Q", 1).force("p.unit.t.IN", 0).run(1s).reload(after);
    EXPECT_EQ(plc.run(1s).points().forces().size(), 3);
    EXPECT_THAT((std::array{plc["LEVEL_SP"], plc["q.first.Q"], plc["q.pump.timer.ET"]}), ElementsAre(9, 1, 0));
}

TEST(Renames, AnOldNameThatIsInUseOrClaimedTwiceIsAnError) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"variables: {A: INT, B: {type: INT, was: a}}", "was names a, which is still in the file"},
        {"variables: {A: {type: INT, was: C}, B: {type: INT, was: C}}", "C is named by was twice"},
        {"variables: {A: {type: INT, was: sys.state}}", "without a dot"},
        {"programs: {p: {}, q: {was: p}}", "still in the file"},
        {"programs: {p: {blocks: {a: {type: TON}}}, q: {blocks: {a: {type: TON, was: p.a}}}}", "still in the file"},
        {"programs: {p: {blocks: {a: {type: TON, was: c}, b: {type: TON, was: p.c}}}}", "named by was twice"},
        {"programs: {p: {blocks: {a: {type: TON, was: 5}}}}", "was takes the old name of this block"},
    };
    for (const auto& [file, error] : cases) {
        EXPECT_THAT(diagnose("takt: 1\n" + file).report(), HasSubstr(error)) << file;
    }
}

TEST(Renames, AFunctionBlockMayHaveAPinOfThatName) {
    ChangingPlc plc(R"(
function_blocks: {COPY: {inputs: {WAS: INT}, outputs: {Y: INT}, blocks: {move: {type: MOVE, IN: WAS, OUT: Y}}}}
programs: {p: {blocks: {copy: {type: COPY, was: 5}}}}
)");
    EXPECT_EQ(plc.run(1s)["p.copy.Y"], 5);
}

}  // namespace
}  // namespace takt::renames_test
