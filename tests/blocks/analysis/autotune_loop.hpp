#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "tests/support/changing_plc.hpp"
#include "tests/support/tuning/judge.hpp"

namespace takt {

/// The loop file of an AUTOTUNE and its controller. PV comes in, and VALVE goes out.
struct AutotuneFile {
    Time period = 100ms;
    Time tmax = 100s;
    std::string controller = "PIDFF";
    /// The init of the controller's structure C.
    std::string settings = "kp: 0.2, ti: 200s";
    /// More pins of the tuner and the controller, and more blocks.
    std::string tuner_pins = "RCPY: VALVE";
    std::string controller_pins = "OUT: VALVE, TR_I: at.TRI";
    std::string before;
    std::string after;

    std::string text() const;
};

/// Holds an input for one period, and gives the process value at its end.
using Plant = std::function<double(double)>;

/// A process at rest with a PV of `pv`, for an input of `input`.
Plant plant_of(const batch::Process& process, Time period, double noise = 0, std::uint32_t seed = 1, double pv = 50,
               double input = 50);

/// The real blocks in a closed loop with a plant, in virtual time. The loop starts in automatic, with VALVE at 50.
class AutotuneLoop {
public:
    AutotuneLoop(const AutotuneFile& file, Plant plant_to_control, double pv = 50);

    AutotuneLoop& set(const std::string& name, Number number);
    AutotuneLoop& run(Time duration);
    /// Raises START, and runs until the tuner has a verdict and has let go of the output.
    AutotuneLoop& tune();
    AutotuneLoop& finish();

    /// A point as the last scan left it; a TIME is in seconds.
    double operator[](const std::string& name);
    unsigned diag() { return static_cast<unsigned>((*this)["p.at.INFO.diag"]); }
    unsigned status() { return static_cast<unsigned>((*this)["p.at.STATUS"]); }

    /// The settings in C, as the law of PIDFF applies them.
    batch::Controller controller();

    ChangingPlc plc;
    Plant plant;

private:
    AutotuneFile file_;
    double pv_;
};

}  // namespace takt
