"""Ctrl-C, a closed pipe, a full disk and a lack of memory end a run with their cause, and leave nothing half done."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial

import pytest
from polars.exceptions import PanicException

import fd2avid
from fd2avid.avid.table_writer import RowWriter
from fd2avid.formats.statistics import pyreadstat_writing
from fd2avid.storage import requirements
from fd2avid.storage.interrupts import interrupts_held, interrupts_watched
from tests.support.machine import command, posix_only
from tests.support.packages import ROOT, SAMPLE, contents, renumbered_sample, replace_in, write_package

pytestmark = posix_only

MOMENTS = int(os.environ.get("FD2AVID_SEEDS", 9))
SAMPLES = ROOT / "samples"
REPORT = ["--report", "out/report.html"]
TIME_OF_THE_RUN = re.compile(rb'"started": .*|"finished": .*|<footer>.*</footer>')
COMMANDS = {
    "check": ["check", SAMPLES / "FD.19000", "--draft-decisions", "out/draft.toml", *REPORT],
    "convert": ["convert", SAMPLE, "-o", "out", "--verify", *REPORT],
    "validate": ["validate", "{avid}", *REPORT],
    "compare": ["compare", "{avid}", SAMPLES / "AVID.SA.18999.1", *REPORT],
    "export": ["export", "{avid}", "--to", "parquet", "-o", "out"],
    "stata": ["export", "{avid}", "--to", "stata", "-o", "out"],
    "fd": ["export", "{avid}", "--to", "fd", "-o", "out"],
    "codebook": ["export", "{avid}", "--to", "codebook", "-o", "out"],
    "pack": ["pack", SAMPLES / "study/study.toml", "-o", "out"],
    "batch": ["batch", "{inbox}", "-o", "out", "--jobs", "1"],
}


def entries(folder):
    """What each file or folder in `folder` holds, but for the times in a receipt or a report."""
    return {
        path.name: contents(path) if path.is_dir() else TIME_OF_THE_RUN.sub(b"", path.read_bytes())
        for path in folder.iterdir()
    }


@pytest.mark.parametrize("name", COMMANDS)
def test_ctrl_c_at_any_moment_leaves_the_bytes_of_a_calm_run_or_nothing(name, avid, tmp_path):
    inbox = renumbered_sample(tmp_path / "inbox", 1).parent
    arguments = [str(argument).format(avid=avid, inbox=inbox) for argument in COMMANDS[name]]
    line = [sys.executable, "-m", "tests.support.interrupter", str(MOMENTS), *arguments]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path]), "SOURCE_DATE_EPOCH": "0"}
    done = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=30 * MOMENTS)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr

    statuses = json.loads((tmp_path / "statuses.json").read_text())
    calm = entries(tmp_path / "calm")
    assert statuses.pop("calm") in (0, 1) and calm
    assert set(statuses.values()) == {130}
    for moment in statuses:
        left = entries(tmp_path / moment)
        assert left == {entry: calm.get(entry) for entry in left}, moment
        assert any(entry.endswith(".receipt.json") for entry in left) == any(entry.endswith(".1") for entry in left)


def test_ctrl_c_that_a_library_drops_still_stops_the_delivery(tmp_path, monkeypatch):
    class Finalized:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    xml_of = RowWriter.xml_of
    monkeypatch.setattr(RowWriter, "xml_of", lambda *arguments: (Finalized(), xml_of(*arguments))[1])
    with pytest.raises(KeyboardInterrupt):
        fd2avid.convert(SAMPLE, tmp_path)
    assert entries(tmp_path) == {}


def test_a_held_interrupt_strikes_when_the_block_ends():
    steps = []
    with pytest.raises(KeyboardInterrupt), interrupts_held():
        signal.raise_signal(signal.SIGINT)
        steps.append("went on")
    assert steps == ["went on"]


def test_an_interrupt_at_the_very_exit_of_a_watch_stops_no_later_run(tmp_path):
    def never_exit():
        watch = interrupts_watched()
        watch.__enter__()
        signal.raise_signal(signal.SIGINT)

    with suppress(KeyboardInterrupt):
        never_exit()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert fd2avid.convert(SAMPLE, tmp_path).ok


def test_the_clearing_up_after_an_interrupt_is_not_cut_short_by_that_interrupt():
    cleared = []
    with pytest.raises(KeyboardInterrupt), interrupts_watched():
        try:
            signal.raise_signal(signal.SIGINT)
        finally:
            for name in ("first", "second"):
                with interrupts_watched():
                    cleared.append(name)
    assert cleared == ["first", "second"]


def signalled_batch(folder, number, times, inherited):
    """Send a signal to a batch with two tables under way. `inherited` is what the batch starts with for that signal."""
    cells = [f"svar {row}" for row in range(300_000)]
    for serial in ("1", "2"):
        package = write_package({"folder": f"FD.{serial}", "cells": cells}, folder / "inbox")
        replace_in(package / "Indices/archiveIndex.xml", "18999", serial)
    out = folder / "out"
    tables = [out / f".AVID.SA.{n}.staging/new/AVID.SA.{n}.1/Tables/table1/table1.xml" for n in (1, 2)]
    line = [sys.executable, "-m", "fd2avid", "batch", folder / "inbox", "-o", out, "--verify", "--jobs", "2"]
    inherit = partial(signal.signal, number, inherited)
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=inherit) as batch:
        while batch.poll() is None and not all(table.exists() for table in tables):
            time.sleep(0.005)
        for _ in range(times):
            os.killpg(batch.pid, number)
            time.sleep(0.002)
        _, printed = batch.communicate(timeout=60)
    return batch.returncode, printed


@pytest.mark.parametrize(("name", "times"), [("SIGINT", 1), ("SIGINT", 40), ("SIGTERM", 1), ("SIGHUP", 2)])
def test_a_batch_that_is_stopped_leaves_no_table_data_behind(name, times, tmp_path):
    status, printed = signalled_batch(tmp_path, getattr(signal, name), times, inherited=signal.SIG_DFL)
    assert (status, "fd2avid: interrupted" in printed, list(tmp_path.glob("out/.*"))) == (130, True, [])


def test_a_batch_under_nohup_outlives_its_terminal(tmp_path):
    status, _ = signalled_batch(tmp_path, signal.SIGHUP, 1, inherited=signal.SIG_IGN)
    assert (status, len(list(tmp_path.glob("out/AVID.SA.?.1")))) == (0, 2)


@pytest.mark.parametrize("more", [[], ["--json"], ["--help"]], ids=["text", "JSON", "help"])
def test_a_closed_pipe_is_status_2(more, avid, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    line = [sys.executable, "-m", "fd2avid", "validate", avid, "--report", tmp_path / "r.html", *more]
    with os.fdopen(writing, "wb") as pipe:
        done = subprocess.run(line, stdout=pipe, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "fd2avid: The output was closed before all of it was written.\n")
    assert (tmp_path / "r.html").exists() or more == ["--help"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_output_to_a_full_disk_is_status_2(avid):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([sys.executable, "-m", "fd2avid", "validate", avid], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"fd2avid: No space left on device\n")


@pytest.mark.parametrize(("flag", "name"), [("--draft-decisions", "draft.toml"), ("--report", "report.html")])
def test_a_file_that_cannot_be_written_whole_is_not_left(flag, name, tmp_path):
    import resource

    def allow_only_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))

    done = command("check", SAMPLES / "FD.19000", flag, tmp_path / name, preexec_fn=allow_only_small_files)
    assert (done.returncode, name in done.stderr.decode(), entries(tmp_path)) == (2, True, {})


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        RuntimeError("can't start new thread"),
        PanicException("could not spawn threads: ThreadPoolBuildError"),
        ImportError("umath.so: failed to map segment from shared object"),
    ],
    ids=lambda error: type(error).__name__,
)
def test_a_lack_of_memory_is_not_blamed_on_the_package(error, tmp_path, monkeypatch):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(RowWriter, "xml_of", fail)
    with pytest.raises(fd2avid.CannotRun, match="not enough memory"):
        fd2avid.convert(SAMPLE, tmp_path)
    assert entries(tmp_path) == {}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to its limit of memory")
def test_too_little_memory_to_load_polars_is_no_internal_error(avid):
    import resource

    done = command("validate", avid, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**27, 2**27)))
    assert (done.returncode, b"not enough memory" in done.stderr) == (2, True), done.stderr


def test_numpy_is_not_loaded_without_room_for_it(monkeypatch):
    monkeypatch.delitem(sys.modules, "numpy", raising=False)
    monkeypatch.setattr(requirements, "_TO_LOAD_NUMPY", 2**62)
    with pytest.raises(MemoryError):
        pyreadstat_writing.pyreadstat()
