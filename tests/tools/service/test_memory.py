"""What takt run locks. tests/runtime shows that a scan keeps to it."""

import os
import shutil
import struct
from pathlib import Path

import pytest

from driving import ROOT, SANITIZED, Client, eventually, example, takt

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitizer locks nothing")
MEGABYTE = 1_000_000


def limited_to(limit):
    """A command's prefix that lets it lock this much and no more. It is empty if this user cannot set that limit."""
    prefix = ["prlimit", f"--memlock={limit}", *(["setpriv", "--bounding-set=-ipc_lock"] if os.geteuid() == 0 else [])]
    return prefix if takt("--version", prefix=prefix).returncode == 0 else []


def locked_bytes(runtime):
    return 1024 * int(Path(f"/proc/{runtime.process.pid}/status").read_text().split("VmLck:")[1].split()[0])


def page_faults(runtime, thread_name):
    threads = Path(f"/proc/{runtime.process.pid}/task").iterdir()
    thread = next(thread for thread in threads if (thread / "comm").read_text().strip() == thread_name)
    fields = (thread / "stat").read_text().rpartition(")")[2].split()
    return int(fields[7]) + int(fields[9])


@pytest.fixture
def run_plant(start, tmp_path):
    shutil.copytree(ROOT / "examples" / "lib", tmp_path / "lib")

    def run(text, prefix=()):
        runtime = start(text, "--simulate", "--state", tmp_path / "state", prefix=prefix)
        if "scans may be late" in runtime.log() and (not prefix or "SCHED_FIFO" in runtime.log()):
            pytest.skip("this user has no real-time rights")
        runtime.ask = lambda *words: takt(*words, "--state", tmp_path / "state")
        return runtime
    return run


def plant(task_keys=""):
    text = example("plant400.yaml").split("\nmodbus:")[0].replace("MAST: {", "MAST: {" + task_keys)
    return text + "\nmodbus: {listen: '127.0.0.1:0', holding: {0: area1.tic101.SP}, input: {0: sys.MAST.scans}}\n"


def test_the_plant_runs_and_reloads_within_30_mb_of_locked_memory(run_plant):
    runtime = run_plant(plant(), limited_to(30 * MEGABYTE))
    at_start = locked_bytes(runtime)
    assert 5 * MEGABYTE < at_start < 30 * MEGABYTE
    for _ in range(3):
        assert runtime.ask("reload").returncode == 0
        eventually(lambda: locked_bytes(runtime) < at_start + MEGABYTE / 2)
    assert "scans may be late" not in runtime.log()


def test_no_scan_has_a_page_fault_from_the_first_on_and_through_an_online_change(run_plant):
    runtime = run_plant(plant("offset: 1s, "))
    client = Client(runtime.port)
    before_the_first_scan = page_faults(runtime, "MAST")

    def let_every_program_run():
        scans = client.read(0, "I")[0]
        eventually(lambda: client.read(0, "I")[0] > scans + 20)

    for command in ["force", "PV101=3"], ["reload"], ["unforce", "--all"], ["stop"], ["reload"]:
        let_every_program_run()
        assert client.ask(struct.pack(">BHHBf", 16, 0, 2, 4, 40))[0] == 16
        assert runtime.ask(*command).returncode == 0
        assert runtime.ask("start").returncode == 0
    let_every_program_run()
    assert page_faults(runtime, "MAST") == before_the_first_scan


def test_under_too_low_a_limit_it_runs_and_says_so_once(run_plant):
    runtime = run_plant(plant(), limited_to(MEGABYTE))
    assert runtime.ask("reload").returncode == 0
    assert runtime.log().count("scans may be late") == 1
    assert "memory is not locked" in runtime.log()


def test_a_reload_beyond_the_limit_goes_ahead_and_says_so(run_plant, write):
    small = "takt: 1\ntasks: {MAST: {period: 10ms, watchdog: 1m}}\n"
    runtime = run_plant(small, limited_to(30 * MEGABYTE) or pytest.skip("this user cannot set so high a limit"))
    delays = ", ".join(f"d{number}: {{type: DEADTIME, T_DELAY: 1s}}" for number in range(10_000))
    result = runtime.ask("reload", write(f"{small}programs: {{p: {{blocks: {{{delays}}}}}}}\n"))
    assert result.returncode == 0
    assert "the new program's memory is not all locked" in result.stderr
