import errno
import hashlib
import itertools
import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

import fd2avid
from fd2avid.storage import delivery, system
from tests.support.machine import command, posix_only
from tests.support.packages import SAMPLE, contents

FIRST, RECEIPT = "AVID.SA.18999.1", "AVID.SA.18999.receipt.json"

# Runs the command, and sends itself a signal just before its n-th step on the disk.
KILLER = """
import os, sys
from fd2avid.cli import run
left, number, seen = int(sys.argv.pop(1)), int(sys.argv.pop(1)), {}
def hook(event, arguments):
    global left
    seen[event] = seen.get(event, 0) + 1
    rare = event == "os.rename" or (event == "ctypes.dlsym" and arguments[1] in ("syncfs", "renameat2"))
    if rare or (event in ("os.mkdir", "os.remove", "os.rmdir") and seen[event] % 9 == 1):
        left -= 1
        if left == 0:
            os.kill(os.getpid(), number)
sys.addaudithook(hook)
run()
"""


def media(out):
    return {path: data for path, data in contents(out).items() if path.startswith("AVID") and path != RECEIPT}


@pytest.fixture(params=[None, 200_000], ids=["one medium", "three media"])
def replacement(request, package, tmp_path):
    """A source, its settings, an output folder with an old AVID, and both AVIDs' files."""
    old, new = (package(cells=[c * 100] * 1000, more=[{"table": "U", "cells": [c * 100] * 1000}]) for c in "ab")
    for name, source in (("old", old), ("new", new)):
        fd2avid.convert(source, tmp_path / name, medium_size=request.param)
    return new, request.param, tmp_path / "old", media(tmp_path / "old"), media(tmp_path / "new")


def assert_recovers(out, old, new):
    delivery.recover(out, "AVID.SA.18999")
    assert media(out) in (old, new)
    assert not [path for path in out.iterdir() if path.name.startswith(".")]
    file_index = hashlib.md5((out / FIRST / "Indices/fileIndex.xml").read_bytes())
    assert json.loads((out / RECEIPT).read_bytes())["file_index_md5"] == file_index.hexdigest().upper()


@posix_only
def test_a_kill_at_any_moment_leaves_the_whole_old_or_the_whole_new_avid(replacement, tmp_path):
    source, size, template, old, new = replacement
    outcomes = set()
    for moment in itertools.count(1):
        out = shutil.copytree(template, tmp_path / str(moment))
        arguments = ["convert", source, "-o", out, "--force", *(["--medium-size", size] if size else [])]
        line = [sys.executable, "-c", KILLER, moment, int(signal.SIGKILL), *arguments]
        status = subprocess.run(list(map(str, line)), capture_output=True).returncode
        # Several media cannot be swapped in one step. The first is then away until all the others are in place.
        may_be_away = size or sys.platform != "linux"
        assert media(out) in (old, new) or (may_be_away and not (out / FIRST).exists())
        assert_recovers(out, old, new)
        outcomes.add(media(out) == new)
        if status == 0:
            break
        assert status == -signal.SIGKILL
    assert moment > 10
    assert outcomes == {True, False}


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_leaves_the_old_avid_and_nothing_else(number, avid):
    before = contents(avid.parent)
    line = [sys.executable, "-c", KILLER, 2, int(number), "convert", SAMPLE, "-o", avid.parent, "--force"]
    done = subprocess.run(list(map(str, line)), capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (130, False)
    assert sorted(os.listdir(avid.parent)) == [FIRST, RECEIPT]
    assert contents(avid.parent) == before


@pytest.mark.parametrize("swaps", [True, False])
def test_a_rename_that_fails_at_any_step_loses_nothing(swaps, replacement, tmp_path, monkeypatch):
    source, size, template, old, new = replacement
    if not swaps:
        monkeypatch.setattr(system, "exchange", lambda *paths: False)
    replace = os.replace
    for failing in itertools.count():
        out, calls = shutil.copytree(template, tmp_path / str(failing)), itertools.count()

        def flaky(*paths, calls=calls, failing=failing):
            if next(calls) == failing:
                raise OSError(errno.EIO, "Input/output error")
            replace(*paths)

        monkeypatch.setattr(os, "replace", flaky)
        try:
            fd2avid.convert(source, out, force=True, medium_size=size)
            break
        except fd2avid.CannotRun:
            assert media(out) in (old, new)
            assert_recovers(out, old, new)
    assert failing > 1
    assert media(out) == new


def test_a_rename_that_a_virus_scanner_blocks_is_tried_again(tmp_path, monkeypatch):
    replace, calls = os.replace, itertools.count()

    def blocked(*paths):
        if next(calls) % 3 < 2:
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        replace(*paths)

    monkeypatch.setattr(os, "replace", blocked)
    monkeypatch.setattr(system, "RETRY_PAUSES", (0, 0))
    assert fd2avid.validate(fd2avid.convert(SAMPLE, tmp_path).output).ok


@posix_only
def test_a_disk_that_takes_no_more_leaves_the_old_avid(avid, package):
    import resource

    before, source = contents(avid.parent), package(cells=["x" * 100] * 5000)
    done = command(
        "convert", source, "-o", avid.parent, "--force",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)),
    )  # fmt: skip
    assert (done.returncode, done.stderr) == (2, b"fd2avid: File too large\n")
    assert contents(avid.parent) == before


def test_two_runs_on_one_target_do_not_mix(tmp_path):
    with delivery.staged(tmp_path, "AVID.SA.18999") as first:
        done = command("convert", SAMPLE, "-o", tmp_path)
        assert (done.returncode, b"Another run" in done.stderr, first.new.is_dir()) == (2, True, True)
    assert list(tmp_path.iterdir()) == []


@posix_only
def test_delivered_files_follow_the_umask(tmp_path):
    assert command("convert", SAMPLE, "-o", tmp_path, umask=0o027).returncode == 0
    assert {(path.is_dir(), path.stat().st_mode & 0o777) for path in tmp_path.rglob("*")} == {
        (True, 0o750),
        (False, 0o640),
    }


def test_the_output_may_not_be_inside_the_input(package):
    source = package()
    with pytest.raises(fd2avid.CannotRun, match="inside the input"):
        fd2avid.convert(source, source / "Data" / "out")
    assert not (source / "Data" / "out").exists()


def test_files_are_flushed_one_by_one_where_the_system_has_no_better_way(tmp_path, monkeypatch):
    flushed = []
    monkeypatch.setattr(system, "_call_linux", lambda *arguments: False)
    monkeypatch.setattr(os, "fsync", flushed.append)
    assert len(contents(fd2avid.convert(SAMPLE, tmp_path).output)) < len(flushed)


@posix_only
def test_a_share_without_locks_is_named(tmp_path, monkeypatch):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    with pytest.raises(fd2avid.CannotRun, match="has no locks") as raised:
        fd2avid.convert(SAMPLE, tmp_path)
    assert (str(tmp_path) in str(raised.value), list(tmp_path.iterdir())) == (True, [])
