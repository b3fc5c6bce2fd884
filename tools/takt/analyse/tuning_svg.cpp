#include <fmt/format.h>

#include <algorithm>

#include "blocks/analysis/models/closed_loop.hpp"
#include "tools/takt/analyse/tuning_report.hpp"
#include "tools/takt/print/trend_svg.hpp"

namespace takt {
namespace {

using namespace tuning;

/// Curves share a panel by their unit, so the two signals get different ones, whatever the file says.
Curve::Label label_of(const csv::Column& column, const char* panel) {
    return {column.unit.empty() ? column.name : fmt::format("{} ({})", column.name, column.unit), panel};
}

Trend data_trend(const std::string& title, const Recording& recording, const Identification& found, bool with_model) {
    const Record record = found.used.record();
    const double origin = record.time.front();
    Trend trend{origin > 10 * found.interval ? fmt::format("{}, from {} s", title, rounded(origin, 6)) : title,
                record.duration()};
    Curve pv(label_of(recording.pv, "PV"), trend.duration);
    Curve model({"model", "PV"}, trend.duration);
    Curve out(label_of(recording.out, "OUT"), trend.duration);
    Response response(found.fit.model, record);
    for (std::size_t i = 0; i < record.time.size(); ++i) {
        const double time = record.time[i];
        pv.add({time - origin, record.output[i]});
        model.add({time - origin, found.fit.output(response.at(time))});
        out.add({time - origin, input_at(record, time)});
    }
    trend.curves = with_model ? std::vector{pv, model, out} : std::vector{pv, out};
    return trend;
}

Trend predicted_trend(const Model& model, const TuningAdvice& advice) {
    const double duration = 5 * (advice.pi.pid.ti + model.delay);
    const auto steps = static_cast<std::size_t>(std::clamp(20 * duration / advice.pid.pid.ti, 4000.0, 200'000.0));
    const double interval = duration / static_cast<double>(steps);
    Trend trend{"Predicted PV after a unit step of the setpoint, and of a load at the output", duration};
    for (const auto& [upset, panel] : {std::pair{Upset::setpoint, "setpoint"}, {Upset::load, "load"}}) {
        for (const auto& [name, pid] : {std::pair{"PI", advice.pi.pid}, {"PID", advice.pid.pid}}) {
            Curve& curve = trend.curves.emplace_back(Curve::Label{name, panel}, duration);
            double step = 0;
            for (const double value : closed_loop_response(model, pid, upset, interval, steps + 1)) {
                curve.add({interval * step++, value});
            }
        }
    }
    return trend;
}

}  // namespace

std::string tuning_svg(const std::string& title, const Recording& recording, const Identification& found,
                       const std::optional<TuningAdvice>& advice) {
    std::vector<Trend> trends{data_trend(title, recording, found, advice.has_value())};
    if (advice) {
        trends.push_back(predicted_trend(found.plausible.front(), *advice));
    }
    return trend_svg(trends);
}

}  // namespace takt
