#include "tests/blocks/analysis/relay_loop.hpp"

#include <cmath>
#include <utility>

namespace takt {
namespace {

using Wires = std::initializer_list<std::pair<std::string_view, std::string_view>>;

void copy(const Rig& from, Rig& to, Wires wires) {
    for (const auto& [source, target] : wires) {
        to.set(target, from.value(source).number());
    }
}

}  // namespace

RelayLoop::RelayLoop(const batch::Process& process, const Setup& setup, std::initializer_list<PinValue> settings)
    : controller(setup.controller),
      setup_(setup),
      process_(process, to_seconds(setup.interval)),
      noise_(setup.noise, setup.seed) {
    tuner.set({{"GAIN", std::copysign(0.05, setup.gain)}, {"TI", 10min}}).set(settings);
    const double middle = (tuner["OUT_MIN"] + tuner["OUT_MAX"]) / 2;
    const double setpoint = (tuner["PV_MIN"] + tuner["PV_MAX"]) / 2;
    tuner.set({{"SP", setpoint}, {"OUT", middle}, {"TR_I", middle}, {"TR_S", true}});
    run_for(5 * setup.interval);
    tuner.set("TR_S", false);
    run_for(5 * setup.interval);
    // PID_S7200 has taken PV for its setpoint.
    tuner.set("SP", setpoint);
}

void RelayLoop::scan() {
    const double share = 0.5 + setup_.gain * process_.output() + pv_upset + noise_();
    tuner.set("PV", std::lerp(tuner["PV_MIN"], tuner["PV_MAX"], share)).run(setup_.interval);
    run_controller();
    process_.step((tuner["OUT"] - tuner["OUT_MIN"]) / (tuner["OUT_MAX"] - tuner["OUT_MIN"]) - 0.5 + load);
}

void RelayLoop::run_controller() {
    const auto run = [&](Wires inputs, Wires outputs) {
        copy(tuner, controller, inputs);
        copy(controller.run(setup_.interval), tuner, outputs);
    };
    if (setup_.controller == "PID_S7200") {
        controller.set("EN", tuner.is("AUTO") && !tuner.is("TRS"));
        run({{"PV", "PV"}, {"SP", "SP"}, {"OUT", "OUT"}, {"GAIN", "GAIN"}, {"TI", "TI"}, {"TD", "TD"}},
            {{"SP", "SP"}, {"OUT", "OUT"}});
    } else if (setup_.controller == "PIDFF") {
        copy(tuner, controller, {{"GAIN", "PARA.kp"}, {"TI", "PARA.ti"}, {"TD", "PARA.td"}, {"PV_MAX", "PARA.pv_sup"}});
        copy(tuner, controller, {{"REV_DIR", "PARA.rev_dir"}, {"MIX_PAR", "PARA.mix_par"}, {"AUTO", "MAN_AUTO"}});
        run({{"PV", "PV"}, {"SP", "SP"}, {"OUT", "OUT"}, {"TRI", "TR_I"}, {"TRS", "TR_S"}}, {{"OUT", "OUT"}});
    } else if (setup_.controller == "CONT_C") {
        controller.set({{"I_SEL", tuner["TI"] > 0}, {"D_SEL", tuner["TD"] > 0}});
        copy(tuner, controller, {{"GAIN", "GAIN"}, {"TI", "TI"}, {"TD", "TD"}, {"TD_LAG", "TM_LAG"}});
        run({{"PV", "PV_IN"}, {"SP", "SP_INT"}, {"TRI", "MAN"}, {"TRS", "MAN_ON"}}, {{"LMN", "OUT"}});
    } else {
        copy(tuner, controller,
             {{"GAIN", "PARA.gain"}, {"TI", "PARA.ti"}, {"TD", "PARA.td"}, {"TD_LAG", "PARA.td_lag"}});
        run({{"PV", "PV"}, {"SP", "SP"}, {"TRI", "YMAN"}, {"TRS", "MODE.man"}}, {{"Y", "OUT"}});
    }
}

void RelayLoop::run_for(Time duration) {
    for (Lint scans = duration / setup_.interval; scans > 0; --scans) {
        scan();
    }
}

bool RelayLoop::run_until(const std::function<bool()>& condition) {
    for (int scans = 0; scans < 1'000'000; ++scans) {
        scan();
        if (condition()) {
            return true;
        }
    }
    return false;
}

int RelayLoop::finish() {
    return run_until([&] { return tuner.is("DONE"); }) ? static_cast<int>(tuner["RESULT"]) : -1;
}

}  // namespace takt
