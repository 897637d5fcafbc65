"""What the exports to SPSS and Stata share: a data set in memory, one variable at a time.

Both formats restrict names, and hold numbers and times as doubles. Each gives its own `NameRules` and `TimeScale`, and
warns through the `ExportedVariable` of whatever it cannot hold.
"""

import unicodedata
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

import polars as pl

from fd2avid.avid.contents import AvidContents, as_columns
from fd2avid.avid.restore import as_variable
from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import HIDDEN
from fd2avid.formats.export_format import warn_of_unused_code_tables, within_bytes
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.patterns import CLOCK, DAY, FRACTION
from fd2avid.model.remarks import without_remarks
from fd2avid.model.table import Table
from fd2avid.order.conventions import without_serial

_Key = TypeVar("_Key", bound=Hashable)

_SAFE_DIGITS = 15
_MAX_DOUBLE = 8e307  # Stata keeps larger doubles for its missing values.
_LAST_MOMENT = datetime(9999, 12, 31, 23, 59, 59, 999_000)  # A double may round anything later into the year 10000.
_SPECIAL_CODE = f"^(?:{SPECIAL_CODE.pattern})$"
_NUMBER = f"^(?:{PATTERN_BY_XSD_TYPE['decimal']}|{SPECIAL_CODE.pattern})$"
_CLOCK = CLOCK + FRACTION
# polars' own parser takes more, such as a 60th second, and makes another moment of it.
_TIME_PATTERNS = {Kind.DATE: f"^{DAY}$", Kind.TIME: f"^{_CLOCK}$", Kind.TIMESTAMP: f"^{DAY}T{_CLOCK}$"}
_TIME_FORMATS = {Kind.DATE: "%Y-%m-%d", Kind.TIME: "%H:%M:%S%.f", Kind.TIMESTAMP: "%Y-%m-%dT%H:%M:%S%.f"}
_BELOW_A_MICROSECOND = r"\.[0-9]{6}0*[1-9]"


@dataclass(frozen=True)
class ExportedVariable:
    """One variable as the AVID holds it."""

    findings: Findings
    file: str
    name: str
    description: str
    """The description without the remarks on decisions, for which a label has no room."""
    kind: Kind
    cells: pl.Series
    """String: the value in each row. NULL is a missing value."""
    lines: pl.Series
    """Int64: the line of `file` that each row starts on."""
    code_list: Sequence[Code]
    missing: tuple[str, ...]
    """The user codes and special codes, as `researchIndex.xml` declares them."""

    @property
    def codes(self) -> list[str]:
        """Every code that is labelled or declared missing, once."""
        labelled = [code.value for code in self.code_list]
        return list(dict.fromkeys([*labelled, *self.missing]))

    def warn(self, rule: rules.Rule, **details: Any) -> None:
        """Add a finding about this variable."""
        self.findings.add(rule, self.file, variable=self.name, **details)

    def warn_of_codes(self, rule: rules.Rule, codes: Sequence[str], **details: Any) -> None:
        """Warn of the codes, if any. They are hidden as values are, since special codes and ranges come from cells."""
        if codes:
            listed = HIDDEN if self.findings.hide_values else ", ".join(codes)
            self.warn(rule, codes=listed, **details)

    def warn_of_cells(self, rule: rules.Rule, affected: pl.Series, **details: object) -> bool:
        """Warn of the cells where `affected` is true, and say whether there are any."""
        counter = OccurrenceCounter()
        counter.note(affected, self.cells, self.lines)
        self.findings.add_occurrences(rule, self.file, counter.occurrences, variable=self.name, **details)
        return bool(counter)

    def warn_of_staying_text(self, code: str) -> None:
        """Warn that this code makes the variable text."""
        self.warn(rules.KEPT_AS_TEXT, value=code, type=self.kind.value)

    def shortened(self, text: str, size: int, characters: int | None = None) -> str:
        """The text within `size` bytes and so many characters, with a warning if it was cut."""
        short = within_bytes(text[:characters], size)
        if short != text:
            self.warn(rules.TEXT_SHORTENED, value=text, limit=characters or f"{size} bytes")
        return short

    def labels(self, stored_as: Callable[[str], _Key | None], size: int) -> dict[_Key, str]:
        """The labels, in `size` bytes, by what the format stores for each code. None leaves a code out."""
        labels: dict[_Key, str] = {}
        displaced = []
        for code in self.code_list:
            key = stored_as(code.value)
            if key is None:
                continue
            first_label = labels.setdefault(key, code.label)
            if first_label != code.label:
                displaced.append(code.value)
        self.warn_of_codes(rules.CODE_LABELLED_TWICE, displaced)
        return {key: self.shortened(label, size) for key, label in labels.items()}


class ExportedDataSet(NamedTuple):
    """One data set as the AVID holds it."""

    table: Table
    file: str
    """The path of the table's XML file in the AVID."""
    variables: list[ExportedVariable]


def read_data_sets(contents: AvidContents, findings: Findings) -> Iterator[ExportedDataSet]:
    """Each data set in turn, without its code tables and `Løbenummer`."""
    findings.add(rules.KEYS_NOT_EXPORTED)
    for table in contents.code_tables.data_set_tables():
        yield ExportedDataSet(table, contents.file_of(table), _read_variables(contents, table, findings))


def _read_variables(contents: AvidContents, table: Table, findings: Findings) -> list[ExportedVariable]:
    rows = as_columns(contents.blocks(table), len(table.columns))
    code_tables = contents.code_tables.by_column(table)
    warn_of_unused_code_tables(contents, table, findings)
    file = contents.file_of(table)
    variables = []
    for number, column in enumerate(without_serial(table)):
        declared = as_variable(column)
        variable = ExportedVariable(
            findings=findings,
            file=file,
            name=declared.name,
            description=without_remarks(column.description),
            kind=declared.kind,
            cells=rows.columns[number],
            lines=rows.lines,
            code_list=contents.codes(code_tables[number]) if number in code_tables else (),
            missing=tuple(dict.fromkeys(column.missing)),
        )
        variable.warn_of_cells(rules.EMPTY_TEXT_AS_NULL, variable.cells == "")
        variables.append(variable)
    return variables


class NameRules(NamedTuple):
    """What a format asks of a variable's name."""

    signs: str
    """What a name may have besides letters and the digits 0 to 9."""
    first_signs: str
    """What may come first, besides a letter."""
    is_reserved: Callable[[str], object]
    shortened: Callable[[str, int], str]
    """The name cut to the format's length, less the room for so many ASCII characters."""


def legal_names(variables: Sequence[ExportedVariable], name_rules: NameRules) -> list[str]:
    """A different legal name for each variable, with a warning where it is new. A legal name never yields."""
    names = [_legal_name(variable.name, name_rules) for variable in variables]
    legal_first = sorted(range(len(names)), key=lambda place: names[place] != variables[place].name)
    taken: set[str] = set()
    last_number: dict[str, int] = {}
    for place in legal_first:
        wanted = names[place]
        name = wanted
        while caseless(name) in taken:
            last_number[wanted] = last_number.get(wanted, 1) + 1
            suffix = f"_{last_number[wanted]}"
            name = name_rules.shortened(wanted, len(suffix)) + suffix
        taken.add(caseless(name))
        names[place] = name
        variable = variables[place]
        if name != variable.name:
            variable.warn(rules.NAME_CHANGED, name=variable.name, new=name)
    return names


def caseless(name: str) -> str:
    """What names have in common that some reader takes for one. PSPP does so with `ﬁ` and `fi` too."""
    return unicodedata.normalize("NFKD", name).casefold()


def _legal_name(name: str, name_rules: NameRules) -> str:
    composed = unicodedata.normalize("NFC", name)
    allowed = "0123456789" + name_rules.signs
    legal = "".join(sign if sign.isalpha() or sign in allowed else "_" for sign in composed)
    starts_well = legal and (legal[0].isalpha() or legal[0] in name_rules.first_signs)
    if not starts_well or name_rules.is_reserved(legal):
        legal = f"v{legal}"
    legal = name_rules.shortened(legal, 0)
    # In SPSS, a full stop after a name ends the command.
    return legal[:-1] + "_" if legal.endswith(".") else legal


class TimeScale(NamedTuple):
    """How a format counts time."""

    epoch: datetime
    first_day: datetime
    microseconds: Mapping[Kind, int]
    """The length of the unit in which each kind is counted."""


class Doubles(NamedTuple):
    """A variable whose values and codes are all numbers, or special codes."""

    values: pl.Series
    """Float64: the value in each row. NULL where the cell is NULL or a special code."""
    codes: dict[str, float]
    """The double of each code that is not special."""
    special_codes: list[str]


def as_doubles(variable: ExportedVariable, time_scale: TimeScale) -> Doubles | None:
    """The variable as doubles. None if it is text, or has a value or a code that makes it stay so."""
    if variable.kind in NUMBERS:
        return _numbers_as_doubles(variable)
    if variable.kind in _TIME_FORMATS:
        return _times_as_doubles(variable, time_scale)
    return None


def _numbers_as_doubles(variable: ExportedVariable) -> Doubles | None:
    cells = variable.cells
    codes = pl.Series(variable.codes, dtype=pl.String)
    code_values = codes.cast(pl.Float64, strict=False)
    odd_codes = codes.filter(_is_no_double(codes, code_values))
    if len(odd_codes):
        variable.warn_of_staying_text(odd_codes[0])
        return None
    values = cells.cast(pl.Float64, strict=False)
    if variable.warn_of_cells(rules.KEPT_AS_TEXT, _is_no_double(cells, values), type=variable.kind.value):
        return None
    inexact_cells = _inexact_numbers(cells, variable.kind)
    rounded = cells.is_in(inexact_cells)
    # A long integer is most often an identifier, which rounding would ruin.
    if variable.kind is Kind.INTEGER and variable.warn_of_cells(rules.KEPT_AS_TEXT, rounded, type=variable.kind.value):
        return None
    unused_rounded = sorted(set(_inexact_numbers(codes, variable.kind)).difference(inexact_cells))
    used = set(values.unique()) if unused_rounded else set()
    for code in unused_rounded:
        if float(code) in used:  # Another value would get its label, or count as missing.
            variable.warn_of_staying_text(code)
            return None
    variable.warn_of_cells(rules.DIGITS_LOST, rounded)
    for code in unused_rounded:
        variable.warn(rules.DIGITS_LOST, value=code)
    special_cells = cells.filter(cells.str.contains(_SPECIAL_CODE)).unique()
    special_codes = {code for code in (*special_cells, *codes) if SPECIAL_CODE.fullmatch(code)}
    numbers = {code: value for code, value in zip(codes, code_values, strict=True) if code not in special_codes}
    return Doubles(values, numbers, sorted(special_codes))


def _is_no_double(texts: pl.Series, values: pl.Series) -> pl.Series:
    return ~texts.str.contains(_NUMBER) | (values.abs() > _MAX_DOUBLE)


def _inexact_numbers(texts: pl.Series, kind: Kind) -> list[str]:
    """The numbers that a double does not give back. A decimal comes back as its double's shortest spelling."""
    long_texts = texts.filter(texts.str.len_bytes() > _SAFE_DIGITS).unique(maintain_order=True)
    if kind is Kind.INTEGER:
        return [text for text in long_texts if Decimal(float(text)) != Decimal(text)]
    return [text for text in long_texts if Decimal(repr(float(text))) != Decimal(text)]


def _times_as_doubles(variable: ExportedVariable, time_scale: TimeScale) -> Doubles | None:
    codes = pl.Series(variable.codes, dtype=pl.String)
    code_times = _microseconds(codes, variable.kind, time_scale)
    odd_codes = codes.filter(code_times.is_null())
    if len(odd_codes):
        variable.warn_of_staying_text(odd_codes[0])
        return None
    times = _microseconds(variable.cells, variable.kind, time_scale)
    misfits = times.is_null() & variable.cells.is_not_null()
    if variable.warn_of_cells(rules.KEPT_AS_TEXT, misfits, type=variable.kind.value):
        return None
    unit = time_scale.microseconds[variable.kind]
    values = _in_units(times, unit)
    fractions = values - times // unit
    rounded = (fractions * unit).round().cast(pl.Int64) != times % unit
    variable.warn_of_cells(rules.DIGITS_LOST, rounded | variable.cells.str.contains(_BELOW_A_MICROSECOND))
    return Doubles(values, dict(zip(codes, _in_units(code_times, unit), strict=True)), [])


def _microseconds(texts: pl.Series, kind: Kind, time_scale: TimeScale) -> pl.Series:
    """The time since the epoch, or since midnight. NULL for what the time scale does not have."""
    fits = texts.str.contains(_TIME_PATTERNS[kind])
    if kind is Kind.TIME:
        nanoseconds = texts.str.to_time(_TIME_FORMATS[kind], strict=False).cast(pl.Int64)
        times = nanoseconds // 1000
    else:
        moments = texts.str.to_datetime(_TIME_FORMATS[kind], time_unit="us", strict=False)
        fits &= moments.is_between(time_scale.first_day, _LAST_MOMENT)
        times = (moments - time_scale.epoch).dt.total_microseconds()
    return pl.select(pl.when(fits).then(times)).to_series()


def _in_units(microseconds: pl.Series, unit: int) -> pl.Series:
    """Microseconds as a double of units. Whole units are taken first, since a double does not hold every count."""
    whole = (microseconds // unit).cast(pl.Float64)
    return whole + (microseconds % unit) / unit
