#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>

#include "blocks/analysis/design/rules.hpp"
#include "blocks/analysis/design/settings_search.hpp"
#include "blocks/analysis/models/frequency.hpp"
#include "tests/support/tuning/judge.hpp"

namespace takt::tuning::settings_test {
namespace {

constexpr std::array<Model, 7> models{{
    {1, 0.02, 0, 1},
    {-3, 1, 0, 1},
    {2, 1000, 0, 1},
    {1, 5, 5, 1},
    {1, 500, 500, 1},
    {0.1, 0, 0, 2, true},
    {1, 1, 0, 0.02, true},
}};

batch::Verdict judged(const Model& model, const Pid& pid) {
    batch::Polynomial denominator = batch::lags({model.lag, model.lag2});
    if (model.integrating) {
        denominator.insert(denominator.begin(), 0);
    }
    return batch::judge({"", {model.gain}, denominator, model.delay}, {pid.kp, pid.ti, pid.td});
}

void expect_settings(const Pid& pid, double kp, double ti, double td) {
    EXPECT_NEAR(pid.kp, kp, 1e-3);
    EXPECT_NEAR(pid.ti, ti, 1e-3);
    EXPECT_NEAR(pid.td, td, 1e-3);
}

TEST(Rules, FollowTheirFormulas) {
    expect_settings(simc({1, 4, 0, 1}, Terms::pi), 2, 4, 0);
    expect_settings(simc({1, 0, 0, 1, true}, Terms::pi), 0.5, 8, 0);
    expect_settings(simc({-1, 4, 1, 1}, Terms::pid), -2.5, 5, 0.8);
    expect_settings(amigo({1, 10, 0, 1}, Terms::pi), 2.824, 6.077, 0);
    expect_settings(amigo({1, 10, 0, 1}, Terms::pid), 4.7, 4.2, 5 / 10.3);
    expect_settings(lambda({2, 10, 0, 1}, Terms::pi), 10.0 / 22, 10, 0);
    expect_settings(lambda({1, 0, 0, 1, true}, Terms::pi), 7.0 / 16, 7, 0);
    // An integrator with a delay of 1 oscillates at a gain of pi/2, with a period of 4.
    expect_settings(ziegler_nichols({1, 0, 0, 1, true}, Terms::pid), 0.3 * std::numbers::pi, 2, 0.5);
}

TEST(Robustness, AgreesWithTheJudge) {
    for (const Model& model : models) {
        for (const double factor : {-1.0, 0.2, 1.0, 8.0}) {
            Pid pid = amigo(model, Terms::pid);
            pid.kp *= factor;
            const batch::Verdict verdict = judged(model, pid);
            const auto [stable, ms] = robustness(model, pid);
            EXPECT_EQ(stable, verdict.stable) << model.lag << " " << factor;
            if (stable) {
                EXPECT_NEAR(ms, verdict.ms, 0.02 * ms) << model.lag << " " << factor;
            }
        }
    }
}

TEST(SettingsSearch, ReachesTheChosenMs) {
    for (const Model& model : models) {
        for (const double ms : {1.2, 1.6, 2.0}) {
            for (const Terms terms : {Terms::pi, Terms::pid}) {
                const double reached = judged(model, settings_for(model, ms, terms)).ms;
                EXPECT_LT(reached, ms + 0.01) << model.lag;
                // At a high Ms, the limit on the setpoint's peak may come first.
                EXPECT_GT(reached, ms > default_ms ? 0.9 * ms : ms - 0.02) << model.lag;
            }
        }
    }
}

TEST(SettingsSearch, BeatsSimcAtItsOwnMs) {
    const Model model{1, 0, 0, 1, true};
    const double pi = judged(model, settings_for(model, 1.70, Terms::pi)).iae;
    EXPECT_LT(pi, 16);
    EXPECT_LT(judged(model, settings_for(model, 1.70, Terms::pid)).iae, 0.7 * pi);
}

TEST(SettingsSearch, HoldsForEveryModel) {
    const std::array<Model, 3> doubts{{{1, 100, 0, 1}, {1, 100, 4, 0}, {1.2, 100, 0, 3}}};
    const Pid pid = settings_for(doubts, 1.6, Terms::pid);
    for (const Model& model : doubts) {
        EXPECT_LT(judged(model, pid).ms, 1.61);
    }
}

TEST(SettingsSearch, GivesNothingIfTheDirectionIsUnknown) {
    EXPECT_EQ(settings_for(Model{0, 1, 0, 1}, 1.6, Terms::pi).kp, 0);
    EXPECT_EQ(settings_for(std::array<Model, 2>{{{1, 1, 0, 1}, {-1, 1, 0, 1}}}, 1.6, Terms::pi).kp, 0);
}

}  // namespace
}  // namespace takt::tuning::settings_test
