"""Follows docs/tutorial.md from top to bottom, as a reader would.

The words before a block say what to do with it: "Save this as `FILE`", "Add this at the end of `FILE`", "Change `FILE`",
and "in terminal N" before a `takt run`, which goes on until the page says "Ctrl-C in terminal N".
"""

import os
import re
import shlex
import signal
import socket
import subprocess
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from driving import PATIENCE, ROOT, TAKT, Runtime, eventually
from web_client import Browser

PORTS = ["8080", "5021"]
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)")
# What differs from run to run in a log: the time of a line, and the checksum of a file with other ports.
INCIDENTAL = re.compile(r"^\d{4}-\d\d-\d\d [\d:.]+ |(?<=checksum )\w+", re.M)


def is_close(shown, printed):
    return float(printed) == pytest.approx(float(shown), rel=1e-3)


def is_alike(shown, printed):
    """In real time, a number with a fraction only shows that the value is above 0."""
    return float(printed) > 0 if "." in shown else printed == shown


def same_line(shown, printed, same_number):
    ours, theirs = NUMBER.split(shown), NUMBER.split(printed)
    return ours[::2] == theirs[::2] and all(map(same_number, ours[1::2], theirs[1::2]))


def same_lines(shown, printed, same_number):
    """A line of `...` stands for any lines."""
    if not shown:
        return not printed
    if shown[0] == "...":
        return any(same_lines(shown[1:], printed[skipped:], same_number) for skipped in range(len(printed) + 1))
    return bool(printed) and same_line(shown[0], printed[0], same_number) and same_lines(shown[1:], printed[1:], same_number)


def shell(command):
    result = subprocess.run(["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            timeout=4 * PATIENCE)
    return result.returncode, result.stdout


def expect(command, shown, output, same_number, wait=False):
    """`output` gives what the command prints now."""
    seen = []

    def agrees():
        seen[:] = INCIDENTAL.sub("", output()).rstrip().splitlines()
        return same_lines(INCIDENTAL.sub("", shown).splitlines(), seen, same_number)

    with suppress(AssertionError):
        if eventually(agrees) if wait else agrees():
            return
    pytest.fail("\n".join([f"$ {command}", "The page shows:", shown, "Takt printed:", *seen]))


class Reader:
    def __init__(self):
        self.terminals = {}
        self.password = None
        self.has_used_the_panel = False

    def read(self, words):
        for address in re.findall(r"Open <(http:\S+)>", words):
            self.use_panel(address, re.search(r"the loop `(\S+)`", words)[1], re.search(r"log in as `(\w+)`", words)[1])
        for terminal in re.findall(r"Ctrl-C in terminal (\d)", words):
            runtime = self.terminals.pop(terminal)
            assert runtime.stop(signal.SIGINT) == 0, runtime.log()

    def use_panel(self, address, loop, user):
        [runtime] = self.terminals.values()
        browser = Browser(runtime)
        assert address == f"http://127.0.0.1:{browser.port}/"
        assert browser.ask("GET", "/").status == 200
        assert browser.log_in(user, self.password).status == 200
        [auto] = [mode for mode in browser.get(f"/api/faceplate?block={loop}")["modes"] if mode["name"] == "auto"]
        assert browser.post("/api/write", writes=auto["write"]).status == 200
        eventually(lambda: browser.value(f"{loop}.OUT") > 0)
        self.has_used_the_panel = True

    def edit(self, words, block):
        order = re.search(r"(Save this as|Add this at the end of|Change) `([\w.]+)`( again)?:$", words, re.I)
        assert order, f"the page does not say what to do with:\n{block}"
        verb, path = order[1].split()[0].lower(), Path(order[2])
        if verb == "save":
            path.write_text(block)
        elif verb == "add":
            path.write_text(path.read_text() + block)
        else:
            old, new = ("".join(line[1:] for line in block.splitlines(True) if line[0] != sign) for sign in "+-")
            assert path.read_text().count(old) == 1, old
            path.write_text(path.read_text().replace(old, new))

    def type(self, words, command, shown):
        if command.startswith("takt run "):
            terminal = re.search(r"in terminal (\d):$", words)[1]
            assert terminal not in self.terminals
            path, *options = shlex.split(command)[2:]
            runtime = self.terminals[terminal] = Runtime(path, options, Path(f"terminal{terminal}.log"), ())
            runtime.wait_for_log("RUN:")
            # The log may also warn that the machine gives no real-time rights.
            expect(command, "...\n" + shown.replace("\n", "\n...\n"), runtime.log, str.__eq__, wait=True)
        elif command.startswith(("takt get ", "takt probe ")):
            expect(command, shown, lambda: shell(command)[1], is_alike if " get " in command else is_close, wait=True)
        else:
            status, output = shell(command)
            assert status == int("FAIL" in shown), output
            if "--generate" in command:
                self.password = output.strip()
                assert len(output) == len(shown)
            else:
                expect(command, shown, lambda: output, is_close)


@pytest.fixture
def page():
    """On free ports, and with times that a busy machine cannot pass."""
    text = re.sub(r"(watchdog|timeout): \d\w+", r"\1: 1m", (ROOT / "docs" / "tutorial.md").read_text())
    with ExitStack() as held:
        ports = {}
        for port in PORTS:
            # Takt can listen beside a socket that is only bound, and no other test is given the port while the rack is off.
            holder = held.enter_context(socket.socket())
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind(("127.0.0.1", 0))
            ports[port] = str(holder.getsockname()[1])
        assert set(re.findall(r"(?:host|listen): ([^\s:]+)", text)) == {"127.0.0.1"}
        yield re.sub(r"(127\.0\.0\.1:|port: )(\d+)", lambda match: match[1] + ports[match[2]], text)


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(TAKT).resolve().parent), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    reader = Reader()
    yield reader
    for runtime in reader.terminals.values():
        runtime.stop()


def test_a_reader_who_follows_the_tutorial_sees_what_it_shows(page, reader):
    *parts, last_words = re.split(r"^```(\w+)\n(.*?)^```\n", page, flags=re.M | re.S)
    for words, kind, block in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        words = " ".join(words.split())
        reader.read(words)
        if kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.M):
                reader.type(words, command, shown)
        else:
            reader.edit(words, block)
    reader.read(" ".join(last_words.split()))
    assert reader.has_used_the_panel
    assert not reader.terminals
