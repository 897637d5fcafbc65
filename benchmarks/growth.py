"""How time and memory grow when one thing about the input is made ten times as large. This needs 9 GB on disk."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import batches, documents, pack, packages, verbs
from benchmarks.measure import Run, best, convert, figures, heading, row, scratch

_READING_COMMANDS = ("convert --verify", "validate", "compare", "export --to parquet")


def print_table() -> None:
    heading("Command", "What grows", "At ten times the size", "Time grows", "Memory grows")
    for name, shape in packages.SHAPES.items():
        _convert_tenfold(f"Rows of {name}", partial(_shape_with_rows, name), shape.rows)
    _convert_tenfold("Rows with a key, in each of two related tables", packages.many_keys, 3_000_000)
    _convert_tenfold("Variables", packages.many_variables, 5_000)
    _convert_tenfold("Codes in a list", packages.many_codes, 10_000)
    _convert_tenfold("Data sets", packages.many_data_sets, 100)
    _convert_tenfold("Context documents", packages.many_documents, 1_000)
    _read_tenfold()
    _tenfold("validate", "Documents", documents.measure_validation, 10_000)
    _tenfold("pack", "Rows of a .sav file", pack.measure_sav, pack.ROWS)
    _tenfold("batch", "Packages that are skipped", _measure_skipping, 200)
    _tenfold("audit", "AVIDs", batches.measure_audit, 200)


def _tenfold(command: str, what_grows: str, measure: Callable[[Path, int], Run], usual_size: int) -> None:
    """Print one row. `measure` makes an input of the given size in the given folder, and runs the command on it."""
    runs = []
    for size in (usual_size, 10 * usual_size):
        with scratch(in_memory=False) as folder:
            runs.append(measure(folder, size))
    _print_row(command, f"{what_grows}, to {10 * usual_size:,}", *runs)


def _convert_tenfold(what_grows: str, make_package: Callable[[Path, int], Path], usual_size: int) -> None:
    def measure(folder: Path, size: int) -> Run:
        with scratch() as out:
            return convert(make_package(folder, size), out / "out")

    _tenfold("convert", what_grows, measure, usual_size)


def _shape_with_rows(name: str, folder: Path, rows: int) -> Path:
    return packages.shape(folder, name, scale=rows // packages.SHAPES[name].rows)


def _measure_skipping(folder: Path, count: int) -> Run:
    _, second = batches.measure_batches(folder, count)
    return second


def _read_tenfold() -> None:
    with scratch(in_memory=False) as folder:
        usual = verbs.make_inputs(folder / "usual", "register")
        tenfold = verbs.make_inputs(folder / "tenfold", "register", scale=10)
        what_grows = f"Rows of register, to {10 * packages.SHAPES['register'].rows:,}"
        for command in _READING_COMMANDS:
            small = best([verbs.measure_verb(command, usual) for _ in range(2)])
            _print_row(command, what_grows, small, verbs.measure_verb(command, tenfold))


def _print_row(command: str, what_grows: str, small: Run, large: Run) -> None:
    time_ratio = large.seconds / small.seconds
    memory_ratio = large.megabytes / max(small.megabytes, 1)
    row(f"`{command}`", what_grows, figures(large), f"{time_ratio:.1f}×", f"{memory_ratio:.1f}×")
