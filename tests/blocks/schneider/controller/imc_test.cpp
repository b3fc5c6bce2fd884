#include <gtest/gtest.h>

#include <cmath>

#include "tests/blocks/contract.hpp"
#include "tests/support/tuning/processes.hpp"

namespace takt::imc_test {
namespace {

const bool stated =
    state_contract("IMC", {.limits = {{"OUT", "PARA.out_inf", "PARA.out_sup"}},
                           .bumpless = Bumpless{.tuning = {{"PARA.ol_time", 1min}, {"PARA.t_delay", 9s}},
                                                .manual = {{"MAN_AUTO", false}},
                                                .automatic = {{"MAN_AUTO", true}},
                                                .pv = "PV",
                                                .sp = "SP",
                                                .manual_value = "OUT",
                                                .output = "OUT"}});

/// IMC with the model 2 exp(-20 s)/(1 + 10 s), at rest at PV = SP = OUT = 50, on a process that may differ from it.
class Loop {
public:
    explicit Loop(std::initializer_list<PinValue> settings = {}, double gain = 2, double lag = 10, double delay = 20)
        : process_({"", {gain}, batch::lags({lag}), delay}, 0.1) {
        imc.set({{"PARA.ks", 2}, {"PARA.ol_time", 10s}, {"PARA.t_delay", 20s}, {"MAN_AUTO", true}});
        imc.set({{"SP", 50}, {"OUT", 50}, {"RCPY", 50}}).set(settings);
        run_for(1s);
    }

    /// Gives PV at the end.
    double run_for(Time duration) {
        for (Lint runs = duration / 100ms; runs > 0; --runs) {
            const double valve = std::min(imc.set("PV", 50 + process_.output()).run(100ms)["OUT"], valve_stop);
            imc.set("RCPY", valve);
            process_.step(valve - 50 + load);
        }
        return 50 + process_.output();
    }

    Rig imc{"IMC"};
    double load = 0;
    double valve_stop = 100;

private:
    batch::SampledProcess process_;
};

TEST(Imc, WithATrueModelTheLoopIsTheDelayAndAFasterLag) {
    for (const double ratio : {0.5, 1.0, 4.0}) {
        for (const bool reversed : {false, true}) {
            Loop loop({{"PARA.cl_perf", ratio}, {"PARA.rev_dir", reversed}}, reversed ? -2 : 2);
            loop.imc.set("SP", 60);
            for (int time = 2; time <= 120; time += 2) {
                // The delay line may be one of its samples off, which is 0.16 s.
                const double expected = 60 - 10 * std::exp(-std::max(time - 20, 0) * ratio / 10);
                ASSERT_NEAR(loop.run_for(2s), expected, 0.1 * ratio) << ratio << " at " << time;
            }
        }
    }
}

TEST(Imc, AWrongModelAndALoadLeaveNoError) {
    Loop loop({{"PARA.cl_perf", 0.5}}, 2.6, 7, 24);
    loop.imc.set("SP", 60);
    loop.load = 5;
    EXPECT_NEAR(loop.run_for(10min), 60, 0.01);
    EXPECT_NEAR(loop.imc["OUT"], 45 + 10 / 2.6, 0.01);
}

TEST(Imc, TheModelRunsInManualAndTracking) {
    Loop loop({{"MAN_AUTO", false}});
    loop.imc.set("OUT", 60);
    loop.run_for(100ms);
    EXPECT_EQ(loop.imc["OUTD"], 10);
    loop.run_for(30s);
    EXPECT_NEAR(loop.imc["DMO"], 100 + 20 * (1 - std::exp(-1)), 0.15);
    loop.imc.set({{"MAN_AUTO", true}, {"TR_S", true}, {"TR_I", 130}, {"PARA.out_max", 70}});
    loop.run_for(5min);
    EXPECT_EQ(loop.imc["OUT"], 100);
    EXPECT_FALSE(loop.imc.is("MA_O"));
    EXPECT_NEAR(loop.imc["DMO"], 200, 1e-3);
}

TEST(Imc, NeitherItsOwnLimitNorOneSeenThroughRcpyWindsItUp) {
    for (const bool through_rcpy : {false, true}) {
        Loop loop({{"PARA.en_rcpy", through_rcpy}, {"PARA.out_max", through_rcpy ? 100 : 55}});
        loop.valve_stop = 55;
        loop.imc.set("SP", 90);
        EXPECT_NEAR(loop.run_for(10min), 60, 0.01);
        EXPECT_EQ(loop.imc.status(), through_rcpy ? 0 : bits(Status::at_high_limit));
        loop.imc.set("SP", 50);
        EXPECT_NEAR(loop.run_for(30s), 50 + 10 * std::exp(-1), 0.05);
    }
}

TEST(Imc, FeedForwardCancelsALoadAndDoesNotReachTheModel) {
    Loop loop({{"PARA.ff_sup", 10}, {"PARA.otff_sup", -20}});
    loop.imc.set("FF", 4);
    loop.load = 8;
    for (int i = 0; i < 20; ++i) {
        ASSERT_NEAR(loop.run_for(5s), 50, 1e-4);
    }
    EXPECT_EQ(loop.imc["INFO.out_ff"], -8);
}

TEST(Imc, NewTuningDoesNotBump) {
    Loop loop;
    loop.imc.set("SP", 70);
    loop.run_for(10s);
    loop.imc.set({{"PARA.ks", 2.5}, {"PARA.cl_perf", 0.6}, {"PARA.ol_time", 12s}});
    loop.run_for(100ms);
    EXPECT_NEAR(loop.imc["OUTD"], 0, 0.01);
    EXPECT_NEAR(loop.run_for(10min), 70, 0.01);
}

TEST(Imc, KeepsToItsRateAndItsDeadBand) {
    Loop loop({{"PARA.outrate", 0.5}, {"PARA.dband", 2}});
    loop.imc.set("SP", 52);
    EXPECT_EQ(loop.run_for(1min), 50);
    loop.imc.set("SP", 80);
    loop.run_for(4s);
    EXPECT_NEAR(loop.imc["OUT"], 52, 1e-4);
}

TEST(Imc, WithoutADelayItIsAPiControllerThatLosesNoSmallError) {
    Rig imc("IMC", {{"MAN_AUTO", true}, {"PARA.ol_time", 1h}, {"PARA.cl_perf", 2}, {"OUT", 50}});
    imc.run().set("SP", 0.1).run_for(1min);
    EXPECT_NEAR(imc["OUT"], 50 + 2 * 0.1 * (1 + 1 / 60.0), 1e-5);
}

TEST(Imc, BadParametersHoldTheOutput) {
    Rig imc("IMC", {{"MAN_AUTO", true}, {"OUT", 30}, {"SP", 10}});
    EXPECT_EQ(imc.run().set("PARA.ks", 0).run().status(), bits(Status::division_by_zero));
    EXPECT_EQ(imc.set({{"PARA.ks", 1}, {"PARA.pv_sup", 0}}).run().status(), bits(Status::empty_scale));
    EXPECT_EQ(imc["OUT"], 30);
    EXPECT_EQ(imc.set({{"PARA.pv_sup", 100}, {"PARA.cl_perf", 0}}).run().status(), bits(Status::clipped));
}

}  // namespace
}  // namespace takt::imc_test
