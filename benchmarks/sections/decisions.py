"""What it costs when decisions apply to every row of a package."""

import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from benchmarks import packages
from benchmarks.measure import FD2AVID, Run, best, run, scratch
from benchmarks.packages import Spoil, unspoilt
from benchmarks.tables import figures, heading, row
from benchmarks.variables import register

_NAMES = [variable.name for variable in register()]
_TIMES = 3
_DAY_FIRST = 'dates = "day-first"'
_DECIMAL_COMMA = 'decimal_mark = ","'
_WORD_FOR_MISSING = 'variable = "alder"\nreplace = { "ukendt" = "" }'


class _Spelling(NamedTuple):
    label: str
    spoil: Spoil = unspoilt
    decisions: tuple[str, ...] = ()


def decisions() -> None:
    """Each local spelling with the decisions that settle it, against a clean file."""
    heading("In every row of register", "convert --decisions", "Against a clean file")
    spellings = [
        _Spelling("none"),
        _Spelling("day-first dates and time stamps, and thousands marks", _danish, (_DAY_FIRST, _DECIMAL_COMMA)),
        _Spelling("dates such as 5.1.2019", _unpadded_date, (_DAY_FIRST,)),
        _Spelling("a word to replace", _word_for_missing, (_WORD_FOR_MISSING,)),
    ]
    measured = [_measure(spelling) for spelling in spellings]
    clean = measured[0]
    for spelling, its_run in zip(spellings, measured, strict=True):
        row(spelling.label, figures(its_run), f"{its_run.seconds / clean.seconds:.1f}×")


def _measure(spelling: _Spelling) -> Run:
    with scratch(in_memory=False) as folder, scratch() as out:
        package = packages.shape(folder, "register", spoil=spelling.spoil)
        option = ["--decisions", _write_decisions(folder, spelling.decisions)] if spelling.decisions else []
        runs = []
        for _ in range(_TIMES):
            shutil.rmtree(out / "out", ignore_errors=True)
            runs.append(run(*FD2AVID, "convert", package, "-o", out / "out", "--quiet", *option))
        return best(runs)


def _write_decisions(folder: Path, actions: tuple[str, ...]) -> Path:
    file = folder / "decisions.toml"
    entries = [f'[[decision]]\ndata_set = "Maaling1"\n{action}\nreason = "Tidsmåling"\n' for action in actions]
    file.write_text("\n".join(entries), encoding="utf-8")
    return file


def _danish(record: str) -> str:
    fields = _by_name(record)
    kroner, ører = fields["indkomst"].split(",")
    fields["indkomst"] = f"{int(kroner):,}".replace(",", ".") + f",{ører}"
    fields["foedt"] = f"{datetime.strptime(fields['foedt'], '%Y/%m/%d'):%d-%m-%Y}"
    fields["indlagt"] = f"{datetime.strptime(fields['indlagt'], '%d-%b-%Y %H:%M:%S'):%d-%m-%Y %H:%M:%S}"
    return ";".join(fields.values())


def _unpadded_date(record: str) -> str:
    fields = _by_name(record)
    year, month, day = map(int, fields["foedt"].split("/"))
    fields["foedt"] = f"{day}.{month}.{year}"
    return ";".join(fields.values())


def _word_for_missing(record: str) -> str:
    fields = _by_name(record) | {"alder": "ukendt"}
    return ";".join(fields.values())


def _by_name(record: str) -> dict[str, str]:
    """Only the last field can hold a separator."""
    return dict(zip(_NAMES, record.split(";", maxsplit=len(_NAMES) - 1), strict=True))
