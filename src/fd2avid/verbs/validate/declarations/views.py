"""The views of `tableIndex.xml` (6.D). Each must be one query, which changes nothing and reads what the AVID has.

That is demanded of the views that were made for the archive. The IT system's own are kept as they were written, and may
name tables that were not submitted, so there a fault is only a warning.
"""

import graphlib
from collections.abc import Mapping, Sequence, Set

from fd2avid.avid.index_reader import View
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import sql
from fd2avid.verbs.validate.declarations.queries import Query, read_query, without_create_view


def check_views(views: Sequence[View], tables: Sequence[Table], file: str, findings: Findings) -> None:
    """Names are matched whatever their case, as in the database that the acceptance test runs the views in."""
    columns_by_table: dict[str, set[str]] = {}
    for table in tables:
        columns = columns_by_table.setdefault(sql.folded(table.name), set())
        columns.update(sql.folded(column.name) for column in table.columns)
    known_names = columns_by_table.keys() | {sql.folded(view.name) for view in views}

    queries = {}
    for view in views:
        if view.is_made_for_the_archive:
            query = read_query(view.query)
            _check_made_for_the_archive(view, query, known_names, columns_by_table, file, findings)
            if not query.changes_data:
                queries[view.name] = query
        else:
            _check_original(view, read_query(without_create_view(view.query)), known_names, file, findings)
    _check_no_cycle(queries, columns_by_table.keys(), file, findings)


def _check_made_for_the_archive(
    view: View,
    query: Query,
    known_names: Set[str],
    columns_by_table: Mapping[str, Set[str]],
    file: str,
    findings: Findings,
) -> None:
    if query.changes_data:
        findings.add(rules.VIEW_CHANGES_DATA, file, name=view.name)
    elif query.statements is None:
        findings.add(rules.VIEW_NOT_UNDERSTOOD, file, name=view.name)
    elif len(query.statements) != 1:
        findings.add(rules.VIEW_NOT_ONE_QUERY, file, name=view.name, found=len(query.statements))
    else:
        if query.dialect:
            findings.add(rules.VIEW_IN_A_DIALECT, file, name=view.name, product=query.dialect)
        if tables := _unknown_tables(query, known_names):
            findings.add(rules.VIEW_OF_UNKNOWN_TABLE, file, name=view.name, tables=", ".join(tables))
        if columns := query.unknown_columns(columns_by_table):
            findings.add(rules.VIEW_OF_UNKNOWN_COLUMN, file, name=view.name, columns=", ".join(columns))


def _check_original(view: View, query: Query, known_names: Set[str], file: str, findings: Findings) -> None:
    if query.statements is None and not query.changes_data:
        findings.add(rules.VIEW_NOT_UNDERSTOOD, file, name=view.name)
    elif query.changes_data or len(query.statements or ()) != 1:
        findings.add(rules.ORIGINAL_VIEW_NOT_A_QUERY, file, name=view.name)
    elif tables := _unknown_tables(query, known_names):
        findings.add(rules.ORIGINAL_VIEW_OF_UNKNOWN_TABLE, file, name=view.name, tables=", ".join(tables))


def _unknown_tables(query: Query, known_names: Set[str]) -> list[str]:
    return [name for name in query.tables() if sql.folded(name) not in known_names]


def _check_no_cycle(queries: Mapping[str, Query], table_names: Set[str], file: str, findings: Findings) -> None:
    """`queries` goes by the names of the views."""
    names = {sql.folded(name): name for name in queries if sql.folded(name) not in table_names}
    reads = {view: map(sql.folded, queries[name].tables()) for view, name in names.items()}
    try:
        graphlib.TopologicalSorter(reads).prepare()
    except graphlib.CycleError as error:
        _, cycle = error.args
        findings.add(rules.VIEW_CYCLE, file, name=names[cycle[0]])
