"""Foreign keys of one column to a small table, whose cells are looked up among that table's keys (4.A.1)."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import ColumnGroup
from fd2avid.columnar.lookup import Lookup
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import ForeignKey
from fd2avid.validation.declarations.key_declarations import Relation


class AllowedValues(NamedTuple):
    """What one column may hold, besides NULL and the empty text."""

    column: int
    values: Sequence[str]
    relation: Relation


class _Round:
    """Some columns that are looked up together. A column that must be in two lists takes part in two rounds."""

    def __init__(self, width: int, allowed_by_column: Mapping[int, AllowedValues]) -> None:
        self.allowed_by_column = allowed_by_column
        self.columns = ColumnGroup(width, sorted(allowed_by_column))
        self.lookup = Lookup(width, {column: allowed.values for column, allowed in allowed_by_column.items()})


class ForeignKeyLookups:
    """Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order. Then `report`."""

    def __init__(self, width: int, demands: Sequence[AllowedValues]) -> None:
        self._demands = demands
        self._rounds = _in_rounds(width, demands)
        self._not_allowed: Tally[int] = Tally()

    def columns(self) -> set[int]:
        return {allowed.column for allowed in self._demands}

    def observe(self, block: Block) -> Tally[int]:
        """The cells that hold what they may not, under the number of the round that found them."""
        not_allowed: Tally[int] = Tally()
        for number, lookups in enumerate(self._rounds):
            cells = lookups.columns.cells(block)
            not_allowed.add(number, lookups.lookup.unknown(cells))
        return not_allowed

    def add(self, not_allowed: Tally[int]) -> None:
        self._not_allowed.merge(not_allowed)

    def orphans(self) -> Iterator[tuple[Relation, Occurrences]]:
        """Each foreign key that has rows which point at nothing, and those rows."""
        for number, lookups in enumerate(self._rounds):
            for column, occurrences in self._not_allowed.occurrences(number):
                yield lookups.allowed_by_column[column].relation, occurrences

    def report(self, null_counts: Mapping[int, int], file: str, findings: Findings) -> None:
        """`null_counts` has the number of NULLs in each column that has any."""
        for relation, occurrences in self.orphans():
            report_orphans(relation.key, occurrences, file, findings)
        for allowed in self._demands:
            report_empty_foreign_key(allowed.relation.key, null_counts.get(allowed.column, 0), file, findings)


def report_orphans(key: ForeignKey, orphans: Occurrences, file: str, findings: Findings) -> None:
    """Report the rows, if any, that point at no row of the other table."""
    columns = " ".join(key.columns)
    findings.add_occurrences(rules.ORPHAN, file, orphans, variable=columns, table=key.target, key=key.name)


def report_empty_foreign_key(key: ForeignKey, row_count: int, file: str, findings: Findings) -> None:
    """Note how many rows, if any, have no value in `key`."""
    findings.add_occurrences(rules.EMPTY_FOREIGN_KEY, file, Occurrences(row_count, ()), variable=" ".join(key.columns))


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
