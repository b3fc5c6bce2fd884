#pragma once

#include <fmt/format.h>

#include <string>

namespace takt {

constexpr int blocks_per_loop = 5;

// Each setpoint lies above the trip level, so that the loops cycle for ever and no branch settles.
constexpr int trip_level = 55;
constexpr int setpoint_of(int loop) { return 60 + loop % 30; }

/// A loop file of PID, GT, TON, SEL and LAG loops.
inline std::string benchmark_loops(int loops, std::string_view rhythm = "") {
    std::string variables = "variables:\n";
    std::string programs = "programs:\n";
    for (int i = 0; i < loops; ++i) {
        variables += fmt::format("  SP{0}: {{type: REAL, init: {1}}}\n  PV{0}: REAL\n", i, setpoint_of(i));
        programs += fmt::format(R"(  loop{0}:
    {2}
    blocks:
      pid:  {{type: PID, SP: SP{0}, PV: PV{0}, PARA: {{gain: 2, ti: 4s, td: 100ms, td_lag: 50ms}}}}
      high: {{type: GT, IN1: PV{0}, IN2: {1}}}
      trip: {{type: TON, IN: high.OUT, PT: 100ms}}
      sel:  {{type: SEL, G: trip.Q, IN0: pid.Y, IN1: 0}}
      lag:  {{type: LAG, X: sel.OUT, LAG: 2s, Y: PV{0}}}
)",
                                i, trip_level, rhythm);
    }
    return "tasks: {MAST: {period: 10ms}}\n" + variables + programs;
}

/// A loop file of PIDFF cascades with a deviation alarm, each an instance of one function block, and their processes.
inline std::string benchmark_cascades(int cascades, std::string_view rhythm = "") {
    std::string variables = "variables:\n";
    std::string programs = "programs:\n";
    for (int i = 0; i < cascades; ++i) {
        variables += fmt::format("  PV{0}: REAL\n  FLOW{0}: REAL\n", i);
        programs += fmt::format(R"(  loop{0}:
    {2}
    blocks:
      control: {{type: CASCADE, SP: {1}, PV: PV{0}, FLOW: FLOW{0}}}
      valve:   {{type: LAG, X: control.OUT, LAG: 500ms, Y: FLOW{0}}}
      vessel:  {{type: LAG, X: valve.Y, LAG: 3s, Y: PV{0}}}
)",
                                i, setpoint_of(i), rhythm);
    }
    return R"(tasks: {MAST: {period: 10ms}}
function_blocks:
  CASCADE:
    inputs: {SP: REAL, PV: REAL, FLOW: REAL, AUTO: {type: BOOL, init: true}}
    outputs: {OUT: REAL, ALARM: BOOL}
    blocks:
      outer: {type: PIDFF, SP: SP, PV: PV, MAN_AUTO: AUTO, PARA: {kp: 1.5, ti: 4s, td: 200ms}}
      inner: {type: PIDFF, SP: outer.OUT, PV: FLOW, MAN_AUTO: AUTO, PARA: {kp: 2, ti: 1s}, OUT: OUT}
      stray: {type: TON, IN: ABS(SP - PV) > 10, PT: 1s, Q: ALARM}
)" + variables +
           programs;
}

}  // namespace takt
