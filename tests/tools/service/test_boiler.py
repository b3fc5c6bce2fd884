"""The boiler example in real time, through Modbus clients that other people wrote."""

import re
import struct
import subprocess

from pymodbus.client import ModbusTcpClient
from pymodbus.mei_message import ReadDeviceInformationRequest

from driving import eventually, example


def mbpoll(port, *arguments):
    command = ["mbpoll", "-0", "-1", "-B", "-o", "10", "-p", str(port), *arguments]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return [float(value) for value in re.findall(r"^\[\d+\]:\s+(\S+)", output, re.MULTILINE)]


def real(response):
    return struct.unpack(">f", struct.pack(">2H", *response.registers))[0]


def test_the_temperature_follows_a_setpoint_from_mbpoll_and_from_pymodbus(start):
    port = start(example("boiler.yaml"), "--simulate").port
    with ModbusTcpClient("127.0.0.1", port, timeout=10) as client:
        assert mbpoll(port, "-t", "4:float", "-r", "0", "127.0.0.1") == [60]

        # Left at 60, the water is below 61 for good.
        mbpoll(port, "-t", "4:float", "-r", "0", "127.0.0.1", "90")
        assert real(client.read_holding_registers(0, 2)) == 90
        eventually(lambda: real(client.read_input_registers(0, 2)) > 65)

        assert not client.write_registers(0, list(struct.unpack(">2H", struct.pack(">f", 30)))).isError()
        assert mbpoll(port, "-t", "4:float", "-r", "0", "127.0.0.1") == [30]
        eventually(lambda: mbpoll(port, "-t", "3:float", "-r", "0", "127.0.0.1")[0] < 55)

        assert client.write_registers(0, list(struct.unpack(">2H", struct.pack(">f", 96)))).exception_code == 3
        assert not client.write_coil(1, False).isError()
        assert client.read_discrete_inputs(0, 2).bits[:2] == [False, False]
        identity = client.execute(ReadDeviceInformationRequest(read_code=2)).information
        assert (identity[0], identity[6]) == (b"Takt", b"boiler")
