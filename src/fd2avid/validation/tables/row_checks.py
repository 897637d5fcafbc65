"""All that is asked of a table's rows, wherever they come from: their cells, their codes and their keys."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from fd2avid.avid.types import read_type
from fd2avid.columnar.block import Block
from fd2avid.columnar.key_values import BlockKeys, ColumnNumbers, KeyValues
from fd2avid.columnar.keys import Spill
from fd2avid.columnar.series import null_unless
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.privacy.samples import CprSamples
from fd2avid.validation.tables.cells import CellChecks
from fd2avid.validation.tables.codes import CodeChecks
from fd2avid.validation.tables.lookups import AllowedValues, ForeignKeyLookups
from fd2avid.validation.tables.spellings import KeySpellings

_TYPES_OF_CPR_NUMBERS = ("string", "integer", "decimal")


class BlockCheck(Protocol):
    """A check that looks at each block, in any thread, and is then given what it saw in the blocks' order."""

    def observe(self, block: Block) -> Any: ...

    def add(self, observed: Any, /) -> None: ...


class Ties(NamedTuple):
    """What ties a table to the rest of the AVID."""

    looked_up: Sequence[AllowedValues] = ()
    """Its foreign keys that are looked up."""
    joined_ends: Sequence[ColumnNumbers] = ()
    """Its end of each foreign key that is joined."""
    document_links: Sequence[BlockCheck] = ()


class _CheckedBlock(NamedTuple):
    keys: BlockKeys
    observed: list[Any]
    """What each of the other checks saw."""


class RowChecks:
    """A `BlockCheck` that is made of all the others. When it has had every block, call both `report` methods."""

    def __init__(self, table: Table, cell_types: Sequence[str], ties: Ties, spill: Spill) -> None:
        """`cell_types` has each column's XML Schema type."""
        self._table = table
        self.key = primary_key(table)
        self.key_values = KeyValues(spill, keys=[self.key] if self.key else [], reference_ends=ties.joined_ends)
        self.spellings = KeySpellings(table, self.key, spill)
        self.lookups = ForeignKeyLookups(len(table.columns), ties.looked_up)
        self.cpr_samples = CprSamples([read_type(column.type).xsd in _TYPES_OF_CPR_NUMBERS for column in table.columns])
        self._cells = CellChecks(table, cell_types, key_columns=self.key_values.columns() | self.lookups.columns())
        self._codes = CodeChecks(table)
        self._checks: list[BlockCheck] = [self._cells, self._codes, self.lookups, self.spellings, self.cpr_samples]
        self._checks += ties.document_links

    def observe(self, block: Block) -> _CheckedBlock:
        keys = self.key_values.extract(_with_empty_as_null(block))
        return _CheckedBlock(keys, [check.observe(block) for check in self._checks])

    def add(self, checked: _CheckedBlock, /) -> None:
        self.key_values.add(checked.keys)
        for check, observed in zip(self._checks, checked.observed, strict=True):
            check.add(observed)

    def report_cells(self, file: str, findings: Findings) -> None:
        """Those that break their type, a list of codes, or a foreign key that is looked up."""
        self._cells.report(file, findings)
        self._codes.report(file, findings)
        self.lookups.report(self._cells.null_counts(), file, findings)

    def report_primary_key(self, file: str, findings: Findings) -> None:
        """The rows whose key is missing, repeated, or another row's in another spelling."""
        if not self.key:
            return
        names = " ".join(self._table.key)
        repeated, earlier_line = self.key_values.repeats(self.key)
        in_two_spellings = self.spellings.spelt_otherwise_elsewhere(self.key_values.store(self.key))
        findings.add_occurrences(rules.MISSING_KEY, file, self.key_values.missing(self.key), variable=names)
        findings.add_occurrences(rules.REPEATED_KEY, file, repeated, variable=names, first=earlier_line)
        findings.add_occurrences(rules.KEY_IN_TWO_SPELLINGS, file, in_two_spellings, variable=names)


def primary_key(table: Table) -> ColumnNumbers:
    """Empty if the key names a column that the table does not have."""
    column_numbers = table.column_numbers()
    if any(name not in column_numbers for name in table.key):
        return ()
    return tuple(column_numbers[name] for name in table.key)


def _with_empty_as_null(block: Block) -> Block:
    """To a key, an empty text is a missing value."""
    return block.with_texts(null_unless(block.texts != "", block.texts))
