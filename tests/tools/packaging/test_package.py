"""The Debian package and `cmake --install`, unpacked in a scratch folder. Nothing is installed on this machine."""

import gzip
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

import pytest

from driving import ROOT, SANITIZED, TAKT, example, takt

pytestmark = pytest.mark.skipif(SANITIZED, reason="only a release is packaged")

BUILD = Path(TAKT).parent
AS_ORDINARY_USER = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] if os.geteuid() == 0 else []
UNIT = "lib/systemd/system/takt.service"


def output_of(*command, **options):
    result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    assert result.returncode == 0, result.stdout
    return result.stdout


def commands():
    return re.findall(r"^  (\w+) ", takt("--help").stdout.split("Subcommands:")[1], re.MULTILINE)


def options_of(command):
    return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", takt(command, "--help").stdout, re.MULTILINE))


@pytest.fixture(scope="module")
def scratch():
    """Unlike pytest's folders, this one is open to other users."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def package(scratch):
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", scratch / "cpack", umask=0o022)
    return next((scratch / "cpack").glob("takt_*.deb"))


@pytest.fixture(scope="module")
def unpacked(scratch, package):
    output_of("dpkg-deb", "--raw-extract", package, scratch / "unpacked")
    return scratch / "unpacked/usr"


@pytest.fixture(scope="module")
def installed(scratch):
    output_of("cmake", "--install", BUILD, "--prefix", scratch / "a prefix", umask=0o022)
    return scratch / "a prefix"


@pytest.fixture(params=["unpacked", "installed"])
def prefix(request):
    return request.getfixturevalue(request.param)


def test_an_ordinary_user_runs_the_examples_outside_the_checkout(prefix, scratch):
    def run(*arguments):
        return output_of(*AS_ORDINARY_USER, prefix / "bin/takt", *arguments, cwd=scratch)

    examples = prefix / "share/takt/examples"
    assert {path.relative_to(examples) for path in examples.rglob("*")} == {
        path.relative_to(ROOT / "examples") for path in (ROOT / "examples").rglob("*")}
    run("test", examples / "scenarios/ten_loops.yaml", examples / "scenarios/heater.yaml")
    (scratch / "heater.yaml").write_text(example("heater.yaml"))
    (scratch / "heater.yaml").chmod(0o644)
    assert "RUN: FAST every 5ms" in run("run", "heater.yaml", "--simulate", "--for", "100ms")


def test_the_links_of_the_installed_readme_lead_somewhere(prefix):
    docs = prefix / "share/doc/takt"
    links = re.findall(r"\]\(([\w/.-]+)[#)]", (docs / "README.md").read_text())
    assert "examples" in links
    assert [link for link in links if not (docs / link).exists()] == []


def test_the_copyright_file_has_the_notices_of_what_is_built_in(prefix):
    docs = prefix / "share/doc/takt"
    text = (docs / "copyright").read_text()
    assert "No licence has been stated for Takt itself" in text
    holders = {"libboost1.81-dev": "Boost Software License - Version 1.0", "libcli11-dev": "University of Cincinnati",
               "libfmt-dev": "Victor Zverovich", "nlohmann-json3-dev": "Niels Lohmann", "libspdlog-dev": "Gabi Melman",
               "libyaml-cpp-dev": "Jesse Beder"}
    for library, holder in holders.items():
        assert f"\n{library}\n" in text
        assert (holder in text) == Path("/usr/share/doc", library, "copyright").exists()
    for panel in docs.glob("panel-licenses.txt"):
        assert text.endswith(panel.read_text())
    assert len(text) < 200_000


def test_the_package_names_its_version_and_libraries(package):
    assert "takt " + output_of("dpkg-deb", "--field", package, "Version") == takt("--version").stdout
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert {"libc6", "libmodbus5", "libsystemd0"} <= set(re.split(r"[ ,]+", depends))


def test_the_package_owns_nothing_of_the_plants_and_enables_nothing(package, unpacked):
    for line in output_of("dpkg-deb", "--contents", package).splitlines():
        mode, owner, _, _, _, path = line.split()[:6]
        assert (owner, path.startswith("./usr/"), ".wants" in path) == ("root/root", True, False)
        assert mode in ("drwxr-xr-x", "-rw-r--r--", "lrwxrwxrwx") or path == "./usr/bin/takt", line
    assert {"postinst", "prerm", "postrm"} <= set(os.listdir(unpacked.parent / "DEBIAN"))


def test_the_service_user_is_made_with_its_groups(unpacked, tmp_path):
    (tmp_path / "etc").mkdir()
    output_of("systemd-sysusers", "--root", tmp_path, unpacked / "lib/sysusers.d/takt.conf")
    groups = {line.split(":")[0]: line.split(":")[3] for line in (tmp_path / "etc/group").read_text().splitlines()}
    assert groups == {"takt": "", "dialout": "takt", "gpio": "takt", "iocard": "takt", "takt-io": "takt"}


def test_systemd_accepts_the_unit_and_finds_it_confined(installed):
    assert "takt.service" not in output_of("systemd-analyze", "verify", "--man=no", installed / UNIT)
    # The threshold is in tenths: an exposure of 2.5, where an unconfined service has 9.6.
    assert "OK" in output_of("systemd-analyze", "security", "--offline=true", "--threshold=25", installed / UNIT)


def test_the_unit_calls_the_installed_program_with_options_that_it_has(unpacked):
    calls = [shlex.split(line) for line in re.findall(r"^Exec\w+=(.*)", (unpacked / UNIT).read_text(), re.MULTILINE)]
    assert [call[:2] for call in calls] == [["/usr/bin/takt", "run"], ["/usr/bin/takt", "reload"]]
    for _, command, *arguments in calls:
        assert {word for word in arguments if word.startswith("--")} <= options_of(command)


def test_the_man_page_has_every_command_and_option(unpacked):
    source = gzip.decompress((unpacked / "share/man/man1/takt.1.gz").read_bytes()).decode()
    assert output_of("groff", "-man", "-ww", "-z", input=source) == ""
    page = output_of("groff", "-man", "-Tascii", "-P-cbou", "-rLL=300n", input=source)
    usages = dict(re.findall(r"^ +takt ([a-z]+)(.*)", page.split("COMMANDS")[1], re.MULTILINE))
    assert list(usages) == commands()
    for command, usage in usages.items():
        assert {"--help", *re.findall(r"--[\w-]+", usage)} == options_of(command)
    assert usages["test"] == " FILE... [--junit OUT.xml]"


def test_bash_completes_commands_options_and_files(unpacked, tmp_path):
    def complete(*words):
        script = 'source "$0"; COMP_WORDS=(takt "$@"); COMP_CWORD=$#; _takt; printf "%s\\n" "${COMPREPLY[@]}"'
        return set(output_of("bash", "-c", script, completion, *words, cwd=tmp_path).splitlines()) - {""}

    completion = unpacked / "share/bash-completion/completions/takt"
    (tmp_path / "my loop.yaml").touch()
    assert complete("") == {*commands(), "--help", "--version"}
    for command in commands():
        assert complete(command, "--") == options_of(command)
    assert complete("run", "") == complete("run", "--simulate", "m") == complete("run", "--stats", "") == {"my loop.yaml"}
    assert complete("run", "--for", "") == set()


def test_zsh_is_given_every_command_and_option(unpacked):
    def offered(*words):
        script = '_describe() { print -l ${(P)2} }; _arguments() { print -l -- $@ }; words=(takt "$@"); CURRENT=$#words; . $0'
        lines = output_of("zsh", "-fc", script, unpacked / "share/zsh/vendor-completions/_takt", *words)
        return re.findall(r"^[\w-]+", lines, re.MULTILINE)

    assert offered("") == commands()
    for command in commands():
        assert set(offered(command, "")) == options_of(command)
