"""Timing whole processes and the floor, and printing the figures as Markdown tables."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

AVID = "AVID.SA.18999.1"
"""What a package with the sample's number is converted to."""
MAIN_TABLE = "Tables/table1/table1.xml"
FD2AVID = (sys.executable, "-m", "fd2avid")
"""The start of a command line."""

# A child starts with its parent's peak memory, so a small process of its own starts and measures each command.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:])
seconds = time.perf_counter() - start
peak = 0
if os.name == "posix":
    import resource
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(f"\\n{status} {seconds} {peak}", file=sys.stderr)
"""
_PEAK_UNITS_IN_A_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # macOS counts bytes, and Linux kilobytes.
_CHUNK_BYTES = 2**20


class Run(NamedTuple):
    """What one process took."""

    seconds: float
    """The time by the clock."""
    megabytes: int
    """Peak resident memory; 0 where the system does not tell."""
    output: str
    """What the process printed."""


@contextmanager
def scratch(in_memory: bool = True) -> Iterator[Path]:
    """A temporary folder. Output goes to memory where it can, so that the disk's mood is not what is measured."""
    parent = "/dev/shm" if in_memory and os.path.isdir("/dev/shm") else None
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        yield Path(folder)


def run(*command: object, status: int = 0) -> Run:
    """Measure a command. If it does not exit with `status`, the benchmark ends."""
    launched = subprocess.run(
        [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)], capture_output=True, text=True
    )
    *errors, last_line = launched.stderr.splitlines()
    actual_status, seconds, peak = last_line.split()
    if int(actual_status) != status:
        sys.exit(f"{command} ended with {actual_status}:\n{launched.stdout}{errors}")
    return Run(seconds=float(seconds), megabytes=int(peak) // _PEAK_UNITS_IN_A_MEGABYTE, output=launched.stdout)


def best(runs: list[Run]) -> Run:
    """The quickest of the runs, with the most memory that any of them took."""
    quickest = min(runs, key=lambda measured: measured.seconds)
    return quickest._replace(megabytes=max(measured.megabytes for measured in runs))


def convert(package: Path, out: Path, *options: object, status: int = 0) -> Run:
    """Measure one conversion. The folder `out` is emptied first."""
    shutil.rmtree(out, ignore_errors=True)
    return run(*FD2AVID, "convert", package, "-o", out, "--quiet", *options, status=status)


def floor(avid: Path, copy: Path) -> float:
    """The seconds that one thread takes to copy a finished AVID and take its MD5s."""
    shutil.rmtree(copy, ignore_errors=True)
    start = time.perf_counter()
    for path in avid.rglob("*"):
        if path.is_file():
            _copy_with_md5(path, copy / path.relative_to(avid))
    return time.perf_counter() - start


def _copy_with_md5(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    digest = hashlib.md5()
    with source.open("rb") as reader, target.open("wb") as writer:
        while chunk := reader.read(_CHUNK_BYTES):
            digest.update(chunk)
            writer.write(chunk)


def heading(*columns: str) -> None:
    """Start a table."""
    print(f"\n| {' | '.join(columns)} |")
    print("|" + "---|" * len(columns))


def row(*cells: str) -> None:
    """Print a row at once, since the next may take minutes."""
    print(f"| {' | '.join(cells)} |", flush=True)


def figures(measured: Run) -> str:
    """The time and the memory, such as `1.7 s, 341 MB`."""
    return f"{measured.seconds:.1f} s, {measured.megabytes} MB"
