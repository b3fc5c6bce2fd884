"""Online change, as `takt reload` and SIGHUP make it."""

import csv
import os
import pty
import re
import shutil
import signal
import struct
import subprocess
import threading
import time
from pathlib import Path

import pytest

from driving import ROOT, SANITIZED, TAKT, Client, eventually, example, takt

LOOP = """takt: 1
tasks: {MAST: {period: 10ms, watchdog: 1m}}
variables:
  SP: {type: INT, init: 5}
  N: DINT
programs:
  p:
    blocks:
      count: {type: ADD, IN1: N, IN2: 1, OUT: N}
      lag: {type: LAG, GAIN: 2}
modbus: {listen: "127.0.0.1:0", holding: {0: SP}}
"""


@pytest.fixture
def running(start, tmp_path):
    """A runtime, with its `file`, and an `ask` that runs an operator's command against it."""
    def start_with_state(text, *options):
        runtime = start(text, "--state", tmp_path / "state", *options)
        runtime.file = tmp_path / "run0.yaml"
        runtime.ask = lambda *words: takt(*words, "--state", tmp_path / "state")
        eventually(lambda: runtime.ask("status").returncode == 0)
        return runtime
    return start_with_state


def test_state_and_connections_outlast_a_new_program_and_map(running):
    plc = running(LOOP)
    client = Client(plc.port)
    client.ask(struct.pack(">BHh", 6, 0, 77))
    count = int(plc.ask("get", "N").stdout)
    plc.file.write_text(LOOP.replace("{0: SP}", "{4: SP, 5: p.twice.OUT}").replace(
        "      lag:", "      twice: {type: MUL, IN1: SP, IN2: 2}\n      lag:"))
    result = plc.ask("reload")
    assert (result.returncode, result.stderr) == (0, "")
    assert "added    block p.twice (MUL)\nreloaded " in result.stdout
    eventually(lambda: client.read(4, "hh", function=3) == (77, 154))
    assert int(plc.ask("get", "N").stdout) > count
    assert plc.ask("get", "sys.reloads").stdout == "1\n"


def test_a_dry_run_lists_the_changes_and_makes_none(running, write):
    plc = running(LOOP)
    other = write(LOOP.replace("N: DINT", "N: LINT\n  NEW: BOOL").replace("init: 5", "init: 6").replace("lag:", "lag2:"))
    assert plc.ask("reload", other, "--dry-run").stdout.splitlines() == [
        "added    block p.lag2 (LAG)",
        "added    variable NEW (BOOL)",
        "removed  block p.lag (LAG)",
        "reset    block p.count (ADD)",
        "reset    variable N (LINT)",
        "changed  SP from 5 to 6",
        "the file can be reloaded; nothing has changed",
    ]
    assert plc.ask("get", "SP", "sys.reloads").stdout == "5\n0\n"


@pytest.mark.parametrize("old, new, reason", [
    ("type: LAG", "type: LAGG", r"run0.yaml:10:\d+: error: there is no block type LAGG"),
    ("10ms", "20ms", "the period of task MAST has changed; this needs a restart"),
    ("127.0.0.1:0", "127.0.0.2:0", "modbus: listen has changed; this needs a restart"),
    ("modbus:", "#", "the modbus section is gone"),
])
def test_a_refusal_gives_its_reason_and_changes_nothing(running, old, new, reason):
    plc = running(LOOP)
    plc.file.write_text(LOOP.replace("init: 5", "init: 6").replace(old, new))
    result = plc.ask("reload")
    assert result.returncode == 1 and re.search(reason, result.stderr)
    assert plc.ask("get", "SP", "sys.reloads", "sys.state").stdout == "5\n0\n1\n"


def test_another_file_becomes_the_one_that_sighup_reads(running, write, tmp_path):
    plc = running(LOOP)
    other = write(LOOP.replace("GAIN: 2", "GAIN: 3"))
    assert "a restart will go back to it" in plc.ask("reload", other).stderr
    other.write_text(LOOP.replace("GAIN: 2", "GAIN: 4"))
    plc.process.send_signal(signal.SIGHUP)
    plc.wait_for_log("changed  p.lag.GAIN from 3 to 4")
    eventually(lambda: re.search(r"SIGHUP.*reload .*loop.yaml", (tmp_path / "state" / "audit.log").read_text()))


def test_a_reload_in_stop_stays_in_stop(running):
    plc = running(LOOP)
    plc.ask("stop")
    assert plc.ask("reload").returncode == 0
    assert plc.ask("get", "sys.state").stdout == "0\n"


def resident_kb(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text()).group(1))


class Scada(threading.Thread):
    """Reads every valve over one connection without a pause, each group with the number of its scan."""

    def __init__(self, port, groups):
        super().__init__(daemon=True)
        self.client, self.groups, self.samples, self.done = Client(port), groups, {}, threading.Event()
        self.survived = False

    def run(self):
        while not self.done.is_set():
            for group in range(self.groups):
                scans, missed, *valves = self.client.read(100 * group, "II40f")
                self.samples[group, (scans + missed) // 10] = valves
        self.survived = True


@pytest.mark.skipif(SANITIZED, reason="the plant is too slow under a sanitizer, and its memory is the sanitizer's")
def test_a_hundred_reloads_of_the_plant_leave_no_trace(running, tmp_path):
    shutil.copytree(ROOT / "examples" / "lib", tmp_path / "lib")
    text = example("plant400.yaml").split("\nmodbus:")[0]
    valves = [[f"area{area}.tic{area}{loop:02}.OUT" for loop in range(1, 41)] for area in range(1, 11)]
    entries = [f"{100 * group + 2 * i}: {point}" for group, points in enumerate(valves)
               for i, point in enumerate(["sys.MAST.scans", "sys.MAST.missed", *points])]
    text += f"\nmodbus: {{listen: '127.0.0.1:0', input: {{{', '.join(entries)}}}}}\n"
    # A block at the front moves every other one in memory.
    edited = text.replace("\nprograms:\n", "\nprograms:\n  extra: {blocks: {pid: {type: PIDFF}}}\n")
    plc = running(text, "--simulate")
    scada = Scada(plc.port, len(valves))
    scada.start()
    memory = []
    for number in range(100):
        plc.file.write_text(text if number % 2 else edited)
        assert plc.ask("reload").returncode == 0
        memory.append(resident_kb(plc.process))
    scada.done.set()
    scada.join()
    assert scada.survived
    assert min(memory[80:]) < 1.05 * max(memory[10:30])

    # Each valve lies on the course that it takes without any reload, to within two runs of its controller.
    last = max(run for _, run in scada.samples)
    trace = takt("sim", plc.file, "--for", f"{100 * (last + 3)}ms", "--every", "100ms", "--trace", ",".join(sum(valves, [])))
    rows = [[float(cell) for cell in row[1:]] for row in list(csv.reader(trace.stdout.splitlines()))[1:]]
    for (group, run), values in scada.samples.items():
        for column, value in enumerate(values, 40 * group):
            course = [row[column] for row in rows[max(run - 2, 0):run + 3]]
            assert min(course) - 0.05 <= value <= max(course) + 0.05, (column, run)


def test_closing_the_terminal_reloads_nothing_and_a_later_sighup_does(write, tmp_path):
    def get(point):
        return takt("get", point, "--state", tmp_path / "state").stdout

    text = "takt: 1\ntasks: {MAST: {period: 5ms, watchdog: 1m}}\nvariables: {X: {type: INT, init: 1}}\n"
    screen, terminal = pty.openpty()
    command = ["setsid", "--ctty", TAKT, "run", write(text), "--state", tmp_path / "state", "--for", "2m"]
    with subprocess.Popen(command, stdin=terminal, stdout=terminal, stderr=terminal) as runtime:
        os.close(terminal)
        eventually(lambda: get("X") == "1\n")
        write(text.replace("init: 1", "init: 2"))
        os.close(screen)
        time.sleep(1)
        after_the_hang_up = get("X")
        eventually(lambda: runtime.send_signal(signal.SIGHUP) or get("X") == "2\n")
        runtime.terminate()
    assert after_the_hang_up == "1\n"
