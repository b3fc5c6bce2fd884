#include "io/field/poller.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

#include "runtime/clock/realtime.hpp"
#include "runtime/plc.hpp"

namespace takt::field {
namespace {

using namespace std::chrono_literals;

/// A device that comes and goes must not flood the log.
constexpr Time least_time_between_logs = 1s;

/// In the order in which `Poller::publish` gives their values.
std::vector<Feed::Entry> entries_of(const Device& device, const Application& application) {
    std::vector<Feed::Entry> entries;
    for (const Channel& input : device.inputs) {
        entries.push_back({input.point, input.substitute});
        entries.push_back({*input.good, Value(false)});
        if (input.quality) {
            entries.push_back({*input.quality, Value(static_cast<Usint>(Quality::no_reading))});
        }
    }
    const DevicePoints stale{.state = DevicePoints::failed};
    for_each_item<DevicePoints>([&](const auto& item) {
        const Value value(stale.*item.pointer);
        const bool is_count = value.type() == Type::UDINT || value.type() == Type::TIME;
        entries.push_back({system_point(application, "sys." + device.settings.name.value, item.text.name),
                           is_count ? std::nullopt : std::optional(value)});
    });
    return entries;
}

}  // namespace

Poller::Poller(const Device& device, std::unique_ptr<Driver> driver, Time stale_after, Plc& plc, PointAccess& points)
    : device_(device),
      driver_(std::move(driver)),
      stale_after_(stale_after),
      plc_(plc),
      points_(points),
      feed_(plc, entries_of(device, plc.application())),
      samples_(device.inputs.size()),
      qualities_(device.inputs.size(), Quality::no_reading),
      has_scanned_(device.outputs.size()),
      written_(device.outputs.size()) {
    const Application& application = plc.application();
    for (const Channel& input : device.inputs) {
        const Cell cell = input.point.cells.front();
        values_.push_back(Value::load(cell.type, plc.task(cell.task).image() + cell.offset));
    }
    for (const Channel& output : device.outputs) {
        const std::uint32_t task = output.point.cells.front().task;
        watched_.push_back(points.watch(output.point));
        watched_.push_back(points.watch(
            system_point(application, "sys." + application.tasks[task == system_task ? 0 : task].name, "scans")));
    }
}

Time Poller::due() const {
    return plc_.state() != served_state_ && health_.state != DevicePoints::failed ? Time{} : due_;
}

void Poller::poll() {
    const DeviceSettings& settings = device_.settings;
    const Time begun = monotonic_now();
    const std::string trouble = exchange(true);
    publish();
    log(trouble);
    const Time now = monotonic_now();
    if (health_.state == DevicePoints::failed) {
        pause_ = std::clamp(2 * pause_, settings.poll, std::max(settings.backoff, settings.poll));
        due_ = now + pause_;
    } else {
        // Polls keep to their grid, and those that could not be made in time are dropped.
        pause_ = 0s;
        due_ = due_ <= begun && begun < due_ + settings.poll ? due_ + settings.poll : begun + settings.poll;
    }
}

void Poller::shut_down() {
    if (const std::string trouble = device_.outputs.empty() ? "" : exchange(false); !trouble.empty()) {
        spdlog::error("device {}: the fallbacks were not written: {}", device_.settings.name.value, trouble);
    }
}

std::string Poller::exchange(bool also_read) {
    // A device that is known to be dead costs its link one timeout, and no more.
    const bool was_answering = health_.state == DevicePoints::ok || health_.state == DevicePoints::degraded;
    std::string trouble;
    for (int tries = was_answering ? device_.settings.retries + 1 : 1; tries > 0; --tries) {
        try {
            const Time begun = monotonic_now();
            const std::string unwritten = write_outputs();
            const std::string unread = also_read ? driver_->read(samples_) : "";
            trouble = unwritten.empty() ? unread : unwritten;
            health_.state = trouble.empty() ? DevicePoints::ok : DevicePoints::degraded;
            health_.inputs_ok = unread.empty();
            health_.outputs_ok = unwritten.empty();
            health_.errors += trouble.empty() ? 0 : 1;
            ++health_.polls;
            health_.round_trip = monotonic_now() - begun;
            health_.round_trip_max = std::max(health_.round_trip_max, health_.round_trip);
            return trouble;
        } catch (const DeviceError& error) {
            trouble = error.what();
            ++health_.errors;
            health_.timeouts += error.timed_out() ? 1 : 0;
            // It may have restarted, and forgotten its outputs.
            std::ranges::fill(written_, std::nullopt);
        }
    }
    health_.state = DevicePoints::failed;
    health_.inputs_ok = health_.outputs_ok = false;
    std::ranges::fill(samples_, Sample{});
    return trouble;
}

std::string Poller::write_outputs() {
    if (std::exchange(openings_, driver_->openings()) != driver_->openings() ||
        device_.settings.write == WriteMode::cyclic) {
        std::ranges::fill(written_, std::nullopt);
    }
    const std::vector<std::optional<Number>> wanted = wanted_outputs();
    std::vector<std::optional<Number>> changes(wanted.size());
    std::ranges::transform(wanted, written_, changes.begin(),
                           [](const auto& now, const auto& before) { return now != before ? now : std::nullopt; });
    const bool knew_nothing = changes == wanted;
    std::string refusal = driver_->write(changes);
    written_ = refusal.empty() ? wanted : decltype(written_)(wanted.size());
    // A link that opened for this very write has had every output.
    openings_ = knew_nothing ? driver_->openings() : openings_;
    return refusal;
}

std::vector<std::optional<Number>> Poller::wanted_outputs() {
    // A write from outside reaches the plant only through a scan, which may limit it.
    const std::vector<Value> values = points_.read(watched_, PointAccess::Pending::none);
    served_state_ = plc_.state();
    std::vector<std::optional<Number>> wanted(device_.outputs.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        has_scanned_[i] = has_scanned_[i] || values[2 * i + 1].bits() > 0;
        const std::optional<Value>& fallback = device_.outputs[i].substitute;
        if (served_state_ != State::RUN && fallback && (has_scanned_[i] || served_state_ == State::HALT)) {
            wanted[i] = device_.raw_for(i, *fallback);
        } else if (has_scanned_[i]) {
            wanted[i] = device_.raw_for(i, values[2 * i]);
        }
    }
    return wanted;
}

void Poller::publish() {
    std::vector<Value> all;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        const Channel& input = device_.inputs[i];
        const auto [quality, value] = device_.interpret(i, samples_[i]);
        qualities_[i] = quality;
        values_[i] = value.value_or(input.substitute.value_or(values_[i]));
        all.push_back(values_[i]);
        all.emplace_back(quality == Quality::good);
        if (input.quality) {
            all.emplace_back(static_cast<Usint>(quality));
        }
    }
    for_each_item<DevicePoints>([&](const auto& item) { all.emplace_back(health_.*item.pointer); });
    feed_.update(all, monotonic_now() + stale_after_);
}

void Poller::log(const std::string& trouble) {
    std::string news = trouble;
    if (news.empty()) {
        const auto bad = std::ranges::find_if(qualities_, [](Quality quality) { return quality != Quality::good; });
        news =
            bad == qualities_.end()
                ? "ok"
                : fmt::format("{}: {}", device_.settings.inputs[bad - qualities_.begin()].point.value, name_of(*bad));
    }
    if (news != logged_ && monotonic_now() >= quiet_until_) {
        spdlog::log(news == "ok" ? spdlog::level::info : spdlog::level::err, "device {}: {}",
                    device_.settings.name.value, news);
        logged_ = news;
        quiet_until_ = monotonic_now() + least_time_between_logs;
    }
}

}  // namespace takt::field
