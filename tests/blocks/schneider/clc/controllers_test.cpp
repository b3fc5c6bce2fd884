/// The CLC controllers are those of CLC_PRO with a pin for each parameter, and are tested against them.

#include "tests/blocks/schneider/clc_pro/twins.hpp"

namespace takt::controllers_test {
namespace {

Contract contract(std::vector<PinValue> tuning) {
    return {
        .limits = {{"Y", "YMIN", "YMAX"}},
        .bumpless = Bumpless{std::move(tuning), {{"MAN", true}}, {{"MAN", false}}, "PV", "SP", "YMAN", "Y"},
    };
}

const bool stated = state_contract("PI1", contract({{"GAIN", 2}, {"TI", 1min}})) &&
                    state_contract("PID1", contract({{"GAIN", 2}, {"TI", 1min}, {"TD", 2s}})) &&
                    state_contract("PIDP1", contract({{"KP", 2}, {"KI", 0.03}, {"KD", 2}}));

std::vector<TwinInput> with_modes(std::vector<TwinInput> inputs) {
    inputs.insert(
        inputs.end(),
        {{"SP", "SP", 45, 55}, {"PV", "PV", 45, 55}, {"MAN", "MODE.man", 0, 0.1}, {"HALT", "MODE.halt", 0, 0.1}});
    return inputs;
}

void expect_same_pid(std::string_view block, std::string_view twin, std::vector<TwinInput> inputs) {
    inputs.insert(inputs.end(),
                  {{"YMAN", "YMAN", -60, 120}, {"YMIN", "PARA.ymin", -50, 10}, {"YMAX", "PARA.ymax", 0, 100}});
    expect_twins(Rig(block), Rig(twin), with_modes(inputs), {"Y", "ERR", "STATUS"});
}

TEST(Pi1, BehavesAsPi) { expect_same_pid("PI1", "PI", {{"GAIN", "PARA.gain", -2, 2}, {"TI", "PARA.ti", -1, 9}}); }

TEST(Pid1, BehavesAsPid) {
    expect_same_pid("PID1", "PID",
                    {{"BIAS", "FEED_FWD", 0, 40},
                     {"EN_P", "MODE.en_p", 0, 0.8},
                     {"EN_I", "MODE.en_i", 0, 0.8},
                     {"EN_D", "MODE.en_d", 0, 0.8},
                     {"D_ON_X", "MODE.d_on_pv", 0, 0.5},
                     {"GAIN", "PARA.gain", -2, 2},
                     {"TI", "PARA.ti", -1, 9},
                     {"TD", "PARA.td", 0, 1},
                     {"TD_LAG", "PARA.td_lag", 0, 1}});
}

TEST(Pidp1, BehavesAsPidP) {
    expect_same_pid("PIDP1", "PID_P",
                    {{"BIAS", "FEED_FWD", 0, 40},
                     {"REVERSE", "MODE.reverse", 0, 0.5},
                     {"D_ON_X", "MODE.d_on_pv", 0, 0.5},
                     {"KP", "PARA.kp", 0, 2},
                     {"KI", "PARA.ki", 0, 1},
                     {"KD", "PARA.kd", 0, 1},
                     {"TD_LAG", "PARA.td_lag", -0.1, 1}});
}

TEST(ClcPids, ByDefaultAreAUnitGainThatReportsItsLimitsOf0And100) {
    for (const std::string_view block : {"PI1", "PID1", "PIDP1"}) {
        for (const auto& [sp, y] : {std::pair{-5, 0}, {30, 30}, {150, 100}}) {
            const Rig pid = Rig(block, {{"SP", sp}}).run_for(1s);
            EXPECT_EQ(pid["Y"], y) << block;
            EXPECT_EQ(pid.is("QMIN"), y == 0) << block;
            EXPECT_EQ(pid.is("QMAX"), y == 100) << block;
        }
    }
}

TEST(TwopointCon1, BehavesAsPcon2) {
    expect_twins(Rig("TWOPOINT_CON1"), Rig("PCON2"),
                 with_modes({{"K", "PARA.gain", -1, 9},
                             {"LAG_NEG", "PARA.lag_neg", -0.5, 2},
                             {"LAG_POS", "PARA.lag_pos", -0.5, 9},
                             {"DB", "PARA.hys", -2, 2},
                             {"XF_MAN", "PARA.xf_man", -10, 110},
                             {"YMAN", "YMAN", 0, 0.5}}),
                 {"Y", "ERR_EFF", "STATUS"});
}

TEST(ThreepointCon1, BehavesAsPcon3) {
    expect_twins(Rig("THREEPOINT_CON1"), Rig("PCON3"),
                 with_modes({{"GAIN", "PARA.gain", -1, 9},
                             {"LAG_NEG", "PARA.lag_neg", -0.5, 2},
                             {"LAG_POS", "PARA.lag_pos", -0.5, 9},
                             {"HYS", "PARA.hys", -1, 1},
                             {"DB", "PARA.db", -2, 2},
                             {"XF_MAN", "PARA.xf_man", -110, 110},
                             {"YMAN_POS", "YMAN_POS", 0, 0.5},
                             {"YMAN_NEG", "YMAN_NEG", 0, 0.5}}),
                 {"Y_POS", "Y_NEG", "ERR_EFF", "STATUS"});
}

TEST(ThreeStepCon1, BehavesAsScon3) {
    expect_twins(Rig("THREE_STEP_CON1"), Rig("SCON3"),
                 {{"SP", "SP", 45, 55},
                  {"PV", "PV", 45, 55},
                  {"R", "R", 0, 0.1},
                  {"GAIN", "PARA.gain", -0.01, 0.1},
                  {"TI", "PARA.ti", -1, 9},
                  {"T_PROC", "PARA.t_proc", -1, 20},
                  {"HYS", "PARA.hys", -1, 1},
                  {"DB", "PARA.db", -2, 2}},
                 {"Y_POS", "Y_NEG", "ERR_EFF", "STATUS"});
}

}  // namespace
}  // namespace takt::controllers_test
