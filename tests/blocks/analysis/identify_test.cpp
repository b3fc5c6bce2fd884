#include "blocks/analysis/identification/identify.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "blocks/analysis/design/settings_search.hpp"
#include "blocks/analysis/models/closed_loop.hpp"
#include "tests/blocks/analysis/recordings.hpp"

namespace takt::tuning::identify_test {
namespace {

using batch::lags;
using batch::Process;
using testing::Contains;
using testing::IsEmpty;

const Process heater{"", {2}, lags({30}), 5};

Identification identified(const Process& process, const Experiment& test) {
    return identify(recorded(process, test, 1));
}

void expect_heater(const Identification& found) {
    ASSERT_EQ(found.refusal, std::nullopt);
    EXPECT_NEAR(found.fit.model.gain, 2, 0.04);
    EXPECT_NEAR(found.fit.model.residence_time(), 35, 1.5);
    EXPECT_LE(found.shortest_delay, 5);
    EXPECT_GE(found.longest_delay, 5);
}

batch::Verdict verdict_on(const Process& process, const Identification& found) {
    const Pid pid = settings_for(found.plausible, default_ms, Terms::pid);
    return batch::judge(process, {pid.kp, pid.ti, pid.td});
}

/// The heater under PI control, once a second.
History in_closed_loop(double setpoint_step, double load_step) {
    batch::SampledProcess plant(heater, 1);
    batch::Noise noise(0.01, 1);
    History history;
    double integral = 0;
    for (int t = 0; t < 400; ++t) {
        const double pv = plant.output() + noise();
        const double error = setpoint_step * step_and_back(t / 400.0) - pv;
        integral += error / 25;
        history.add_input(t, error + integral);
        history.add_output(t, pv);
        plant.step(error + integral + load_step * step_and_back(t / 400.0));
    }
    return history;
}

TEST(Identify, ChoosesTheSimplestStructureThatFits) {
    const Identification first = identified(heater, {one_step, 6, 300});
    expect_heater(first);
    EXPECT_EQ(first.fit.model.lag2, 0);
    EXPECT_EQ(first.start, Start::at_rest);
    EXPECT_NEAR(first.noise, 0.02, 0.003);
    EXPECT_THAT(first.doubts, IsEmpty());

    EXPECT_NEAR(identified({"", {1}, lags({30, 12}), 5}, {doublet, 12, 300}).fit.model.lag2, 12, 2);

    const Model tank = identified({"", {-0.1}, {0, 1}, 5}, {doublet, 12, 300}).fit.model;
    EXPECT_TRUE(tank.integrating);
    EXPECT_NEAR(tank.gain, -0.1, 0.002);
}

TEST(Identify, AllowsForAStartThatIsNotAtRest) {
    const Identification found = identified(heater, {step_and_back, 10, 300, 0.01, -2});
    expect_heater(found);
    EXPECT_EQ(found.start, Start::moving);
    EXPECT_THAT(identified(heater, {one_step, 8, 300, 0.003, 2}).doubts, Contains(Doubt::unsteady_start));
}

TEST(Identify, DoesNotTakeAnEarlyStepForAMovingStart) {
    const auto at_once = [](double at) { return at < 0.01 ? 0.0 : 1.0; };
    EXPECT_NEAR(identified({"", {1}, lags({1, 1, 1, 1})}, {at_once, 5, 300}).fit.model.gain, 1, 0.03);
}

TEST(Identify, LeavesOutTheAnswerToInputsFromBeforeTheRecord) {
    const auto square = [](double at) { return std::sin(60 * at * at + 20 * at) > 0 ? 1.0 : 0.0; };
    History history = recorded({"", {2}, lags({1}), 9}, {square, 30, 300}, 1);
    const double first_row = history.input_time[2] + 1;
    const Record whole = history.record();
    History cut;
    for (std::size_t i = 0; i < whole.time.size(); ++i) {
        if (whole.time[i] >= first_row) {
            cut.add_input(whole.time[i], input_at(whole, whole.time[i]));
            cut.add_output(whole.time[i], whole.output[i]);
        }
    }
    const Identification found = identify(cut);
    EXPECT_NEAR(found.fit.model.gain, 2, 0.02);
    EXPECT_NEAR(found.error, 0.02, 0.004);
}

TEST(Identify, AllowsForADelayThatTheNoiseHides) {
    const Process slow{"", {1}, lags({1000}), 3};
    const Identification found = identified(slow, {one_step, 6, 300});
    EXPECT_EQ(found.shortest_delay, 0);
    EXPECT_GT(found.longest_delay, 3);
    EXPECT_LT(verdict_on(slow, found).ms, default_ms);
}

TEST(Identify, LeavesOutSpikes) {
    History history = recorded(heater, {one_step, 6, 300}, 1);
    history.output[0] = history.output[200] = history.output[201] = -9999;
    const Identification found = identify(history);
    expect_heater(found);
    EXPECT_EQ(found.spikes, 3U);
}

TEST(Identify, CondensesALongRecord) {
    const Identification found = identified(heater, {one_step, 6, 30'000, 0.05});
    expect_heater(found);
    EXPECT_EQ(found.used.time.size(), 30'000U);
}

TEST(Identify, FindsAShortTestInALongRecord) {
    const auto late = [](double at) { return at > 0.7 && at < 0.7005 ? 1.0 : 0.0; };
    const Identification found = identified(heater, {late, 8000, 40'000});
    expect_heater(found);
    EXPECT_LT(found.used.time.size(), 10'000U);
}

TEST(Identify, TakesAClosedLoopOnlyIfItsSetpointMoves) {
    expect_heater(identify(in_closed_loop(1, 0)));
    EXPECT_EQ(identify(in_closed_loop(0, 0)).refusal, Refusal::only_feedback);
    EXPECT_EQ(identify(in_closed_loop(0, 1)).refusal, Refusal::only_feedback);
}

TEST(Identify, RefusesWhatShowsNoProcess) {
    EXPECT_EQ(identify({}).refusal, Refusal::too_few_samples);
    EXPECT_EQ(identified(heater, {one_step, 6, 19}).refusal, Refusal::too_few_samples);
    EXPECT_EQ(identified(heater, {[](double) { return 0.0; }, 6, 100}).refusal, Refusal::steady_input);
    EXPECT_EQ(identified(heater, {one_step, 6, 200, 2}).refusal, Refusal::no_clear_response);

    History history = recorded(heater, {one_step, 6, 200}, 1);
    std::ranges::transform(history.time, history.output.begin(),
                           [&](double t) { return input_at(history.record(), t); });
    EXPECT_EQ(identify(history).refusal, Refusal::faster_than_samples);
    std::ranges::fill(history.output, 7);
    EXPECT_EQ(identify(history).refusal, Refusal::steady_output);
}

TEST(Identify, WarnsOfADisturbanceAndRefusesALargeOne) {
    const auto disturbed = [](double size) {
        History history = recorded(heater, {several_steps, 30, 200}, 1);
        for (std::size_t i = 0; i < history.time.size(); ++i) {
            history.output[i] += size * std::sin(history.time[i] / 11);
        }
        return identify(history);
    };
    EXPECT_THAT(disturbed(0.2).doubts, Contains(Doubt::rough_fit));
    EXPECT_EQ(disturbed(0.8).refusal, Refusal::poor_fit);
}

TEST(Identify, WarnsOfWhatTheRecordCannotShow) {
    EXPECT_THAT(identified(heater, {one_step, 0.7, 200}).doubts, Contains(Doubt::uncertain_gain));
    EXPECT_THAT(identified(heater, {several_steps, 60, 150}).doubts, Contains(Doubt::coarse_samples));
    const auto square = [](double at) { return std::sin(40 * at + 1) > 0 ? 1.0 : -1.0; };
    EXPECT_THAT(identified(heater, {square, 10, 200, 0.01, 2}).doubts, Contains(Doubt::one_cycle));
}

TEST(ClosedLoop, HasTheLoadErrorOfATableComputedElsewhere) {
    double iae = 0;
    for (const double value : closed_loop_response({1, 1, 1, 1}, {0.5, 1.5}, Upset::load, 0.007, 10'000)) {
        iae += 0.007 * std::abs(value);
    }
    EXPECT_NEAR(iae, 3.14, 0.02);
    EXPECT_NEAR(closed_loop_response({-2, 5, 0, 1}, {-1, 4, 0.3}, Upset::setpoint, 0.02, 3000).back(), 1, 1e-3);
}

}  // namespace
}  // namespace takt::tuning::identify_test
