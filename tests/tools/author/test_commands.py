"""check, sim, blocks and map."""

import csv
import io
import json
import re
import struct
import subprocess

import pytest

from driving import ROOT, TAKT, takt

HEATER = ROOT / "examples" / "heater.yaml"
COPY = """
takt: 1
variables: {X: REAL, Y: REAL, GO: BOOL, W: {type: WORD, init: 16#100}}
programs:
  p: {blocks: {copy: {type: MOVE, IN: X, OUT: Y}, timer: {type: TON, IN: GO, PT: 1s}}}
"""


def test_help_and_version():
    assert re.fullmatch(r"takt \d+\.\d+\.\d+\n", takt("--version").stdout)
    for command in ["check", "sim", "run", "blocks", "map", "probe"]:
        assert command in takt("--help").stdout
        result = takt(command, "--help")
        assert (result.returncode, f"takt {command}" in result.stdout) == (0, True)


@pytest.mark.parametrize("arguments", [
    [], ["frobnicate"], ["check"], ["sim", HEATER], ["sim", HEATER, "--for", "60"], ["sim", HEATER, "--for", "-1s"],
    ["sim", HEATER, "--for", "1s", "--every", "0"], ["run", HEATER, "--loudly"],
])
def test_wrong_usage_exits_with_2(arguments):
    result = takt(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.yaml")), ids=lambda path: path.name)
def test_every_example_checks_without_a_warning(path):
    result = takt("check", path)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("command", [["check"], ["sim", "--for", "1s"], ["run"], ["map"]])
def test_a_bad_or_missing_file_exits_with_1(write, command):
    path = write(COPY.replace("IN: X", "IN: XX"))
    result = takt(*command, path)
    assert (result.returncode, result.stdout) == (1, "")
    assert f"{path}:5:39: error: there is no variable XX" in result.stderr
    result = takt(*command, path.with_name("none.yaml"))
    assert (result.returncode, "No such file" in result.stderr) == (1, True)


def test_the_heater_settles_at_60_the_same_way_each_time():
    arguments = ["sim", HEATER, "--for", "5m", "--every", "1m", "--trace", "TIC1_PV"]
    trace = takt(*arguments).stdout
    rows = list(csv.reader(io.StringIO(trace)))
    assert [row[0] for row in rows] == ["time", "0", "60", "120", "180", "240", "300"]
    assert float(rows[-1][1]) == pytest.approx(60, abs=0.01)
    assert takt(*arguments).stdout == trace


def test_a_trace_has_a_row_for_each_instant_and_takes_its_input_before_the_next_scan(write):
    stimulus = write("time,X,GO\n0,0.1,1\n0.03,16777216,\n0.06,nan,\n", "in.csv")
    result = takt("sim", write(COPY), "--for", "60ms", "--input", stimulus, "--trace", "Y,go,W,p.timer.ET,p.copy.STATUS")
    assert result.stdout == ("time,Y,go,W,p.timer.ET,p.copy.STATUS\n"
                             "0,0.1,1,256,0,0\n"
                             "0.02,0.1,1,256,0.02,0\n"
                             "0.04,16777216,1,256,0.04,0\n"
                             "0.06,16777216,1,256,0.06,2\n")


def test_a_traced_real_reads_back_exactly(write):
    values = [struct.unpack("f", struct.pack("f", 1.1 ** power))[0] for power in range(-300, 300, 7)]
    stimulus = write("time,X\n" + "".join(f"{20 * i}ms,{value!r}\n" for i, value in enumerate(values)), "in.csv")
    result = takt("sim", write(COPY), "--for", f"{20 * (len(values) - 1)}ms", "--input", stimulus, "--trace", "Y")
    printed = [row.split(",")[1] for row in result.stdout.splitlines()[1:]]
    assert [struct.unpack("f", struct.pack("f", float(text)))[0] for text in printed] == values


def test_an_unknown_point_is_refused_with_a_hint():
    result = takt("sim", HEATER, "--for", "1s", "--trace", "TIC_PV")
    assert (result.returncode, result.stdout) == (1, "")
    assert "did you mean TIC1_PV?" in result.stderr


def test_a_trace_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        assert subprocess.run([TAKT, "sim", HEATER, "--for", "0"], stdout=full, stderr=subprocess.PIPE).returncode == 1


def test_blocks_lists_and_describes():
    catalogue = {block["name"]: block for block in json.loads(takt("blocks", "--json").stdout)}
    assert set(catalogue) <= set(takt("blocks").stdout.split())
    pins = {pin["name"]: pin for pin in catalogue["PIDFF"]["pins"]}
    assert {"EN", "ENO", "STATUS", "PV", "PARA", "OUT"} <= set(pins)
    assert {member["name"]: member["default"] for member in pins["PARA"]["members"]}["kd"] == 10
    assert re.search(r"PARA\.kd +REAL +10 ", takt("blocks", "pidff").stdout)
    result = takt("blocks", "PIDF")
    assert (result.returncode, "did you mean" in result.stderr) == (1, True)


def test_the_block_reference_is_current(tmp_path):
    assert takt("blocks", "--reference", tmp_path).returncode == 0
    fresh, kept = ({page.name: page.read_text() for page in folder.iterdir()} for folder in (tmp_path, ROOT / "docs/blocks"))
    assert kept == fresh, "run: build/takt blocks --reference docs/blocks"


def test_the_map_lists_each_entry_and_keeps_text_as_text(write):
    text = HEATER.read_text().replace("Outlet temperature", "'=SUM(1, \"2\")'")
    rows = {(row["table"], row["address"]): row for row in csv.DictReader(io.StringIO(takt("map", write(text)).stdout))}
    assert list(rows["holding", "2"].values())[2:11] == ["tic1.pi.PARA.kp", "REAL", "2", "ABCD", "1", "", "write", "0", "50"]
    assert list(rows["input", "2"].values())[2:9] == ["TIC1_OUT", "INT", "1", "", "100", "", "read"]
    assert rows["input", "0"]["comment"] == "'=SUM(1, \"2\")"
    assert rows["input", "50001"]["point"] == "tic1.pi.STATUS"
    assert rows["input", "60050"]["point"] == "sys.MAST.overruns"


def test_the_reference_gives_each_conversion_one_rule():
    rows = re.findall(r"^\| ([A-Z, ]+) \| ([A-Z, ]+) \|$", (ROOT / "docs/blocks/conversion.md").read_text(), re.M)
    ruled = [f"{a}_TO_{b}" for sources, targets in rows for a in sources.split(", ") for b in targets.split(", ") if a != b]
    types = {name.split("_TO_")[0] for name in ruled}
    blocks = [block["name"] for block in json.loads(takt("blocks", "--json").stdout) if "_TO_" in block["name"]]
    assert sorted(ruled) == sorted(blocks)
    assert len(blocks) == len(types) * (len(types) - 1)
