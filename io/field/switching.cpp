#include "io/field/switching.hpp"

#include <algorithm>
#include <utility>

#include "runtime/clock/realtime.hpp"

namespace takt::field {
namespace {

/// Nothing for an output that is no BOOL, or is not to be written.
std::optional<bool> level_in(const Raws& raws, const Device& device, std::size_t output) {
    if (!raws[output] || device.outputs[output].point.type != Type::BOOL) {
        return std::nullopt;
    }
    return *raws[output] != device.raw_for(output, Value(false));
}

/// Moves these outputs to a write of their own.
Raws split_off(Raws& raws, const std::vector<std::size_t>& outputs) {
    Raws part(raws.size());
    for (const std::size_t output : outputs) {
        part[output] = std::exchange(raws[output], std::nullopt);
    }
    return part;
}

}  // namespace

Switching::Outcome Switching::write(Driver& driver, const Device& device, Raws raws) {
    resumes_at_.reset();
    std::vector<std::size_t> rising;
    std::vector<bool> falls(raws.size());
    for (std::size_t i = 0; i < raws.size(); ++i) {
        const std::optional<bool> level = level_in(raws, device, i);
        falls[i] = level == false && !levels_[i].off_since;
        if (level == true && !levels_[i].is_on) {
            rising.push_back(i);
        }
    }

    Outcome outcome;
    const auto send_part = [&](const Raws& part) {
        const std::string refusal = send(driver, device, part);
        outcome.refusal = refusal.empty() ? outcome.refusal : refusal;
    };
    std::vector<std::size_t> other_falling;
    for (std::size_t i = 0; i < raws.size() && !rising.empty(); ++i) {
        const auto is_rising = [&](std::size_t other) { return std::ranges::binary_search(rising, other); };
        if (falls[i] && std::ranges::any_of(device.outputs[i].opposed, is_rising)) {
            // By itself, since a driver does not tell which output of several was refused.
            send_part(split_off(raws, {i}));
        } else if (falls[i]) {
            other_falling.push_back(i);
        }
    }
    if (!other_falling.empty()) {
        send_part(split_off(raws, other_falling));
    }
    std::ranges::copy_if(rising, std::back_inserter(outcome.withheld),
                         [&](std::size_t i) { return !may_rise(device.outputs[i], falls); });
    split_off(raws, outcome.withheld);
    send_part(raws);
    return outcome;
}

void Switching::change(const Device& from, const Device& to) {
    levels_ = by_address(levels_, from.settings.outputs, to.settings.outputs);
}

std::string Switching::send(Driver& driver, const Device& device, const Raws& raws) {
    // The device may act on a request whose reply is lost.
    for (std::size_t i = 0; i < raws.size(); ++i) {
        if (const std::optional<bool> level = level_in(raws, device, i)) {
            levels_[i] = {*level, *level ? std::nullopt : levels_[i].off_since};
        }
    }
    std::string refusal = driver.write(raws);
    for (std::size_t i = 0; i < raws.size() && refusal.empty(); ++i) {
        if (level_in(raws, device, i) == false && !levels_[i].off_since) {
            levels_[i].off_since = monotonic_now();
        }
    }
    return refusal;
}

bool Switching::may_rise(const Channel& output, const std::vector<bool>& falls) {
    Time earliest{};
    for (const std::size_t other : output.opposed) {
        if (const std::optional<Time> off_since = levels_[other].off_since) {
            earliest = std::max(earliest, *off_since + reversal_pause);
        } else if (falls[other]) {
            return false;
        }
    }
    if (earliest <= monotonic_now()) {
        return true;
    }
    resumes_at_ = std::min(earliest, resumes_at_.value_or(Time::max()));
    return false;
}

}  // namespace takt::field
