"""One Stata .dta file per data set, for Stata 15 and later."""

import re
from dataclasses import replace
from datetime import datetime
from string import ascii_lowercase
from typing import Any, NamedTuple

import polars as pl

from fd2avid import rules
from fd2avid.exports import statistics
from fd2avid.exports.job import Job
from fd2avid.exports.statistics import Series
from fd2avid.model import Kind

RESEARCH_ONLY = True
_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip|strL|str[0-9].*|using|with"
)
_NAME, _VALUE_LABEL = 32, 32_000  # Bytes.
_LABEL = 80  # Characters, of up to four bytes.
_LONG = 2_147_483_620
_EPOCH, _FIRST_DAY = datetime(1960, 1, 1), datetime(100, 1, 1)
_FORMATS = {Kind.DATE: "%td", Kind.TIME: "%tcHH:MM:SS", Kind.TIMESTAMP: "%tc"}

statistics.pyreadstat()


class _Variable(NamedTuple):
    values: pl.Series
    format: str | None = None
    labels: dict[Any, str] | None = None
    missing: list[str] | None = None


def write(job: Job) -> None:
    for table, series in statistics.data_sets(job):
        variables = dict(zip(statistics.legal_names(series, _legal, _NAME), map(_variable, series), strict=True))
        if len(table.description) > _LABEL:
            job.findings.add(rules.TEXT_SHORTENED, job.file(table), value=table.description, limit=_LABEL)
        statistics.save(
            job,
            table,
            "dta",
            "write_dta",
            [variable.values.alias(name) for name, variable in variables.items()],
            file_label=table.description[:_LABEL],
            column_labels=[each.shortened(each.description, 4 * _LABEL, _LABEL) for each in series],
            variable_value_labels={name: variable.labels for name, variable in variables.items() if variable.labels},
            missing_user_values={name: variable.missing for name, variable in variables.items() if variable.missing},
            variable_format={name: variable.format for name, variable in variables.items() if variable.format},
        )


def _legal(name: str) -> str:
    name = re.sub(r"\W", "_", name)
    name = name if name and not name[0].isnumeric() and not _RESERVED.fullmatch(name) else f"v{name}"
    return name.encode()[:_NAME].decode(errors="ignore")


def _variable(series: Series) -> _Variable:
    if (numbers := series.numbers()) is not None:
        return _number(series, numbers)
    if (times := series.times(_EPOCH, _FIRST_DAY, 86_400 * 10**6 if series.kind is Kind.DATE else 1000)) is not None:
        if series.kind is not Kind.DATE:
            series.warn_of(rules.DIGITS_LOST, times % 1 != 0)  # Stata's clock counts whole milliseconds.
        return _Variable(times, _FORMATS[series.kind])
    series.warn_about(rules.LABELS_LEFT_OUT, list(series.labels))
    series.warn_about(rules.MISSING_CODES_UNDECLARED, list(series.missing))
    return _Variable(series.text.fill_null(""))  # Missing text is empty in Stata.


def _number(series: Series, values: pl.Series) -> _Variable:
    """Missing-value codes become Stata's own, .a to .z."""
    special = series.special_codes()
    letters: dict[str, str] = {}
    for code in [*special, *(code for code in series.missing if code not in special)]:
        wanted = code[-1].lower() if code in special else ""
        if letter := next((free for free in wanted + ascii_lowercase if free not in letters.values()), None):
            letters[code] = letter
        elif code in special:
            series.warn(rules.KEPT_AS_TEXT, value=code, type=series.kind.value)
            return _variable(replace(series, kind=Kind.TEXT))
    series.warn_about(rules.MISSING_CODES_UNDECLARED, [code for code in series.missing if code not in letters])
    recoded = {code: letter for code, letter in letters.items() if code != f".{letter}"}
    series.warn_about(rules.MISSING_CODES_RECODED, [f"{code} = .{letter}" for code, letter in recoded.items()])
    labels: dict[Any, str] = {}
    unlabelled = []
    for code, label in ({code: code for code in recoded} | series.labels).items():
        if code in letters or (float(code).is_integer() and abs(float(code)) <= _LONG):
            labels[letters.get(code) or int(float(code))] = series.shortened(label, _VALUE_LABEL)
        else:
            unlabelled.append(code)
    series.warn_about(rules.LABELS_LEFT_OUT, unlabelled)
    if series.kind is Kind.INTEGER and not (values.abs() > _LONG).any():
        values = values.cast(pl.Int32)
    if letters:
        mixed = [letters.get(text, value) for text, value in zip(series.text, values, strict=True)]
        values = pl.Series(mixed, dtype=pl.Object)
    return _Variable(values, None, labels, list(letters.values()))
