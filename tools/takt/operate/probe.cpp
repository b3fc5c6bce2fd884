#include <fmt/format.h>

#include <future>
#include <utility>

#include "io/field/drivers/factory.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

struct Report {
    std::string text;
    bool all_good = true;
};

std::string number_text(Number number) { return fmt::format("{:.10g}", static_cast<double>(number)); }

/// Reads each input of `device` once, and adds a row for it. Returns what went wrong, or nothing.
std::string read_once(const field::Device& device, std::string_view direction, TextTable& rows, bool& all_good) {
    std::vector<field::Sample> samples(device.inputs.size());
    std::string trouble;
    try {
        trouble = field::DriverFactory().make(device.settings)->read(samples);
    } catch (const field::DeviceError& error) {
        trouble = error.what();
        samples.assign(samples.size(), {});
    }
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const field::ChannelSettings& channel = device.settings.inputs[i];
        const auto [quality, value] = device.interpret(i, samples[i]);
        const bool was_read = quality != Quality::no_reading && quality != Quality::refused;
        const Number raw = samples[i].raw;
        rows.push_back({channel.point.value, std::string(direction), was_read ? number_text(raw) : "-",
                        was_read ? number_text(channel.scaling.to_engineering(raw)) : "-",
                        std::string(name_of(quality))});
        all_good = all_good && quality == Quality::good;
    }
    return trouble;
}

/// The device with its outputs as inputs, to read back what they hold.
field::Device turned_round(field::Device device) {
    device.inputs = std::exchange(device.outputs, {});
    device.settings.inputs = std::exchange(device.settings.outputs, {});
    return device;
}

Report probe(const std::vector<const field::Device*>& link) {
    Report report;
    for (const field::Device* device : link) {
        TextTable rows{{"point", "direction", "raw", "scaled", "quality"}};
        std::string trouble = read_once(*device, "input", rows, report.all_good);
        // Only Modbus can read an output without disturbing it, and not every device allows it.
        if (field::is_modbus(device->settings.driver) && trouble.empty()) {
            bool read_back = true;
            read_once(turned_round(*device), "output", rows, read_back);

        } else {
            for (const field::ChannelSettings& output : device->settings.outputs) {
                rows.push_back({output.point.value, "output", "-", "-", "not read"});
            }
        }
        report.all_good = report.all_good && trouble.empty();
        report.text += fmt::format("{} at {}: {}\n{}\n", device->settings.name.value, device->settings.link(),
                                   trouble.empty() ? "ok" : trouble, aligned(rows));
    }
    return report;
}

}  // namespace

ExitStatus ProbeCommand::operator()() const {
    const auto project = load_or_report(file, Mode::plant);
    if (!project) {
        return exit_failure;
    }
    if (project->devices.empty()) {
        fmt::print(stderr, "{}: error: the file has no devices\n", file);
        return exit_failure;
    }
    // The links are read side by side, so that dead ones cost one timeout between them.
    std::vector<std::future<Report>> reports;
    for (const auto& link : field::group_by_link(project->devices)) {
        reports.push_back(std::async(std::launch::async, probe, link));
    }
    bool all_good = true;
    for (std::future<Report>& pending : reports) {
        const Report report = pending.get();
        fmt::print("{}", report.text);
        all_good = all_good && report.all_good;
    }
    return all_good ? exit_success : exit_failure;
}

}  // namespace takt
