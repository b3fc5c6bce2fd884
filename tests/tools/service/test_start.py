"""The state in which the runtime comes up: start, warm_within, --start and --keep-halt."""

import json
import os
import signal
import time

import pytest

from driving import eventually, takt

LOOP = """
takt: 1
tasks: {MAST: {period: 5ms, watchdog: 1m}}
variables: {OUT: INT}
programs: {p: {blocks: {out: {type: MOVE, IN: 70, OUT: OUT}}}}
"""


class Plant:
    def __init__(self, start, folder):
        self.start = start
        self.folder = folder
        self.runtime = None

    def __call__(self, *arguments):
        return takt(*arguments, "--state", self.folder).stdout

    def boot(self, keys, *options, loop=LOOP):
        """Ends the last run cleanly, and returns the state in which the next comes up."""
        if self.runtime and self.runtime.process.poll() is None:
            self.runtime.stop()
        self.runtime = self.start(loop + keys, "--state", self.folder, *options)
        return self.status()["state"]

    def status(self):
        return json.loads(self("status", "--json"))

    def halt(self):
        self.boot("", loop=LOOP.replace("watchdog: 1m", "watchdog: 1s"))
        self.runtime.freeze(1.2)
        eventually(lambda: self.status()["state"] == "HALT")


@pytest.fixture
def plant(start, tmp_path):
    return Plant(start, tmp_path / "state")


@pytest.mark.parametrize("keys, options, after_run, after_stop", [
    ("", [], "RUN", "RUN"),
    ("start: stop", [], "STOP", "STOP"),
    ("start: as_left", [], "RUN", "STOP"),
    ("start: stop", ["--start", "run"], "RUN", "RUN"),
    ("", ["--start", "as_left", "--cold"], "RUN", "STOP"),
    ("", ["--keep-halt"], "RUN", "RUN"),
])
def test_the_state_after_a_restart(plant, keys, options, after_run, after_stop):
    assert plant.boot("") == "RUN"
    assert plant.boot(keys, *options) == after_run
    plant("stop")
    assert plant.boot(keys, *options) == after_stop
    assert plant("start") == "RUN\n"
    eventually(lambda: plant("get", "OUT") == "70\n")


def test_a_stop_is_saved_without_waiting_for_the_interval_and_outlasts_a_kill(plant):
    assert plant.boot("start: as_left", "--save-every", "1h") == "RUN"
    first_save = eventually(lambda: plant.status()["store"]["last_save"])
    # The dates are in whole seconds.
    time.sleep(1)
    plant("stop")
    eventually(lambda: plant.status()["store"]["last_save"] != first_save)
    plant.runtime.stop(signal.SIGKILL)
    assert plant.boot("start: as_left") == "STOP"


@pytest.mark.parametrize("keys, options", [("start: as_left", []), ("start: run", ["--keep-halt"])])
def test_a_halt_outlasts_restarts_until_someone_starts_the_plc(plant, keys, options):
    plant.halt()
    assert [plant.boot(keys, *options), plant.boot(keys, *options)] == ["STOP", "STOP"]
    assert "it was left in HALT" in plant.runtime.log()
    plant("start")
    assert plant.boot(keys, *options) == "RUN"


def test_a_long_outage_holds_the_plc_through_further_restarts(plant):
    assert [plant.boot("warm_within: 1h"), plant.boot("warm_within: 1h")] == ["RUN", "RUN"]
    plant.runtime.stop()
    time.sleep(1.1)
    assert [plant.boot("warm_within: 1s"), plant.boot("warm_within: 1h")] == ["STOP", "STOP"]
    plant("start")
    assert plant.boot("warm_within: 1h") == "RUN"


@pytest.mark.parametrize("keys", ["start: as_left", "warm_within: 1h"])
def test_an_old_copy_of_the_state_is_no_reason_to_run(plant, keys):
    plant.boot(keys)
    plant.runtime.stop()
    os.truncate(plant.folder / "state.db", 100)
    assert plant.boot(keys) == "STOP"


def test_coming_up_in_stop_turns_off_what_a_crash_left_on(plant, make_device):
    rack = make_device("tcp")
    rack.memory["holding", 0] = 70
    devices = f"devices: {{rack: {{{rack.keys}, timeout: 10s, outputs: {{OUT: {{holding: 0, fallback: 9}}}}}}}}\n"
    assert plant.boot(devices + "start: stop") == "STOP"
    eventually(lambda: rack.written(0))
    assert set(rack.written(0)) == {9}


def test_a_plc_that_nobody_could_start_is_refused(write):
    result = takt("run", write(LOOP + "start: stop"))
    assert (result.returncode, "needs --state" in result.stderr) == (1, True)


def test_an_output_has_its_fallback_while_it_waits_for_a_slow_program(plant, make_device, write):
    rack = make_device("tcp")
    loop = LOOP.replace("IN: 70, OUT: OUT}}}", "IN: slow.k.OUT, OUT: OUT}}},\n"
                        "           slow: {every: 1h, phase: 700000, blocks: {k: {type: MOVE, IN: INT#70}}}")
    devices = f"devices: {{rack: {{{rack.keys}, timeout: 10s, outputs: {{OUT: {{holding: 0, fallback: 9}}}}}}}}\n"
    assert "OUT keeps its fallback until program slow has run" in takt("check", write(loop + devices)).stderr
    assert plant.boot(devices, loop=loop) == "RUN"
    eventually(lambda: rack.written(0))
    assert set(rack.written(0)) == {9}


def test_a_retained_output_that_has_lost_its_writer_is_not_restored(plant, make_device):
    rack = make_device("tcp")
    devices = f"devices: {{rack: {{{rack.keys}, timeout: 10s, outputs: {{OUT: {{holding: 0}}}}}}}}\n"
    loop = LOOP.replace("OUT: INT", "OUT: {type: INT, retain: true}")
    plant.boot(devices, loop=loop)
    eventually(lambda: 70 in rack.written(0))
    plant.boot(devices, loop=loop.replace(", OUT: OUT", ""))
    assert plant("get", "OUT") == "0\n"
    assert "OUT has lost its writer" in plant.runtime.log()
    plant("set", "OUT=5")
    plant.boot(devices, loop=loop.replace(", OUT: OUT", ""))
    assert plant("get", "OUT") == "5\n"
