import os
import signal
import subprocess

import pytest

import fd2avid
from fd2avid.order.schemas import sets
from fd2avid.verbs import processes
from tests.support.packages import SAMPLE, write_package

os.environ["POLARS_WARN_UNSTABLE"] = "1"  # pyproject.toml makes that warning an error.
signal.signal(signal.SIGINT, signal.default_int_handler)  # A script's `pytest &` starts with it ignored.


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, tmp_path_factory):
    """No test sees the user's schemas or language."""
    home = tmp_path_factory.mktemp("home")
    for name in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(home))
    for name in ("FD2AVID_SCHEMAS", "LC_ALL", "LC_MESSAGES", "NO_COLOR", "COLUMNS", "SOURCE_DATE_EPOCH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "C.UTF-8")


@pytest.fixture(autouse=True)
def trusted_stand_ins(request, monkeypatch):
    """The stand-ins pass for the official set, so that a clean package has no warning. See the marker `untrusted`."""
    if not request.node.get_closest_marker("untrusted"):
        for name, checksum in sets.stand_ins().checksums.items():
            monkeypatch.setitem(sets.OFFICIAL, name, checksum)


@pytest.fixture
def package(tmp_path_factory):
    """Writes a package from a case's keys."""
    return lambda **case: write_package(case, tmp_path_factory.mktemp("in"))


@pytest.fixture
def decide(tmp_path_factory):
    """Writes a decisions file from its parts, and returns its path."""

    def write(*parts):
        file = tmp_path_factory.mktemp("decisions") / "FD.18999.decisions.toml"
        file.write_text("\n".join(parts), encoding="utf-8")
        return file

    return write


@pytest.fixture
def converted(package, tmp_path_factory):
    """Writes a package from a case's keys, and returns its AVID."""

    def make(**case):
        result = fd2avid.convert(package(**case), tmp_path_factory.mktemp("out"))
        assert result.ok, result.findings
        return result.output

    return make


@pytest.fixture
def avid(tmp_path_factory):
    """The sample's AVID, free to be damaged."""
    return fd2avid.convert(SAMPLE, tmp_path_factory.mktemp("avid")).output


@pytest.fixture
def children(monkeypatch):
    """The processes that are started."""
    started = []
    popen = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    return started


@pytest.fixture
def dying_children(monkeypatch):
    """Each process of `map_in_processes` dies as soon as it is ready."""
    ask = processes._ask

    def ask_and_kill(child, pickled):
        answer = ask(child, pickled)
        child.kill()
        child.wait()
        return answer

    monkeypatch.setattr(processes, "_ask", ask_and_kill)
