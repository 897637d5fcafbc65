"""Small packages, whose time is mostly start-up: one alone, and many in a batch."""

import json
import sys
from pathlib import Path

from benchmarks import packages
from benchmarks.measure import FD2AVID, Run, best, convert, heading, row, run, scratch

_FIRST_NUMBER = 20_001
_IN_A_BATCH = 200


def print_table() -> None:
    conversions = []
    imports = []
    with scratch() as folder:
        for _ in range(10):  # In turn, so that a busy moment slows both.
            conversions.append(convert(packages.SAMPLE, folder / "out"))
            imports.append(run(sys.executable, "-c", "import polars, lxml.etree, click"))
        first, second = measure_batches(folder / "batch", _IN_A_BATCH)
        audit = run(*FD2AVID, "audit", folder / "batch/out")
    alone = best(conversions).seconds
    seconds_by_label = {
        "`convert`": alone,
        f"`batch` of {_IN_A_BATCH}": first.seconds / _IN_A_BATCH,
        "The same `batch` again, which skips them all": second.seconds / _IN_A_BATCH,
        "`audit` of their AVIDs": audit.seconds / _IN_A_BATCH,
        "Python importing polars, lxml and click": best(imports).seconds,
    }
    heading("The sample", "Time for each package", "Ratio to `convert`")
    for label, seconds in seconds_by_label.items():
        row(label, f"{seconds:.3f} s", f"{seconds / alone:.2f}×")


def measure_batches(folder: Path, count: int) -> tuple[Run, Run]:
    """A batch that converts that many copies of the sample, and a second batch that finds nothing to do."""
    for number in range(_FIRST_NUMBER, _FIRST_NUMBER + count):
        packages.new_package(folder / "inbox", number)
    command = (*FD2AVID, "batch", folder / "inbox", "-o", folder / "out", "--json")
    first = run(*command)
    second = run(*command)
    if any(package["status"] != "skipped" for package in json.loads(second.output)["packages"]):
        sys.exit("A package was converted again.")
    return first, second


def measure_audit(folder: Path, count: int) -> Run:
    """The best of three audits of that many AVIDs of the sample, with a report."""
    measure_batches(folder, count)
    return best([run(*FD2AVID, "audit", folder / "out", "--report", folder / "audit.html") for _ in range(3)])
