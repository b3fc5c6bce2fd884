"""takt help, and what a misspelt word gets."""

import pytest

from driving import ROOT, takt

HEATER = ROOT / "examples" / "heater.yaml"


@pytest.mark.parametrize("command", [[], ["run"], ["points"], ["user"], ["help"]])
def test_help_prints_what_the_option_does(command):
    result = takt("help", *command)
    assert (result.returncode, result.stdout) == (0, takt(*command, "--help").stdout)
    assert " ".join(["Usage: takt", *command, "[OPTIONS]"]) in result.stdout


@pytest.mark.parametrize("arguments, hint", [
    (["stauts"], "did you mean status?"),
    (["STATUS", "--json"], "did you mean status?"),
    (["simulate", HEATER], "did you mean sim?"),
    (["version"], "did you mean --version?"),
    (["help", "relaod"], "did you mean reload?"),
    (["chek", "--help"], "did you mean check?"),
    (["restart"], "takt reload"),
    (["points", "--simulate"], "it is for a FILE"),
    (["frobnicate"], "takt help lists them"),
    (["--state", "folder", "status"], "the command comes first"),
    (["run", HEATER, "--simulat"], "did you mean --simulate?"),
    (["run", "--sim", HEATER], "did you mean --simulate?"),
    (["run", HEATER, "-simulate"], "did you mean --simulate?"),
    (["sim", HEATER, "--fro", "1s"], "did you mean --for?"),
    (["sim", HEATER, "--for", "1s", "--trase=TIC1_PV"], "did you mean --trace?"),
    (["run", HEATER, "--loudly"], "takt help run lists them"),
    (["user", "lsit"], "did you mean list?"),
    (["user", "add", "ann", "--role", "enginer"], "did you mean engineer?"),
])
def test_a_misspelt_word_gets_the_nearest_and_nothing_is_done(arguments, hint):
    result = takt(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert hint in result.stderr


def test_a_misspelt_block_gets_the_one_that_begins_most_like_it(write):
    assert "did you mean PIDFF?" in takt("blocks", "PIDF").stderr
    assert "did you mean PIDFF?" in takt("check", write("takt: 1\nprograms: {p: {blocks: {b: {type: PIDF}}}}\n")).stderr
