"""The panel's pure functions, run by Node."""

import json
import math
import subprocess
from pathlib import Path

import pytest

from driving import ROOT, TAKT

ESBUILD = Path(TAKT).parent / "tools/panel/work/node_modules/.bin/esbuild"


def results(module, function, calls):
    """What a function of a module in tools/panel/src returns for each list of arguments."""
    source = (f"import {{{function}}} from './{module}';"
              f"console.log(JSON.stringify({json.dumps(calls)}.map(call => {function}(...call))))")
    script = subprocess.check_output([ESBUILD, "--bundle"], input=source, text=True, cwd=ROOT / "tools/panel/src")
    return json.loads(subprocess.check_output(["node"], input=script, text=True))


def test_a_predicted_response_keeps_to_the_laws_of_a_loop():
    model = {"gain": 2, "lag": 4, "lag2": 0, "integrating": False, "delay": 1}
    # A P controller is at its limit where atan(4 w) + w = pi, which is w = 1.7155.
    ultimate = math.hypot(1, 4 * 1.7155) / 2
    pids = [{"kp": kp, "ti": ti, "td": td, "filter": 10}
            for kp, ti, td in [(1, 4, 0), (1.5, 3, 0.4), (1, 0, 0), (0.97 * ultimate, 0, 0), (1.03 * ultimate, 0, 0)]]
    pi, pid, p, stable, unstable = results("tuning/response", "loadResponse", [[model, each, 80, 8000] for each in pids])
    assert pi[100] == 0 and pi[200] == pytest.approx(2 * (1 - math.exp(-1 / 4)))
    assert [sum(pi) / 100, sum(pid) / 100] == pytest.approx([4 / 1, 3 / 1.5], rel=1e-3), "the integral is ti/kp"
    assert p[-1] == pytest.approx(2 / (1 + 2))
    assert results("tuning/response", "grows", [[each] for each in [pi, p, stable, unstable]]) == [False, False, False, True]

    tank = {**model, "gain": 0.1, "lag": 1, "integrating": True}
    calls = [[tank, pids[2], 80, 8000], [{**model, "lag2": 1}, pids[0], 80, 8000]]
    level, slow = results("tuning/response", "loadResponse", calls)
    assert level[-1] == pytest.approx(1, rel=1e-3), "1/kp"
    assert slow[200] == pytest.approx(2 * (1 - (4 * math.exp(-1 / 4) - math.exp(-1)) / 3), rel=0.02)


def test_an_entry_is_never_guessed():
    real, word, large = ({"type": name, "min": None, "max": None} for name in ["REAL", "WORD", "ULINT"])
    good = [[" +1.5e1 ", real], ["-.5", real], ["16#FF", word], ["010", word], ["18446744073709551615", large]]
    bad = [[text, real] for text in ["", "1,5", "5 %", "0x10", "1e999", "NaN"]] + [["1.5", word], ["-1", {**real, "min": 0}]]
    values = [entry.get("value") for entry in results("text/entry", "parseEntry", good + bad)]
    assert values == [15, -0.5, 255, 10, "18446744073709551615"] + [None] * len(bad)


def test_no_text_in_an_export_is_a_formula():
    cells = {"PV": "PV", "=1+1": "'=1+1", "@A": "'@A", "a;-b": "a;'-b", '+"a",b': '"\'+""a"",b"'}
    assert results("trend/csv", "textCell", [[text] for text in cells]) == list(cells.values())
