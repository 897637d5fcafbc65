"""Primary and foreign keys as `tableIndex.xml` declares them (6.C). `tables.data` holds them against the data."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fd2avid.avid.media import composed
from fd2avid.avid.types import read_type
from fd2avid.columnar.key_values import ColumnNumbers
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import ForeignKey, Table


class KeyEnd(NamedTuple):
    """The columns at one end of a foreign key."""

    table: int
    """The table's place in `tableIndex.xml`, from 0."""
    columns: ColumnNumbers


class Relation(NamedTuple):
    """A foreign key that is sound enough to be held against the data."""

    key: ForeignKey
    child: KeyEnd
    """The end that points."""
    parent: KeyEnd
    """The end that is pointed at."""


class _NumberedTable(NamedTuple):
    table: Table
    number: int
    column_numbers: dict[str, int]
    """By name. For speed it is made once, since a table may have thousands of foreign keys."""


def check_primary_key(table: Table, file: str, findings: Findings) -> None:
    """Check that the key names columns of the table, each once."""
    if len(set(table.key)) < len(table.key):
        most_repeated = max(table.key, key=table.key.count)
        findings.add(rules.REPEATED_NAME, file, name=most_repeated, scope=table.key_name)
    column_numbers = table.column_numbers()
    for name in table.key:
        if name not in column_numbers:
            findings.add(rules.UNKNOWN_KEY_COLUMN, file, key=table.key_name, name=name, table=table.name)
            _explain_if_decomposed(name, column_numbers, file, findings)


def check_foreign_keys(tables: Sequence[Table], file: str, findings: Findings) -> list[Relation]:
    """Check that each foreign key points at a primary key of the same types, and return those that do."""
    numbered = [_NumberedTable(table, number, table.column_numbers()) for number, table in enumerate(tables)]
    by_name = {parent.table.name: parent for parent in numbered}
    relations = []
    for child in numbered:
        for key in child.table.foreign_keys:
            parent = by_name.get(key.target)
            if parent is None:
                findings.add(rules.UNKNOWN_PARENT_TABLE, file, key=key.name, table=key.target)
                _explain_if_decomposed(key.target, by_name, file, findings)
            elif relation := _check_foreign_key(key, child, parent, file, findings):
                relations.append(relation)
    return relations


def _check_foreign_key(
    key: ForeignKey, child: _NumberedTable, parent: _NumberedTable, file: str, findings: Findings
) -> Relation | None:
    child_end = _check_end(key, key.columns, child, file, findings)
    parent_end = _check_end(key, key.referenced, parent, file, findings)
    if child_end is None or parent_end is None:
        return None

    if sorted(key.referenced) != sorted(parent.table.key):
        # A primary key that names an unknown column has its own finding, which this would only repeat.
        if all(name in parent.column_numbers for name in parent.table.key):
            columns = ", ".join(key.referenced)
            findings.add(rules.FOREIGN_KEY_TO_NON_KEY, file, key=key.name, columns=columns, table=parent.table.name)
        return None

    for child_column, parent_column in zip(child_end.columns, parent_end.columns, strict=True):
        child_type = child.table.columns[child_column].type
        parent_type = parent.table.columns[parent_column].type
        if read_type(child_type).xsd != read_type(parent_type).xsd:
            findings.add(rules.FOREIGN_KEY_TYPES, file, key=key.name, type=child_type, other=parent_type)
            return None
    return Relation(key, child_end, parent_end)


def _check_end(
    key: ForeignKey, names: Sequence[str], owner: _NumberedTable, file: str, findings: Findings
) -> KeyEnd | None:
    """The columns of `owner` that have these `names`. None if any is unknown, or there are no names."""
    unknown = [name for name in names if name not in owner.column_numbers]
    for name in unknown:
        findings.add(rules.UNKNOWN_KEY_COLUMN, file, key=key.name, name=name, table=owner.table.name)
        _explain_if_decomposed(name, owner.column_numbers, file, findings)
    if unknown or not names:
        return None
    return KeyEnd(owner.number, tuple(owner.column_numbers[name] for name in names))


def _explain_if_decomposed(unknown: str, names: Iterable[str], file: str, findings: Findings) -> None:
    """Say why a name is unknown, if it looks just like one of `names`."""
    if composed(unknown) in map(composed, names):
        findings.add(rules.DECOMPOSED_NAME, file, name=unknown)
