"""What an online change does to the outputs, and what a dry run says of that beforehand."""

import pytest

from driving import eventually, takt

PLANT = """
takt: 1
tasks: {MAST: {period: 5ms, watchdog: 1m}}
variables: {PV: REAL, VALVE: {type: REAL, init: 40}, HEATER: BOOL, FLAGS: WORD, LEFT: INT}
devices:
  rack:
    {%s, poll: 10ms, timeout: 10s,
     inputs: {PV: {input: 0, as: INT, raw: [0, 2222], range: [0, 100]}},
     outputs: {VALVE: {holding: 0, as: INT, raw: 0..10000, range: [0, 100], fallback: 5},
               HEATER: {coils: 0}, FLAGS.1: {coils: 9}}}
programs:
  p:
    blocks:
      pi: {type: PI_B, PV: PV, SP: 50, MAN_AUTO: true, PARA: {kp: 0.5, ti: 1000h}, OUT: VALVE}
      cold: {type: LT, IN1: PV, IN2: 90, OUT: HEATER}
      flags: {type: MOVE, IN: 16#7, OUT: FLAGS}
      left: {type: MOVE, IN: 3, OUT: LEFT}
"""


class Plant:
    def __init__(self, rack, runtime, state):
        self.rack = rack
        self.file = runtime.process.args[2]
        self.state = state

    def __call__(self, *arguments):
        result = takt(*arguments, "--state", self.state)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def edit(self, old, new):
        assert old in self.file.read_text()
        self.file.write_text(self.file.read_text().replace(old, new))

    def delete(self, *blocks):
        lines = self.file.read_text().splitlines(True)
        self.file.write_text("".join(line for line in lines if line.split(":")[0].strip() not in blocks))

    def jumps(self):
        return [line.split(None, 1)[1] for line in self("reload", "--dry-run").splitlines() if line.startswith("jump ")]

    def outputs(self):
        return [self.rack.memory[place] for place in [("holding", 0), ("coils", 0), ("coils", 9)]]


@pytest.fixture
def plant(start, make_device, tmp_path):
    """PV is 50 and at its setpoint, so the valve rests at 40 %."""
    rack = make_device("tcp")
    plant = Plant(rack, start(PLANT % rack.keys, "--state", tmp_path / "state"), tmp_path / "state")
    eventually(lambda: plant.outputs() == [4000, 1, 1])
    return plant


def test_an_output_that_loses_its_writer_takes_its_fallback_and_stays_there(plant):
    plant.delete("pi", "cold", "flags")
    said = plant("reload")
    assert "HEATER loses its writer, and takes its fallback, FALSE" in said
    eventually(lambda: plant.outputs() == [500, 0, 0])
    plant("stop")
    plant("start")
    assert plant("get", "VALVE", "HEATER", "FLAGS").split() == ["5", "0", "5"]
    plant("set", "HEATER=true")
    plant("reload")
    eventually(lambda: plant.outputs() == [500, 1, 0])


def test_another_variable_that_loses_its_writer_is_named(plant):
    plant.delete("left")
    assert "LEFT loses its writer, and stays at 3" in plant("reload")


def test_a_dry_run_names_a_rescaled_input_and_the_jump_that_the_reload_then_makes(plant):
    assert plant.jumps() == []
    plant.edit("2222], range: [0, 100]", "2222], range: [0, 200]")
    assert ("input PV of device rack from {input: 0, as: INT, raw: [0, 2222], range: [0, 100], on_fail: hold} "
            "to {input: 0, as: INT, raw: [0, 2222], range: [0, 200], on_fail: hold}") in plant("reload", "--dry-run")
    # PV goes from 50 to 100, and kp is 0.5.
    assert plant.jumps() == ["output VALVE of device rack from 40 to 15, by -25",
                             "output HEATER of device rack from TRUE to FALSE"]
    assert plant.outputs() == [4000, 1, 1]
    plant("reload")
    eventually(lambda: plant.outputs() == [1500, 0, 1])


@pytest.mark.parametrize("old, new, jumps", [
    ("10000, range: [0, 100]", "10000, range: [0, 50]", ["output VALVE of device rack from 40 to 80, by +40"]),
    ("HEATER: {coils: 0}, ", "", ["output HEATER of device rack from TRUE to FALSE"]),
    ("90, OUT: HEATER", "90", ["output HEATER of device rack from TRUE to FALSE"]),
    ("holding: 0, as: INT", "holding: 0, as: INT, scale: 2", ["output VALVE of device rack from 40 to 80, by +40"]),
    ("ti: 1000h", "ti: 500h", []),
    ("pi: {", "pid: {was: pi, ", []),
])
def test_a_dry_run_lists_the_outputs_that_would_jump(plant, old, new, jumps):
    plant.edit(old, new)
    assert plant.jumps() == jumps


def test_a_dry_run_knows_of_forces(plant):
    plant("force", "HEATER=true")
    plant.edit("IN2: 90", "IN2: 10")
    assert plant.jumps() == []
