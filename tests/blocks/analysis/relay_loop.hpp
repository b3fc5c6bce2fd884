#pragma once

#include <functional>

#include "tests/blocks/rig.hpp"
#include "tests/support/tuning/processes.hpp"

namespace takt {

/// RELAY_TUNE, a controller and a process, wired as docs/relay-tuner.md says. The loop starts at rest, in the middle of
/// both scales. The tuner's pins stand for the variables that it shares with the controller.
class RelayLoop {
public:
    struct Setup {
        std::string_view controller = "PID_S7200";
        Time interval = 100ms;
        /// A factor on the process, which works from a share of the output's scale to a share of PV's.
        double gain = 1;
        /// The standard deviation, as a share of PV's scale.
        double noise = 0;
        std::uint32_t seed = 1;
    };

    RelayLoop(const batch::Process& process, const Setup& setup, std::initializer_list<PinValue> settings = {});

    void scan();
    void run_for(Time duration);
    /// Whether it came true within a million scans.
    bool run_until(const std::function<bool()>& condition);
    void start() { tuner.set("START", true); }
    /// Runs the test to its end, and gives its RESULT.
    int finish();

    Rig tuner{"RELAY_TUNE"};
    Rig controller;
    /// What is added to PV and to the valve, as shares of their scales.
    double pv_upset = 0;
    double load = 0;

private:
    void run_controller();

    Setup setup_;
    batch::SampledProcess process_;
    batch::Noise noise_;
};

}  // namespace takt
