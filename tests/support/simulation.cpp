#include "tests/support/simulation.hpp"

namespace takt {
namespace {

Project in_order(Project project, Order order) {
    for (Plan& plan : project.application.tasks) {
        if (order == Order::plain) {
            plan.schedule = {};
        }
    }
    return project;
}

}  // namespace

Simulation::Simulation(const std::string& yaml, Mode mode, Order order) : project(in_order(load(yaml, mode), order)) {}

Simulation& Simulation::until(Time end) {
    simulator.run_until(end);
    return *this;
}

Simulation& Simulation::set(const std::string& name, Number number) {
    const Point target = point(plc.application(), name);
    const PointAccess::Write write{&target, Value::nearest(target.type, number).value()};
    points.write({&write, 1});
    return *this;
}

double Simulation::operator[](const std::string& name) const {
    const Point source = point(plc.application(), name);
    const Cell cell = source.cells.front();
    const SystemPoints system = plc.system_points();
    const std::byte* image =
        cell.task == system_task ? reinterpret_cast<const std::byte*>(&system) : plc.task(cell.task).image();
    const Value value = Value::load(cell.type, image + cell.offset);
    if (source.bit) {
        return static_cast<double>(value.bits() >> *source.bit & 1U);
    }
    return value.type() == Type::TIME ? to_seconds(value.as<Time>()) : static_cast<double>(value.number());
}

std::vector<double> Simulation::trace(const std::string& name, int instants) {
    std::vector<double> values;
    for (int i = 0; i < instants; ++i) {
        simulator.step();
        values.push_back((*this)[name]);
    }
    return values;
}

}  // namespace takt
