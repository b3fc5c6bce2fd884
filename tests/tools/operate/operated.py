"""A PLC to operate."""

import json
import socket

from driving import PATIENCE, takt

LOOP = """
takt: 1
name: bench
tasks: {MAST: {period: 5ms, watchdog: 1m}, SLOW: {period: 1h}}
variables:
  SP: {type: REAL, init: 60, min: 0, max: 100, unit: degC}
  AUTO: BOOL
  FLAGS: WORD
  COPY: WORD
  LEVEL: {type: INT, min: 0, max: 9}
  TWICE: REAL
  RARE: INT
  TUNING: {type: Para_PI_B, init: {kp: 2}}
function_blocks:
  SCALED:
    inputs: {X: REAL, K: {type: REAL, init: 2}}
    outputs: {Y: REAL}
    blocks:
      mul: {type: MUL, IN1: X, IN2: K}
      add: {type: ADD, IN1: mul.OUT, IN2: 0.0, OUT: Y}
programs:
  p:
    blocks:
      twice: {type: SCALED, X: SP, Y: TWICE}
      sum:   {type: ADD, IN1: SP, IN2: 1.0}
      third: {type: DIV, IN1: 1.5, IN2: 4.5}
      copy:  {type: MOVE, IN: FLAGS, OUT: COPY}
      timer: {type: TON, IN: true, PT: 1h}
      lag:   {type: LAG, X: SP, GAIN: 1.0, LAG: 1s}
      pi:    {type: PI_B, SP: SP, MAN_AUTO: true, PARA: {kp: 1.2, ti: 20s, pv_sup: 100, out_sup: 100}}
  q:
    task: SLOW
    blocks:
      rare: {type: MOVE, IN: RARE}
"""


class Operator:
    def __init__(self, runtime, state):
        self.runtime = runtime
        self.state = state

    def __call__(self, *arguments):
        result = takt(*arguments, "--state", self.state)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def refused(self, *arguments):
        result = takt(*arguments, "--state", self.state)
        assert (result.returncode, result.stdout) == (1, "")
        return result.stderr

    def get(self, *points):
        return self("get", *points).split()

    def status(self):
        return json.loads(self("status", "--json"))

    def connect(self):
        client = socket.socket(socket.AF_UNIX)
        client.settimeout(PATIENCE)
        client.connect(str(self.state / "control.sock"))
        return client
