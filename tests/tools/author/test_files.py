"""Files as people save them, and files that are too large."""

import os

import pytest

from driving import ROOT, takt

HEATER = (ROOT / "examples" / "heater.yaml").read_text()
MB = 1 << 20


@pytest.mark.parametrize("encoding, comment", [
    ("utf-8-sig", "Котёл"), ("utf-16", "Котёл"), ("utf-16-le", "Котёл"), ("utf-16-be", "Котёл"),
    ("cp1251", "Температура воды"), ("cp1252", "Température à l'entrée"),
])
@pytest.mark.parametrize("locale", ["C", "de_DE.UTF-8"])
def test_any_encoding_folder_and_locale_give_the_same_result(tmp_path, encoding, comment, locale):
    folder = tmp_path / "Цех 1"
    folder.mkdir()
    loop, table = folder / "печь.yaml", folder / "ввод.csv"
    loop.write_text(HEATER.replace("Outlet temperature", comment), encoding=encoding, newline="\r\n")
    table.write_text(f"{comment}\nTime;tic1_sp\n0,5;61,25\n", encoding=encoding, newline="\r\n")
    prefix = ["env", f"LC_ALL={locale}"]
    result = takt("sim", loop, "--for", "1s", "--every", "1s", "--input", table, "--trace", "TIC1_SP", prefix=prefix)
    assert result.stdout == "time,TIC1_SP\n0,60\n1,61.25\n"
    assert f"Windows-{encoding[2:]}" in result.stderr if encoding.startswith("cp") else not result.stderr
    assert comment in takt("map", loop, prefix=prefix).stdout


def capped(*arguments):
    return takt(*arguments, prefix=["prlimit", f"--as={1024 * MB}"])


needs_cap = pytest.mark.skipif(bool(os.environ.get("TAKT_SANITIZE")), reason="a sanitizer cannot start under a memory cap")

TOO_MUCH = {
    "larger than 64 MB": lambda: "#" * 64 * MB,
    "more than 10000000 lines": lambda: "\n" * 63 * MB,
    "more than 64 levels": lambda: "name: " + "[" * 60 * MB,
    "runs on for more than": lambda: "name: [[" + "1," * 30 * MB,
    "longer than 1 MB": lambda: "name: " + "x" * 60 * MB,
    "more than 250000 entries": lambda: "".join(f"k{i}: 1\n" for i in range(250_000)),
    "more than 2000000 values": lambda: "name:\n" + "- 1\n" * 3 * MB,
    "more than 1000000 nodes": lambda: "a: &a [" + "x," * 1000 + "]\nb: [" + "*a," * 1000 + "]",
    "more than 64 MB of text": lambda: "a: &a " + "x" * MB + "\nb: [" + "*a," * 65 + "]",
    "given twice": lambda: "name: x\n" * 7 * MB,
}


@needs_cap
@pytest.mark.parametrize("message", TOO_MUCH)
def test_a_loop_file_past_a_limit_is_refused_within_1_gb(write, message):
    path = write("takt: 1\n" + TOO_MUCH[message]())
    result = capped("check", path)
    path.unlink()
    assert (result.returncode, message in result.stderr) == (1, True), result.stderr[:500]


@needs_cap
@pytest.mark.parametrize("piece, message", [(",", "16384 cells"), ("9", "longer than 32 kB"), ("\n0,wrong", "20 errors")])
def test_a_table_past_a_limit_is_refused_within_1_gb(write, piece, message):
    path = write("time,TIC1_SP\n0,1" + piece * 5 * MB, "in.csv")
    result = capped("sim", write(HEATER), "--for", "0", "--input", path)
    path.unlink()
    assert (result.returncode, message in result.stderr) == (1, True), result.stderr[:500]
