"""Devices and Modbus clients through an online change, STOP and start, and a warm start."""

import re
import signal
import threading

import pytest

from driving import PATIENCE, Client, eventually, takt
from fake_device import RtuDevice

A = "A: {input: 0, on_fail: -1}"
OUT = "OUT: {holding: 0, fallback: 9}"
SPARE = "SPARE: {holding: 10, fallback: 8}"


def plant(*devices, bad="NOT A.GOOD OR A <> 1111"):
    """WAS_BAD latches if `bad` is true in any scan."""
    return f"""
takt: 1
tasks: {{MAST: {{period: 2ms, watchdog: 1m}}}}
variables: {{A: INT, B: INT, OUT: {{type: INT, init: 5}}, SP: {{type: INT, init: 70}}, SPARE: {{type: INT, init: 30}},
            WAS_BAD: BOOL}}
devices: {{{", ".join(devices)}}}
programs:
  p:
    blocks:
      bad: {{type: MOVE, IN: WAS_BAD OR {bad}, OUT: WAS_BAD}}
      out: {{type: MOVE, IN: SP, OUT: OUT}}
modbus:
  listen: "127.0.0.1:0"
  holding: {{0: SP}}
  input: {{0: WAS_BAD, 1: A, 2: B, 3: A.GOOD, 10: sys.rack.polls, 12: sys.rack.errors}}
"""


def unit(device, inputs=A, outputs=OUT, name="rack", keys="timeout: 10s"):
    return f"{name}: {{{device.keys}, poll: 10ms, {keys}, inputs: {{{inputs}}}, outputs: {{{outputs}}}}}"


def reload(runtime, text, outcome="reloaded"):
    before = runtime.log().count(outcome)
    runtime.process.args[runtime.process.args.index("run") + 1].write_text(text)
    runtime.process.send_signal(signal.SIGHUP)
    eventually(lambda: runtime.log().count(outcome) > before)


def polled(device, requests=8):
    before = len(device.requests)
    eventually(lambda: len(device.requests) > before + requests)


def settled(runtime, device):
    """A client, once OUT has been written."""
    eventually(lambda: device.written(0))
    return Client(runtime.port)


@pytest.fixture
def tcp(make_device):
    return make_device("tcp")


def test_what_stays_sees_no_bump_while_channels_and_units_come_and_go(start, device):
    first = plant(unit(device))
    more = plant(unit(device, "B: {input: 100}, " + A, "SP: {holding: 20}, " + OUT))
    neighbour = plant(unit(device, "", SPARE, "other", "unit: 2, timeout: 10s"), unit(device))
    runtime = start(first)
    client = settled(runtime, device)
    for text in [first, more, neighbour] * 3:
        polls = client.read(10, "I")
        reload(runtime, text)
        assert client.read(10, "I") >= polls
        polled(device)
    assert client.read(0, "3h") == (0, 1111, 2222)
    assert client.read(12, "I") == (0,)
    assert set(device.written(0)) == {70}
    assert isinstance(device, RtuDevice) or device.connections == 1


def test_an_output_on_change_is_not_written_again(start, tcp):
    keys = "timeout: 10s, write: on_change"
    runtime = start(plant(unit(tcp, keys=keys)))
    settled(runtime, tcp)
    reload(runtime, plant(unit(tcp, outputs=f"{SPARE}, {OUT}", keys=keys)))
    eventually(lambda: tcp.written(10))
    polled(tcp)
    assert (tcp.written(0), tcp.written(10)) == ([70], [30])


def test_a_new_output_is_first_written_with_what_a_scan_computed(start, tcp):
    slow = plant(unit(tcp)).replace("period: 2ms", "period: 300ms")
    runtime = start(slow)
    settled(runtime, tcp)
    more = slow.replace(OUT, f"{OUT}, {SPARE}").replace("blocks:", "blocks:\n      spare: {type: MOVE, IN: 31, OUT: SPARE}")
    reload(runtime, more)
    eventually(lambda: tcp.written(10))
    assert (set(tcp.written(0)), set(tcp.written(10))) == ({70}, {31})


def test_an_output_that_is_gone_gets_its_fallback_once_and_one_that_is_taken_over_gets_none(start, device):
    runtime = start(plant(unit(device, outputs=f"{OUT}, {SPARE}")))
    settled(runtime, device)
    reload(runtime, plant(unit(device, outputs=""), unit(device, "", "SP: {holding: 0}", "heir")))
    eventually(lambda: 8 in device.written(10))
    polled(device)
    assert device.written(10)[-2:] == [30, 8]
    assert set(device.written(0)) == {70}


def test_the_fallback_of_an_output_that_is_gone_waits_for_its_device_to_return(start, tcp):
    keys = "timeout: 10s, backoff: 20ms"
    runtime = start(plant(unit(tcp, outputs=f"{OUT}, {SPARE}", keys=keys)))
    client = settled(runtime, tcp)
    eventually(lambda: tcp.written(10))
    tcp.stop()
    reload(runtime, plant(unit(tcp, keys=keys)))
    errors = client.read(12, "I")[0]
    eventually(lambda: client.read(12, "I")[0] > errors + 3)
    tcp.start()
    eventually(lambda: tcp.written(10)[-1] == 8)


def test_a_removed_device_gets_its_fallbacks_and_can_be_added_again(start, tcp, device):
    both = plant(unit(tcp), unit(device, "B: {input: 100}", SPARE, "other"))
    runtime = start(both)
    client = settled(runtime, tcp)
    eventually(lambda: device.written(10))
    reload(runtime, plant(unit(tcp)))
    eventually(lambda: device.written(10)[-1] == 8)
    device.memory["input", 100] = 3333
    reload(runtime, both)
    eventually(lambda: device.written(10)[-1] == 30 and client.read(0, "3h") == (0, 1111, 3333))
    assert "error" not in runtime.log()


def test_a_serial_port_is_closed_before_it_is_opened_at_another_rate(start, make_device):
    rtu = make_device("rtu")
    runtime = start(plant(unit(rtu)))
    client = settled(runtime, rtu)
    reload(runtime, plant(unit(rtu)).replace("9600", "19200"))
    eventually(lambda: 9 in rtu.written(0) and rtu.written(0)[-1] == 70 and client.read(3, "h") == (1,))
    assert client.read(12, "I") == (0,)


def test_a_change_does_not_wait_for_a_poll_whose_reply_then_goes_to_the_right_input(start, device):
    keys = "timeout: 1m"
    runtime = start(plant(unit(device, keys=keys)))
    client = settled(runtime, device)
    asked, may_answer = threading.Event(), threading.Event()

    def hold(request, pdu, frame):
        if request.function == 4:
            asked.set()
            may_answer.wait(2 * PATIENCE)

    device.fault = hold
    assert asked.wait(PATIENCE)
    reload(runtime, plant(unit(device, "B: {input: 100}, " + A, keys=keys)))
    assert client.read(0, "3h") == (0, 1111, 0)
    may_answer.set()
    eventually(lambda: client.read(2, "h") == (2222,))
    assert client.read(0, "h") == (0,)


def test_late_serial_replies_to_the_old_requests_are_not_taken_for_the_new_ones(start, make_device):
    """The unit owes a reply of one register, and then those to markers of two, which is the new request's size."""
    rtu = make_device("rtu")
    keys = "timeout: 100ms, retries: 0, backoff: 10ms"
    runtime = start(plant(unit(rtu, outputs="", keys=keys), bad="FALSE"))
    client = Client(runtime.port)
    owed = []
    rtu.fault = lambda request, pdu, frame: owed.append(frame(pdu)) or b""
    eventually(lambda: len(owed) >= 2)
    rtu.memory.update({("input", 50): 1111, ("input", 51): 2222})
    reload(runtime, plant(unit(rtu, "A: {input: 50}, B: {input: 51}", "", keys=keys), bad="B.GOOD AND B <> 2222"))
    asked = len(owed)
    eventually(lambda: len(owed) > asked + 1)
    late = owed[:2]
    rtu.fault = lambda request, pdu, frame: late.pop(0) if late else None
    eventually(lambda: client.read(2, "h") == (2222,))
    assert client.read(0, "h") == (0,)


def test_a_refused_file_changes_nothing(start, tcp):
    runtime = start(plant(unit(tcp)))
    client = settled(runtime, tcp)
    reload(runtime, plant(unit(tcp, outputs=SPARE)).replace("period: 2ms", "period: 4ms"), "refused")
    polled(tcp)
    assert (set(tcp.written(0)), tcp.written(10), client.read(0, "h")) == ({70}, [], (0,))


def test_every_acknowledged_write_survives_the_reloads_around_it_and_is_audited(start, tcp, tmp_path):
    runtime = start(plant(unit(tcp)), "--state", tmp_path / "state")
    client = settled(runtime, tcp)
    reloads = threading.Thread(target=lambda: [reload(runtime, plant(unit(tcp))) for _ in range(10)])
    reloads.start()
    value = 100
    while reloads.is_alive():
        request = bytes([6, 0, 0]) + value.to_bytes(2, "big")
        assert client.ask(request) == request
        assert client.read(0, "h", function=3) == (value,)
        value += 1
    assert client.read(60007, "H") == (10,)
    assert runtime.stop() == 0
    assert re.search(r"modbus 127.0.0.1\twrite SP 70 -> 100\n", (tmp_path / "state" / "audit.log").read_text())


def test_stop_writes_the_fallbacks_also_across_a_reload_and_start_resumes(start, tcp, tmp_path):
    state = ("--state", tmp_path / "state")
    runtime = start(plant(unit(tcp, outputs=OUT + ", SP: {holding: 20, fallback: hold}")), *state)
    client = settled(runtime, tcp)
    assert takt("stop", *state).returncode == 0
    eventually(lambda: tcp.written(0)[-1] == 9)
    client.ask(bytes([6, 0, 0, 0, 71]))
    reload(runtime, plant(unit(tcp, outputs=f"{SPARE}, {OUT}, SP: {{holding: 20, fallback: hold}}")))
    polled(tcp)
    assert (tcp.written(0)[-1], tcp.written(10), set(tcp.written(20))) == (9, [], {70})
    stopped = len(tcp.written(0))
    assert takt("start", *state).returncode == 0
    eventually(lambda: tcp.written(0)[-1] == tcp.written(20)[-1] == 71 and tcp.written(10))
    assert set(tcp.written(0)[stopped:]) <= {9, 71}


def test_after_a_warm_start_an_input_holds_its_saved_value_until_it_is_read(start, tcp, tmp_path):
    text = plant(unit(tcp, A + ", B: {input: 100}"))
    runtime = start(text, "--state", tmp_path / "state")
    settled(runtime, tcp)
    assert runtime.stop() == 0
    tcp.fault = lambda request, pdu, frame: frame(bytes([request.function | 0x80, 4]))
    client = Client(start(text, "--state", tmp_path / "state").port)
    eventually(lambda: client.read(60001, "H") != (0,))
    assert client.read(1, "3h") == (-1, 2222, 0)
