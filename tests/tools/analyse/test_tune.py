"""takt tune, on files shaped like real exports, from processes whose step responses are known in closed form."""

import csv
import io
import json
import math
import random
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest

from driving import SANITIZED, takt

GAIN, LAG, DELAY = 0.8, 40, 6
STEPS = {20: 25, 220: -15}


def heater(times=range(0, 400, 2), gain=GAIN, noise=0.05, rest=30):
    """Rows of time, output and process value."""
    source = random.Random(1)
    rows = []
    steps = {min(t for t in times if t >= at): size for at, size in STEPS.items()}
    for t in times:
        out = 20 + sum(size for at, size in steps.items() if t >= at)
        rise = sum(-size * math.expm1(-(t - at - DELAY) / LAG) for at, size in steps.items() if t > at + DELAY)
        rows.append((t, out, round(rest + gain * rise + source.gauss(0, noise), 2)))
    return rows


def table(rows, header="time,OUT,PV\n", form="{},{},{}\n"):
    return header + "".join(form.format(*row) for row in rows)


def stamped(form, start=datetime(2024, 3, 4, 23, 57)):
    return [((start + timedelta(seconds=t)).strftime(form), out, pv) for t, out, pv in heater()]


@pytest.fixture
def tune(write):
    def run(text, *options, columns=("--pv", "PV", "--out", "OUT")):
        return takt("tune", write(text, "data.csv"), *columns, *options)
    return run


def assert_heater(result, gain=GAIN):
    assert result.returncode == 0, result.stderr
    answer = json.loads(result.stdout)
    model = answer["model"]
    assert model["gain"] == pytest.approx(gain, rel=0.01)
    assert model["lag"] + model["lag2"] + model["delay"] == pytest.approx(LAG + DELAY, rel=0.02)
    assert model["integrating"] is False
    return answer


def test_json_has_the_model_the_fit_and_the_settings(tune):
    result = tune(table(heater()), "--json")
    answer = assert_heater(result)
    assert (result.stderr, answer["warnings"]) == ("", [])
    assert answer["fit"]["noise"] == pytest.approx(0.05, rel=0.2)
    assert answer["fit"]["delay_range"][0] < DELAY < answer["fit"]["delay_range"][1]
    assert answer["pi"]["worst_ms"] == pytest.approx(1.6, abs=0.02)
    assert answer["pid"]["ti"] > 3.99 * answer["pid"]["td"] > 0
    # The controller is taken to run once a row, which adds a second to the delay.
    assert answer["rules"]["SIMC"]["pi"]["kp"] == pytest.approx(LAG / (GAIN * 2 * (DELAY + 1)), rel=0.03)
    gentle = json.loads(tune(table(heater()), "--json", "--ms", 1.3).stdout)
    assert gentle["pi"]["worst_ms"] == pytest.approx(1.3, abs=0.02)


def test_the_text_shows_what_the_json_has(tune):
    text = tune(table(heater())).stdout
    answer = json.loads(tune(table(heater()), "--json").stdout)
    assert "first order with delay" in text and "assumed" in text
    assert f"{answer['model']['gain']:.4g}" in text
    assert all(rule in text for rule in ["SIMC", "AMIGO", "lambda", "Ziegler-Nichols"])
    assert all(block in text for forms in answer["blocks"].values() for block in forms.values())


UNEVEN = [round(2 * i + random.Random(i).random(), 2) for i in range(200)]
PLANT_HEADING = ("PROCESSDATA\tTIC1 Data\tyyyy-MM-dd HH:mm:ss\r\n8\t2\t2024-03-04 23:57:00\t200\r\n"
                 "tagname\tTIC1.MV\tTIC1.PV\tTIC1.SV\tTIC1.MODE\r\ndesc\t塔_OP\t塔_PV\t塔_SP\tAut\r\nmax=2.2\tmin=0\r\n")
PLANT = table(stamped("%Y-%m-%d %H:%M:%S"), PLANT_HEADING, "{}\t{}\t{}\t48\t0\r\n")
SHAPES = {
    "no header, uneven": (table(heater(UNEVEN), "", "{},{},{}\r\n"), "--time 1 --out 2 --pv 3"),
    "spaces, exponents": (table(heater(), "Time (sec), Heater, Temperature\n", "{:.18e},{:.18e},{:.18e}\n"),
                          "--out heater --pv Temperature"),
    "no time": (table(heater(), "PV;CV\n", "{2};{1}\n").replace(".", ","), "--dt 2s --out CV --pv PV"),
    "plant by name": (PLANT, "--out TIC1.MV --pv TIC1.PV"),
    "plant by number": (PLANT, "--time 1 --out 2 --pv 3"),
    "month first": (table(stamped("%m/%d/%Y %I:%M:%S %p")), "--out OUT --pv PV"),
    "day first": (table(stamped("%d/%m/%Y %H:%M:%S")), "--out OUT --pv PV"),
    "into the 13th": (table(stamped("%m/%d/%Y %H:%M:%S", datetime(2024, 3, 12, 23, 57))), "--out OUT --pv PV"),
    "date and time": (table(stamped("%d.%m.%Y,%H:%M:%S"), "Date,Time,OUT,PV\n"), "--out OUT --pv PV"),
    "time and date": (table(stamped("%H:%M:%S,%Y-%m-%d"), "A,B,OUT,PV\n"), "--time B,A --out OUT --pv PV"),
    "newest first": (table(stamped("%Y-%m-%dT%H:%M:%SZ")[::-1]), "--out OUT --pv PV"),
    "unix time": (table((1_700_000_000 + t, out, pv) for t, out, pv in heater()), "--out OUT --pv PV"),
    "minutes": (table(((t / 60 - 1, out, pv) for t, out, pv in heater()), "time (min),OUT,PV\n"), "--out OUT --pv PV"),
    "output on change": (table((t, out if t in (0, *STEPS) else "", pv) for t, out, pv in heater()), "--out 2 --pv 3"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_exports_are_read_as_they_come(tune, shape):
    text, columns = SHAPES[shape]
    assert_heater(tune(text, "--json", columns=columns.split()))


def test_bad_cells_spikes_and_gaps_are_left_out(tune):
    rows = [[*row, "Good"] for row in heater()]
    rows[30][2], rows[31][2], rows[32][1], rows[33][2], rows[90][2] = "Bad", "#N/A", "I/O Timeout", "NaN", -9999
    rows[50][2:] = 31, "Bad (sensor)"
    del rows[60:80]
    rows.append(["Average", 33, 40, ""])
    result = tune(table(rows, "time,OUT,PV,Quality\n", "{},{},{},{}\n"), "--json")
    assert assert_heater(result)["warnings"] == ["left out 6 bad cells and 1 spike"]


def test_assumed_scales_hold_the_data_and_give_the_output_no_more_room(tune):
    answer = json.loads(tune(table((t, 4 * out, pv) for t, out, pv in heater(rest=300)), "--json").stdout)
    assert answer["out_range"] == {"low": 0, "high": 180, "assumed": True}
    assert answer["pv_range"]["high"] > 320


def test_a_step_inside_a_gap_gets_a_warning(tune):
    result = tune(table(row for row in heater() if not 200 < row[0] < 220))
    assert "OUT changes in a gap of 20 s" in result.stderr


def closed_loop_without_excitation():
    pvs = [48 + math.sin(t / 3) + 0.3 * math.sin(t / 17) for t in range(200)]
    return [(t, round(60 - 1.9 * (pv - 48), 3), round(pv, 3)) for t, pv in enumerate(pvs)]


@pytest.mark.parametrize("rows, reason", [
    (heater()[:15], "too little data"),
    ([(t, 20, pv) for t, out, pv in heater()], "OUT does not change"),
    (heater(gain=0, noise=0), "PV does not change"),
    (heater(gain=0.0005), "too little movement"),
    ([(t, out, pv + 9 * math.sin(t / 9)) for t, out, pv in heater()], "fit is too poor"),
    (closed_loop_without_excitation(), "loop seems to be closed"),
])
def test_data_that_show_no_process_are_refused(tune, rows, reason):
    result = tune(table(rows), "--json")
    assert result.returncode == 1 and reason in result.stderr
    assert set(json.loads(result.stdout)) == {"refusal", "warnings"}


@pytest.mark.parametrize("text, options, status, message", [
    (table(heater()), "--pv PW --out OUT", 1, "no column named PW"),
    (table(heater()), "--pv 4 --out 2", 1, "numbered from 1 to 3"),
    (table(heater()), "--pv 0 --out 2", 1, "numbered from 1 to 3"),
    (table(heater()), "--pv PV --out 3", 1, "column 3 is given for two things"),
    (table(heater(), "time,PV,PV\n"), "--pv PV --out 2", 1, "2 columns are named PV"),
    (table(heater(), ""), "--pv PV --out 2", 1, "no header"),
    (table(heater(), ""), "--pv 3 --out 2", 1, "--time"),
    (table(heater(), form="{},{},Bad\n"), "--pv PV --out OUT", 1, "PV has no numbers"),
    (table(heater()) + "400,1,2x\n", "--pv PV --out OUT", 1, "202:7: error: 2x is not a number"),
    (table(heater()) + "3,1,2\n", "--pv PV --out OUT", 1, "202:1: error: the rows are not in order"),
    (table(stamped("%Y-%m-%d %H:%M")), "--pv PV --out OUT", 1, "--dt"),
    ("", "--pv 1 --out 2 --dt 1s", 1, "no rows"),
    ("", "--pv 1 --out 2 --dt 1s --time 3", 2, "excludes"),
    ("", "--pv 1 --out 2 --ms 1", 2, "1.1 to 3"),
    ("", "--pv 1 --out 2 --ms nan", 2, "1.1 to 3"),
    ("", "--pv 1 --out 2 --pv-range 5,1", 2, "low end"),
], ids=lambda value: value if isinstance(value, str) and "\n" not in value else "")
def test_a_mistake_is_named(tune, text, options, status, message):
    result = tune(text, columns=options.split())
    assert (result.returncode, result.stdout) == (status, "")
    assert message in result.stderr


def test_the_plot_has_the_data_the_model_and_the_prediction(tune, tmp_path):
    def curves(rows):
        tune(table(rows, "time,a<b,PV (degC)\n"), "--plot", tmp_path / "fit.svg", columns=["--pv", "3", "--out", "2"])
        return [title.text for title in ElementTree.parse(tmp_path / "fit.svg").findall(".//{*}title")]
    assert curves(heater()) == ["PV (degC)", "model", "a<b", "PI", "PID", "PI", "PID"]
    assert curves(heater(gain=0)) == ["PV (degC)", "a<b"]


WIRES = {
    "PIDFF": "PV: PV{n}, SP: 300, MAN_AUTO: true, OUT: OUT{n}",
    "PI_B": "PV: PV{n}, SP: 300, MAN_AUTO: true, OUT: OUT{n}",
    "CONT_C": "PV_IN: PV{n}, SP_INT: 300, MAN_ON: false, LMN: OUT{n}",
    "PID_S7200": "PV: (PV{n} - 200.0) / 400.0, SP: 0.25, OUT: OUT{n}",
}


def ideal_load_response(settings, gain, load, dt, steps):
    """The process value's distance from the setpoint, under the ideal form."""
    kp, ti, td = settings["kp"], settings["ti"], settings.get("td", 0)
    line, errors, integral, derivative = [0] * round(DELAY / dt), [0, 0], 0, 0
    for _ in range(steps):
        integral += errors[-1] * dt / ti
        derivative = (td / 10 * derivative + td * (errors[-1] - errors[-2])) / (td / 10 + dt)
        line.append(load - kp * (errors[-1] + integral + derivative))
        errors.append(errors[-1] + (errors[-1] - gain * line.pop(0)) * math.expm1(-dt / LAG))
    return errors


@pytest.mark.parametrize("gain", [-GAIN] if SANITIZED else [GAIN, -GAIN])
def test_pasted_settings_make_each_controller_the_same_ideal_one(tune, write, gain):
    result = tune(table(heater(gain=gain, rest=300)), "--json", "--pv-range", "200,600", "--out-range", "0,200")
    answer = assert_heater(result, gain)
    loops = [(kind, terms, block) for kind, forms in answer["blocks"].items() for terms, block in forms.items()]
    assert len(loops) == 7
    variables, blocks = "", ""
    for n, (kind, _, block) in enumerate(loops):
        variables += f"  PV{n}: {{type: REAL, init: 300}}\n  OUT{n}: REAL\n"
        blocks += f"""
      c{n}: {block[:-1]}, {WIRES[kind].format(n=n)}}}
      d{n}: {{type: DEADTIME, X: OUT{n} * {200.0 if kind == "PID_S7200" else 1.0} - LOAD, T_DELAY: {DELAY}s}}
      l{n}: {{type: LAG, X: d{n}.Y, GAIN: {gain}, LAG: {LAG}s}}
      a{n}: {{type: ADD, IN1: l{n}.Y, IN2: 300, OUT: PV{n}}}"""
    loop = write(f"takt: 1\ntasks: {{MAST: {{period: 100ms}}}}\nvariables:\n  LOAD: REAL\n{variables}"
                 f"programs:\n  p:\n    task: MAST\n    blocks:{blocks}\n")
    # The load takes 110 from the output, which is beyond the default scale.
    run = takt("sim", loop, "--for", "160s", "--every", "1s", "--input", write("time,LOAD\n10,110\n", "load.csv"))
    assert run.returncode == 0, run.stderr
    rows = list(csv.DictReader(io.StringIO(run.stdout)))[10:]
    for n, (kind, terms, _) in enumerate(loops):
        expected = ideal_load_response(answer[terms], gain, -110, 0.1, 1500)[1::10]
        peak = max(map(abs, expected))
        assert [float(row[f"PV{n}"]) - 300 for row in rows] == pytest.approx(expected, abs=0.05 * peak), (kind, terms)
        assert abs(expected[-1]) < 0.02 * peak
