#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>

#include "tests/support/live_plc.hpp"

namespace takt::scheduler_test {
namespace {

TEST(Scheduler, FastPreemptsMastOnOneCpu) {
    LivePlc live(fmt::format(R"(
tasks: {{FAST: {{period: 1ms, cpu: {0}, watchdog: 30s}}, MAST: {{cpu: {0}, watchdog: 30s}}}}
programs: {{p: {{task: MAST, blocks: {{busy: {{type: SPIN, IN: true}}}}}}}})",
                             sched_getcpu()));
    live.start();
    ASSERT_TRUE(eventually(LivePlc::is_spinning));
    const auto& fast_scans = live.plc->task(0).statistics().scans;
    const Ulint before = fast_scans;
    EXPECT_TRUE(eventually([&] { return fast_scans > before + 100; }));
    EXPECT_EQ(live.plc->task(1).statistics().scans, 0);

    LivePlc::release();
    EXPECT_TRUE(eventually([&] { return live.plc->task(1).statistics().overruns > 0; }));
    EXPECT_GE(live.plc->task(1).statistics().missed, 100ms / 20ms);
    EXPECT_EQ(live.plc->state(), State::RUN);
}

TEST(Scheduler, AccountsForEveryReleaseAndNeverRunsAhead) {
    LivePlc live("tasks: {MAST: {period: 1ms, watchdog: 30s}}");
    live.start();
    const TaskStatistics& statistics = live.plc->task(0).statistics();
    ASSERT_TRUE(eventually([&] { return statistics.scans > 200; }));
    EXPECT_TRUE(live.scheduler->stop());
    EXPECT_LE(statistics.scans + statistics.missed, live.scheduler->elapsed() / 1ms + 1);
}

TEST(Scheduler, StopsWithoutWaitingOutALongPeriod) {
    LivePlc live("tasks: {MAST: {period: 1h}}");
    live.start();
    ASSERT_TRUE(eventually([&] { return live.plc->task(0).statistics().scans == 1; }));
    EXPECT_TRUE(live.scheduler->stop());
    EXPECT_EQ(live.plc->state(), State::STOP);
}

TEST(Scheduler, RefusesACpuThatTheMachineLacks) {
    LivePlc live("tasks: {FAST: , MAST: {cpu: 1023}}");
    EXPECT_THROW(live.start(), std::system_error);
    EXPECT_EQ(live.plc->task(0).statistics().scans, 0);
}

/// Each task copies its count into many variables, and checks the other's copies before and after its own work.
std::string two_tasks_watching_each_other(int copies) {
    std::string variables = "variables:\n";
    std::string programs = "programs:\n";
    for (const auto& [own, other] : {std::pair{"FAST", "MAST"}, {"MAST", "FAST"}}) {
        variables += fmt::format("  {0}_0: LINT\n  {0}_TORN: BOOL\n", own);
        programs += fmt::format(
            "  in_{0}:\n    task: {0}\n    blocks:\n      first: {{type: MOVE, IN: {1}_0}}\n"
            "      count: {{type: ADD, IN1: {0}_0, IN2: 16#100000001, OUT: {0}_0}}\n",
            own, other);
        for (int i = 1; i < copies; ++i) {
            variables += fmt::format("  {}_{}: LINT\n", own, i);
            programs += fmt::format(
                "      copy{2}: {{type: MOVE, IN: {0}_0, OUT: {0}_{2}}}\n"
                "      over{2}: {{type: GT, IN1: {1}_{2}, IN2: first.OUT}}\n"
                "      under{2}: {{type: GT, IN1: first.OUT, IN2: {1}_{2}}}\n"
                "      same{2}: {{type: AND, IN1: NOT over{2}.OUT, IN2: NOT under{2}.OUT}}\n"
                "      flag{2}: {{type: MOVE, EN: NOT same{2}.OUT, IN: true, OUT: {0}_TORN}}\n",
                own, other, i);
        }
    }
    return "tasks: {FAST: {period: 700us, watchdog: 30s}, MAST: {period: 1100us, watchdog: 30s}}\n" + variables +
           programs;
}

TEST(Scheduler, NoValueIsTornBetweenTasksOrForAReader) {
    constexpr int copies = 12;
    LivePlc live(two_tasks_watching_each_other(copies));
    std::vector<PointAccess::Watched> counts;
    counts.reserve(copies);
    for (int i = 0; i < copies; ++i) {
        counts.push_back(live.watch(fmt::format("FAST_{}", i)));
    }
    const std::array flags{live.watch("FAST_TORN"), live.watch("MAST_TORN"), live.watch("in_FAST.first.OUT")};
    live.start();
    while (live.plc->task(1).statistics().scans < 1000 && live.scheduler->elapsed() < 20s) {
        const std::vector<Value> values = live.points.read(counts);
        ASSERT_EQ(std::ranges::count(values, values[0]), copies);
        ASSERT_EQ(values[0].bits() >> 32U, values[0].bits() & 0xFFFFFFFF);
    }
    const std::vector<Value> seen = live.points.read(flags);
    EXPECT_EQ(seen[0], Value(false));
    EXPECT_EQ(seen[1], Value(false));
    EXPECT_GT(seen[2].bits() >> 32U, 100) << "FAST must have seen MAST's count";
}

TEST(Watchdog, AStuckTaskHaltsAllAndDoesNotHoldUpTheStop) {
    LivePlc live(R"(
tasks: {FAST: {watchdog: 30s}, MAST: {watchdog: 1s}}
programs: {p: {blocks: {stuck: {type: SPIN, IN: true}}}})");
    const long owners = live.plc.use_count();
    live.start();
    ASSERT_TRUE(eventually([&] { return live.plc->state() == State::HALT; }));
    EXPECT_GE(live.scheduler->elapsed(), 1s);
    EXPECT_EQ(live.plc->vitals()->halted_by(), 1);

    const Ulint fast_scans = live.plc->task(0).statistics().scans;
    EXPECT_FALSE(live.scheduler->stop());
    EXPECT_TRUE(LivePlc::is_spinning());
    EXPECT_LE(live.plc->task(0).statistics().scans, fast_scans + 1);

    live.scheduler.reset();
    LivePlc::release();
    EXPECT_TRUE(eventually([&] { return live.plc.use_count() == owners; }));
}

}  // namespace
}  // namespace takt::scheduler_test
