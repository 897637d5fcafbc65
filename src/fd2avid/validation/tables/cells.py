"""The cells of a table against their columns: types, NULL, sizes and characters (5.A, 5.B, 5.D)."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field

import polars as pl

from fd2avid.avid.types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells, group_columns
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Column, Table
from fd2avid.order import characters
from fd2avid.validation import functions
from fd2avid.validation.tables.date_ranges import DateRanges, date_ranges, widen
from fd2avid.validation.tables.sizes import SizeChecks

_UNUSUAL_TEXT = r"^\s|\s$|[^\t\n\r\x20-\uD7FF]"
"""White space at either end, or a character that may be forbidden, or may count as two."""
_NULL = "null"


@dataclass
class CellObservations:
    """What was seen in the cells of one block, or of all the blocks so far."""

    faults: Tally[rules.Rule] = field(default_factory=Tally)
    nulls: Tally[str] = field(default_factory=Tally)
    """Has the one key `_NULL`."""
    date_ranges: DateRanges = field(default_factory=dict)


class CellChecks:
    """Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order. Then `report`."""

    def __init__(self, table: Table, types: Sequence[str], key_columns: Set[int]) -> None:
        """`types` has each column's XML Schema type. `key_columns` are in the primary key or a foreign key."""
        self._table = table
        self._key_columns = key_columns
        self._columns_by_type = group_columns(len(types), types.__getitem__)
        self._longest_allowed = pl.Series([_longest_text(column) for column in table.columns], dtype=pl.Int64)
        self._sizes = SizeChecks(table.columns, types)
        # NULL in a primary key passes here, since it is reported as a missing key.
        self._may_be_null = pl.Series([column.nullable or column.name in table.key for column in table.columns])
        self._observed = CellObservations()

    def observe(self, block: Block) -> CellObservations:
        """Check the block's cells. Nothing is kept until the result is given to `add`."""
        observed = CellObservations()
        for xsd_type, columns in self._columns_by_type.items():
            cells = columns.cells(block)
            if cells.texts.has_nulls():
                self._check_nulls(cells, observed)
            if xsd_type == "string":
                self._check_texts(cells, observed)
            else:
                self._check_values(cells, xsd_type, observed)
        return observed

    def add(self, observed: CellObservations) -> None:
        self._observed.faults.merge(observed.faults)
        self._observed.nulls.merge(observed.nulls)
        widen(self._observed.date_ranges, observed.date_ranges)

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

    def _check_nulls(self, cells: Cells, observed: CellObservations) -> None:
        nulls = cells.where(cells.texts.is_null())
        observed.faults.add(rules.NULL_NOT_ALLOWED, nulls.where(~self._may_be_null[nulls.columns]))
        observed.nulls.count(_NULL, nulls.columns)

    def _check_texts(self, cells: Cells, observed: CellObservations) -> None:
        lengths = cells.texts.str.len_chars()
        # For speed: most texts are plainly right, and only the rest are looked at closely.
        unusual = cells.where(cells.texts.str.contains(_UNUSUAL_TEXT))
        if unusual:
            is_padded = unusual.texts.str.strip_chars() != unusual.texts
            is_forbidden = unusual.texts.str.contains(characters.FORBIDDEN)
            observed.faults.add(rules.PADDED_VALUE, unusual.where(is_padded))
            observed.faults.add(rules.FORBIDDEN_CHARACTER, unusual.where(is_forbidden))
            lengths += cells.texts.str.count_matches(characters.ASTRAL)  # Lengths are counted as in UTF-16.
        observed.faults.add(rules.VALUE_TOO_LONG, cells.where(lengths > self._longest_allowed[cells.columns]))

    def _check_values(self, cells: Cells, xsd_type: str, observed: CellObservations) -> None:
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
            observed.date_ranges |= date_ranges(cells.where(is_right), self._columns_by_type[xsd_type].numbers)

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
