"""takt points, on a file and on a running PLC."""

import json
import re

import pytest

from driving import takt
from operated import LOOP

TANK = """
takt: 1
variables:
  LEVEL: {type: REAL, unit: m, comment: "North \\e[2Jtank"}
  LEVEL_SP: {type: REAL, unit: m}
  PUMP: BOOL
devices:
  rack: {driver: modbus_tcp, host: 127.0.0.1, inputs: {LEVEL: {input: 0}}}
programs:
  p:
    blocks:
      low: {type: LT, IN1: LEVEL, IN2: LEVEL_SP, OUT: PUMP}
  model:
    simulation: true
    blocks:
      fill: {type: MOVE, IN: 1.0, OUT: LEVEL}
"""


def names(*arguments):
    return [point["point"] for point in json.loads(takt("points", *arguments, "--json").stdout)]


def test_a_point_has_a_line_with_its_type_and_access(write):
    lines = takt("points", write(TANK)).stdout.splitlines()
    assert [re.split(" {2,}", line) for line in lines[:4]] == [
        ["Point", "Type", "Access", "Unit", "Comment"], ["LEVEL", "REAL", "read", "m", "North", "[2Jtank"],
        ["LEVEL_SP", "REAL", "write", "m"], ["PUMP", "BOOL", "read"]]


@pytest.mark.parametrize("pattern, expected", [
    ("level_", ["LEVEL_SP"]),
    ("north", ["LEVEL"]),
    ("*north*", ["LEVEL"]),
    ("LEVEL.*", ["LEVEL.GOOD", "LEVEL.QUALITY"]),
    ("*.in?", ["p.low.IN1", "p.low.IN2"]),
    ("low.e", ["p.low.EN", "p.low.ENO"]),
    ("rack.* timeouts", []),
    ("*rack.* timeouts", ["sys.rack.timeouts"]),
])
def test_a_pattern_is_a_part_of_a_name_or_comment_or_fits_the_whole_name(write, pattern, expected):
    assert names(write(TANK), pattern) == names(pattern, write(TANK)) == expected


def test_simulation_programs_are_listed_only_where_they_run(write):
    assert names(write(TANK), "model.*.OUT") == []
    assert names(write(TANK), "model.*.OUT", "--simulate") == ["model.fill.OUT"]


def test_a_running_plc_has_the_points_of_its_file_and_each_can_be_read(plc, write):
    listed = names("--state", plc.state)
    assert listed == names(write(LOOP))
    assert {"SP", "TUNING.kp", "p.pi.PARA.ti", "p.twice.K", "p.twice.mul.OUT", "sys.SLOW.overruns"} <= set(listed)
    assert len(plc.get(*listed)) == len(set(listed))
    assert names("tuning.k*", "--state", plc.state) == ["TUNING.kp"]
    assert names("tuning", "kp", "--state", plc.state) == ["TUNING.kp"]
    assert "no point fits nothing" in plc.refused("points", "nothing")


def test_a_missing_file_is_not_taken_for_a_pattern(plc):
    assert "No such file" in plc.refused("points", "none.yaml")
