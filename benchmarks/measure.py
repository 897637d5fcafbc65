"""Timing whole processes, and the floor."""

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
FD2AVID = (sys.executable, "-m", "fd2avid")
# A child starts with its parent's peak memory, so a small process of its own starts and measures each command.
LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:])
seconds, peak = time.perf_counter() - start, 0
if os.name == "posix":
    import resource
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(f"\\n{code} {seconds} {peak}", file=sys.stderr)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: int
    """Peak resident memory; 0 where the system does not tell."""
    output: str


@contextmanager
def scratch(in_memory: bool = True) -> Iterator[Path]:
    """Output goes to memory where that is possible, so that the disk's mood is not what is measured."""
    with tempfile.TemporaryDirectory(dir="/dev/shm" if in_memory and os.path.isdir("/dev/shm") else None) as folder:
        yield Path(folder)


def run(*command: object, status: int = 0) -> Run:
    done = subprocess.run([sys.executable, "-S", "-c", LAUNCHER, *map(str, command)], capture_output=True, text=True)
    *output, figures = done.stderr.splitlines()
    code, seconds, peak = figures.split()
    if int(code) != status:
        sys.exit(f"{command} ended with {code}:\n{done.stdout}{output}")
    return Run(float(seconds), int(peak) // (2**20 if sys.platform == "darwin" else 2**10), done.stdout)


def best(runs: list[Run]) -> Run:
    return min(runs)._replace(megabytes=max(each.megabytes for each in runs))


def convert(package: Path, out: Path, status: int = 0) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    return run(*FD2AVID, "convert", package, "-o", out, "--quiet", status=status)


def best_conversion(package: Path, times: int = 2, status: int = 0) -> Run:
    with scratch() as folder:
        return best([convert(package, folder / "out", status) for _ in range(times)])


def floor(avid: Path, copy: Path) -> float:
    """The seconds that one thread takes to copy a finished AVID and take its MD5s."""
    shutil.rmtree(copy, ignore_errors=True)
    start = time.perf_counter()
    for path in filter(Path.is_file, avid.rglob("*")):
        target = copy / path.relative_to(avid)
        target.parent.mkdir(parents=True, exist_ok=True)
        digest = hashlib.md5()
        with path.open("rb") as source, target.open("wb") as sink:
            while block := source.read(1 << 20):
                digest.update(block)
                sink.write(block)
    return time.perf_counter() - start
