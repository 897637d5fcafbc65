"""What it costs when every row of a package has a fault."""

import re
from collections.abc import Callable
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import Run, best_conversion, scratch
from benchmarks.packages import Spoil, unspoilt
from benchmarks.tables import figures, heading, row

# The places of some variables in `variables.register`.
_AGE = 2
_INCOME = 4
_DATE_OF_BIRTH = 6
_NOTE = 10
"""The last, and the only one that can hold quotes and separators."""


class _Fault(NamedTuple):
    label: str
    spoil: Spoil = unspoilt
    encoding: str = "utf-8"
    exit_status: int = 0


def repairs() -> None:
    """Each fault, against a clean file."""
    heading("In every row of register", "convert", "Against a clean file")
    clean = _measure(_Fault("none"))
    _print_row("none", clean, clean)
    for fault in _faults():
        _print_row(fault.label, _measure(fault), clean)


def _faults() -> list[_Fault]:
    return [
        _Fault("quotes around every field", _quote_every_field),
        _Fault("padding in every field", _pad_every_field),
        _Fault("a word for missing", _in_field(_AGE, lambda _: "NA")),
        _Fault("an exponent", _in_field(_INCOME, lambda number: f"{number}e-3")),
        _Fault("a stray quotation mark", _in_field(_NOTE, lambda note: f'5" {_plain(note)}')),
        _Fault("a line break in a value", _in_field(_NOTE, lambda note: f'"{_plain(note)}\n{_plain(note)}"')),
        _Fault("a blank line after it", lambda record: f"{record}\n"),
        _Fault("Windows-1252", encoding="cp1252"),
        _Fault("a day-first date (refused)", _in_field(_DATE_OF_BIRTH, _day_first), exit_status=1),
    ]


def _measure(fault: _Fault) -> Run:
    with scratch(in_memory=False) as folder:
        package = packages.shape(folder, "register", spoil=fault.spoil, encoding=fault.encoding)
        return best_conversion(package, status=fault.exit_status)


def _print_row(label: str, measured: Run, clean: Run) -> None:
    row(label, figures(measured), f"{measured.seconds / clean.seconds:.1f}×")


def _in_field(place: int, change: Callable[[str], str]) -> Spoil:
    def spoil(record: str) -> str:
        fields = _fields(record)
        fields[place] = change(fields[place])
        return ";".join(fields)

    return spoil


def _quote_every_field(record: str) -> str:
    return ";".join(f'"{_plain(field)}"' for field in _fields(record))


def _pad_every_field(record: str) -> str:
    return " ; ".join(_plain(field) for field in _fields(record))


def _fields(record: str) -> list[str]:
    return record.split(";", maxsplit=_NOTE)


def _plain(field: str) -> str:
    """The field without quotes or separators."""
    return re.sub('[";]', "", field)


def _day_first(date: str) -> str:
    year, month, day = date.split("/")
    return f"{day}-{month}-{year}"
