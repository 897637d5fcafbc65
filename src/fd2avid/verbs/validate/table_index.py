"""What `tableIndex.xml` must say beyond its schema (6.C, 6.D)."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fd2avid.avid.index_reader import read_views
from fd2avid.avid.package import TABLE_FOLDER
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import ForeignKey, Table
from fd2avid.order import archive_index, sql
from fd2avid.order.characters import trim
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import is_true, text

_FLAGS = {
    "Dokumentidentifikation": archive_index.DOCUMENTS,
    "Sagsidentifikation": archive_index.CASES,
    "Sagstitel": archive_index.CASES,
}


class Relation(NamedTuple):
    """A foreign key that is sound enough to be held against the data."""

    key: ForeignKey
    child: int
    columns: tuple[int, ...]
    parent: int
    referenced: tuple[int, ...]


def check_table_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> list[Relation]:
    file = index.path
    keys = [name for table in tables for name in (table.key_name, *(key.name for key in table.foreign_keys))]
    _check_names([table.name for table in tables], "<tables>", file, findings)
    _check_names(keys, "<primaryKey> + <foreignKey>", file, findings)
    _check_names([text(index.root, "dbName").strip()], "<dbName>", file, findings)
    _check_folders(tables, file, findings)
    for table in tables:
        _check_table(table, file, findings)
    _check_views(index, findings)
    related = {name for table in tables for key in table.foreign_keys for name in (table.name, key.target)}
    if alone := [table.name for table in tables if table.name not in related]:
        findings.add(rules.UNRELATED_TABLES, file, tables=", ".join(alone))
    untyped = sum(not column.original for table in tables for column in table.columns)
    if untyped and text(index.root, "databaseProduct"):
        findings.add(rules.NO_ORIGINAL_TYPE, file, columns=untyped)
    return list(_relations(tables, file, findings))


def check_functions(archive: IndexFile, tables: Sequence[Table], findings: Findings) -> set[str]:
    """Hold the columns' functions against the archive's flags, and return the flags that no column bears out."""
    used = sorted({function for table in tables for column in table.columns for function in column.functions})
    if used:
        findings.add(rules.FUNCTIONS_IN_USE, "Indices/tableIndex.xml", functions=", ".join(used))
    for function in used:
        if function in _FLAGS and not is_true(text(archive.root, _FLAGS[function])):
            findings.add(
                rules.FUNCTION_WITHOUT_FLAG, "Indices/tableIndex.xml", function=function, element=_FLAGS[function]
            )
    return set(_FLAGS.values()) - {_FLAGS.get(function) for function in used}


def _check_names(names: Iterable[str], scope: str, file: str, findings: Findings) -> None:
    seen = set()
    for name in filter(None, names):
        if sql.is_reserved(name):
            findings.add(rules.RESERVED_NAME, file, name=name)
        if sql.folded(name) in seen:
            findings.add(rules.REPEATED_NAME, file, name=name, scope=scope)
        seen.add(sql.folded(name))


def _check_folders(tables: Sequence[Table], file: str, findings: Findings) -> None:
    uses = Counter(table.folder for table in tables)
    misnamed = [table for table in tables if uses[table.folder] > 1 or not TABLE_FOLDER.fullmatch(table.folder)]
    for table in misnamed:
        findings.add(rules.TABLE_FOLDER_NAME, file, table=table.name, folder=table.folder)
    if not misnamed and (gap := next((n for n in range(1, len(tables) + 1) if f"table{n}" not in uses), None)):
        findings.add(rules.TABLE_FOLDER_NUMBERS, file, number=gap)


def _check_description(description: str, owner: str, file: str, findings: Findings) -> None:
    if len(trim(description)) < 3:
        findings.add(rules.SHORT_DESCRIPTION, file, variable=owner, text=description)


def _check_table(table: Table, file: str, findings: Findings) -> None:
    _check_names((column.name for column in table.columns), f"'{table.name}'", file, findings)
    _check_description(table.description, table.name, file, findings)
    if any(column.id != f"c{number}" for number, column in enumerate(table.columns, 1)):
        findings.add(rules.COLUMN_IDS, file, table=table.name)
    for column in table.columns:
        _check_description(column.description, column.name, file, findings)
        if column.nullable and column.name in table.key:
            findings.add(rules.NULLABLE_KEY, file, variable=column.name, table=table.name)
    if len(set(table.key)) < len(table.key):
        findings.add(rules.REPEATED_NAME, file, name=max(table.key, key=table.key.count), scope=table.key_name)
    _places(table, table.places(), table.key, table.key_name, file, findings)


def _places(
    table: Table, places: dict[str, int], names: Sequence[str], key: str, file: str, findings: Findings
) -> tuple[int, ...] | None:
    for name in names:
        if name not in places:
            findings.add(rules.UNKNOWN_KEY_COLUMN, file, key=key, name=name, table=table.name)
    return tuple(places[name] for name in names) if names and all(name in places for name in names) else None


def _relations(tables: Sequence[Table], file: str, findings: Findings) -> Iterator[Relation]:
    numbers = {table.name: number for number, table in enumerate(tables)}
    places = [table.places() for table in tables]
    for child, table in enumerate(tables):
        for key in table.foreign_keys:
            if (parent := numbers.get(key.target)) is None:
                findings.add(rules.UNKNOWN_PARENT_TABLE, file, key=key.name, table=key.target)
                continue
            other = tables[parent]
            columns = _places(table, places[child], key.columns, key.name, file, findings)
            referenced = _places(other, places[parent], key.referenced, key.name, file, findings)
            if not (columns and referenced):
                continue
            types = [(table.columns[a].type, other.columns[b].type) for a, b in zip(columns, referenced, strict=True)]
            if sorted(key.referenced) != sorted(other.key):
                if set(other.key) <= places[parent].keys():
                    named = ", ".join(key.referenced)
                    findings.add(rules.FOREIGN_KEY_TO_NON_KEY, file, key=key.name, columns=named, table=other.name)
            elif odd := next((pair for pair in types if read_type(pair[0]).xsd != read_type(pair[1]).xsd), None):
                findings.add(rules.FOREIGN_KEY_TYPES, file, key=key.name, type=odd[0], other=odd[1])
            else:
                yield Relation(key, child, columns, parent, referenced)


def _check_views(index: IndexFile, findings: Findings) -> None:
    views = read_views(index.root)
    own = [view for view in views if sql.bare(view.name).startswith("AV")]  # 6.D.3
    _check_names([view.name for view in views], "<views>", index.path, findings)
    for view in own:
        _check_description(view.description, view.name, index.path, findings)
        if re.search(r"(?i)\b(delete|drop|create|insert)\b", re.sub(r"""'[^']*'|"[^"]*"|--.*""", "", view.query)):
            findings.add(rules.VIEW_CHANGES_DATA, index.path, name=view.name)
    if views:
        findings.add(rules.VIEWS_NOT_EXAMINED, index.path, views=len(views), own=len(own))
