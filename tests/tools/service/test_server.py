"""The Modbus server's connections and framing. tests/io has the protocol itself."""

import random
import socket
import struct
import time

import pytest

from driving import Client, eventually, frame, read_request, takt

COPIES = 30
READ = read_request(0, 1, function=3)
REPLY = bytes.fromhex("03 02 0007")


def plant(keys="", period="2ms", listen="127.0.0.1:0"):
    """The count goes up in both halves of a DINT, and is copied to many. A and B are copied to A2 and B2."""
    copies = range(1, COPIES)
    return f"""
takt: 1
tasks: {{MAST: {{period: {period}, watchdog: 2h}}}}
variables: {{SEVEN: {{type: INT, init: 7}}, A: INT, B: INT, SPLIT: BOOL, C0: DINT, {", ".join(f"C{i}: DINT" for i in copies)}}}
programs:
  p:
    blocks:
      count: {{type: ADD, IN1: C0, IN2: 16#10001, OUT: C0}}
      split: {{type: GT, IN1: A, IN2: B}}
      latch: {{type: MOVE, EN: split.OUT, IN: true, OUT: SPLIT}}
      {(chr(10) + 6 * " ").join(f"copy{i}: {{type: MOVE, IN: C0, OUT: C{i}}}" for i in copies)}
modbus: {{{keys} listen: "{listen}", holding: {{0: SEVEN, 1: A, 2: B, 3: SPLIT}},
         input: {{{", ".join(f"{2 * i}: C{i}" for i in range(COPIES))}}}}}
"""


def test_any_unit_and_transaction_id_is_echoed(start):
    client = Client(start(plant()).port)
    for unit, transaction in (0, 0), (17, 0x1234), (255, 0xFFFF):
        client.send(frame(READ, transaction, unit))
        assert client.receive() == frame(REPLY, transaction, unit)


def test_joined_and_split_requests_each_get_one_reply(start):
    client = Client(start(plant()).port)
    write = bytes.fromhex("06 0002 0001")
    requests = [(READ, REPLY), (b"\x63", b"\xe3\x01"), (write, write)] * 20
    stream = b"".join(frame(request, number) for number, (request, _) in enumerate(requests))
    for piece in len(stream), 1, 7:
        for offset in range(0, len(stream), piece):
            client.send(stream[offset:offset + piece])
            time.sleep(0.0005)
        assert [client.receive() for _ in requests] == [frame(reply, number) for number, (_, reply) in enumerate(requests)]


@pytest.mark.parametrize("header", ["0001 0001 0006", "0001 0000 0000", "0001 0000 0001", "0001 0000 00FF", "0001 0000 FFFF"])
def test_a_broken_header_closes_only_its_own_connection(start, header):
    port = start(plant()).port
    good, bad = Client(port), Client(port)
    bad.send(bytes.fromhex(header + "01") + READ)
    assert bad.is_closed_without_a_reply()
    assert good.ask(READ) == REPLY


def test_garbage_disturbs_neither_the_scan_nor_another_client(start):
    port = start(plant("writers: [],")).port
    good = Client(port)
    chance = random.Random(2)
    for _ in range(300):
        bad = Client(port)
        garbage = chance.randbytes(chance.randrange(1, 250))
        bad.send(chance.choice([garbage, frame(garbage), frame(garbage)[:-1]]))
        bad.close()
        assert good.ask(READ) == REPLY
    state, heartbeat = good.read(60000, "HH")
    assert state == 1
    eventually(lambda: good.read(60001, "H") != (heartbeat,))


def test_a_reply_holds_one_scan_and_a_write_lands_in_one(start):
    port = start(plant()).port
    reader, writer = Client(port), Client(port)
    counts = set()
    for step in range(1, 200):
        writer.send(frame(struct.pack(">BHHB2h", 16, 1, 2, 4, step, step)))
        for _ in range(10):
            halves = reader.read(0, f"{2 * COPIES}H")
            assert len(set(halves)) == 1
            counts.add(halves[0])
        writer.receive()
        assert reader.read(1, "3h", function=3) == (step, step, 0)
    assert len(counts) > 10


def test_a_write_to_a_slow_task_is_answered_and_read_back_before_its_scan(start):
    client = Client(start(plant(period="1h")).port)
    eventually(lambda: client.read(0, "H") == (1,))
    assert client.ask(bytes.fromhex("06 0000 0009")) == bytes.fromhex("06 0000 0009")
    assert client.read(0, "h", function=3) == (9,)


def test_it_serves_128_clients_and_then_drops_the_idlest(start):
    port = start(plant()).port
    clients = [Client(port) for _ in range(128)]
    idlest = clients[77]
    for client in [*clients, *(client for client in clients if client is not idlest)]:
        assert client.ask(READ) == REPLY
    clients[77] = Client(port)
    assert idlest.is_closed_without_a_reply()
    assert [client.ask(READ) for client in clients] == [REPLY] * 128


def test_stalled_clients_expire_while_others_are_served(start):
    port = start(plant("frame_timeout: 300ms, idle_timeout: 1h,")).port
    good, stalled = Client(port), [Client(port) for _ in range(100)]
    for number, client in enumerate(stalled):
        client.send(frame(READ)[:1 + number % 11])
    assert good.ask(READ) == REPLY
    assert all(client.is_closed_without_a_reply() for client in stalled)
    assert good.ask(READ) == REPLY


def test_a_client_that_trickles_a_frame_expires(start):
    client = Client(start(plant("frame_timeout: 300ms,")).port)
    with pytest.raises(OSError):
        for byte in frame(bytes(250)):
            client.send(bytes([byte]))
            time.sleep(0.05)


def test_a_client_that_never_reads_expires(start):
    port = start(plant("frame_timeout: 300ms,")).port
    good, deaf = Client(port), Client(port)
    with pytest.raises(ConnectionError):
        for _ in range(5000):
            deaf.send(frame(read_request(0, 125)) * 1000)
            assert good.ask(READ) == REPLY


def test_an_idle_client_expires_and_a_busy_one_stays(start):
    port = start(plant("idle_timeout: 1s,")).port
    idle, busy = Client(port), Client(port)
    for _ in range(15):
        assert busy.ask(READ) == REPLY
        time.sleep(0.1)
    assert idle.is_closed_without_a_reply()


def test_only_the_listed_writers_may_write(start):
    port = start(plant("writers: [127.0.0.8/30],")).port
    write = bytes.fromhex("06 0002 0001")
    assert Client(port, "127.0.0.9").ask(write) == write
    assert Client(port, "127.0.0.1").ask(write) == bytes.fromhex("86 01")
    assert Client(port, "127.0.0.1").ask(READ) == REPLY


def test_a_restart_binds_at_once(start):
    first = start(plant())
    client = Client(first.port)
    assert client.ask(READ) == REPLY
    assert first.stop() == 0
    client.close()
    assert Client(start(plant(listen=f"127.0.0.1:{first.port}")).port).ask(READ) == REPLY


def test_a_port_in_use_is_a_clear_error(write):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        result = takt("run", write(plant(listen=address)))
    assert result.returncode == 1
    assert f"cannot listen on {address}: Address already in use" in result.stderr
