"""takt watch, in a pipe and on a terminal."""

import os
import pty
import re
import select
import signal
import subprocess
import termios

import pytest

from driving import PATIENCE, TAKT, eventually
from operated import LOOP


class Terminal:
    def __init__(self):
        self.screen, self.device = pty.openpty()
        self.unread = ""
        self.process = None

    def watch(self, plc, *points):
        self.process = subprocess.Popen([TAKT, "watch", *points, "--every", "20ms", "--state", plc.state],
                                        stdin=self.device, stdout=self.device)

    def shows(self, pattern):
        """Whether it comes to show this, after whatever it was last found to show."""
        def is_shown():
            while select.select([self.screen], [], [], 0)[0]:
                self.unread += os.read(self.screen, 65536).decode()
            return re.search(pattern, self.unread)
        end = eventually(is_shown).end()
        self.unread = self.unread[end:]
        return True

    def takes_lines(self):
        usual = termios.ICANON | termios.ECHO
        return termios.tcgetattr(self.device)[3] & usual == usual


@pytest.fixture
def terminal():
    terminal = Terminal()
    yield terminal
    terminal.process.kill()
    terminal.process.wait()
    os.close(terminal.screen)
    os.close(terminal.device)


def test_watch_prints_rows_in_a_pipe_and_outlasts_a_reload(plc, write):
    assert [row.split() for row in plc("watch", "sp", "AUTO", "--for", "0").splitlines()] == [
        ["time", "SP", "AUTO"], ["0", "s", "60", "FALSE"]]
    command = [TAKT, "watch", "p.sum.OUT", "AUTO", "--every", "20ms", "--for", "30s", "--state", plc.state]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as watch:
        rows = (row.split()[2:] for row in watch.stdout)
        assert ["61", "FALSE"] in rows
        plc("reload", write(LOOP.replace("IN2: 1.0", "IN2: 2.0").replace("  AUTO: BOOL\n", "")))
        assert ["62", "?"] in rows
        watch.terminate()


def test_watch_in_a_pipe_shows_no_old_value_while_the_runtime_is_away(plc, operate):
    command = [TAKT, "watch", "p.sum.OUT", "--every", "20ms", "--for", "2m", "--state", plc.state]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as watch:
        rows = (row.split()[2:] for row in watch.stdout)
        assert ["61"] in rows
        assert plc.runtime.stop() == 0
        assert ["?"] in rows
        operate(LOOP.replace("IN2: 1.0", "IN2: 2.0"))
        assert next(row for row in rows if row != ["?"]) == ["62"]
        watch.terminate()
        assert re.fullmatch(r"takt: waiting: .*\ntakt: the runtime answers again\n", watch.stderr.read())


def test_watch_fails_if_its_time_ends_without_a_runtime(plc):
    command = [TAKT, "watch", "SP", "--every", "20ms", "--for", "3s", "--state", plc.state]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as watch:
        watch.stdout.readline()
        plc.runtime.stop(signal.SIGKILL)
        assert watch.wait(PATIENCE) == 1
    assert "no runtime is running" in plc.refused("watch", "SP")


def test_watch_draws_a_header_and_the_points_in_place(plc, terminal):
    plc("force", "SP=5")
    terminal.watch(plc, "SP", "AUTO")
    assert terminal.shows(r"The PLC is in RUN.*\nPoint +Value +Unit\r\nSP +5  FORCED  degC\r\nAUTO +FALSE *\r\n.*\x1b\[4A")
    plc("stop")
    assert terminal.shows("The PLC is in STOP")


def test_watch_on_a_terminal_outlasts_a_crash(plc, operate, terminal):
    terminal.watch(plc, "SP")
    assert terminal.shows("SP +60")
    plc.runtime.stop(signal.SIGKILL)
    assert terminal.shows(r"Waiting: no runtime is running.*\n.*\nSP +\?")
    operate()
    assert terminal.shows(r"in RUN.*\n.*\nSP +60")


@pytest.mark.parametrize("ending", ["q", signal.SIGINT, signal.SIGTERM])
def test_watch_quits_and_leaves_the_terminal_as_it_was(plc, terminal, ending):
    terminal.watch(plc, "SP")
    assert terminal.shows("SP +60")
    assert not terminal.takes_lines()
    if ending == "q":
        os.write(terminal.screen, b"xq")
    else:
        terminal.process.send_signal(ending)
    assert terminal.process.wait(PATIENCE) == (0 if ending == "q" else -ending)
    assert terminal.takes_lines()


@pytest.mark.parametrize("columns, line", [(30, "p.third.OUT      0.33333334"), (24, "p.thi>      0.33333334"),
                                           (12, "too narrow")])
def test_a_narrow_window_never_shows_a_part_of_a_number(plc, terminal, columns, line):
    termios.tcsetwinsize(terminal.device, (24, columns))
    terminal.watch(plc, "p.third.OUT")
    assert terminal.shows("\n" + re.escape(line) + "\r\n")
