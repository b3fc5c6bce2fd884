"""takt sim: the trend and the progress bar."""

import os
import pty
import re
import select
import subprocess
from xml.etree import ElementTree

import pytest

from driving import PATIENCE, TAKT, takt

SVG = "{http://www.w3.org/2000/svg}"
LOOP = """
takt: 1
name: "<script>&\\e"
tasks: {MAST: {period: 100ms}}
variables: {X: {type: REAL, unit: <m³>}, Y: {type: REAL, unit: <m³>}, WIDE: LREAL, GO: BOOL}
programs:
  p: {blocks: {timer: {type: TON, IN: GO, PT: 1s}}}
"""


class Plot:
    def __init__(self, path):
        self.size = path.stat().st_size
        root = ElementTree.parse(path).getroot()
        self.texts = [text.text or "" for text in root.iter(SVG + "text")]
        self.paths = {path[0].text: path.get("d") for path in root.iter(SVG + "path") if len(path)}
        self.gap_marks = sum(path.get("d").count("M") for path in root.iterfind(SVG + "path[@class='gaps']"))
        self.frames = [(float(rect.get("y")), float(rect.get("height"))) for rect in root.iter(SVG + "rect") if rect.get("y")]

    def heights(self, name):
        return [float(y) for y in re.findall(r"[V ]([^HM]+)", self.paths[name])]

    def frame_of(self, name):
        [frame] = [(y, height) for y, height in self.frames if all(y <= h <= y + height for h in self.heights(name))]
        return frame


@pytest.fixture
def plot(write, tmp_path):
    def plot_run(rows, *options):
        result = takt("sim", write(LOOP), "--input", write(rows, "in.csv"), "--plot", tmp_path / "out.svg", *options)
        assert (result.returncode, result.stderr) == (0, "")
        return Plot(tmp_path / "out.svg")
    return plot_run


def test_a_unit_has_a_panel_and_a_bool_a_lane_and_text_stays_text(plot):
    trend = plot("time,X,Y,GO\n0,0,5,0\n5,10,,1\n", "--for", "10s", "--trace", "X,GO,Y,p.timer.Q,p.timer.ET")
    assert {"<script>& ", "<m³>", "s", "X", "Y", "GO", "time (s)"} <= set(trend.texts)
    assert trend.frame_of("X") == trend.frame_of("Y")
    assert len({trend.frame_of(name) for name in trend.paths}) == 4
    low, high = trend.heights("X")
    assert high < low and trend.heights("Y") == [pytest.approx((low + high) / 2, abs=0.1)]


def test_a_long_run_keeps_spikes_and_gaps_of_one_scan_between_its_rows(plot):
    rows = "time,X,Y\n0,0,100\n1000.1,100,\n1000.2,-50,\n1000.3,0,\n5000.1,nan,\n5000.2,0,\n"
    trend = plot(rows, "--for", "2h", "--every", "3h", "--trace", "X,Y")
    zero, top, bottom, *_ = trend.heights("X")
    assert [top] == trend.heights("Y") and bottom - zero == pytest.approx((zero - top) / 2, abs=0.2)
    assert trend.paths["X"].count("M") == 2 and trend.gap_marks == 1


def test_a_restless_signal_makes_a_small_file(plot):
    rows = "time,X\n" + "".join(f"{i / 10},{'nan' if i % 11 == 0 else i * 37 % 101}\n" for i in range(36000))
    assert plot(rows, "--for", "1h", "--every", "1h", "--trace", "X").size < 100_000


@pytest.mark.parametrize("duration", ["0", "1s"])
@pytest.mark.parametrize("values", [(0, 0), ("nan", "inf"), (-1.7e308, 1.7e308), (1e15, 1e15 + 1), (0, 1e-300)])
def test_extreme_values_stay_inside_their_panel(plot, values, duration):
    trend = plot("time,WIDE\n0,{}\n0.5,{}\n".format(*values), "--for", duration, "--trace", "WIDE")
    assert trend.frame_of("WIDE") and not re.search("nan|inf", " ".join([*trend.texts, *trend.paths.values()]))


def test_a_plot_leaves_the_trace_as_it_is(write, tmp_path):
    command = ("sim", write(LOOP), "--for", "1s", "--every", "300ms")
    assert takt(*command, "--plot", tmp_path / "out.svg").stdout == takt(*command).stdout


@pytest.mark.parametrize("name, trace, error", [("no/out.svg", "X", "cannot write"), ("out.svg", "X," * 40 + "X", "1 to 40")])
def test_a_plot_that_cannot_be_made_is_refused_before_the_run(write, tmp_path, name, trace, error):
    result = takt("sim", write(LOOP), "--for", "1s", "--trace", trace, "--plot", tmp_path / name)
    assert (result.returncode, result.stdout) == (1, "") and error in result.stderr


def first_output(loop, wait, streams):
    """What a run without end shows on a terminal or in its log, until it is quiet. `streams` gives its stdout and stderr."""
    screen, terminal = pty.openpty()
    stdout, stderr = (terminal if stream == "terminal" else stream for stream in streams)
    with subprocess.Popen([TAKT, "sim", loop, "--for", "30000d", "--every", "30000d"], stdout=stdout, stderr=stderr) as process:
        shown = b""
        while b"left" not in shown and select.select([screen], [], [], wait)[0]:
            shown += os.read(screen, 4096)
        process.kill()
        shown += process.stderr.read() if process.stderr else b""
    os.close(screen)
    os.close(terminal)
    return shown.decode()


def test_a_long_run_shows_its_progress_on_a_terminal(write):
    assert re.match(r"\r\[#* *\] +\d+ %, \d+ s left", first_output(write(LOOP), PATIENCE, (subprocess.DEVNULL, "terminal")))


@pytest.mark.parametrize("streams", [
    ("terminal", "terminal"), (subprocess.PIPE, "terminal"), (subprocess.DEVNULL, subprocess.PIPE),
])
def test_there_is_no_progress_bar_beside_a_trace_or_in_a_log(write, streams):
    assert "%" not in first_output(write(LOOP), 1, streams)
