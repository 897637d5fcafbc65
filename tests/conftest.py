import itertools
import os
import shutil
import signal
import subprocess

import pytest

import fd2avid
from fd2avid.order import schemas
from fd2avid.storage.child_process import ChildProcess
from tests.support.packages import SAMPLE, write_package

os.environ["POLARS_WARN_UNSTABLE"] = "1"  # pyproject.toml makes that warning an error.
signal.signal(signal.SIGINT, signal.default_int_handler)  # A script's `pytest &` starts with it ignored.

pytest_plugins = ["tests.support.pack_fixtures"]

FOLDER_NUMBERS = itertools.count()


@pytest.fixture
def new_folder(request, tmp_path_factory):
    """Makes a folder beside `tmp_path`. Like that, it is kept only if the test fails."""
    made = []

    def make(name):
        folder = tmp_path_factory.getbasetemp() / f"{name}{next(FOLDER_NUMBERS)}"
        folder.mkdir()
        made.append(folder)
        return folder

    failures_before = request.session.testsfailed
    yield make
    if request.session.testsfailed == failures_before:
        for folder in made:
            shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture(autouse=True)
def own_settings(monkeypatch, new_folder):
    """No test sees the user's schemas or language."""
    home = new_folder("home")
    for name in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(name, str(home))
    for name in ("FD2AVID_SCHEMAS", "LC_ALL", "LC_MESSAGES", "NO_COLOR", "COLUMNS", "SOURCE_DATE_EPOCH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "C.UTF-8")


@pytest.fixture(autouse=True)
def trusted_stand_ins(request, monkeypatch):
    """The stand-ins pass for the official set, so that a clean package has no warning. See the marker `untrusted`."""
    if not request.node.get_closest_marker("untrusted"):
        for name, checksum in schemas.stand_ins().checksums.items():
            monkeypatch.setitem(schemas.OFFICIAL, name, checksum)


@pytest.fixture
def package(new_folder):
    """Writes a package from a case's keys."""
    return lambda **case: write_package(case, new_folder("in"))


@pytest.fixture
def decide(new_folder):
    """Writes a decisions file from its parts, and returns its path."""

    def write(*parts):
        file = new_folder("decisions") / "FD.18999.decisions.toml"
        file.write_text("\n".join(parts), encoding="utf-8")
        return file

    return write


@pytest.fixture
def converted(package, new_folder):
    """Writes a package from a case's keys, and returns its AVID."""

    def make(**case):
        result = fd2avid.convert(package(**case), new_folder("out"))
        assert result.ok, result.findings
        return result.output

    return make


@pytest.fixture
def avid(new_folder):
    """The sample's AVID, free to be damaged."""
    return fd2avid.convert(SAMPLE, new_folder("avid")).output


@pytest.fixture
def children(monkeypatch):
    """The processes that are started."""
    started = []
    popen = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    return started


@pytest.fixture
def signal_children(monkeypatch):
    """Lets each child process be ended by a signal, just before this method of its `ChildProcess` runs."""

    def arrange(number, before):
        usual = getattr(ChildProcess, before)

        def signalled(child, *arguments):
            child._process.send_signal(number)
            child._process.wait()
            return usual(child, *arguments)

        monkeypatch.setattr(ChildProcess, before, signalled)

    return arrange


@pytest.fixture
def dying_children(signal_children):
    """Each process of `map_in_processes` dies as soon as it is ready."""
    signal_children(signal.SIGTERM, before="call")
