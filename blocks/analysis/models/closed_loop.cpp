#include "blocks/analysis/models/closed_loop.hpp"

#include "blocks/analysis/models/response.hpp"

namespace takt::tuning {

std::vector<double> closed_loop_response(const Model& model, const Pid& pid, Upset upset, double interval,
                                         std::size_t count) {
    const double setpoint = upset == Upset::setpoint ? 1 : 0;
    const double filter = pid.td / Pid::derivative_gain;
    const auto late = static_cast<std::size_t>(model.delay / interval);
    const double rest = model.delay - static_cast<double>(late) * interval;
    const Transition under_older(model, rest);
    const Transition under_newer(model, interval - rest);

    std::vector<double> outputs{0};
    std::vector<double> inputs(late + 1);
    Stages stages;
    double integral = 0;
    double derivative = 0;
    for (std::size_t i = 0; i + 1 < count; ++i) {
        const double error = setpoint - outputs[i];
        integral += pid.ti > 0 ? error * interval / pid.ti : 0;
        inputs.push_back(pid.kp * (error + integral - derivative) + (1 - setpoint));
        stages = under_newer(rest > 0 ? under_older(stages, inputs[i]) : stages, inputs[i + 1]);
        outputs.push_back(model.gain * stages.outer);
        derivative = (filter * derivative + pid.td * (outputs[i + 1] - outputs[i])) / (filter + interval);
    }
    return outputs;
}

}  // namespace takt::tuning
