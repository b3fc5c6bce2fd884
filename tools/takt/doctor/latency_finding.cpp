#include <fmt/format.h>

#include <future>
#include <tuple>

#include "runtime/clock/realtime.hpp"
#include "runtime/memory/scan_memory.hpp"
#include "runtime/scan/histogram.hpp"
#include "tools/takt/doctor/findings.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

constexpr Time wake_period = 1ms;

void record_wakes(Histogram& latency, Time duration) noexcept {
    Alarm alarm;
    Time release = monotonic_now() + wake_period;
    for (const Time end = release + duration; release < end && alarm.sleep_until(release);) {
        const Time late = monotonic_now() - release;
        latency.add(late);
        release += (late / wake_period + 1) * wake_period;
    }
}

}  // namespace

Finding measure_latency(Time duration) {
    constexpr int fastest_task_priority = 80;
    const ScanMemory locked;
    const auto latency = std::make_unique<Histogram>();
    const AwakeProcessors awake;
    std::promise<void> prepared;
    use_small_stacks();
    std::thread thread([&, gate = prepared.get_future()] {
        gate.wait();
        record_wakes(*latency, duration);
    });
    const std::error_code refused = set_priority(thread, fastest_task_priority);
    std::ignore = lock_stack(thread);
    std::ignore = lock_code();
    prepared.set_value();
    thread.join();

    Finding finding{"latency", fmt::format("p50 {} us, p99 {} us, max {} us", latency->percentile(0.5) / 1us,
                                           latency->percentile(0.99) / 1us, latency->max() / 1us)};
    // A fifth of a period may go to latency, and FAST's is 5 ms by default.
    const Time shortest_period = 5 * latency->max();
    if (refused) {
        finding.fact += ", without real-time priority";
        finding.advice = "Measure again with the right to it, or as root, to see what the service gets.";
    } else if (shortest_period > 5ms) {
        finding.advice =
            fmt::format("Mend the findings above and the BIOS settings, or give no task a period under {} ms.",
                        std::chrono::ceil<std::chrono::milliseconds>(shortest_period).count());
    }
    return finding;
}

}  // namespace takt
