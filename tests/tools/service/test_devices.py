"""Modbus devices that work, and that fail in each way that they do on site."""

import re
import time
from collections import namedtuple

import pytest

from driving import Client, eventually, takt

TIMEOUT = 0.2
OK, DEGRADED, FAILED = 1, 2, 3
Seen = namedtuple("Seen", "a b a_good b_good wrong was_bad first state errors timeouts")


def plant(devices, variables=""):
    """A and B come from ranges of the same size. WRONG latches if either is ever good and not its own value."""
    return f"""
takt: 1
tasks: {{MAST: {{period: 2ms, watchdog: 1m}}}}
variables: {{A: INT, B: INT, OUT: {{type: INT, init: 5}}, SP: {{type: INT, init: 70}}, WRONG: BOOL, WAS_BAD: BOOL,
            FIRST: INT, STARTED: BOOL, {variables}}}
devices: {{{devices}}}
programs:
  p:
    blocks:
      a:     {{type: NE, IN1: A, IN2: 1111}}
      b:     {{type: NE, IN1: B, IN2: 2222}}
      bad_a: {{type: AND, IN1: a.OUT, IN2: A.GOOD}}
      bad_b: {{type: AND, IN1: b.OUT, IN2: B.GOOD}}
      wrong: {{type: OR, IN1: WRONG, IN2: bad_a.OUT, IN3: bad_b.OUT, OUT: WRONG}}
      bad:   {{type: OR, IN1: WAS_BAD, IN2: NOT A.GOOD, IN3: NOT B.GOOD, OUT: WAS_BAD}}
      first: {{type: MOVE, EN: NOT STARTED, IN: A, OUT: FIRST}}
      start: {{type: MOVE, IN: true, OUT: STARTED}}
      out:   {{type: MOVE, IN: SP, OUT: OUT}}
modbus:
  listen: "127.0.0.1:0"
  holding: {{0: SP}}
  input: {{0: A, 1: B, 2: A.GOOD, 3: B.GOOD, 4: WRONG, 5: WAS_BAD, 6: FIRST, 7: sys.rack.state,
          8: sys.rack.errors, 10: sys.rack.timeouts}}
"""


def rack(device, keys="retries: 0", outputs=""):
    return (f"rack: {{{device.keys}, poll: 20ms, timeout: {TIMEOUT}s, backoff: 100ms, {keys},"
            f" inputs: {{A: {{input: 0}}, B: {{input: 100, on_fail: -1}}}}, outputs: {{{outputs}}}}}")


def watch(runtime):
    client = Client(runtime.port)
    return lambda: Seen(*client.read(0, "8hII"))


def late(timeouts):
    def fault(pdu, frame):
        time.sleep(timeouts * TIMEOUT)
        return frame(pdu)
    return fault


FAULTS = {
    "late": late(1.3),
    "very late": late(3.4),
    "short": lambda pdu, frame: frame(pdu)[:-1],
    "garbled": lambda pdu, frame: bytes(byte ^ 0x55 if index in (0, 4) else byte for index, byte in enumerate(frame(pdu))),
    "too long": lambda pdu, frame: frame(bytes([4, 4, 9, 9, 9, 9])),
    "another function": lambda pdu, frame: frame(bytes([3, 2, 9, 9])),
    "exception": lambda pdu, frame: frame(bytes([0x84, 4])),
    "silence": lambda pdu, frame: b"",
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_bad_reply_is_never_taken_for_good_and_polling_goes_on(start, device, name):
    seen = watch(start(plant(rack(device))))
    for victim in 0, 100:
        eventually(lambda: seen()[:4] == (1111, 2222, 1, 1))
        errors, faults = seen().errors, [FAULTS[name]]
        device.fault = lambda request, pdu, frame: faults.pop()(pdu, frame) if faults and request.address == victim else None
        eventually(lambda: seen().errors > errors)
        polled = len(device.requests)
        eventually(lambda: len(device.requests) > polled + 10 and seen().state == OK)
    assert (seen().wrong, seen().was_bad) == (0, 1)


def test_a_device_that_is_always_late_is_never_good(start, device):
    device.fault = lambda request, pdu, frame: late(1.4)(pdu, frame)
    seen = watch(start(plant(rack(device))))
    eventually(lambda: seen().timeouts >= 4)
    assert seen().wrong == 0


def test_a_retry_hides_one_lost_reply(start, device):
    seen = watch(start(plant(rack(device, "retries: 2"))))
    faults = [b""]
    device.fault = lambda request, pdu, frame: faults.pop() if faults else None
    eventually(lambda: seen().timeouts >= 1)
    assert seen().was_bad == 0


def test_an_exception_spoils_only_its_own_range(start, device):
    device.fault = lambda request, pdu, frame: frame(bytes([0x84, 2])) if request.address == 100 else None
    runtime = start(plant(rack(device)))
    seen = watch(runtime)
    eventually(lambda: seen().state == DEGRADED)
    assert seen()[:4] == (1111, -1, 1, 0)
    runtime.wait_for_log("device rack: input 100 to 100: Illegal data address")


def test_when_the_link_vanishes_inputs_fail_and_when_it_returns_outputs_are_written_again(start, device):
    seen = watch(start(plant(rack(device, "write: on_change", "OUT: {holding: 7}"))))
    eventually(lambda: device.writes() and len(device.requests) > 20)
    assert len(device.writes()) == 1 + seen().errors
    device.stop()
    eventually(lambda: seen().state == FAILED)
    assert seen()[:4] == (1111, -1, 0, 0), "A holds, and B takes its on_fail"
    device.memory["holding", 7] = 0
    device.start()
    eventually(lambda: seen()[:4] == (1111, 2222, 1, 1) and device.memory["holding", 7] == 70)
    assert seen().wrong == 0


def test_a_restart_is_noticed_on_a_device_with_only_unchanging_outputs(start, make_device):
    device, relay = make_device("tcp"), make_device("tcp")
    start(plant(rack(device) + f", relay: {{{relay.keys}, write: on_change, outputs: {{OUT: {{holding: 0}}}}}}"))
    eventually(relay.writes)
    relay.stop()
    relay.memory.clear()
    relay.start()
    eventually(lambda: relay.memory["holding", 0] == 70)


def test_inputs_go_stale_while_their_driver_is_held_up(start, make_device):
    device = make_device("tcp")
    seen = watch(start(plant(rack(device, "stale_after: 300ms").replace(f"timeout: {TIMEOUT}s", "timeout: 5s"))))
    eventually(lambda: seen().a_good)
    faults = [late(8)]
    device.fault = lambda request, pdu, frame: faults.pop()(pdu, frame) if faults else None
    eventually(lambda: seen()[:4] == (1111, -1, 0, 0))
    eventually(lambda: seen().b == 2222)
    assert seen().errors == 0


def test_a_dead_unit_costs_its_bus_one_timeout_per_back_off(start, device):
    device.fault = lambda request, pdu, frame: b"" if request.unit == 2 else None
    dead = (f", dead: {{{device.keys}, unit: 2, poll: 1s, timeout: 50ms, retries: 3, backoff: 1s,"
            " inputs: {C: {input: 0}, D: {input: 50}}}")
    seen = watch(start(plant(rack(device, "retries: 1") + dead, "C: INT, D: INT")))
    eventually(lambda: sum(request.unit == 2 for request in device.requests) >= 3)
    tries = [request.time for request in device.requests if request.unit == 2]
    assert min(after - before for before, after in zip(tries, tries[1:])) >= 1
    assert (seen().a_good, seen().was_bad) == (1, 0)


def test_each_rtu_request_follows_three_and_a_half_characters_of_silence(start, make_device):
    device = make_device("rtu")
    start(plant(rack(device) + f", other: {{{device.keys}, unit: 9, poll: 1ms, inputs: {{C: {{input: 0}}}}}}", "C: INT"))
    eventually(lambda: len(device.requests) > 100)
    assert {request.unit for request in device.requests} == {1, 9}
    assert min(device.silences) >= 3.5 * 11 / 9600


def test_the_first_scan_has_the_first_readings_and_no_output_goes_before_it(start, make_device):
    device = make_device("tcp")
    written = []

    def slow(request, pdu, frame):
        written.append(device.memory["holding", 0])
        time.sleep(0.3 if len(written) == 1 else 0)

    device.fault = slow
    text = plant(rack(device, outputs="OUT: {holding: 0, fallback: 9}").replace(f"timeout: {TIMEOUT}s", "timeout: 5s"))
    seen = watch(start(text.replace("period: 2ms", "period: 2ms, offset: 200ms")))
    eventually(device.writes)
    assert (seen().first, seen().was_bad) == (1111, 0)
    assert set(written) <= {0, 70}, "neither the initial value nor the fallback"


def test_a_silent_device_delays_the_start_only_for_a_bounded_time(start, make_device):
    device = make_device("tcp")
    device.fault = lambda request, pdu, frame: b""
    runtime = start(plant(rack(device).replace(f"timeout: {TIMEOUT}s", "timeout: 1m")))
    seen = watch(runtime)
    eventually(lambda: seen().was_bad)
    assert seen()[:4] == (0, -1, 0, 0)
    device.stop()


OUTPUTS = "OUT: {holding: 0, fallback: 9}, SP: {holding: 1, fallback: hold}, STARTED: {coils: 0}"


def outputs_of(device):
    return device.memory["holding", 0], device.memory["holding", 1], device.memory["coils", 0]


def test_shutdown_writes_the_fallbacks(start, device):
    runtime = start(plant(rack(device, "retries: 2", OUTPUTS)))
    eventually(lambda: outputs_of(device) == (70, 70, 1))
    assert runtime.stop() == 0
    assert outputs_of(device) == (9, 70, 0)


def test_halt_writes_the_fallbacks_and_goes_on_reading(start, make_device):
    device = make_device("tcp")
    runtime = start(plant(rack(device, "retries: 2", OUTPUTS)).replace("watchdog: 1m", "watchdog: 1s"))
    seen = watch(runtime)
    eventually(lambda: outputs_of(device) == (70, 70, 1))
    runtime.freeze(1.2)
    eventually(lambda: outputs_of(device) == (9, 70, 0))
    device.memory["input", 0] = 7
    eventually(lambda: seen().a == 7)
    assert runtime.stop() == 1


def test_a_simulation_opens_no_device(start, make_device):
    device = make_device("tcp")
    runtime = start(plant(rack(device, outputs=OUTPUTS)), "--simulate")
    assert watch(runtime)()[2:4] == (1, 1)
    assert runtime.stop() == 0
    assert device.requests == []


EVERY_KIND = """
takt: 1
tasks: {MAST: {watchdog: 1m}}
variables: {R: REAL, S: REAL, L: LINT, T: TIME, BIT: BOOL, COIL: BOOL, DI: BOOL, MA: REAL, AI: ANL_IN, AO: ANL_OUT,
            Y: REAL, ON: {type: BOOL, init: true}, OFF: BOOL}
devices:
  rack:
    {%s, word_order: CDAB, max_gap: 5,
     inputs: {R: {input: 0}, S: {input: 2, word_order: DCBA}, L: {input: 4}, T: {input: 8}, BIT: {input: 14, bit: 15},
              MA: {input: 30, as: UINT, scale: 1000, raw: 4-20mA, range: [-50, 150]}, COIL: {coils: 3}, DI: {discrete: 9},
              AI: {holding: 50, as: INT, raw: 0..10000, range: [0, 10]}},
     outputs: {R: {holding: 0, word_order: BADC}, S: {holding: 2, word_order: ABCD}, L: {holding: 4}, T: {holding: 8},
               ON: {holding: 20, bit: 0}, OFF: {holding: 20, bit: 4}, BIT: {coils: 10}, DI: {coils: 11},
               MA: {holding: 21, as: INT, raw: [0, 1000], range: [0, 100]},
               AO: {holding: 22, as: INT, raw: [5530, 27648], range: [0, 100]}}}
programs:
  p:
    blocks:
      in:  {type: I_SCALE, CHANNEL: AI, MX: 1000, Y: Y}
      out: {type: O_SCALE, X: in.Y, MX: 500, CHANNEL: AO}
      io:  {type: IMIO_IN, MODULE: sys.rack}
"""


def fill_every_kind(device):
    inputs = [0x2000, 0x47F1, 0x0020, 0xF147, 0x0708, 0x0506, 0x0304, 0x0102, 1500, 0]
    device.memory.update({("input", at): word for at, word in enumerate(inputs)})
    device.memory.update({("input", 14): 0x8000, ("input", 30): 12000, ("coils", 3): 1, ("discrete", 9): 1,
                          ("holding", 50): 2500, ("holding", 20): 0xF0F0})


def test_every_table_type_and_word_order_goes_in_and_out(start, device):
    fill_every_kind(device)
    start(EVERY_KIND % device.keys)
    eventually(lambda: device.memory["coils", 11] == 1)
    written = [device.memory["holding", at] for at in range(10)]
    assert written == [0xF147, 0x0020, 0x47F1, 0x2000, 0x0708, 0x0506, 0x0304, 0x0102, 1500, 0]
    assert [device.memory["holding", at] for at in (20, 21, 22)] == [0xF0E1, 500, (5530 + 27648) // 2]
    assert [request[1:4] for request in device.requests[:5]] == [(3, 50, 1), (4, 0, 15), (4, 30, 1), (1, 3, 1), (2, 9, 1)]
    # The first poll writes what goes off by itself. Later ones have nothing to switch.
    eventually(lambda: len(device.writes()) >= 12)
    writes = [request[1:4] for request in device.writes()]
    assert writes[0] == (6, 20, 1)
    assert writes[writes.index((15, 10, 2)) - 2:][:3] == [(16, 0, 10), (16, 20, 3), (15, 10, 2)]


def test_probe_prints_each_channel_and_writes_nothing(write, device):
    fill_every_kind(device)
    result = takt("probe", write(EVERY_KIND % device.keys))
    assert (result.returncode, device.writes()) == (0, [])
    for row in "R input 123456 123456 good", "MA input 12 50 good", "AI input 2500 2.5 good", "OFF output 1 1 good":
        assert re.search(row.replace(" ", " +"), result.stdout)

    device.memory.update({("input", 30): 1000, ("input", 1): 0x7FC0})
    result = takt("probe", write(EVERY_KIND % device.keys))
    assert result.returncode == 1
    assert re.search(r"R +input +nan +nan +invalid(.*\n)+ +MA +input +1 +-87.5 +broken wire", result.stdout)


def test_probe_says_why_a_device_cannot_be_reached(start, write, make_device, tmp_path):
    device = make_device("rtu")
    start(plant(rack(device)))
    result = takt("probe", write(plant(rack(device))))
    assert (result.returncode, "it is already in use" in result.stdout) == (1, True)
    assert "No such file" in takt("probe", write(plant(rack(device)).replace("tty0", "none"))).stdout
