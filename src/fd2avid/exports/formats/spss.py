"""One SPSS .sav file per data set."""

import re
import textwrap
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

import polars as pl

from fd2avid import rules
from fd2avid.exports import statistics
from fd2avid.exports.job import Job
from fd2avid.exports.statistics import Series
from fd2avid.model import Kind
from fd2avid.sql import bare

RESEARCH_ONLY = True
_RESERVED = re.compile("(?i)ALL|AND|BY|EQ|GE|GT|LE|LT|NE|NOT|OR|TO|WITH")
_NAME, _LABEL, _VALUE_LABEL, _TEXT, _MISSING_TEXT = 64, 255, 120, 32_767, 8  # Bytes.
_MISSING_CODES = 3
_EPOCH, _FIRST_DAY = datetime(1582, 10, 14), datetime(1582, 10, 15)
_FORMATS = {
    Kind.DATE: ("SDATE10",) * 2,
    Kind.TIME: ("TIME8", "TIME11.2"),
    Kind.TIMESTAMP: ("DATETIME20", "DATETIME23.2"),
}

statistics.pyreadstat()


class _Variable(NamedTuple):
    values: pl.Series
    format: str | None
    labels: dict[Any, str]
    missing: list[Any]


def write(job: Job) -> None:
    for table, series in statistics.data_sets(job):
        variables = dict(zip(statistics.legal_names(series, _legal, _NAME), map(_variable, series), strict=True))
        statistics.save(
            job,
            table,
            "sav",
            "write_sav",
            [variable.values.alias(name) for name, variable in variables.items()],
            file_label=bare(table.name).encode()[:_NAME].decode(errors="ignore"),
            note=_note(table.description),
            column_labels=[each.shortened(each.description, _LABEL) for each in series],
            variable_value_labels={
                name: {code: each.shortened(label, _VALUE_LABEL) for code, label in variable.labels.items()}
                for each, (name, variable) in zip(series, variables.items(), strict=True)
                if variable.labels
            },
            missing_ranges={name: variable.missing for name, variable in variables.items() if variable.missing},
            variable_format={name: variable.format for name, variable in variables.items() if variable.format},
        )


def _legal(name: str) -> str:
    name = re.sub(r"[^\w.@#$]", "_", name)
    name = name if name[:1].isalpha() and not _RESERVED.fullmatch(name) else f"v{name}"
    return re.sub(r"\.$", "_", name.encode()[:_NAME].decode(errors="ignore"))


def _note(text: str) -> list[str]:
    """A line of a note holds 80 bytes."""
    return [
        part for line in textwrap.wrap(text, 64) for part in textwrap.wrap(line, 64 if len(line.encode()) <= 80 else 20)
    ]


def _variable(series: Series) -> _Variable:
    if (numbers := series.numbers()) is not None:
        return _number(series, numbers)
    if (times := series.times(_EPOCH, _FIRST_DAY, 10**6)) is not None:
        return _Variable(times, _FORMATS[series.kind][(times % 1 != 0).any()], {}, [])
    text = series.text
    if series.warn_of(rules.TEXT_SHORTENED, text.str.len_bytes() > _TEXT, limit=f"{_TEXT} bytes"):
        text = pl.Series([cell and cell.encode()[:_TEXT].decode(errors="ignore") for cell in text], dtype=pl.String)
    missing = [code for code in series.missing if len(code.encode()) <= _MISSING_TEXT][:_MISSING_CODES]
    series.warn_about(rules.MISSING_CODES_UNDECLARED, [code for code in series.missing if code not in missing])
    return _Variable(text, None, series.labels, missing)


def _number(series: Series, values: pl.Series) -> _Variable:
    special = series.special_codes()
    numbers = {code: float(code) for code in (*series.labels, *series.missing) if code not in special}
    if special:
        # SPSS has no special codes, so they become numbers below all the others: -91, -92 and so on.
        lowest = min([0.0, *values.drop_nulls().bottom_k(1), *numbers.values()])
        base = 9 * 10 ** max(len(str(int(-lowest))), len(str(len(special))))
        if base > 2**52:
            series.warn(rules.KEPT_AS_TEXT, value=special[0], type=series.kind.value)
            return _variable(replace(series, kind=Kind.TEXT))
        stand_ins = {code: float(-base - place) for place, code in enumerate(special, 1)}
        series.warn(rules.MISSING_CODES_RECODED, codes=", ".join(f"{a} = {b:.0f}" for a, b in stand_ins.items()))
        values, numbers = values.fill_null(series.text.replace_strict(stand_ins, default=None)), numbers | stand_ins
    labels = {numbers[code]: label for code, label in ({code: code for code in special} | series.labels).items()}
    lengths = series.text.str.split_exact(".", 1).struct.unnest().select(pl.all().str.len_bytes().max().fill_null(0))
    whole, decimals = lengths.row(0)
    decimals = min(decimals, 16) if series.kind is Kind.DECIMAL else 0
    width = min(40, max(8, whole + decimals + 1))
    codes = list(dict.fromkeys([*series.missing, *special]))
    return _Variable(values, f"F{width}.{decimals}", labels, _missing(series, codes, numbers, values))


def _missing(series: Series, codes: list[str], numbers: dict[str, float], values: pl.Series) -> list[Any]:
    declared = [numbers[code] for code in codes]
    if len(codes) <= _MISSING_CODES:
        return declared
    low, high = min(declared), max(declared)
    in_range = {
        *values.filter(values.is_between(low, high)).unique(),
        *(n for n in numbers.values() if low <= n <= high),
    }
    if in_range == set(declared):
        series.warn(rules.MISSING_CODES_AS_RANGE, codes=", ".join(codes))
        return [{"lo": low, "hi": high}]
    series.warn_about(rules.MISSING_CODES_UNDECLARED, codes[_MISSING_CODES:])
    return declared[:_MISSING_CODES]
