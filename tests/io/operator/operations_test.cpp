#include "io/operator/operations.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/live_plc.hpp"

namespace takt::operations_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Names = std::vector<std::string>;
using Assignments = std::vector<Operations::Assignment>;

struct Operated {
    explicit Operated(const std::string& yaml) : live(yaml) { station.run(); }
    ~Operated() { LivePlc::release(); }

    LivePlc live;
    Station station{live.project.application};
    Audit audit;
    Operations operations{station, audit};
};

TEST(Operations, NoNaNOrInfinityGetsIn) {
    Operated plc(
        "tasks: {MAST: {watchdog: 1m}}\nvariables: {X: REAL}\nprograms: {p: {blocks: {b: {type: ABS, IN: X}}}}");
    for (const Number number : {Number{NAN}, Number{INFINITY}}) {
        const Assignments bad{{"X", {.number = number, .is_real = true}}};
        EXPECT_THROW(plc.operations.set(bad, "test"), Operations::Refusal);
        EXPECT_THROW(plc.operations.force(bad, "test"), Operations::Refusal);
    }
    EXPECT_EQ(plc.operations.get(Names{"X"})[0].value, Value(0.0F));
}

/// A slow task gives its pictures unasked, so its silence has to be noticed in another way.
class StuckTask : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Operations, StuckTask, testing::Values("10ms", "50ms"));

TEST_P(StuckTask, HasNoLiveValuesWhileTheOthersHave) {
    Operated plc("tasks: {FAST: {watchdog: 1m}, MAST: {watchdog: 500ms, period: " + GetParam() + R"(}}
programs:
  p: {blocks: {stuck: {type: SPIN, IN: true}}}
  q: {task: FAST, blocks: {b: {type: ABS, IN: 2.0}}})");
    ASSERT_TRUE(eventually([&] { return plc.station.vitals().state() == State::HALT; }));

    const auto readings = plc.operations.get(Names{"p.stuck.IN", "q.b.IN"});
    EXPECT_EQ(readings[0].value, std::nullopt);
    EXPECT_THAT(readings[0].problem, HasSubstr("task MAST does not answer"));
    EXPECT_EQ(readings[1].value, Value(2.0F));
    EXPECT_THAT(plc.operations.status().stuck_tasks, ElementsAre("MAST"));
    EXPECT_THAT([&] { plc.operations.params(); }, ThrowsMessage<Operations::Refusal>(HasSubstr("does not answer")));

    LivePlc::release();
    EXPECT_TRUE(eventually([&] { return plc.operations.get(Names{"p.stuck.IN"})[0].value == Value(true); }));
}

}  // namespace
}  // namespace takt::operations_test
