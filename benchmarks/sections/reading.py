"""What reads an AVID back: against the floor, and with ten times the rows."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, MAIN_TABLE, Run, best, convert, floor, run, scratch
from benchmarks.tables import against_floor, figures, heading, row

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
    """The files are on disk, since the largest take 8 GB."""
    heading("Ten times the rows", "Usual size", "Ten times", "Time", "Memory")
    for shape, verbs in _GROWING.items():
        usual = list(_best_of_two(shape, verbs, scale=1))
        for verb, small, large in zip(verbs, usual, _best_of_two(shape, verbs, scale=10), strict=True):
            time_ratio = large.seconds / small.seconds
            memory_ratio = large.megabytes / max(small.megabytes, 1)
            row(f"{verb}, {shape}", figures(small), figures(large), f"{time_ratio:.1f}×", f"{memory_ratio:.1f}×")


def _best_of_two(shape: str, verbs: tuple[str, ...], scale: int) -> Iterator[Run]:
    with scratch(in_memory=False) as folder, scratch() as outputs:
        inputs = _make_inputs(folder, shape, scale)
        for verb in verbs:
            yield best([_measure(verb, inputs, outputs / "out") for _ in range(2)])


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
