"""What Windows and macOS do otherwise, played with mocks."""

import builtins
import errno
import os
import subprocess
import sys
from collections import Counter
from pathlib import PureWindowsPath

import pytest

import fd2avid
from fd2avid.cli import program
from fd2avid.storage import executors, system
from tests.support.machine import posix_only
from tests.support.packages import SAMPLE, contents


@pytest.fixture
def hold(monkeypatch):
    """Makes a function fail twice on each path that `is_held`, as while a virus scanner has the file open."""
    monkeypatch.setattr(system, "RETRY_PAUSES", (0,) * 5)

    def patch(module, name, is_held):
        real, refusals = getattr(module, name), Counter()

        def call(path, *more, **named):
            if not isinstance(path, int) and is_held(os.fspath(path), *more) and refusals[os.fspath(path)] < 2:
                refusals[os.fspath(path)] += 1
                raise PermissionError(errno.EACCES, "The file is being used by another process", os.fspath(path))
            return real(path, *more, **named)

        monkeypatch.setattr(module, name, call)
        return refusals

    return patch


def test_files_that_are_held_while_they_are_flushed_are_waited_for(hold, avid, tmp_path, monkeypatch):
    monkeypatch.setattr(system, "_call_linux", lambda *arguments: False)
    refusals = hold(builtins, "open", lambda path, mode="r", *_: mode == "rb+")
    assert contents(fd2avid.convert(SAMPLE, tmp_path).output) == contents(avid)
    assert refusals


def test_input_that_has_just_arrived_is_waited_for(hold, avid, tmp_path):
    refusals = hold(builtins, "open", lambda path, *_: path.startswith(str(SAMPLE)))
    assert contents(fd2avid.convert(SAMPLE, tmp_path).output) == contents(avid)
    assert refusals


@pytest.mark.parametrize("name", ["table1.xml", "journal"])
def test_what_is_held_while_it_is_cleared_away_is_waited_for(name, hold, avid):
    refusals = hold(os, "unlink", lambda path: path.endswith(name))
    assert fd2avid.convert(SAMPLE, avid.parent, force=True).ok
    assert (bool(refusals), list(avid.parent.glob(".*"))) == (True, [])


def test_a_report_that_is_held_is_waited_for(hold, tmp_path):
    refusals = hold(os, "replace", lambda path, target: True)
    system.write_whole(tmp_path / "r.html", "side")
    assert (bool(refusals), contents(tmp_path)) == (True, {"r.html": b"side"})


def test_a_file_that_stays_held_is_named_in_the_end(tmp_path, monkeypatch):
    def held(source, target):
        raise PermissionError(errno.EACCES, "The file is being used by another process", str(source))

    monkeypatch.setattr(system, "RETRY_PAUSES", (0, 0))
    monkeypatch.setattr(os, "replace", held)
    with pytest.raises(fd2avid.CannotRun, match="another process"):
        fd2avid.convert(SAMPLE, tmp_path)


def run_after(setup, *arguments, **more):
    program = f"{setup}\nimport runpy; runpy.run_module('fd2avid', run_name='__main__')"
    return subprocess.run([sys.executable, "-c", program, *map(str, arguments)], capture_output=True, **more)


def test_an_argument_is_no_pattern(tmp_path):
    (tmp_path / "Aflevering 2").mkdir()
    as_on_windows = "import os, types, click.core; click.core.os = types.SimpleNamespace(**vars(os) | {'name': 'nt'})"
    run_after(as_on_windows, "convert", SAMPLE, "-o", "Aflevering [2024]", cwd=tmp_path)
    assert (tmp_path / "Aflevering [2024]/AVID.SA.18999.1").is_dir()


def test_a_tilde_is_still_the_home_folder(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["fd2avid", "~/FD.1", "~arkiv", "$HOME"])
    monkeypatch.setattr(sys, "platform", "win32")
    assert program.command_arguments() == [os.path.expanduser("~/FD.1"), "~arkiv", "$HOME"]


def test_redirected_output_is_utf8_whatever_the_code_page(package):
    as_on_windows = "import sys; sys.stdout.reconfigure(encoding='cp1252')"
    done = run_after(as_on_windows, "check", package(notation="int", cells=["Łódź"]))
    assert "Łódź".encode() in done.stdout


@pytest.mark.parametrize(
    ("root", "path", "expected"),
    [
        (r"\\?\C:\ind\FD.1", "Data/table1/table1.csv", r"\\?\C:\ind\FD.1\Data\table1\table1.csv"),
        (r"\\?\C:\ind\FD.1", "", r"\\?\C:\ind\FD.1"),
        (r"\\?\UNC\arkiv\ud\AVID.SA.1.1", "../AVID.SA.1.2/Tables/", r"\\?\UNC\arkiv\ud\AVID.SA.1.2\Tables"),
        ("C:/", "Data", r"C:\Data"),
    ],
)
def test_a_long_path_has_no_slash_and_no_dots(root, path, expected):
    assert system.path_under(PureWindowsPath(root), path) == expected


@pytest.mark.parametrize(("platform", "workers"), [("win32", 61), ("linux", 128)])
def test_a_pool_gets_no_more_workers_than_the_system_takes(platform, workers, monkeypatch):
    with monkeypatch.context() as patches:
        patches.setattr(sys, "platform", platform)
        new_executor = executors.local_processes(128)
    with new_executor() as pool:
        assert pool._max_workers == workers


@posix_only
@pytest.mark.parametrize("is_supported", [True, False])
def test_macos_is_asked_to_empty_the_drives_cache(is_supported, tmp_path, monkeypatch):
    import fcntl

    calls = []

    def full_sync(descriptor, request):
        calls.append(request)
        if not is_supported:
            raise OSError(errno.ENOTSUP, "Operation not supported")

    (tmp_path / "table1.xml").write_bytes(b"data")
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", "full", raising=False)
    monkeypatch.setattr(fcntl, "fcntl", full_sync)
    monkeypatch.setattr(os, "fsync", lambda descriptor: calls.append("plain"))
    system.flush_tree(tmp_path)
    assert calls == (["plain", "full"] if is_supported else ["plain", "full", "plain"])
