#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/blocks/random_inputs.hpp"
#include "tests/blocks/rig.hpp"

namespace takt::fgen_test {
namespace {

enum Function : std::uint8_t { step = 1, ramp, sawtooth, delta, square, trapezoid, sine, noise };

/// A generator at time 0, with an amplitude of 4 around 10.
Rig started(int function, std::initializer_list<PinValue> settings = {}) {
    Rig fgen("FGEN", {{"PARA.func_no", function}, {"PARA.amplitude", 4}, {"YOFF", 10}, {"START", true}});
    return fgen.set(settings).run();
}

/// The height of a pulse that lasts 2 s, with a t_rise of 0.5 s.
double pulse(int function, double t) {
    switch (function) {
        case sawtooth: return t / 2;
        case delta: return 1 - std::abs(t - 1);
        case trapezoid: return std::min({t / 0.5, 1.0, (2 - t) / 0.5});
        case sine: return std::sin(std::numbers::pi * t / 2);
        default: return 1;
    }
}

TEST(Fgen, PeriodicFunctionsKeepTheirShapeAndPhaseWithUnevenScans) {
    for (const int function : {sawtooth, delta, square, trapezoid, sine}) {
        for (const bool unipolar : {false, true}) {
            Rig fgen = started(function, {{"PARA.halfperiod", 3s}, {"PARA.t_off", 1s}, {"PARA.t_rise", 500ms}});
            fgen.set("PARA.unipolar", unipolar);
            const double second_half = unipolar ? 0 : -1;
            RandomInputs random(function);
            for (Time now{}; now < 5min;) {
                const Time dt = random.dt();
                now += dt;
                const double height = now % 3s < 2s ? pulse(function, to_seconds(now % 3s)) : 0;
                ASSERT_NEAR(fgen.run(dt)["Y"], 10 + 4 * height * (now % 6s < 3s ? 1 : second_half), 1e-5) << function;
                ASSERT_EQ(fgen["N"], 1 + now / 6s);
                ASSERT_EQ(fgen.status(), 0);
            }
        }
    }
}

TEST(Fgen, StepFollowsStartAndCountsItsEdges) {
    Rig fgen = started(step);
    EXPECT_EQ(fgen["Y"], 14);
    EXPECT_TRUE(fgen.run_for(5s).is("ACTIVE"));
    EXPECT_EQ(fgen.set("START", false).run()["Y"], 10);
    EXPECT_FALSE(fgen.is("ACTIVE"));
    EXPECT_EQ(fgen.set("START", true).run()["N"], 2);
}

TEST(Fgen, RampRisesInTRiseStaysAndDropsWithStart) {
    Rig fgen = started(ramp, {{"PARA.t_rise", 4s}});
    for (const double y : {11, 12, 13, 14, 14}) {
        EXPECT_EQ(fgen.run_for(1s)["Y"], y);
    }
    EXPECT_EQ(fgen.set("START", false).run()["Y"], 10);
    EXPECT_EQ(fgen.set("START", true).run().run(1s)["Y"], 11);
    EXPECT_EQ(fgen["N"], 2);
}

TEST(Fgen, TAccRoundsBothEndsOfASlopeWithAConstantAcceleration) {
    // A rise of 4 in 5 s, with 1 s at each end to change speed, peaks at 4 / (5 - 1) = 1 per second.
    for (const auto& [function, halfperiod] : {std::pair{ramp, 1s}, {sawtooth, 5s}, {delta, 10s}, {trapezoid, 20s}}) {
        Rig fgen = started(function, {{"PARA.halfperiod", halfperiod}, {"PARA.t_rise", 5s}, {"PARA.t_acc", 1s}});
        for (const double rise : {0.125, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 3.875}) {
            EXPECT_NEAR(fgen.run(500ms)["Y"], 10 + rise, 1e-5) << int{function};
        }
    }
}

TEST(Fgen, RandomFillsItsRangeEvenly) {
    for (const bool unipolar : {false, true}) {
        Rig fgen = started(noise, {{"PARA.unipolar", unipolar}});
        const double low = unipolar ? 10 : 6;
        std::array<int, 8> bins{};
        for (int scan = 0; scan < 8000; ++scan) {
            const double share = (fgen.run()["Y"] - low) / (14 - low);
            ASSERT_TRUE(share >= 0 && share <= 1) << share;
            ++bins.at(std::min(static_cast<int>(share * 8), 7));
        }
        for (const int count : bins) {
            EXPECT_NEAR(count, 1000, 4 * std::sqrt(8000.0 / 8 * 7 / 8));
        }
        EXPECT_EQ(fgen["N"], 1);
    }
}

TEST(Fgen, RandomSequenceDependsOnlyOnTheSeed) {
    Rig fgen = started(noise, {{"SEED", 1}});
    Rig same = started(noise, {{"SEED", 1}});
    Rig other = started(noise, {{"SEED", 2}});
    for (int scan = 0; scan < 100; ++scan) {
        ASSERT_EQ(fgen.run()["Y"], same.run(3ms)["Y"]);
        ASSERT_NE(fgen["Y"], other.run()["Y"]);
    }
}

TEST(Fgen, FinishesItsCycleWhenStartFalls) {
    Rig fgen = started(square);
    EXPECT_EQ(fgen.set("START", false).run_for(1990ms)["Y"], 6);
    EXPECT_TRUE(fgen.is("ACTIVE"));
    EXPECT_EQ(fgen.run()["Y"], 10);
    EXPECT_FALSE(fgen.is("ACTIVE"));
    EXPECT_EQ(fgen["N"], 1);
}

TEST(Fgen, FinishesItsCycleBeforeTakingANewFunction) {
    Rig fgen = started(square);
    EXPECT_EQ(fgen.set("PARA.func_no", int{sawtooth}).run_for(1500ms)["Y"], 6);
    EXPECT_EQ(fgen.run_for(1s)["Y"], 12);
}

TEST(Fgen, AShorterPeriodDoesNotCountCyclesThatNeverRan) {
    Rig fgen = started(square, {{"PARA.halfperiod", 1h}});
    EXPECT_EQ(fgen.run(30min).set("PARA.halfperiod", 1s).run()["N"], 2);
}

TEST(Fgen, ResetEndsTheFunctionAtOnceAndClearsTheCount) {
    Rig fgen = started(sawtooth);
    EXPECT_EQ(fgen.run_for(2500ms).set("R", true).run()["Y"], 10);
    EXPECT_EQ(fgen["N"], 0);
    EXPECT_FALSE(fgen.is("ACTIVE"));
    EXPECT_EQ(fgen.set("R", false).run().run(250ms)["Y"], 11);
}

TEST(Fgen, CountWrapsToZero) {
    Rig fgen = started(square);
    EXPECT_EQ(fgen.run(32766 * 2s)["N"], 32767);
    EXPECT_EQ(fgen.run(2s)["N"], 0);
}

TEST(Fgen, KeepsItsPhaseAcross32BitsOfMilliseconds) {
    EXPECT_EQ(started(sawtooth).run_for(1200h, 1h).run(250ms)["Y"], 11);
    EXPECT_EQ(started(ramp, {{"PARA.t_rise", 2400h}}).run_for(1200h, 1h)["Y"], 12);
}

TEST(Fgen, ReportsSettingsThatDoNotFitAndStaysWithinItsAmplitude) {
    for (const PinValue& bad : {PinValue{"PARA.func_no", 0},
                                {"PARA.func_no", 9},
                                {"PARA.halfperiod", 0s},
                                {"PARA.t_off", -1s},
                                {"PARA.t_off", 2s},
                                {"PARA.t_rise", -1s},
                                {"PARA.t_rise", 501ms},
                                {"PARA.t_acc", -1s},
                                {"PARA.t_acc", 101ms}}) {
        Rig fgen = started(trapezoid, {{"PARA.t_rise", 200ms}, bad});
        for (int scan = 0; scan < 200; ++scan) {
            ASSERT_NEAR(fgen.run()["Y"], 10, 4) << bad.pin;
            ASSERT_EQ(fgen.status(), bits(Status::clipped)) << bad.pin;
        }
    }
}

}  // namespace
}  // namespace takt::fgen_test
