#pragma once

#include <string>
#include <vector>

#include "runtime/clock/simulator.hpp"
#include "runtime/station.hpp"
#include "tests/support/loading.hpp"

namespace takt {

/// Whether steps run in batches, as they do in use, or one by one as the file has them.
enum class Order : std::uint8_t { scheduled, plain };

/// A loop file in virtual time.
class Simulation {
public:
    explicit Simulation(const std::string& yaml, Mode mode = Mode::simulation, Order order = Order::scheduled);

    /// Runs every instant up to and including this time.
    Simulation& until(Time end);
    Simulation& set(const std::string& name, Number number);

    /// A point as its task's memory has it now; a TIME is in seconds.
    double operator[](const std::string& name) const;

    /// The point after each of the next instants.
    std::vector<double> trace(const std::string& name, int instants);

    Project project;
    std::shared_ptr<Generation> generation = std::make_shared<Generation>(project.application);
    Plc& plc = generation->plc;
    PointAccess& points = generation->points;
    Simulator simulator{plc};
};

}  // namespace takt
