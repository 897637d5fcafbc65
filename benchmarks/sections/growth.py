"""How time and memory grow when one thing about a package is made ten times as large."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import packages
from benchmarks.measure import Run, best_conversion, scratch
from benchmarks.tables import growth_row, heading

_MakePackage = Callable[[Path, int], Path]
"""Writes a package of the given size in the given folder, and returns its path."""

_HEADINGS = ("What grows", "Usual size", "Ten times", "Time", "Memory")


def growth() -> None:
    """Rows, variables, codes, data sets and documents."""
    heading(*_HEADINGS)
    for name in packages.SHAPES:
        _tenfold(f"Rows of {name}", partial(_scaled_shape, name), usual_size=1)
    _tenfold("Variables, to 50,000", packages.many_variables, usual_size=5_000)
    _tenfold("Codes in a list, to 100,000", packages.many_codes, usual_size=10_000)
    _tenfold("Data sets, to 1,000", packages.many_data_sets, usual_size=100)
    _tenfold("Documents, to 10,000", packages.many_documents, usual_size=1_000)


def keys() -> None:
    """More keys than are held in memory."""
    heading(*_HEADINGS)
    label = "Keys and references, to 30 million rows in each of two tables"
    _tenfold(label, packages.many_keys, usual_size=3_000_000, times=1)


def _scaled_shape(name: str, folder: Path, scale: int) -> Path:
    return packages.shape(folder, name, scale)


def _tenfold(label: str, make_package: _MakePackage, usual_size: int, times: int = 2) -> None:
    small = _measure(make_package, usual_size, times)
    large = _measure(make_package, 10 * usual_size, times)
    growth_row(label, small, large)


def _measure(make_package: _MakePackage, size: int, times: int) -> Run:
    with scratch(in_memory=False) as folder:
        return best_conversion(make_package(folder, size), times)
