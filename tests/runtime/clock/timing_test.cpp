#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/simulation.hpp"

namespace takt::timing_test {
namespace {

using testing::Each;
using testing::ElementsAre;

/// A clock on which a scan begins and ends when the test says.
class ScriptedScan : public Clock {
public:
    ScriptedScan(Time begin, Time end) : next_(begin), end_(end) {}
    Time now() const noexcept override { return std::exchange(next_, end_); }

private:
    mutable Time next_;
    Time end_;
};

/// N counts the program's runs, and `t.ET` is the task time since its first.
std::string counter(const std::string& task, const std::string& program_keys = "") {
    return "tasks: {MAST: {" + task + "}}\nvariables: {N: DINT}\nprograms: {p: {" + program_keys +
           "blocks: {n: {type: ADD, IN1: N, IN2: 1, OUT: N}, t: {type: TON, IN: true, PT: 100d}}}}";
}

TEST(Tasks, HaveTheirDefaultsAndPrioritiesByPeriod) {
    const auto tasks =
        load("tasks: {AUX1: , MAST: , FAST: , AUX0: , odd: {period: 1ms, priority: 10}}").application.tasks;
    EXPECT_THAT((std::array{tasks[0].period, tasks[1].period, tasks[2].period, tasks[3].period}),
                ElementsAre(200ms, 20ms, 5ms, 100ms));
    EXPECT_GT(tasks[2].priority, tasks[1].priority);
    EXPECT_GT(tasks[1].priority, tasks[3].priority);
    EXPECT_GT(tasks[3].priority, tasks[0].priority);
    EXPECT_EQ(tasks[4].priority, 10);
    EXPECT_EQ(tasks[0].watchdog, 400ms);
    EXPECT_EQ(tasks[1].watchdog, 250ms);
}

TEST(Tasks, AreReleasedAtTheirOffsetPlusWholePeriods) {
    Simulation sim(counter("period: 2500ms, offset: 7ms"));
    EXPECT_EQ(sim.simulator.next_instant(), 7ms);
    EXPECT_EQ(sim.until(10s)["N"], 4);
    EXPECT_EQ(sim["p.t.ET"], 7.5);
}

TEST(Tasks, ReleasedTogetherRunInPriorityOrder) {
    Simulation sim(R"(
variables: {F: DINT, M: DINT}
programs:
  slow: {task: MAST, blocks: {n: {type: ADD, IN1: M, IN2: 1, OUT: M}, sees: {type: MOVE, IN: F}}}
  fast: {task: FAST, blocks: {n: {type: ADD, IN1: F, IN2: 1, OUT: F}, sees: {type: MOVE, IN: slow.n.OUT}}})");
    EXPECT_THAT(sim.trace("fast.sees.OUT", 6), ElementsAre(0, 1, 1, 1, 1, 2));
    EXPECT_EQ(sim["slow.sees.OUT"], 5);
}

TEST(Tasks, SeeAnotherTasksInitialValueBeforeItsFirstScan) {
    Simulation sim(R"(
variables: {V: {type: REAL, init: 42}}
programs:
  slow: {task: MAST, blocks: {m: {type: MOVE, IN: 1, OUT: V}}}
  fast: {task: FAST, blocks: {m: {type: MOVE, IN: V}}})");
    EXPECT_THAT(sim.trace("fast.m.OUT", 2), ElementsAre(42, 1));
}

TEST(Tasks, ReadSystemPoints) {
    Simulation sim(
        "programs: {p: {blocks: {scans: {type: MOVE, IN: sys.MAST.scans}, state: {type: MOVE, IN: sys.state}}}}");
    EXPECT_THAT(sim.trace("p.scans.OUT", 3), ElementsAre(0, 1, 2));
    EXPECT_EQ(sim["p.state.OUT"], 1);
}

TEST(Tasks, KeepTimeAcrossTwoToThe32MicrosecondsAndMilliseconds) {
    for (const Time wrap : {Time(std::chrono::microseconds(1LL << 32)), Time(std::chrono::milliseconds(1LL << 32))}) {
        Simulation sim(counter("period: 100us"));
        const Lint first = wrap / 100us - 5;
        Lint release = first;
        for (int scan = 0; scan < 11; ++scan) {
            release = sim.plc.cycle(0, release, ScriptedScan(release * 100us + 3us, release * 100us + 9us));
        }
        EXPECT_EQ(release, first + 11);
        EXPECT_EQ(sim["p.t.ET"], 0.001);
        EXPECT_EQ(sim["sys.MAST.overruns"], 0);
    }
    Simulation sim(counter("period: 1h"));
    EXPECT_EQ(sim.until(std::chrono::days(60))["p.t.ET"], 60 * 86400);
}

TEST(LateScans, AnOverrunSkipsTheReleasesThatPassedAndDtCoversThem) {
    Simulation sim(counter("period: 10ms"));
    EXPECT_EQ(sim.plc.cycle(0, 0, ScriptedScan(1ms, 35ms)), 4);
    EXPECT_EQ(sim.plc.cycle(0, 4, ScriptedScan(42ms, 45ms)), 5);
    EXPECT_EQ(sim["N"], 2);
    EXPECT_EQ(sim["p.t.ET"], 0.04);
    EXPECT_EQ(sim["sys.MAST.overruns"], 1);
    EXPECT_EQ(sim["sys.MAST.missed"], 3);
    EXPECT_THAT((std::array{sim["sys.MAST.exec_min"], sim["sys.MAST.exec_max"], sim["sys.MAST.latency_max"]}),
                ElementsAre(0.003, 0.034, 0.002));
}

TEST(LateScans, ALateStartRunsAsTheLatestRelease) {
    Simulation sim(counter("period: 10ms"));
    sim.until(0s);
    EXPECT_EQ(sim.plc.cycle(0, 1, ScriptedScan(73ms, 74ms)), 8);
    EXPECT_EQ(sim["p.t.ET"], 0.07);
    EXPECT_EQ(sim["sys.MAST.missed"], 6);
    EXPECT_EQ(sim["sys.MAST.latency_last"], 0.063);
}

TEST(LateScans, OnePastItsWatchdogHaltsThePrograms) {
    Simulation sim(counter("period: 10ms, watchdog: 50ms"));
    sim.plc.cycle(0, 0, ScriptedScan(0ms, 50ms));
    EXPECT_EQ(sim.plc.state(), State::RUN);
    sim.plc.cycle(0, 6, ScriptedScan(60ms, 111ms));
    EXPECT_EQ(sim.plc.state(), State::HALT);
    sim.plc.cycle(0, 12, ScriptedScan(120ms, 121ms));
    EXPECT_EQ(sim["N"], 2);
}

TEST(Phases, AProgramRunsEveryIntervalInItsPhase) {
    Simulation sim(counter("period: 10ms", "every: 40ms, phase: 2, "));
    EXPECT_THAT(sim.trace("N", 8), ElementsAre(0, 0, 1, 1, 1, 1, 2, 2));
    EXPECT_EQ(sim["p.t.ET"], 0.04);
}

TEST(Phases, AProgramWhoseScanWasMissedRunsOnceAndKeepsItsPhase) {
    Simulation sim(counter("period: 10ms", "every: 40ms, phase: 2, "));
    std::vector<double> runs;
    for (const Lint scan : {11, 12, 13, 14, 15}) {
        sim.plc.cycle(0, scan, ScriptedScan(scan * 10ms, scan * 10ms));
        runs.push_back(sim["N"]);
    }
    EXPECT_THAT(runs, ElementsAre(1, 1, 1, 2, 2));
}

/// How many of these programs run in each of the first scans.
std::vector<double> programs_per_scan(const std::vector<std::string>& rhythms, int scans) {
    std::string yaml =
        "tasks: {MAST: {period: 10ms}}\nvariables: {N: INT}\nprograms:\n  reset: {blocks: {m: {type: MOVE, OUT: N}}}\n";
    for (std::size_t i = 0; i < rhythms.size(); ++i) {
        yaml += fmt::format("  p{}: {{{}, blocks: {{n: {{type: ADD, IN1: N, IN2: 1, OUT: N}}}}}}\n", i, rhythms[i]);
    }
    return Simulation(yaml).trace("N", scans);
}

TEST(Phases, AutoLevelsTheLoad) {
    EXPECT_THAT(programs_per_scan(std::vector<std::string>(10, "every: 100ms"), 30), Each(1));
    EXPECT_THAT(programs_per_scan({"every: 30ms, phase: auto", "every: 30ms, phase: 0", "every: 30ms"}, 9), Each(1));
    EXPECT_THAT(programs_per_scan({"every: 20ms", "every: 40ms", "every: 40ms"}, 12), Each(1));
    EXPECT_THAT(programs_per_scan({"every: 40ms", "every: 40ms", "every: 20ms"}, 12), Each(1));
}

TEST(Histogram, GivesPercentilesToOnePartIn64) {
    Histogram histogram;
    EXPECT_EQ(histogram.percentile(0.5), 0s);
    for (int sample = 1; sample <= 1000; ++sample) {
        histogram.add(sample * 1us);
    }
    EXPECT_THAT(histogram.percentile(0.5), testing::AllOf(testing::Ge(500us), testing::Le(500us + 500us / 64 + 1us)));
    EXPECT_THAT(histogram.percentile(0.99), testing::AllOf(testing::Ge(990us), testing::Le(1000us)));
    histogram.add(48h);
    EXPECT_EQ(histogram.percentile(1), 48h);
}

}  // namespace
}  // namespace takt::timing_test
