"""What `tableIndex.xml` (6.C, 6.D) and `researchIndex.xml` (4.C.7) must say of the tables, beyond their schemas.

No table file is read here. `tables.py` holds the declared keys against the data.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fd2avid.avid.index_reader import index_path, read_views
from fd2avid.avid.package import TABLE_FOLDER, composed
from fd2avid.avid.sql_types import read_type
from fd2avid.columnar.keys import ColumnNumbers
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.index_files import IndexFile
from fd2avid.order.notations import read_notation
from fd2avid.order.xmlfiles import Element, children, is_false, is_true, text, texts

_FILE = index_path("tableIndex")
_SHORTEST_DESCRIPTION = 3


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
    """Each column's number by name. Made once, or thousands of foreign keys would take quadratic time."""


def check_table_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> list[Relation]:
    """Check names, folders, descriptions, keys and views. Return the foreign keys that can be held against the data."""
    numbered = [_NumberedTable(table, number, table.column_numbers()) for number, table in enumerate(tables)]
    _check_names([table.name for table in tables], "<tables>", findings)
    _check_names(_key_names(tables), "<primaryKey> + <foreignKey>", findings)
    _check_names([text(index.root, "dbName").strip()], "<dbName>", findings)
    _check_folders(tables, findings)
    for owner in numbered:
        _check_table(owner.table, findings)
        _check_primary_key(owner, findings)
    _check_views(index, tables, findings)
    _note_unrelated_tables(tables, findings)
    _note_columns_without_original_type(index, tables, findings)
    return _check_foreign_keys(numbered, findings)


def _key_names(tables: Sequence[Table]) -> list[str]:
    names = []
    for table in tables:
        names.append(table.key_name)
        names.extend(key.name for key in table.foreign_keys)
    return names


def _check_names(names: Iterable[str], scope: str, findings: Findings) -> None:
    """Check that no name is a reserved word, or the same as another in its `scope`."""
    taken = set()
    for name in names:
        if not name:
            continue
        if sql.is_reserved(name):
            findings.add(rules.RESERVED_NAME, _FILE, name=name)
        identity = sql.identity(name)
        if identity in taken:
            findings.add(rules.REPEATED_NAME, _FILE, name=name, scope=scope)
        taken.add(identity)


def _check_folders(tables: Sequence[Table], findings: Findings) -> None:
    uses = Counter(table.folder for table in tables)
    misnamed = [table for table in tables if uses[table.folder] > 1 or not TABLE_FOLDER.fullmatch(table.folder)]
    for table in misnamed:
        findings.add(rules.TABLE_FOLDER_NAME, _FILE, table=table.name, folder=table.folder)
    if misnamed:
        return
    missing_numbers = [number for number in range(1, len(tables) + 1) if f"table{number}" not in uses]
    if missing_numbers:
        findings.add(rules.TABLE_FOLDER_NUMBERS, _FILE, number=missing_numbers[0])


def _check_table(table: Table, findings: Findings) -> None:
    _check_names([column.name for column in table.columns], f"'{table.name}'", findings)
    _check_description(table.description, table.name, findings)
    if any(column.id != f"c{number}" for number, column in enumerate(table.columns, 1)):
        findings.add(rules.COLUMN_IDS, _FILE, table=table.name)
    for column in table.columns:
        _check_description(column.description, column.name, findings)
        if not read_type(column.type).is_possible:
            findings.add(rules.IMPOSSIBLE_TYPE, _FILE, variable=column.name, type=column.type, table=table.name)
        if column.nullable and column.name in table.key:
            findings.add(rules.NULLABLE_KEY, _FILE, variable=column.name, table=table.name)


def _check_description(description: str, described: str, findings: Findings) -> None:
    if len(trim(description)) < _SHORTEST_DESCRIPTION:
        findings.add(rules.SHORT_DESCRIPTION, _FILE, variable=described, text=description)


def _check_views(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    views = read_views(index.root)
    _check_names([view.name for view in views], "<views>", findings)
    made_for_the_archive = [view for view in views if view.is_made_for_the_archive]
    for view in made_for_the_archive:
        _check_description(view.description, view.name, findings)
    if views:
        from fd2avid.validation.views import check_views  # Here, since sqlglot takes 0.08 s to load.

        check_views(views, tables, findings)
        findings.add(rules.VIEWS_NOT_EXAMINED, _FILE, views=len(views), own=len(made_for_the_archive))


def _note_unrelated_tables(tables: Sequence[Table], findings: Findings) -> None:
    related = set()
    for table in tables:
        for key in table.foreign_keys:
            related.add(table.name)
            related.add(key.target)
    unrelated = [table.name for table in tables if table.name not in related]
    if unrelated:
        findings.add(rules.UNRELATED_TABLES, _FILE, tables=", ".join(unrelated))


def _note_columns_without_original_type(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    count = sum(not column.original for table in tables for column in table.columns)
    if count and text(index.root, "databaseProduct"):
        findings.add(rules.NO_ORIGINAL_TYPE, _FILE, columns=count)


# The keys


def _check_primary_key(owner: _NumberedTable, findings: Findings) -> None:
    """Check that the key names columns of the table, each once."""
    table = owner.table
    if len(set(table.key)) < len(table.key):
        most_repeated = max(table.key, key=table.key.count)
        findings.add(rules.REPEATED_NAME, _FILE, name=most_repeated, scope=table.key_name)
    _check_key_columns(table.key_name, table.key, owner, findings)


def _check_foreign_keys(numbered: Sequence[_NumberedTable], findings: Findings) -> list[Relation]:
    """Check that each foreign key points at a primary key of the same types, and return those that do."""
    by_name = {parent.table.name: parent for parent in numbered}
    relations = []
    for child in numbered:
        for key in child.table.foreign_keys:
            parent = by_name.get(key.target)
            if parent is None:
                findings.add(rules.UNKNOWN_PARENT_TABLE, _FILE, key=key.name, table=key.target)
                _explain_if_decomposed(key.target, by_name, findings)
            elif relation := _check_foreign_key(key, child, parent, findings):
                relations.append(relation)
    return relations


def _check_foreign_key(
    key: ForeignKey, child: _NumberedTable, parent: _NumberedTable, findings: Findings
) -> Relation | None:
    child_end = _check_key_columns(key.name, key.columns, child, findings)
    parent_end = _check_key_columns(key.name, key.referenced, parent, findings)
    if child_end is None or parent_end is None:
        return None

    if sorted(key.referenced) != sorted(parent.table.key):
        # A primary key that names an unknown column has its own finding, which this would only repeat.
        if all(name in parent.column_numbers for name in parent.table.key):
            columns = ", ".join(key.referenced)
            findings.add(rules.FOREIGN_KEY_TO_NON_KEY, _FILE, key=key.name, columns=columns, table=parent.table.name)
        return None

    for child_column, parent_column in zip(child_end.columns, parent_end.columns, strict=True):
        child_type = child.table.columns[child_column].type
        parent_type = parent.table.columns[parent_column].type
        if read_type(child_type).xsd != read_type(parent_type).xsd:
            findings.add(rules.FOREIGN_KEY_TYPES, _FILE, key=key.name, type=child_type, other=parent_type)
            return None
    return Relation(key, child_end, parent_end)


def _check_key_columns(key_name: str, names: Sequence[str], owner: _NumberedTable, findings: Findings) -> KeyEnd | None:
    """The columns of `owner` that have these `names`. None if any is unknown, or there are no names."""
    unknown = [name for name in names if name not in owner.column_numbers]
    for name in unknown:
        findings.add(rules.UNKNOWN_KEY_COLUMN, _FILE, key=key_name, name=name, table=owner.table.name)
        _explain_if_decomposed(name, owner.column_numbers, findings)
    if unknown or not names:
        return None
    return KeyEnd(owner.number, tuple(owner.column_numbers[name] for name in names))


def _explain_if_decomposed(unknown: str, names: Iterable[str], findings: Findings) -> None:
    """Say why a name is unknown, if it looks just like one of `names`."""
    if composed(unknown) in map(composed, names):
        findings.add(rules.DECOMPOSED_NAME, _FILE, name=unknown)


# researchIndex.xml


def check_research_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    """Check that `researchIndex.xml` names only existing tables and columns, each once, and flags special codes."""
    not_yet_named = {table.folder: table for table in tables}
    for main_table in children(index.root, "mainTables/table"):
        folder = text(main_table, "tableID").strip()
        table = not_yet_named.pop(folder, None)
        if table is None:
            findings.add(rules.UNKNOWN_MAIN_TABLE, index.path, main_table.sourceline, name=folder)
            continue
        _check_research_columns(main_table, table, index.path, findings)
        if not _is_special_numeric_right(main_table, table):
            findings.add(rules.SPECIAL_NUMERIC, index.path, main_table.sourceline, folder=folder)


def _check_research_columns(main_table: Element, table: Table, file: str, findings: Findings) -> None:
    not_yet_named = {column.id for column in table.columns}
    for column in children(main_table, "columns/column"):
        column_id = text(column, "columnID").strip()
        if column_id not in not_yet_named or not children(column, "missingValues"):
            findings.add(rules.UNKNOWN_RESEARCH_COLUMN, file, column.sourceline, name=column_id, folder=table.folder)
        not_yet_named.discard(column_id)


def _is_special_numeric_right(main_table: Element, table: Table) -> bool:
    if not all(is_true(flag) or is_false(flag) for flag in texts(main_table, "specialNumeric")):
        return False
    return table.special or not any(map(_is_number_with_special_codes, table.columns))


def _is_number_with_special_codes(column: Column) -> bool:
    if not any(SPECIAL_CODE.fullmatch(code) for code in column.missing):
        return False
    notation = read_notation(column.original)
    return notation is not None and notation.kind in NUMBERS
