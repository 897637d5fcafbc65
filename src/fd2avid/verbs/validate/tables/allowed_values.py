"""Columns whose values must be among a few: foreign keys to small tables (4.A.1), and the codes of Figure 6.5."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fd2avid.columnar.block import Block
from fd2avid.columnar.column_group import ColumnGroup
from fd2avid.columnar.lookup import Lookup
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import ForeignKey, Table
from fd2avid.verbs.validate import functions

_VALUES_AND_RULE_BY_FUNCTION = {
    functions.STORAGE_FORM: (functions.DIGITAL + functions.WITHOUT_FILE, rules.STORAGE_FORM),
    functions.SUBMITTED: (functions.EARLIER + functions.NOT_EARLIER, rules.SUBMITTED_CODE),
}


class AllowedValues(NamedTuple):
    """What one column may hold, besides NULL and the empty text."""

    column: int
    values: Sequence[str]
    demanded_by: ForeignKey | rules.Rule
    """A foreign key, or the rule of a function."""


class _Round:
    """Some columns that are looked up together. A column that must be in two lists takes part in two rounds."""

    def __init__(self, width: int, allowed_by_column: Mapping[int, AllowedValues]) -> None:
        self.allowed_by_column = allowed_by_column
        self.columns = ColumnGroup(width, sorted(allowed_by_column))
        self.lookup = Lookup(width, {column: allowed.values for column, allowed in allowed_by_column.items()})


class AllowedValueChecks:
    """Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order. Then `report`."""

    def __init__(self, table: Table, foreign_keys: Sequence[AllowedValues]) -> None:
        self._table = table
        self._rounds = _in_rounds(len(table.columns), [*foreign_keys, *_codes_of_functions(table)])
        self._not_allowed: Tally[int] = Tally()

    def observe(self, block: Block) -> Tally[int]:
        """The cells that hold what they may not, under the number of the round that found them."""
        not_allowed: Tally[int] = Tally()
        for number, lookups in enumerate(self._rounds):
            cells = lookups.columns.cells(block)
            not_allowed.add(number, lookups.lookup.unknown(cells))
        return not_allowed

    def add(self, not_allowed: Tally[int]) -> None:
        self._not_allowed.merge(not_allowed)

    def report(self, null_counts: Mapping[int, int], file: str, findings: Findings) -> None:
        """`null_counts` has the number of NULLs in each column that has any."""
        for number, lookups in enumerate(self._rounds):
            for column, occurrences in self._not_allowed.occurrences(number):
                demanded_by = lookups.allowed_by_column[column].demanded_by
                if isinstance(demanded_by, ForeignKey):
                    report_orphans(demanded_by, occurrences, file, findings)
                else:
                    findings.add_occurrences(demanded_by, file, occurrences, variable=self._table.columns[column].name)
        for lookups in self._rounds:
            for column, allowed in lookups.allowed_by_column.items():
                if isinstance(allowed.demanded_by, ForeignKey):
                    report_empty_foreign_key(allowed.demanded_by, null_counts.get(column, 0), file, findings)


def report_orphans(key: ForeignKey, orphans: Occurrences, file: str, findings: Findings) -> None:
    """Report the rows, if any, that point at no row of the other table."""
    columns = " ".join(key.columns)
    findings.add_occurrences(rules.ORPHAN, file, orphans, variable=columns, table=key.target, key=key.name)


def report_empty_foreign_key(key: ForeignKey, row_count: int, file: str, findings: Findings) -> None:
    """Note how many rows, if any, have no value in `key`."""
    findings.add_occurrences(rules.EMPTY_FOREIGN_KEY, file, Occurrences(row_count, ()), variable=" ".join(key.columns))


def _codes_of_functions(table: Table) -> list[AllowedValues]:
    return [
        AllowedValues(number, values, rule)
        for function, (values, rule) in _VALUES_AND_RULE_BY_FUNCTION.items()
        for number in functions.columns_marked(table, function)
    ]


def _in_rounds(width: int, demands: Sequence[AllowedValues]) -> list[_Round]:
    """Each demand goes in the first round that has none on its column."""
    rounds: list[dict[int, AllowedValues]] = []
    for allowed in demands:
        for allowed_by_column in rounds:
            if allowed.column not in allowed_by_column:
                allowed_by_column[allowed.column] = allowed
                break
        else:
            rounds.append({allowed.column: allowed})
    return [_Round(width, allowed_by_column) for allowed_by_column in rounds]
