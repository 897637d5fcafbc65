"""What SPSS and Stata exports share: a data set in memory, with its numbers and times as doubles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from types import ModuleType
from typing import Any

import polars as pl

from fd2avid import rules
from fd2avid.avid.types import LEXICAL
from fd2avid.conventions import has_serial
from fd2avid.errors import CannotRun
from fd2avid.exports.job import Job
from fd2avid.exports.restore import as_variable
from fd2avid.findings import MAX_EXAMPLES, Example, Hits
from fd2avid.model import NUMBERS, SPECIAL_CODE, Kind, Table

_SAFE_DIGITS = 15
_LARGEST = 8e307  # Stata keeps larger doubles for its missing values.
_LATEST = datetime(9999, 12, 31, 23, 59, 59, 999_000)  # A double may round anything later into the year 10000.
_TIME_FORMATS = {Kind.DATE: "%Y-%m-%d", Kind.TIME: "%H:%M:%S%.f", Kind.TIMESTAMP: "%Y-%m-%dT%H:%M:%S%.f"}


def pyreadstat() -> ModuleType:
    try:
        import pyreadstat
    except ImportError:
        raise CannotRun(
            'This format needs the extra "stats". In the folder of fd2avid, run: pip install ".[stats]"'
        ) from None
    return pyreadstat


@dataclass
class Series:
    """One variable on its way out."""

    job: Job
    file: str
    name: str
    description: str
    kind: Kind
    text: pl.Series
    lines: pl.Series
    labels: dict[str, str]
    missing: tuple[str, ...]

    def warn(self, rule: rules.Rule, **details: Any) -> None:
        self.job.findings.add(rule, self.file, variable=self.name, **details)

    def warn_about(self, rule: rules.Rule, codes: Sequence[str]) -> None:
        if codes:
            self.warn(rule, codes=", ".join(codes))

    def warn_of(self, rule: rules.Rule, cells: pl.Series, **details: object) -> bool:
        at = cells.arg_true()
        examples = tuple(Example(self.lines[row], self.text[row]) for row in at.head(MAX_EXAMPLES))
        self.job.findings.add_hits(rule, self.file, Hits(len(at), examples), variable=self.name, **details)
        return bool(examples)

    def shortened(self, text: str, size: int, characters: int | None = None) -> str:
        short = text[:characters].encode()[:size].decode(errors="ignore")
        if short != text:
            self.warn(rules.TEXT_SHORTENED, value=text, limit=characters or f"{size} bytes")
        return short

    def special_codes(self) -> list[str]:
        found = self.text.filter(self.text.str.contains(f"^(?:{SPECIAL_CODE.pattern})$")).unique()
        return sorted({code for code in (*found, *self.labels, *self.missing) if SPECIAL_CODE.fullmatch(code)})

    def numbers(self) -> pl.Series | None:
        """The doubles, with NULL for special codes. None if the variable is text, or must stay so."""
        if self.kind not in NUMBERS:
            return None
        pattern = f"^(?:{LEXICAL['decimal']}|{SPECIAL_CODE.pattern})$"
        codes = pl.Series([*self.labels, *self.missing], dtype=pl.String)
        if len(odd := codes.filter(~codes.str.contains(pattern))):
            self.warn(rules.KEPT_AS_TEXT, value=odd[0], type=self.kind.value)
            return None
        values = self.text.cast(pl.Float64, strict=False)
        long = self.text.filter(self.text.str.len_bytes() > _SAFE_DIGITS).unique()
        if self.warn_of(
            rules.KEPT_AS_TEXT, ~self.text.str.contains(pattern) | (values.abs() > _LARGEST), type=self.kind.value
        ):
            return None
        exact = Decimal if self.kind is Kind.INTEGER else lambda double: Decimal(repr(double))
        rounded = self.text.is_in([text for text in long if exact(float(text)) != Decimal(text)])
        # A long integer is most often an identifier, which rounding would ruin.
        if self.kind is Kind.INTEGER and self.warn_of(rules.KEPT_AS_TEXT, rounded, type=self.kind.value):
            return None
        self.warn_of(rules.DIGITS_LOST, rounded)
        return values

    def times(self, epoch: datetime, earliest: datetime, unit: int) -> pl.Series | None:
        """The time since `epoch`, or since midnight, in `unit`s of microseconds. None if the variable must be text."""
        if self.kind not in _TIME_FORMATS:
            return None
        if self.kind is Kind.TIME:
            micro = self.text.str.to_time(_TIME_FORMATS[self.kind], strict=False).cast(pl.Int64) // 1000
            misfits = micro.is_null()
        else:
            moments = self.text.str.to_datetime(_TIME_FORMATS[self.kind], time_unit="us", strict=False)
            micro, misfits = (
                (moments - epoch).dt.total_microseconds(),
                ~moments.is_between(earliest, _LATEST).fill_null(False),
            )
        if self.warn_of(rules.KEPT_AS_TEXT, misfits & self.text.is_not_null(), type=self.kind.value):
            return None
        whole, rest = micro // unit, micro % unit
        values = whole.cast(pl.Float64) + rest / unit
        self.warn_of(rules.DIGITS_LOST, ((values - whole) * unit).round().cast(pl.Int64) != rest)
        return values


def data_sets(job: Job) -> Iterator[tuple[Table, list[Series]]]:
    job.findings.add(rules.TABLES_ONLY)
    job.findings.add(rules.KEYS_NOT_EXPORTED)
    for table in job.data_sets():
        (frame,), uses, file = job.frames(table, 1 << 62), job.code_uses(table), job.file(table)
        for unused in set(job.code_tables_of(table)) - set(uses.values()):
            job.findings.add(rules.CODE_LIST_NOT_EXPORTED, job.file(unused), table=unused.name)
        series = []
        for number, column in enumerate(table.columns[: len(table.columns) - has_serial(table)]):
            variable, text = as_variable(column), frame[str(number)]
            labels = {code.value: code.label for code in job.codes(uses[number])} if number in uses else {}
            series.append(
                Series(
                    job,
                    file,
                    variable.name,
                    column.description,
                    variable.kind,
                    text,
                    frame["line"],
                    labels,
                    column.missing,
                )
            )
            series[-1].warn_of(rules.EMPTY_TEXT_AS_NULL, text == "")
        yield table, series


def legal_names(series: list[Series], legal: Callable[[str], str], longest: int) -> list[str]:
    """A name for each that `legal` leaves as it is. Those that were legal already never yield."""
    used, names = set(), {}
    for number, each in sorted(enumerate(series), key=lambda item: legal(item[1].name) != item[1].name):
        name, count = legal(each.name), 1
        while name.casefold() in used:
            count += 1
            name = legal(each.name).encode()[: longest - len(f"_{count}")].decode(errors="ignore") + f"_{count}"
        used.add(name.casefold())
        if name != each.name:
            each.warn(rules.NAME_CHANGED, name=each.name, new=name)
        names[number] = name
    return [names[number] for number in range(len(series))]


def save(job: Job, table: Table, extension: str, writer: str, columns: list[pl.Series], **arguments: Any) -> None:
    module = pyreadstat()
    try:
        getattr(module, writer)(pl.DataFrame(columns), job.root / job.file_name(table, extension), **arguments)
    except (module.ReadstatError, module.PyreadstatError) as error:
        if "write" in str(error).lower():
            raise CannotRun(f"{error}. The disk may be full.") from None
        job.findings.add(rules.EXPORT_FAILED, job.file(table), format=f".{extension}", value=str(error))
