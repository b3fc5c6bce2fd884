"""takt test: what passes, what fails, and what is refused."""

import re
from xml.etree import ElementTree

import pytest

from driving import ROOT, SANITIZED, takt

EXAMPLES = ROOT / "examples"
LOOP = """
takt: 1
tasks: {MAST: {period: 100ms}}
variables: {X: REAL, Y: REAL, GO: BOOL, N: {type: UINT, max: 9}, BIG: ULINT}
programs:
  p: {blocks: {copy: {type: MOVE, IN: X, OUT: Y}, timer: {type: TON, IN: GO, PT: 1s}}}
"""
HEAD = "takt_test: 1\nloop: loop.yaml\nscenarios:\n"
# The timer's Q is true from 2 s to 2.9 s.
PULSE = ["at: 1s, set: {GO: true}", "at: 3s, set: {GO: false}", "at: 3s, expect: {GO: false}"]


@pytest.fixture
def run(write):
    """Runs one scenario, whose first step is on line 5."""
    def run_steps(*steps, loop=LOOP):
        write(loop)
        return takt("test", write(HEAD + "  s:\n" + "".join(f"    - {{{step}}}\n" for step in steps), "s.yaml"))
    return run_steps


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.name)
def test_every_example_has_scenarios_that_pass(path):
    scenarios = EXAMPLES / "scenarios" / path.name
    assert f"loop: ../{path.name}" in scenarios.read_text()
    if SANITIZED and path.name == "plant400.yaml":
        pytest.skip("it takes minutes unoptimised")
    result = takt("test", scenarios)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout


def test_the_manuals_example_passes(write):
    text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs" / "scenarios.md").read_text(), re.S).group(1)
    assert takt("test", write(text.replace("../", f"{EXAMPLES}/"))).stdout.endswith("2 passed, 0 failed\n")


@pytest.mark.parametrize("value, condition, holds", [
    ("0.1", "0.1", True), ("0.1", "0.1000001", False), ("0.1", "{min: 0.1, max: 0.1}", True),
    ("60.1", "60 +- 0.1", True), ("59.9", "60+/-0.1", True), ("60.11", "60 ± 0.1", False), ("59.89", "60 +- 0.1", False),
    ("-5", "-4 +- 1", True), ("5", "{min: 5}", True), ("5", "{min: 6}", False), ("5", "{max: 4}", False),
    ("nan", "0", False), ("nan", "0 +- 1e30", False), ("nan", "{max: 1}", False), ("inf", "{min: 0}", False),
    ("-inf", "{max: 0}", False),
])
def test_conditions(run, value, condition, holds):
    result = run(f"at: 0s, set: {{X: {value}}}, expect: {{X: {condition}}}")
    assert (result.returncode, result.stderr) == (0 if holds else 1, "")


def test_large_integers_are_compared_exactly(run):
    assert "FAIL" in run(f"at: 0s, set: {{BIG: {2**63}}}, expect: {{BIG: {2**63 + 1}}}").stdout


@pytest.mark.parametrize("step, failure", [
    ("at: 1999ms, expect: {p.timer.Q: false, p.timer.ET: 1s +- 100ms}", None),
    ("at: 2s, expect: {p.timer.Q: false}", "at 2s, p.timer.Q is TRUE; expected false"),
    ("from: 2s, to: 2999ms, always: {p.timer.Q: true}", None),
    ("from: 2s, to: 3s, always: {p.timer.Q: true}", "at 3s, p.timer.Q is FALSE; expected true in every scan from 2s to 3s"),
    ("from: 1900ms, to: 2500ms, always: {p.timer.Q: true}", "at 1s900ms, "),
    ("from: 0s, to: 2s, eventually: {p.timer.Q: true}", None),
    ("from: 2900ms, to: 9s, eventually: {p.timer.Q: true}", None),
    ("from: 0s, to: 1999ms, eventually: {p.timer.Q: true}", "at 1s999ms, p.timer.Q is FALSE; expected true in some scan"),
    ("from: 2901ms, to: 9s, eventually: {p.timer.Q: true}", "at 9s, "),
    ("from: 0s, to: 9s, eventually: {p.timer.Q: true, GO: false}", "at 9s, "),
    ("from: 10ms, to: 90ms, always: {X: 0}", "no scan runs from 10ms to 90ms"),
    ("from: 10ms, to: 90ms, eventually: {X: 0}", "no scan runs from 10ms to 90ms"),
])
def test_times_and_intervals(run, step, failure):
    result = run(step, *PULSE)
    assert (result.returncode, result.stderr) == (1 if failure else 0, "")
    assert not failure or f"s.yaml:5: {failure}" in result.stdout


def test_an_expectation_before_the_first_scan_fails(run):
    result = run("at: 1s, expect: {X: 0}", loop=LOOP.replace("100ms", "100ms, offset: 5s"))
    assert result.returncode == 1 and "no scan runs from 0s to 1s" in result.stdout


def test_an_expectation_fails_if_no_scan_has_taken_a_set_before_it(run):
    result = run("at: 150ms, set: {X: 5}, expect: {Y: 0}")
    assert result.returncode == 1 and "no scan has taken the last set by 150ms; the next is at 200ms" in result.stdout


def test_a_loop_file_without_a_program_passes_nothing(run):
    assert run("at: 1s, expect: {X: 1}", loop="takt: 1\nvariables: {X: REAL}").returncode == 1


def test_the_earliest_violation_is_shown_with_the_other_values(run):
    result = run("at: 5s, expect: {Y: 1}", "from: 0s, to: 9s, always: {Y: {max: 5}}", "at: 2s, set: {X: 7.5}")
    assert result.stdout.splitlines()[1].endswith("s.yaml:6: at 2s, Y is 7.5; expected at most 5 in every scan from 0s to 9s")
    assert result.stdout.splitlines()[2:] == ["    values: X = 7.5, Y = 7.5", "0 passed, 1 failed"]


@pytest.mark.parametrize("step, error", [
    ("at: 1s, set: {X: 1}", "expects nothing"),
    ("at: 1s", "a step has either"),
    ("at: 1s, expect: {}", "names no point"),
    ("at: 1s, expect: ", "names no point"),
    ("at: 1s, expect: {X: }", "no condition"),
    ("at: 1s, expect: {X: {}}", "no bounds"),
    ("at: 1s, expect: {X: nan}", "no condition"),
    ("at: 1s, expect: {X: [0, 1]}", "no condition"),
    ("at: 1s, expect: {X: 0,5}", "error: "),
    ("at: 1s, expect: {X: 0 +- }", "error: "),
    ("at: 1s, expect: {X: {min: 0, mxa: 1}}", "unknown key mxa"),
    ("at: 1s, expect: {X: {min: 2, max: 1}}", "no value is"),
    ("at: 1s, expect: {X: 0 +- -1}", "no value is"),
    ("at: 1s, expect: {N: {min: 0}}", "checks nothing"),
    ("at: 1s, expect: {GO: {max: true}}", "checks nothing"),
    ("at: 1s, expect: {N: 0.5}", "cannot take 0.5"),
    ("at: 1s, expect: {GOO: true}", "did you mean GO?"),
    ("at: 1s, expect: {X: 0}, expct: {X: 1}", "unknown key expct"),
    ("at: 1, expect: {X: 0}", "needs its unit"),
    ("at: -1s, expect: {X: 0}", "at cannot be"),
    ("expect: {X: 0}", "lacks the key at"),
    ("to: 1s, always: {X: 0}", "lacks the key from"),
    ("from: 2s, to: 1s, always: {X: 0}", "to cannot be"),
    ("at: 1s, to: 2s, expect: {X: 0}", "unknown key to"),
    ("at: 1s, set: {Y: 0}, expect: {X: 0}", "Y cannot be written"),
    ("at: 1s, set: {N: 10}, expect: {X: 0}", "outside the limits"),
    ("at: 1s, set: {X: 1}, expect: {X: 1}}\n    - {at: 1s, set: {x: 1}", "set twice"),
    ("at: 1s, expect: {X: 0}}\n    - {at: 2s, set: {X: 1}", "after the last expectation"),
])
def test_a_bad_step_gets_a_located_error(run, step, error):
    result = run(step)
    assert result.returncode == 1
    assert error in result.stderr and re.search(r"s\.yaml:[456]:\d+: error", result.stderr)


@pytest.mark.parametrize("text, error", [
    ("", "error: "), (LOOP, "not a scenario file"), (HEAD, "no scenario"), (HEAD + "  s: []", "expects nothing"),
    (HEAD + "  s:", "a list of steps"), ("takt_test: 2", "needs a newer Takt"), ("takt_test: 1", "lacks the key loop"),
    ("takt_test: 1\nloop: gone.yaml", "s.yaml:2:7: error: there is no file"),
])
def test_a_bad_file_is_refused(write, text, error):
    write(LOOP)
    result = takt("test", write(text, "s.yaml"))
    assert result.returncode == 1 and error in result.stderr


def test_junit_has_every_scenario_from_a_cold_start_and_keeps_text_as_text(write, tmp_path):
    write(LOOP)
    good = write(HEAD + """
  "<b>&amp;\\"]]> котёл\\e\\uFFFF": [{at: 0s, set: {X: 1}, expect: {Y: 2}}]
  cold: [{at: 0s, expect: {Y: 0}}]
""", "a&b.yaml")
    result = takt("test", write("takt_test: <1>", "bad.yaml"), good, "--junit", tmp_path / "out.xml")
    assert result.returncode == 1 and "\x1b" not in result.stdout
    assert result.stdout.endswith("1 passed, 1 failed, 1 file did not load\n")
    report = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert report.attrib == {"tests": "3", "failures": "1", "errors": "1"}
    unloaded, failed, passed = report.iter("testcase")
    assert "\n    takt_test: <1>\n" in unloaded.find("error").text
    assert failed.get("name") == '<b>&amp;"]]> котёл \ufffd'
    assert failed.find("failure").get("message") == f"{good}:5: at 0s, Y is 1; expected 2"
    assert (passed.get("name"), passed.get("classname"), len(passed)) == ("cold", str(good), 0)


def test_junit_does_not_overwrite_a_scenario(write):
    first = write(HEAD, "a.yaml")
    assert takt("test", "--junit", first, write(HEAD, "b.yaml")).returncode == 2
    assert first.read_text() == HEAD
