"""takt doctor, on made-up /proc and /sys trees and on this machine."""

import os
import re

import pytest

from driving import takt

CPU = "sys/devices/system/cpu"
CLOCK = "sys/devices/system/clocksource/clocksource0/current_clocksource"
SWAPS = "Filename\t\t\t\tType\t\tSize\t\tUsed\t\tPriority"


def limits(rtprio="99", memlock="unlimited"):
    return {"proc/self/limits": f"Max locked memory         {memlock:20} unlimited            bytes\n"
                                f"Max realtime priority     {rtprio:20} 99"}


def idle_state(disable):
    return {f"{CPU}/cpu1/cpuidle/state2/{file}": text for file, text in dict(name="C6", latency="133", disable=disable).items()}


TUNED = {
    "proc/sys/kernel/osrelease": "6.1.0-18-rt-amd64",
    "proc/sys/kernel/version": "#1 SMP PREEMPT_RT Debian 6.1.76-1 (2024-02-01)",
    "proc/sys/kernel/sched_rt_runtime_us": "950000",
    "proc/sys/kernel/sched_rt_period_us": "1000000",
    "proc/cpuinfo": "processor\t: 0\nflags\t\t: fpu tsc msr",
    "proc/self/status": "Name:\ttakt\nCapPrm:\t000001ffffffffff\nCapEff:\t0000000000000000",
    "proc/swaps": SWAPS,
    CLOCK: "tsc",
    f"{CPU}/cpu0/cpufreq/scaling_governor": "performance",
    f"{CPU}/cpu1/cpufreq/scaling_governor": "performance",
    f"{CPU}/cpu1/cpuidle/state1/latency": "2",
    **limits(),
}


def examine(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text + "\n")
    result = takt("doctor", "--root", root, "--for", "0s")
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def subjects_to_change(report):
    return re.findall(r"^change  (.+?)  ", report, re.MULTILINE)


@pytest.mark.parametrize("difference", [
    {},
    {"proc/sys/kernel/version": "#1 SMP", "sys/kernel/realtime": "1"},
    {"proc/sys/kernel/sched_rt_runtime_us": "-1"},
    limits(rtprio="81"),
    limits(rtprio="unlimited"),
    {**limits("0", "65536"), "proc/self/status": f"CapEff:\t{1 << 23 | 1 << 14:016x}"},
    idle_state(disable="1"),
    {**idle_state(disable="0"), "dev/cpu_dma_latency": ""},
])
def test_a_tuned_machine_has_nothing_to_change(tmp_path, difference):
    report = examine(tmp_path, TUNED | difference)
    assert (subjects_to_change(report), report.splitlines()[-1]) == ([], "Nothing to change")


@pytest.mark.parametrize("difference, subject, fact, advice", [
    ({"proc/sys/kernel/version": "#1 SMP PREEMPT_DYNAMIC"}, "kernel", "not PREEMPT_RT", "linux-image-rt-amd64"),
    ({"proc/cpuinfo": "flags\t\t: fpu hypervisor lahf_lm"}, "machine", "virtual", "a PC of its own"),
    ({"proc/sys/kernel/sched_rt_runtime_us": "500000"}, "throttling", "50 %", "sched_rt_runtime_us = 950000"),
    ({CLOCK: "hpet"}, "clock source", "hpet", "clocksource="),
    (limits(rtprio="80"), "priority", "rtprio is 80", "rtprio 99"),
    (limits(memlock="8388608"), "memory lock", "8388608 bytes", "memlock unlimited"),
    ({f"{CPU}/cpu1/cpufreq/scaling_governor": "powersave"}, "governor", "powersave", "default_governor=performance"),
    (idle_state(disable="0"), "idle states", "C6 takes 133 us", "/dev/cpu_dma_latency"),
    ({"proc/swaps": SWAPS + "\n/dev/sda3  partition\t999420\t0\t-2"}, "swap", "on,", "swapoff"),
])
def test_each_fault_is_found_alone_and_has_its_cure(tmp_path, difference, subject, fact, advice):
    report = examine(tmp_path, TUNED | difference)
    assert subjects_to_change(report) == [subject]
    assert re.search(f"change {subject} .*{fact}.*{advice}.* 1 thing to change", " ".join(report.split()))


@pytest.mark.parametrize("files", [{}, dict.fromkeys(TUNED, "\x1b[2J nonsense")])
def test_files_that_are_missing_or_strange_grant_nothing(tmp_path, files):
    report = examine(tmp_path, files)
    assert {"kernel", "priority", "memory lock"} <= set(subjects_to_change(report))
    assert "\x1b" not in report


def test_latency_is_measured():
    report = takt("doctor", "--for", "200ms").stdout
    p50, p99, worst = map(int, re.search(r"latency +p50 (\d+) us, p99 (\d+) us, max (\d+) us", report).groups())
    assert p50 <= p99 <= worst > 0
    assert os.uname().release in report


def test_a_measurement_without_the_privilege_says_so():
    drop = ["setpriv", "--bounding-set=-sys_nice,-ipc_lock"] if os.geteuid() == 0 else []
    report = takt("doctor", "--for", "10ms", prefix=["prlimit", "--rtprio=0", "--memlock=0", *drop]).stdout
    assert {"priority", "memory lock", "latency"} <= set(subjects_to_change(report))
    assert "without real-time priority" in report
