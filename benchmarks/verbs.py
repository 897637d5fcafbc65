"""Each verb on the four shapes of package, against the floor."""

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, MAIN_TABLE, Run, best, convert, floor, heading, row, run, scratch
from fd2avid.formats.export_registry import FORMATS

_MAIN_VERBS = ("convert", "check", "convert --verify", "validate", "compare", "audit")
_EXPORTS = tuple(f"export --to {name}" for name in FORMATS)
_BYTES_BETWEEN_CHANGES = 3_000_000


class Inputs(NamedTuple):
    """What the verbs are given: a package, its AVID, and a copy of the AVID in which a few cells differ."""

    package: Path
    avid: Path
    changed_avid: Path


def print_table() -> None:
    columns = [_measure_shape(shape) for shape in packages.SHAPES]
    heading("Command", *packages.SHAPES)
    for label in columns[0]:
        row(label, *(column[label] for column in columns))


def _measure_shape(shape: str) -> dict[str, str]:
    """The cells of one shape's column, by the labels of their rows."""
    print(f"Measuring {shape}…", file=sys.stderr)
    with scratch() as folder:
        inputs = make_inputs(folder, shape)
        floors = []
        repeated: dict[str, list[Run]] = {verb: [] for verb in _MAIN_VERBS}
        for _ in range(2):  # In turn, so that a busy moment slows all.
            floors.append(floor(inputs.avid, folder / "copy"))
            for verb in _MAIN_VERBS:
                repeated[verb].append(measure_verb(verb, inputs))
        runs = {f"`{verb}`": best(repeated[verb]) for verb in _MAIN_VERBS}
        runs |= {f"`{verb}`": measure_verb(verb, inputs) for verb in _EXPORTS}
        runs |= _measure_other_programs(inputs, folder)
    floor_seconds = min(floors)
    cells = {label: _against_floor(measured, floor_seconds) for label, measured in runs.items()}
    return cells | {"The floor": f"{floor_seconds:.2f} s"}


def _against_floor(measured: Run, floor_seconds: float) -> str:
    return f"{measured.seconds:.1f} s ({measured.seconds / floor_seconds:.1f}×), {measured.megabytes} MB"


def _measure_other_programs(inputs: Inputs, folder: Path) -> dict[str, Run]:
    data_file = inputs.package / "Data/table1/table1.csv"
    runs = {"csv + lxml": run(sys.executable, "-m", "benchmarks.baseline", data_file, folder / "plain.xml")}
    if shutil.which("xmllint"):
        table = inputs.avid / MAIN_TABLE
        runs["xmllint"] = run("xmllint", "--noout", "--stream", "--schema", table.with_suffix(".xsd"), table)
    return runs


def make_inputs(folder: Path, shape: str, scale: int = 1) -> Inputs:
    """The inputs of one shape, with `scale` times its usual rows."""
    inputs = Inputs(packages.shape(folder, shape, scale), folder / "first" / AVID, folder / "changed" / AVID)
    convert(inputs.package, inputs.avid.parent)
    shutil.copytree(inputs.avid, inputs.changed_avid, ignore=shutil.ignore_patterns("table1.xml"))
    _change_a_few_cells(inputs.avid / MAIN_TABLE, inputs.changed_avid / MAIN_TABLE)
    return inputs


def _change_a_few_cells(table: Path, changed: Path) -> None:
    """Give one cell in each stretch one more digit, so that all the bytes after it move."""
    with table.open("rb") as source, changed.open("wb") as target:
        while stretch := source.read(_BYTES_BETWEEN_CHANGES):
            target.write(stretch.replace(b"<c2>", b"<c2>1", 1))


def measure_verb(command: str, inputs: Inputs) -> Run:
    """Run a command such as `export --to fd` once. What it writes is not kept."""
    verb, *options = command.split()
    with scratch() as out:
        arguments = {
            "convert": [inputs.package, "-o", out],
            "check": [inputs.package],
            "validate": [inputs.avid],
            "compare": [inputs.avid, inputs.changed_avid],
            "audit": [inputs.avid.parent],
            "export": [inputs.avid, "-o", out],
        }
        return run(*FD2AVID, verb, *arguments[verb], *options, status=1 if verb == "compare" else 0)
