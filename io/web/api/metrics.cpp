/// The document for Prometheus, in its text format.

#include <fmt/format.h>

#include <algorithm>

#include "blocks/core/names.hpp"
#include "io/operator/operations.hpp"
#include "io/operator/plain_line.hpp"
#include "io/web/api/documents.hpp"

namespace takt::web {
namespace {

std::string label(std::string_view name, std::string_view value) {
    std::string escaped;
    for (const char c : plain_line(value)) {
        escaped += c == '\\' || c == '"' ? std::string{'\\', c} : std::string{c};
    }
    return fmt::format("{}=\"{}\"", name, escaped);
}

class Exposition {
public:
    /// Begins a metric, to which the samples after it belong.
    void metric(std::string_view name, std::string_view type, std::string_view help) {
        name_ = name;
        text += fmt::format("# HELP takt_{0} {1}.\n# TYPE takt_{0} {2}\n", name, help, type);
    }

    void sample(std::string_view labels, auto value) {
        text += fmt::format("takt_{}{{{}}} {}\n", name_, labels, value);
    }

    void gauge(std::string_view name, std::string_view help, auto value) {
        metric(name, "gauge", help);
        text += fmt::format("takt_{} {}\n", name, value);
    }

    std::string text;

private:
    std::string name_;
};

void add_tasks(Exposition& out, const Frame& frame) {
    const Plc& plc = frame.plant->generation()->plc;
    const auto each = [&](const auto& add) {
        for (std::size_t index = 0; index < plc.task_count(); ++index) {
            const Plan& plan = plc.application().tasks[index];
            add(label("task", plan.name), plan, plc.vitals()->statistics[index]);
        }
    };
    out.metric("task_period_seconds", "gauge", "The task's period");
    each([&](const std::string& task, const Plan& plan, const auto&) { out.sample(task, to_seconds(plan.period)); });

    const auto counter = [&](std::string_view name, std::string_view help, auto count) {
        out.metric(name, "counter", help);
        each([&](const std::string& task, const Plan&, const auto& all) { out.sample(task, (all.*count).load()); });
    };
    counter("task_scans_total", "Finished scans", &TaskStatistics::scans);
    counter("task_overruns_total", "Scans that ended after the next release", &TaskStatistics::overruns);
    counter("task_missed_total", "Releases that were skipped", &TaskStatistics::missed);

    const auto spread = [&](std::string_view name, std::string_view help, auto histogram) {
        out.metric(name, "summary", help);
        each([&](const std::string& task, const Plan&, const auto& all) {
            out.sample(task + R"(,quantile="0.5")", to_seconds((all.*histogram).percentile(0.5)));
            out.sample(task + R"(,quantile="0.99")", to_seconds((all.*histogram).percentile(0.99)));
            out.sample(task + R"(,quantile="1")", to_seconds((all.*histogram).max()));
        });
    };
    spread("task_latency_seconds", "From a release to the start of its scan, over the run", &TaskStatistics::latency);
    spread("task_exec_seconds", "The length of a scan, over the run", &TaskStatistics::exec);
}

void add_devices(Exposition& out, const Frame& frame) {
    const auto devices = Operations::devices_in(frame.plant->application(), frame.picture);
    const auto add = [&](std::string_view name, std::string_view type, std::string_view point) {
        out.metric(name, type, system_point(frame.plant->application(), devices.front().name, point).comment);
        for (const auto& [device, readings] : devices) {
            if (const auto found = std::ranges::find(readings, point, &Operations::Reading::point);
                found != readings.end()) {
                out.sample(label("device", device), to_decimal(found->value.value()));
            }
        }
    };
    if (!devices.empty()) {
        add("device_state", "gauge", "state");
        add("device_polls_total", "counter", "polls");
        add("device_errors_total", "counter", "errors");
        add("device_timeouts_total", "counter", "timeouts");
        add("device_round_trip_seconds", "gauge", "round_trip");
    }
}

}  // namespace

std::string metrics_text(const Frame& frame) {
    const Application& application = frame.plant->application();
    const SystemPoints& system = frame.picture.system;
    Exposition out;
    out.metric("info", "gauge", "The runtime and its loop file");
    out.sample(fmt::format("{},{},checksum=\"{:08X}\"", label("version", TAKT_VERSION), label("name", application.name),
                           application.checksum),
               1);
    out.metric("state", "gauge", "1 for the state that the PLC is in");
    for (const State state : {State::STOP, State::RUN, State::HALT}) {
        out.sample(label("state", name_of(state)), system.state == static_cast<Uint>(state) ? 1 : 0);
    }
    out.gauge("uptime_seconds", "Time since the first scan", to_seconds(frame.uptime));
    out.gauge("blocks_in_error", "Blocks whose STATUS shows an error", system.blocks_in_error);
    out.gauge("forces", "Forced points", system.forces);
    out.gauge("alarms", "Alarms that are active or unacknowledged", frame.alarms.size());
    out.gauge("retain_fault", "1 if state cannot be saved", system.retain_fault ? 1 : 0);
    out.metric("reloads_total", "counter", "Online changes");
    out.sample("", system.reloads);
    add_tasks(out, frame);
    add_devices(out, frame);
    return std::move(out.text);
}

}  // namespace takt::web
