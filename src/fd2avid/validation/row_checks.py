"""All that is asked of a table's rows, wherever they come from: their cells, their codes and their keys."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import polars as pl

from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.columnar.block import Block, Cells, ColumnGroup, group_columns
from fd2avid.columnar.keys import BlockKeys, ColumnNumbers, KeyValues, Spill
from fd2avid.columnar.series import null_unless
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Column, Table
from fd2avid.order import characters
from fd2avid.privacy.samples import CprSamples
from fd2avid.validation import column_functions as functions
from fd2avid.validation.key_checks import AllowedValues, ForeignKeyLookups, KeySpellings, in_one_spelling

_TYPES_OF_CPR_NUMBERS = ("string", "integer", "decimal")
_UNUSUAL_TEXT = r"^\s|\s$|[^\t\n\r\x20-\uD7FF]"
"""White space at either end, or a character that may be forbidden, or may count as two."""
_NULL = "null"
_WHOLE_DIGITS = r"^[+-]?0*([0-9]*)"
_FRACTION_DIGITS = r"\.([0-9]*[1-9])"  # Zeros at the end can be dropped without loss.
_LARGEST_BY_XSD_TYPE = {"float": 3.4028236e38, "double": 1.7976931348623157e308}
_CODES_AND_RULE_BY_FUNCTION = {
    functions.STORAGE_FORM: (functions.DIGITAL + functions.WITHOUT_FILE, rules.STORAGE_FORM),
    functions.SUBMITTED: (functions.EARLIER + functions.NOT_EARLIER, rules.SUBMITTED_CODE),
}


class BlockCheck(Protocol):
    """A check that looks at each block, in any thread, and is then given what it saw in the blocks' order."""

    def observe(self, block: Block) -> Any: ...

    def add(self, observed: Any, /) -> None: ...


class CrossTableChecks(NamedTuple):
    """What a table's rows are held against elsewhere in the AVID."""

    looked_up: Sequence[AllowedValues] = ()
    """The table's foreign keys that are looked up."""
    joined_ends: Sequence[ColumnNumbers] = ()
    """The table's columns in each foreign key that is joined, whether they point or are pointed at."""
    document_links: Sequence[BlockCheck] = ()


class _CheckedBlock(NamedTuple):
    keys: BlockKeys
    observed: list[Any]
    """What each of the other checks saw."""


class RowChecks:
    """A `BlockCheck` that is made of all the others. When it has had every block, call both `report` methods."""

    def __init__(self, table: Table, cell_types: Sequence[str], cross_table: CrossTableChecks, spill: Spill) -> None:
        """Set up the checks of `table`. `cell_types` has each column's XML Schema type."""
        self._table = table
        self.key = primary_key(table)
        self.key_values = KeyValues(spill, keys=[self.key] if self.key else [], reference_ends=cross_table.joined_ends)
        self.spellings = KeySpellings(table, self.key, spill)
        self.lookups = ForeignKeyLookups(len(table.columns), cross_table.looked_up)
        self.cpr_samples = CprSamples([read_type(column.type).xsd in _TYPES_OF_CPR_NUMBERS for column in table.columns])
        self._cells = _CellChecks(table, cell_types, key_columns=self.key_values.columns() | self.lookups.columns())
        self._codes = _CodeChecks(table)
        self._checks: list[BlockCheck] = [self._cells, self._codes, self.lookups, self.spellings, self.cpr_samples]
        self._checks += cross_table.document_links

    def observe(self, block: Block) -> _CheckedBlock:
        keys = self.key_values.extract(_with_empty_as_null(block))
        return _CheckedBlock(keys, [check.observe(block) for check in self._checks])

    def add(self, checked: _CheckedBlock, /) -> None:
        self.key_values.add(checked.keys)
        for check, observed in zip(self._checks, checked.observed, strict=True):
            check.add(observed)

    def report_cells(self, file: str, findings: Findings) -> None:
        """Report the cells that break their type, a list of codes, or a foreign key that is looked up."""
        self._cells.report(file, findings)
        self._codes.report(file, findings)
        self.lookups.report(self._cells.null_counts(), file, findings)

    def report_primary_key(self, file: str, findings: Findings) -> None:
        """Report the rows whose key is missing, repeated, or another row's in another spelling."""
        if not self.key:
            return
        names = " ".join(self._table.key)
        repeated, earlier_line = self.key_values.repeats(self.key)
        in_two_spellings = self.spellings.spelt_otherwise_elsewhere(self.key_values.store(self.key))
        findings.add_occurrences(rules.MISSING_KEY, file, self.key_values.missing(self.key), variable=names)
        findings.add_occurrences(rules.REPEATED_KEY, file, repeated, variable=names, first=earlier_line)
        findings.add_occurrences(rules.KEY_IN_TWO_SPELLINGS, file, in_two_spellings, variable=names)


def primary_key(table: Table) -> ColumnNumbers:
    """The columns of the primary key. Empty if it names a column that the table does not have."""
    column_numbers = table.column_numbers()
    if any(name not in column_numbers for name in table.key):
        return ()
    return tuple(column_numbers[name] for name in table.key)


def _with_empty_as_null(block: Block) -> Block:
    """The block with NULL for each empty text, since to a key that is a missing value."""
    return block.with_texts(null_unless(block.texts != "", block.texts))


class _DateRange(NamedTuple):
    """The first and the last date or time stamp in a column, for a note. They are compared as text, as written."""

    first: str
    last: str


_DateRanges = dict[int, _DateRange]
"""The range of each column that has any dates, by its number."""


@dataclass
class _CellObservations:
    """What was seen in the cells of one block, or of all the blocks so far."""

    faults: Tally[rules.Rule] = field(default_factory=Tally)
    nulls: Tally[str] = field(default_factory=Tally)
    """The NULLs in each column, under the one key `_NULL`."""
    date_ranges: _DateRanges = field(default_factory=dict)


class _CellChecks:
    """A `BlockCheck` of the cells against their columns: types, NULL, sizes and characters (5.A, 5.B, 5.D)."""

    def __init__(self, table: Table, types: Sequence[str], key_columns: Set[int]) -> None:
        """Take each column's XML Schema type, and the columns that are in the primary key or a foreign key."""
        self._table = table
        self._key_columns = key_columns
        self._columns_by_type = group_columns(len(types), types.__getitem__)
        self._longest_allowed = pl.Series([_longest_text(column) for column in table.columns], dtype=pl.Int64)
        self._sizes = _SizeChecks(table.columns, types)
        # NULL in a primary key passes here, since it is reported as a missing key.
        self._may_be_null = pl.Series([column.nullable or column.name in table.key for column in table.columns])
        self._observed = _CellObservations()

    def observe(self, block: Block) -> _CellObservations:
        """Check the block's cells. Nothing is kept until the result is given to `add`."""
        observed = _CellObservations()
        for xsd_type, columns in self._columns_by_type.items():
            cells = columns.cells(block)
            if cells.texts.has_nulls():
                self._check_nulls(cells, observed)
            if xsd_type == "string":
                self._check_texts(cells, observed)
            else:
                self._check_values(cells, xsd_type, observed)
        return observed

    def add(self, observed: _CellObservations) -> None:
        self._observed.faults.merge(observed.faults)
        self._observed.nulls.merge(observed.nulls)
        _widen(self._observed.date_ranges, observed.date_ranges)

    def null_counts(self) -> dict[int, int]:
        """The number of NULLs in each column that has any."""
        return self._observed.nulls.totals(_NULL)

    def report(self, file: str, findings: Findings) -> None:
        for rule in self._observed.faults:
            for number, occurrences in self._observed.faults.occurrences(rule):
                self._report_fault(rule, number, occurrences, file, findings)
        for number, (first, last) in sorted(self._observed.date_ranges.items()):
            column = self._table.columns[number]
            is_document_date = functions.DOCUMENT_DATE in column.functions
            rule = rules.DATE_RANGE.under("6.C.6") if is_document_date else rules.DATE_RANGE
            findings.add(rule, file, variable=column.name, value_first=first, value_last=last)

    def _check_nulls(self, cells: Cells, observed: _CellObservations) -> None:
        nulls = cells.where(cells.texts.is_null())
        observed.faults.add(rules.NULL_NOT_ALLOWED, nulls.where(~self._may_be_null[nulls.columns]))
        observed.nulls.count(_NULL, nulls.columns)

    def _check_texts(self, cells: Cells, observed: _CellObservations) -> None:
        lengths = cells.texts.str.len_chars()
        # For speed, only unusual texts are looked at closely. That saves about a tenth of validating long texts.
        unusual = cells.where(cells.texts.str.contains(_UNUSUAL_TEXT))
        if unusual:
            is_padded = unusual.texts.str.strip_chars() != unusual.texts
            is_forbidden = unusual.texts.str.contains(characters.FORBIDDEN)
            observed.faults.add(rules.PADDED_VALUE, unusual.where(is_padded))
            observed.faults.add(rules.FORBIDDEN_CHARACTER, unusual.where(is_forbidden))
            lengths += cells.texts.str.count_matches(characters.ASTRAL)  # Lengths are counted as in UTF-16.
        observed.faults.add(rules.VALUE_TOO_LONG, cells.where(lengths > self._longest_allowed[cells.columns]))

    def _check_values(self, cells: Cells, xsd_type: str, observed: _CellObservations) -> None:
        """Check cells of any type but text."""
        whole_value = f"^(?:{PATTERN_BY_XSD_TYPE[xsd_type]})$"
        is_right = cells.texts.str.contains(whole_value)
        faulty = cells.where(~is_right)
        if faulty:
            trimmed = faulty.texts.str.strip_chars()
            observed.faults.add(rules.PADDED_VALUE, faulty.where(trimmed != faulty.texts))
            observed.faults.add(rules.WRONG_TYPE, faulty.where(~trimmed.str.contains(whole_value)))
        if self._sizes.applies_to(xsd_type):
            self._sizes.check(cells.where(is_right), xsd_type, observed.faults)
        if xsd_type in ("date", "dateTime"):
            observed.date_ranges |= _date_ranges(cells.where(is_right))

    def _report_fault(
        self, rule: rules.Rule, number: int, occurrences: Occurrences, file: str, findings: Findings
    ) -> None:
        column = self._table.columns[number]
        if rule is rules.FORBIDDEN_CHARACTER:
            character = characters.first_forbidden(occurrences.examples[0].value or "") or ""
            findings.add_occurrences(rule, file, occurrences, variable=column.name, character=character)
            return
        if rule is rules.PADDED_VALUE and number in self._key_columns:
            rule = rules.PADDED_KEY
        findings.add_occurrences(rule, file, occurrences, variable=column.name, type=column.type)


def _longest_text(column: Column) -> int | None:
    sql_type = read_type(column.type)
    return 1 if sql_type.is_one_character else sql_type.length


def _date_ranges(cells: Cells) -> _DateRanges:
    """The range of each column among `cells`, which are well-formed dates or time stamps."""
    dates = pl.DataFrame({"column": cells.columns, "date": cells.texts})
    ends = dates.group_by("column").agg(first=pl.col("date").min(), last=pl.col("date").max())
    return {column: _DateRange(first, last) for column, first, last in ends.iter_rows()}


def _widen(ranges: _DateRanges, more: _DateRanges) -> None:
    """Make `ranges` reach over `more` too."""
    for column, new in more.items():
        old = ranges.get(column, new)
        ranges[column] = _DateRange(min(old.first, new.first), max(old.last, new.last))


class _SizeChecks:
    """Finds values that are of the right kind, but too large for their SQL type: `123.45` in `NUMERIC(3,1)`.

    Texts are left to `_CellChecks`, which has their lengths at hand.
    """

    def __init__(self, columns: Sequence[Column], xsd_types: Sequence[str]) -> None:
        self._types = [read_type(column.type) for column in columns]
        self._is_smallint = [column.type.upper() == "SMALLINT" for column in columns]
        self._types_with_limits = {"float", "double", "hexBinary"}
        for xsd_type, sql_type, is_smallint in zip(xsd_types, self._types, self._is_smallint, strict=True):
            if is_smallint or (sql_type.fraction_digits is not None and sql_type.is_possible):
                self._types_with_limits.add(xsd_type)

    def applies_to(self, xsd_type: str) -> bool:
        """Whether any column of this type has limits. Asking first saves over a quarter of validating a register."""
        return xsd_type in self._types_with_limits

    def check(self, cells: Cells, xsd_type: str, faults: Tally[rules.Rule]) -> None:
        """Add to `faults` the `cells` that are too large. All are well-formed values of this type."""
        if xsd_type == "integer":
            faults.add(rules.BEYOND_USUAL_RANGE, self._beyond_smallint(cells))
        elif xsd_type in _LARGEST_BY_XSD_TYPE:
            magnitudes = cells.texts.cast(pl.Float64, strict=False).abs()
            is_number = ~cells.texts.str.contains("INF|NaN")
            faults.add(rules.BEYOND_USUAL_RANGE, cells.where(is_number & (magnitudes > _LARGEST_BY_XSD_TYPE[xsd_type])))
        elif xsd_type == "hexBinary":  # The length may be meant in bytes, or in digits. The first is the kinder.
            longest = pl.Series([sql_type.length for sql_type in self._types], dtype=pl.Int64)
            faults.add(rules.VALUE_TOO_LONG, cells.where(cells.byte_lengths // 2 > longest[cells.columns]))
        else:
            faults.add(rules.TOO_MANY_DIGITS, self._with_too_many_digits(cells))

    def _beyond_smallint(self, cells: Cells) -> Cells:
        small = cells.where(pl.Series(self._is_smallint)[cells.columns])
        fits = small.texts.cast(pl.Int16, strict=False).is_not_null()
        return small.where(~fits)

    def _with_too_many_digits(self, cells: Cells) -> Cells:
        types = [sql_type if sql_type.is_possible else read_type("DECIMAL") for sql_type in self._types]
        most_whole = pl.Series([sql_type.whole_digits for sql_type in types], dtype=pl.Int64)
        most_fraction = pl.Series([sql_type.fraction_digits for sql_type in types], dtype=pl.Int64)
        whole = cells.texts.str.extract(_WHOLE_DIGITS).str.len_bytes()
        fraction = cells.texts.str.extract(_FRACTION_DIGITS).str.len_bytes()
        return cells.where((whole > most_whole[cells.columns]) | (fraction > most_fraction[cells.columns]))


class _CodeChecks:
    """A `BlockCheck` that the columns marked `Lagringsform` or `Afleveret` hold only the codes of Figure 6.5."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._marked = [
            (number, codes, rule)
            for function, (codes, rule) in _CODES_AND_RULE_BY_FUNCTION.items()
            for number in functions.columns_marked(table, function)
        ]
        self._faults: Tally[rules.Rule] = Tally()

    def observe(self, block: Block) -> Tally[rules.Rule]:
        faults: Tally[rules.Rule] = Tally()
        for number, codes, rule in self._marked:
            cells = ColumnGroup(block.width, [number]).cells(block)
            faults.add(rule, cells.where(~values_in(block, self._table, number).is_in(codes)))
        return faults

    def add(self, faults: Tally[rules.Rule]) -> None:
        self._faults.merge(faults)

    def report(self, file: str, findings: Findings) -> None:
        for rule in self._faults:
            for number, occurrences in self._faults.occurrences(rule):
                findings.add_occurrences(rule, file, occurrences, variable=self._table.columns[number].name)


def values_in(block: Block, table: Table, number: int) -> pl.Series:
    """A column's texts, trimmed and in one spelling, so that the number `1.0` is the code or the ID 1."""
    return in_one_spelling(block.column(number).str.strip_chars(), read_type(table.columns[number].type).xsd)
