#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>
#include <linux/capability.h>
#include <unistd.h>

#include <charconv>
#include <fstream>
#include <optional>
#include <set>

#include "tools/takt/doctor/findings.hpp"

namespace takt {
namespace {

using Path = std::filesystem::path;

/// The rest of the first line that begins with `label`, or nothing.
std::string line_of(const Path& path, std::string_view label = "") {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with(label)) {
            return boost::trim_copy(line.substr(label.size()));
        }
    }
    return "";
}

std::optional<Lint> leading_number(std::string_view text, int base = 10) {
    Lint number = 0;
    const bool is_number = std::from_chars(text.begin(), text.end(), number, base).ec == std::errc{};
    return is_number ? std::optional(number) : std::nullopt;
}

bool mentions(std::string_view text, std::string_view word) { return text.find(word) != std::string_view::npos; }

/// The entries of a folder that are named `stem` and a number.
std::vector<Path> numbered(const Path& folder, std::string_view stem) {
    std::vector<Path> paths;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(folder, missing)) {
        const std::string name = entry.path().filename();
        if (name.starts_with(stem) && leading_number(name.substr(stem.size()))) {
            paths.push_back(entry.path());
        }
    }
    return paths;
}

std::vector<Path> processors(const Path& root) { return numbered(root / "sys/devices/system/cpu", "cpu"); }

bool has_capability(const Path& root, int capability) {
    return ((leading_number(line_of(root / "proc/self/status", "CapEff:"), 16).value_or(0) >> capability) & 1) != 0;
}

/// The soft limit as the kernel words it: a number, or "unlimited".
std::string limit_of(const Path& root, std::string_view name) {
    const std::string columns = line_of(root / "proc/self/limits", name);
    return columns.empty() ? "unknown" : columns.substr(0, columns.find(' '));
}

std::string grant(std::string_view limit) {
    return fmt::format(
        "The service has this right from its unit. To run by hand, add `USER - {}` to /etc/security/limits.conf, and "
        "log in again.",
        limit);
}

Finding kernel(const Path& root) {
    const std::string release = line_of(root / "proc/sys/kernel/osrelease");
    if (line_of(root / "sys/kernel/realtime") == "1" ||
        mentions(line_of(root / "proc/sys/kernel/version"), "PREEMPT_RT")) {
        return {"kernel", fmt::format("PREEMPT_RT ({})", release)};
    }
    return {"kernel", fmt::format("not PREEMPT_RT ({}), so nothing bounds the latency", release),
            "Install a real-time kernel (on Debian, linux-image-rt-amd64 or linux-image-rt-arm64), and boot it."};
}

Finding machine(const Path& root) {
    if (mentions(line_of(root / "proc/cpuinfo", "flags"), " hypervisor") ||
        !line_of(root / "sys/hypervisor/type").empty()) {
        return {"machine", "virtual, so its host can pause it at any time",
                "Run a plant on a PC of its own, or have the host reserve processors for this machine."};
    }
    return {"machine", "no sign of a hypervisor"};
}

Finding throttling(const Path& root) {
    const Lint runtime = leading_number(line_of(root / "proc/sys/kernel/sched_rt_runtime_us")).value_or(-1);
    const Lint period = leading_number(line_of(root / "proc/sys/kernel/sched_rt_period_us")).value_or(0);
    if (runtime < 0 || period <= 0) {
        return {"throttling", "real-time threads are never paused"};
    }
    // The kernel's 95 % is welcome: it leaves time to report a task that spins.
    constexpr Lint least_percent = 90;
    const Lint percent = 100 * runtime / period;
    return {"throttling", fmt::format("real-time threads may use {} % of a processor", percent),
            percent >= least_percent
                ? ""
                : fmt::format("Set kernel.sched_rt_runtime_us = {} in a file under /etc/sysctl.d.", period * 95 / 100)};
}

Finding clock_source(const Path& root) {
    const std::string source = line_of(root / "sys/devices/system/clocksource/clocksource0/current_clocksource");
    if (source == "hpet" || source == "acpi_pm" || source == "pit" || source.ends_with("jiffies")) {
        return {"clock source", source + ", which is slow to read or coarse",
                "Remove any clocksource= from the kernel's command line. If `dmesg` calls the TSC unstable, update the "
                "BIOS and turn off its C-states."};
    }
    return {"clock source", source.empty() ? "unknown" : source};
}

Finding priority(const Path& root) {
    if (has_capability(root, CAP_SYS_NICE)) {
        return {"priority", "any, by CAP_SYS_NICE"};
    }
    // The fastest task has 80 by default, and the tasks' watchdog one more.
    constexpr Lint needed = 81;
    const std::string limit = limit_of(root, "Max realtime priority");
    if (limit == "unlimited" || leading_number(limit) >= needed) {
        return {"priority", "rtprio is " + limit};
    }
    return {"priority", fmt::format("rtprio is {} for this user, and Takt needs {}", limit, needed),
            grant("rtprio 99")};
}

Finding memory_lock(const Path& root) {
    if (has_capability(root, CAP_IPC_LOCK)) {
        return {"memory lock", "any amount, by CAP_IPC_LOCK"};
    }
    const std::string limit = limit_of(root, "Max locked memory");
    if (limit == "unlimited") {
        return {"memory lock", "memlock is unlimited"};
    }
    return {"memory lock", fmt::format("memlock is {} bytes for this user", limit), grant("memlock unlimited")};
}

Finding governor(const Path& root) {
    std::set<std::string> governors;
    for (const Path& processor : processors(root)) {
        governors.insert(line_of(processor / "cpufreq/scaling_governor"));
    }
    governors.erase("");
    if (governors.empty()) {
        return {"governor", "the kernel does not scale the frequency"};
    }
    if (governors == std::set<std::string>{"performance"}) {
        return {"governor", "performance"};
    }
    return {"governor", fmt::format("{}, so a scan may start on a slowed processor", fmt::join(governors, ", ")),
            "Add cpufreq.default_governor=performance to the kernel's command line."};
}

Finding idle_states(const Path& root) {
    Lint slowest = 0;
    std::string name;
    for (const Path& processor : processors(root)) {
        for (const Path& state : numbered(processor / "cpuidle", "state")) {
            const Lint microseconds = leading_number(line_of(state / "latency")).value_or(0);
            if (microseconds > slowest && line_of(state / "disable") != "1") {
                slowest = microseconds;
                name = line_of(state / "name");
            }
        }
    }
    constexpr Lint harmless = 20;
    if (slowest <= harmless) {
        return {"idle states", fmt::format("none takes over {} us to leave", harmless)};
    }
    const std::string fact = fmt::format("{} takes {} us to leave", name, slowest);
    if (access((root / "dev/cpu_dma_latency").c_str(), W_OK) == 0) {
        return {"idle states", fact + ", but Takt keeps the processors out of it"};
    }
    return {"idle states", fact,
            "Turn off deep C-states in the BIOS, or let this user write /dev/cpu_dma_latency, as the service may."};
}

Finding swap_space(const Path& root) {
    if (line_of(root / "proc/swaps", "/").empty()) {
        return {"swap", "none"};
    }
    return {"swap", "on, so the threads that serve devices and clients may wait for the disk",
            "Run `swapoff -a`, and take the swap out of /etc/fstab."};
}

}  // namespace

std::vector<Finding> examine_settings(const Path& root) {
    return {kernel(root),      machine(root),  throttling(root),  clock_source(root), priority(root),
            memory_lock(root), governor(root), idle_states(root), swap_space(root)};
}

}  // namespace takt
