"""BOOL outputs at a device: sent at once, and in a safe order. tests/io/field has the rules of that order."""

from driving import eventually, takt

VALVE = """
takt: 1
tasks: {MAST: {period: 5ms, watchdog: 1m}}
variables: {SHIFT: {type: REAL, init: 0}, UP: BOOL, DOWN: BOOL, LAMP: BOOL, LEVEL: INT}
devices:
  rack: {%s, poll: 1h, timeout: 10s, inputs: {LEVEL: {input: 0}},
         outputs: {UP: {coils: 0}, DOWN: {coils: 8, fallback: %s}, LAMP: {coils: 20}}}
programs:
  p:
    blocks:
      step: {type: STEP3, PV: 50, SP: 50 - SHIFT, MAN_AUTO: true, OUT_POS: UP, OUT_NEG: DOWN}
"""


def becomes(device, coil, level):
    """Returns when the request that did it came."""
    eventually(lambda: device.history["coils", coil] and device.memory["coils", coil] == level)
    seen = [request.time for request in device.writes() if request.address == coil]
    levels = device.history["coils", coil]
    last_other = max((i for i, each in enumerate(levels) if each != level), default=-1)
    return seen[last_other + 1]


def test_a_bool_goes_out_without_waiting_for_the_poll_and_reads_nothing(start, device, tmp_path):
    start(VALVE % (device.keys, "false"), "--state", tmp_path / "state")
    becomes(device, 20, 0)
    takt("set", "LAMP=true", "--state", tmp_path / "state")
    becomes(device, 20, 1)
    before = len(device.requests)
    for level in [0, 1, 0]:
        takt("set", f"LAMP={level}", "--state", tmp_path / "state")
        becomes(device, 20, level)
    assert [(request.function, request.address) for request in device.requests[before:]] == [(5, 20)] * 3


def test_raise_and_lower_have_a_pause_between_them_also_at_shutdown(start, device, tmp_path):
    runtime = start(VALVE % (device.keys, "true"), "--state", tmp_path / "state")
    takt("set", "SHIFT=-40", "--state", tmp_path / "state")
    becomes(device, 8, 1)
    takt("set", "SHIFT=40", "--state", tmp_path / "state")
    assert becomes(device, 0, 1) - becomes(device, 8, 0) >= 0.05
    assert runtime.stop() == 0
    assert becomes(device, 8, 1) - becomes(device, 0, 0) >= 0.05
