"""What reads an AVID back: against the floor, and with ten times the rows."""

import shutil
from pathlib import Path
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, MAIN_TABLE, Run, best, convert, floor, run, scratch
from benchmarks.tables import against_floor, growth_row, heading, row

_VALIDATE, _COMPARE, _PARQUET, _VERIFY = "validate", "compare", "export --to parquet", "convert --verify"
_VERBS = (_VALIDATE, _COMPARE, _PARQUET, _VERIFY)
_GROWING = {"survey": (_VALIDATE, _COMPARE), "wide": (_VALIDATE,), "register": _VERBS}
_BYTES_BETWEEN_CHANGES = 3_000_000


class _Inputs(NamedTuple):
    package: Path
    avid: Path
    changed_avid: Path


def reading() -> None:
    """Each verb on each shape."""
    heading("Shape", "Floor", *_VERBS)
    for shape in packages.SHAPES:
        with scratch() as folder:
            inputs = _make_inputs(folder, shape, scale=1)
            runs: dict[str, list[Run]] = {verb: [] for verb in _VERBS}
            floors = []
            for _ in range(3):  # In turn, so that a busy moment slows all.
                floors.append(floor(inputs.avid, folder / "copy"))
                for verb in _VERBS:
                    runs[verb].append(_measure(verb, inputs, folder / "out"))
        row(shape, f"{min(floors):.2f} s", *(against_floor(best(runs[verb]), min(floors)) for verb in _VERBS))


def reading_growth() -> None:
    """The inputs are on disk, since the largest take 9 GB. A first run brings them into the system's cache."""
    heading("Ten times the rows", "Usual size", "Ten times", "Time", "Memory")
    for shape, verbs in _GROWING.items():
        with scratch(in_memory=False) as folder, scratch() as outputs:
            usual = _make_inputs(folder / "usual", shape, scale=1)
            tenfold = _make_inputs(folder / "tenfold", shape, scale=10)
            for verb in verbs:
                _measure_growth(f"{verb}, {shape}", verb, usual, tenfold, outputs / "out")


def _measure_growth(label: str, verb: str, usual: _Inputs, tenfold: _Inputs, out: Path) -> None:
    small_runs = []
    large_runs = []
    for _ in range(3):  # In turn, so that a busy moment slows both.
        small_runs.append(_measure(verb, usual, out))
        large_runs.append(_measure(verb, tenfold, out))
    growth_row(label, best(small_runs), best(large_runs))


def _make_inputs(folder: Path, shape: str, scale: int) -> _Inputs:
    inputs = _Inputs(packages.shape(folder, shape, scale), folder / "first" / AVID, folder / "changed" / AVID)
    convert(inputs.package, inputs.avid.parent)
    shutil.copytree(inputs.avid, inputs.changed_avid, ignore=shutil.ignore_patterns("table1.xml"))
    _change_a_few_cells(inputs.avid / MAIN_TABLE, inputs.changed_avid / MAIN_TABLE)
    return inputs


def _change_a_few_cells(table: Path, changed: Path) -> None:
    """One cell in each stretch gets one more digit, so all the bytes after it move."""
    with table.open("rb") as source, changed.open("wb") as target:
        while stretch := source.read(_BYTES_BETWEEN_CHANGES):
            target.write(stretch.replace(b"<c2>", b"<c2>1", 1))


def _measure(verb: str, inputs: _Inputs, out: Path) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    arguments = {
        _VALIDATE: [inputs.avid],
        _COMPARE: [inputs.avid, inputs.changed_avid],
        _PARQUET: [inputs.avid, "-o", out],
        _VERIFY: [inputs.package, "-o", out],
    }
    return run(*FD2AVID, *verb.split(), *arguments[verb], status=1 if verb == _COMPARE else 0)
