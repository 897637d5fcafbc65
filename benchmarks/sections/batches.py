"""Small packages, whose time is mostly start-up: one alone, and many in a batch."""

import json
import sys

from benchmarks import packages
from benchmarks.measure import FD2AVID, Run, best, best_of, convert, run, scratch
from benchmarks.tables import heading, row

_FIRST_200 = range(20_001, 20_201)
_UP_TO_2000 = range(20_201, 22_001)


def startup() -> None:
    """Converting the sample, against importing the libraries that it needs."""
    heading("Start-up", "Converting the sample", "Importing polars, lxml and click", "Ratio")
    conversions = []
    imports = []
    with scratch() as folder:
        for _ in range(10):  # In turn, so that a busy moment slows both.
            conversions.append(convert(packages.SAMPLE, folder / "out"))
            imports.append(run(sys.executable, "-c", "import polars, lxml.etree, click"))
    converting = best(conversions).seconds
    importing = best(imports).seconds
    row("best of 10", f"{converting:.2f} s", f"{importing:.2f} s", f"{converting / importing:.2f}×")


def batch() -> None:
    """One batch, against a process for each package."""
    heading("200 samples", "One convert each", "One batch", "Ratio", "Converted by a second batch")
    with scratch() as folder:
        inbox = folder / "inbox"
        sources = [packages.new_package(inbox, number) for number in _FIRST_200]
        seconds_apart = sum(run(*FD2AVID, "convert", source, "-o", folder / "apart").seconds for source in sources)
        command = (*FD2AVID, "batch", inbox, "-o", folder / "out", "--json")
        first = run(*command)
        second = run(*command)
    converted_again = _statuses(second).count("converted")
    row(
        "time",
        f"{seconds_apart:.1f} s",
        f"{first.seconds:.1f} s",
        f"{first.seconds / seconds_apart:.2f}×",
        f"{converted_again}, in {second.seconds:.1f} s",
    )


def unchanged() -> None:
    """How a batch that has nothing to convert grows with its inbox."""
    heading("A batch in which nothing has changed", "200 packages", "2,000", "Time")
    runs = []
    with scratch() as folder:
        inbox = folder / "inbox"
        command = (*FD2AVID, "batch", inbox, "-o", folder / "out", "--json")
        for new_numbers in (_FIRST_200, _UP_TO_2000):
            for number in new_numbers:
                packages.new_package(inbox, number)
            run(*command)  # This converts the new packages.
            repeated = best_of(2, *command)
            if any(status != "skipped" for status in _statuses(repeated)):
                sys.exit("A package was converted again.")
            runs.append(repeated)
    small, large = runs
    row("samples", f"{small.seconds:.1f} s", f"{large.seconds:.1f} s", f"{large.seconds / small.seconds:.1f}×")


def _statuses(batch_run: Run) -> list[str]:
    return [package["status"] for package in json.loads(batch_run.output)["packages"]]
