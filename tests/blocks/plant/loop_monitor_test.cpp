#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "blocks/elements/numbers/random_source.hpp"
#include "tests/blocks/contract.hpp"

namespace takt::loop_monitor_test {
namespace {

const bool stated = state_contract(
    "LOOP_MONITOR", {.invariant = [](const Rig& rig) { return rig["SCORE"] >= 0 && rig["SCORE"] <= 100; }});

/// Runs every 100 ms with PV as a function of time, and returns whether OSC was ever on.
bool play(Rig& rig, double seconds, const std::function<double(double)>& pv) {
    bool oscillated = false;
    for (int run = 0; run < seconds * 10; ++run) {
        oscillated |= rig.set("PV", pv(run / 10.0)).run(100ms).is("OSC");
    }
    return oscillated;
}

double sine(double time, double period) { return std::sin(2 * std::numbers::pi * time / period); }

TEST(LoopMonitor, AveragesOverTheTimeCoveredSoFar) {
    Rig rig("LOOP_MONITOR", {{"SP", 50}, {"PV", 47}, {"OUT", 40}});
    rig.run().run_for(30s, 1s);
    rig.set({{"PV", 51}, {"OUT", 100}}).run_for(50s, 1s);
    rig.set({{"PV", 50}, {"AUTO", false}, {"OUT", 0}}).run_for(20s, 1s);
    EXPECT_EQ(rig["COVERED"], 100);
    EXPECT_NEAR(rig["MAE"], (3 * 30 + 1 * 50) / 100.0, 1e-6);
    EXPECT_NEAR(rig["AT_LIMIT"], 50, 1e-4) << "a limit in manual is not counted twice";
    EXPECT_NEAR(rig["MANUAL"], 20, 1e-4);
    EXPECT_NEAR(rig["TRAVEL"], 60 + 100, 1e-4);
    EXPECT_NEAR(rig["SCORE"], 50 * 1.4 / 2.4 + 70 / 2.0, 1e-4);
}

TEST(LoopMonitor, TravelIsInPerCentOfTheOutputsRange) {
    Rig rig("LOOP_MONITOR", {{"OUT_MAX", 1}, {"OUT", 0.5}});
    EXPECT_EQ(rig.run().set("OUT", 0.75).run().set("OUT", 0.25).run()["TRAVEL"], 75);
    EXPECT_EQ(rig.set("OUT_MIN", 1).run().status(), bits(Status::empty_scale));
}

TEST(LoopMonitor, TheWindowSlidesAndForgets) {
    Rig rig("LOOP_MONITOR", {{"WINDOW", 160s}, {"PV", 8}, {"AUTO", false}});
    rig.run().run_for(200s, 1s);
    EXPECT_NEAR(rig["MAE"], 8, 1e-5);
    rig.set({{"PV", 0}, {"AUTO", true}, {"OUT", 50}}).run_for(45s, 1s);
    EXPECT_EQ(rig["COVERED"], 160);
    EXPECT_NEAR(rig["MAE"], 8 * 115 / 160.0, 1e-5);
    EXPECT_NEAR(rig["MANUAL"], 100 * 115 / 160.0, 1e-4);
    EXPECT_EQ(rig["TRAVEL"], 50);
    rig.run_for(125s, 25s);
    EXPECT_EQ(rig["TRAVEL"], 0);
    EXPECT_EQ(rig["SCORE"], 0);
}

TEST(LoopMonitor, AResetOrANewWindowClearsIt) {
    for (const PinValue& change : {PinValue{"RST", true}, PinValue{"WINDOW", 2h}}) {
        Rig rig("LOOP_MONITOR");
        ASSERT_TRUE(play(rig, 100, [](double t) { return 5 * sine(t, 10); }));
        rig.set(change.pin, change.value).run();
        for (const char* pin : {"SCORE", "MAE", "AT_LIMIT", "OSC", "OSC_SHARE", "PERIOD", "AMPLITUDE", "COVERED"}) {
            EXPECT_EQ(rig[pin], 0) << pin;
        }
        EXPECT_EQ(rig.set({{"RST", false}, {"PV", 2}}).run(1s)["MAE"], 2);
    }
}

TEST(LoopMonitor, ALongPauseAndABadInputAreNotCounted) {
    Rig rig("LOOP_MONITOR", {{"PV", 2}});
    rig.run().run_for(10s, 1s).set("EN", false).run(10min).set("EN", true).run(1s);
    rig.set("PV", NAN).run_for(1min, 1s).set("PV", 2).run(1s);
    EXPECT_EQ(rig["COVERED"], 12);
    EXPECT_EQ(rig["MAE"], 2);
}

TEST(LoopMonitor, FindsThePeriodOfAnOscillationWhateverItsShapeAndOffset) {
    for (const double period : {0.8, 7.0, 120.0}) {
        const std::array<std::function<double(double)>, 3> shapes{
            [&](double t) { return 3 * sine(t, period); },
            [&](double t) { return 20 + 3 * sine(t, period); },
            [&](double t) { return 3 * std::tanh(sine(t, period) * period); },
        };
        for (const auto& shape : shapes) {
            Rig rig("LOOP_MONITOR");
            play(rig, 9 * period, shape);
            EXPECT_TRUE(rig.is("OSC")) << period;
            EXPECT_NEAR(rig["PERIOD"], period, 0.03 * period);
            EXPECT_NEAR(rig["AMPLITUDE"], shape(period / 4) - shape(0), 0.1);
        }
    }
}

TEST(LoopMonitor, FindsAnOscillationUnderNoise) {
    for (const double period : {5.0, 60.0}) {
        Rig rig("LOOP_MONITOR");
        RandomSource random;
        play(rig, 20 * period, [&](double t) { return 3 * sine(t, period) + 0.7 * random.gaussian(1); });
        EXPECT_TRUE(rig.is("OSC"));
        EXPECT_NEAR(rig["PERIOD"], period, 0.06 * period);
        EXPECT_GT(rig["OSC_SHARE"], 50);
    }
}

TEST(LoopMonitor, FindsASlowOscillationUnderFilteredNoise) {
    Rig rig("LOOP_MONITOR");
    RandomSource random;
    play(rig, 1200, [&, noise = 0.0](double t) mutable {
        // Its standard deviation is 1.
        noise = 0.8 * noise + 0.6 * random.gaussian(1);
        return 3 * sine(t, 100) + noise;
    });
    EXPECT_TRUE(rig.is("OSC"));
    EXPECT_NEAR(rig["PERIOD"], 100, 5);
}

TEST(LoopMonitor, NoiseOfAnyColourIsNoOscillation) {
    // The share of the gap that each of two lags in series closes in a run; 1 is no lag.
    for (const auto& [first, second] : {std::pair{1.0, 1.0}, {0.3, 1.0}, {0.02, 1.0}, {0.2, 0.2}, {0.03, 0.03}}) {
        Rig rig("LOOP_MONITOR", {{"TOLERANCE", 0.01}});
        RandomSource random;
        EXPECT_FALSE(play(rig, 1800,
                          [&, a = first, b = second, x = 0.0, y = 0.0](double) mutable {
                              x += a * (10 * random.gaussian(2) - x);
                              return y += b * (x - y);
                          }))
            << first << ' ' << second;
    }
}

TEST(LoopMonitor, RingingAndTinySwingsAreNoOscillation) {
    Rig rig("LOOP_MONITOR");
    EXPECT_FALSE(play(rig, 300, [](double t) { return 40 * std::exp(-t / 20) * sine(t, 10); }));
    EXPECT_FALSE(play(rig, 300, [](double t) { return 0.2 * sine(t, 10); }));
    EXPECT_TRUE(play(rig, 100, [](double t) { return 0.4 * sine(t, 10); }));
}

TEST(LoopMonitor, ThePeriodOutlastsTheOscillationByAWindow) {
    Rig rig("LOOP_MONITOR", {{"WINDOW", 320s}});
    play(rig, 100, [](double t) { return 5 * sine(t, 10); });
    rig.set("PV", 0).run_for(25s, 100ms);
    EXPECT_FALSE(rig.is("OSC"));
    EXPECT_NEAR(rig["PERIOD"], 10, 0.2);
    EXPECT_EQ(rig.run_for(340s, 1s)["PERIOD"], 0);
}

}  // namespace
}  // namespace takt::loop_monitor_test
