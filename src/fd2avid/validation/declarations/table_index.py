"""What `tableIndex.xml` must say beyond its schema (6.C, 6.D)."""

from collections import Counter
from collections.abc import Iterable, Sequence

from fd2avid.avid.index_reader import read_views
from fd2avid.avid.package import TABLE_FOLDER
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import text
from fd2avid.validation.declarations.key_declarations import check_primary_key

_SHORTEST_DESCRIPTION = 3


def check_table_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    """Check names, folders, descriptions, primary keys and views. Foreign keys have `check_foreign_keys`."""
    file = index.path
    _check_names([table.name for table in tables], "<tables>", file, findings)
    _check_names(_key_names(tables), "<primaryKey> + <foreignKey>", file, findings)
    _check_names([text(index.root, "dbName").strip()], "<dbName>", file, findings)
    _check_folders(tables, file, findings)
    for table in tables:
        _check_table(table, file, findings)
    _check_views(index, tables, findings)
    _note_unrelated_tables(tables, file, findings)
    _note_columns_without_original_type(index, tables, findings)


def _key_names(tables: Sequence[Table]) -> list[str]:
    names = []
    for table in tables:
        names.append(table.key_name)
        names.extend(key.name for key in table.foreign_keys)
    return names


def _check_names(names: Iterable[str], scope: str, file: str, findings: Findings) -> None:
    """No name may be a reserved word, or the same as another in its `scope`."""
    taken = set()
    for name in names:
        if not name:
            continue
        if sql.is_reserved(name):
            findings.add(rules.RESERVED_NAME, file, name=name)
        identity = sql.identity(name)
        if identity in taken:
            findings.add(rules.REPEATED_NAME, file, name=name, scope=scope)
        taken.add(identity)


def _check_folders(tables: Sequence[Table], file: str, findings: Findings) -> None:
    uses = Counter(table.folder for table in tables)
    misnamed = [table for table in tables if uses[table.folder] > 1 or not TABLE_FOLDER.fullmatch(table.folder)]
    for table in misnamed:
        findings.add(rules.TABLE_FOLDER_NAME, file, table=table.name, folder=table.folder)
    if misnamed:
        return
    missing_numbers = [number for number in range(1, len(tables) + 1) if f"table{number}" not in uses]
    if missing_numbers:
        findings.add(rules.TABLE_FOLDER_NUMBERS, file, number=missing_numbers[0])


def _check_table(table: Table, file: str, findings: Findings) -> None:
    _check_names([column.name for column in table.columns], f"'{table.name}'", file, findings)
    _check_description(table.description, table.name, file, findings)
    if any(column.id != f"c{number}" for number, column in enumerate(table.columns, 1)):
        findings.add(rules.COLUMN_IDS, file, table=table.name)
    for column in table.columns:
        _check_description(column.description, column.name, file, findings)
        if not read_type(column.type).is_possible:
            findings.add(rules.IMPOSSIBLE_TYPE, file, variable=column.name, type=column.type, table=table.name)
        if column.nullable and column.name in table.key:
            findings.add(rules.NULLABLE_KEY, file, variable=column.name, table=table.name)
    check_primary_key(table, file, findings)


def _check_description(description: str, described: str, file: str, findings: Findings) -> None:
    if len(trim(description)) < _SHORTEST_DESCRIPTION:
        findings.add(rules.SHORT_DESCRIPTION, file, variable=described, text=description)


def _check_views(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    views = read_views(index.root)
    _check_names([view.name for view in views], "<views>", index.path, findings)
    made_for_the_archive = [view for view in views if view.is_made_for_the_archive]
    for view in made_for_the_archive:
        _check_description(view.description, view.name, index.path, findings)
    if views:
        from fd2avid.validation.declarations.views import check_views  # Here, since sqlglot takes 0.1 s to load.

        check_views(views, tables, index.path, findings)
        findings.add(rules.VIEWS_NOT_EXAMINED, index.path, views=len(views), own=len(made_for_the_archive))


def _note_unrelated_tables(tables: Sequence[Table], file: str, findings: Findings) -> None:
    related = set()
    for table in tables:
        for key in table.foreign_keys:
            related.add(table.name)
            related.add(key.target)
    unrelated = [table.name for table in tables if table.name not in related]
    if unrelated:
        findings.add(rules.UNRELATED_TABLES, file, tables=", ".join(unrelated))


def _note_columns_without_original_type(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    count = 0
    for table in tables:
        count += sum(not column.original for column in table.columns)
    if count and text(index.root, "databaseProduct"):
        findings.add(rules.NO_ORIGINAL_TYPE, index.path, columns=count)
