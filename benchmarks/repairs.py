"""What it costs when every row of a package has a fault, which is repaired or which a decision settles."""

import re
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import Run, best, convert, heading, row, scratch
from benchmarks.packages import Spoil, unspoilt
from benchmarks.variables import register

_NAMES = [variable.name for variable in register()]
_DAY_FIRST = 'dates = "day-first"'
_DECIMAL_COMMA = 'decimal_mark = ","'
_WORD_FOR_MISSING = 'variable = "alder"\nreplace = { "ukendt" = "" }'


class _Fault(NamedTuple):
    label: str
    spoil: Spoil = unspoilt
    decisions: tuple[str, ...] = ()
    encoding: str = "utf-8"
    exit_status: int = 0


def print_table() -> None:
    heading("In every row of register", "Time of `convert`, as a ratio to a clean file")
    clean = _measure(_Fault("None"), times=3)
    for fault in _faults():
        row(fault.label, f"{_measure(fault).seconds / clean.seconds:.1f}×")


def _faults() -> list[_Fault]:
    return [
        _Fault("Quotes around every field", _quote_every_field),
        _Fault("Padding in every field", _pad_every_field),
        _Fault("A word for missing", _in_field("alder", lambda _: "NA")),
        _Fault("An exponent", _in_field("indkomst", lambda number: f"{number}e-3")),
        _Fault("A stray quotation mark", _in_field("notat", lambda note: f'5" {_plain(note)}')),
        _Fault("A line break in a value", _in_field("notat", lambda note: f'"{_plain(note)}\n{_plain(note)}"')),
        _Fault("A blank line after the row", lambda record: f"{record}\n"),
        _Fault("Windows-1252", encoding="cp1252"),
        _Fault("A day-first date, refused", _in_field("foedt", _day_first), exit_status=1),
        _Fault("Day-first dates and thousands marks, decided", _danish, (_DAY_FIRST, _DECIMAL_COMMA)),
        _Fault("A date such as 5.1.2019, decided", _in_field("foedt", _unpadded_day_first), (_DAY_FIRST,)),
        _Fault("A word that a decision replaces", _in_field("alder", lambda _: "ukendt"), (_WORD_FOR_MISSING,)),
    ]


def _measure(fault: _Fault, times: int = 2) -> Run:
    with scratch(in_memory=False) as folder, scratch() as out:
        package = packages.shape(folder, "register", spoil=fault.spoil, encoding=fault.encoding)
        options = ["--decisions", _write_decisions(folder, fault.decisions)] if fault.decisions else []
        return best([convert(package, out / "out", *options, status=fault.exit_status) for _ in range(times)])


def _write_decisions(folder: Path, actions: tuple[str, ...]) -> Path:
    file = folder / "decisions.toml"
    entries = [f'[[decision]]\ndata_set = "Maaling1"\n{action}\nreason = "Tidsmåling"\n' for action in actions]
    file.write_text("\n".join(entries), encoding="utf-8")
    return file


def _in_field(name: str, change: Callable[[str], str]) -> Spoil:
    def spoil(record: str) -> str:
        fields = _fields(record)
        fields[name] = change(fields[name])
        return ";".join(fields.values())

    return spoil


def _danish(record: str) -> str:
    fields = _fields(record)
    kroner, ører = fields["indkomst"].split(",")
    fields["indkomst"] = f"{int(kroner):,}".replace(",", ".") + f",{ører}"
    fields["foedt"] = _day_first(fields["foedt"])
    fields["indlagt"] = f"{datetime.strptime(fields['indlagt'], '%d-%b-%Y %H:%M:%S'):%d-%m-%Y %H:%M:%S}"
    return ";".join(fields.values())


def _quote_every_field(record: str) -> str:
    return ";".join(f'"{_plain(field)}"' for field in _fields(record).values())


def _pad_every_field(record: str) -> str:
    return " ; ".join(_plain(field) for field in _fields(record).values())


def _fields(record: str) -> dict[str, str]:
    """The record's fields by their variables' names. Only the last field can hold a separator."""
    return dict(zip(_NAMES, record.split(";", maxsplit=len(_NAMES) - 1), strict=True))


def _plain(field: str) -> str:
    """The field without quotes or separators."""
    return re.sub('[";]', "", field)


def _day_first(date: str) -> str:
    year, month, day = date.split("/")
    return f"{day}-{month}-{year}"


def _unpadded_day_first(date: str) -> str:
    year, month, day = map(int, date.split("/"))
    return f"{day}.{month}.{year}"
