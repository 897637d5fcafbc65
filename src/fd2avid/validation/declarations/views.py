"""The views of `tableIndex.xml` (6.D). Each must be one query, which changes nothing and reads what the AVID has.

That is demanded of the views that were made for the archive. The IT system's own are kept as they were written, and may
name tables that were not submitted, so there a fault is only a warning.
"""

import graphlib
from collections.abc import Mapping, Sequence, Set
from contextlib import suppress

from fd2avid.avid.index_reader import View
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.validation.declarations.queries import Query, folded, read_query, without_create_view


def check_views(views: Sequence[View], tables: Sequence[Table], file: str, findings: Findings) -> None:
    """Names are matched whatever their case, as in the database that the acceptance test runs the views in."""
    columns_by_table: dict[str, set[str]] = {}
    for table in tables:
        columns = columns_by_table.setdefault(folded(table.name), set())
        columns.update(folded(column.name) for column in table.columns)
    known_names = columns_by_table.keys() | {folded(view.name) for view in views}

    reads: dict[str, set[str]] = {}
    for view in views:
        if view.is_made_for_the_archive:
            query = read_query(view.query)
            _check_made_for_the_archive(view, query, known_names, columns_by_table, file, findings)
        else:
            query = read_query(without_create_view(view.query))
            _check_original(view, query, known_names, file, findings)
        if not query.changes_data and folded(view.name) not in columns_by_table:
            reads[folded(view.name)] = {folded(name) for name in query.tables()}
    leading_to_a_cycle = _leading_to_a_cycle(reads)
    for view in views:
        if view.is_made_for_the_archive and folded(view.name) in leading_to_a_cycle:
            findings.add(rules.VIEW_CYCLE, file, name=view.name)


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
    return [name for name in query.tables() if folded(name) not in known_names]


def _leading_to_a_cycle(reads: Mapping[str, Set[str]]) -> set[str]:
    """The views that are left when all that can be run in turn have been taken out. `reads` has what each reads."""
    sorter = graphlib.TopologicalSorter(reads)
    with suppress(graphlib.CycleError):  # The sorter still gives all that no cycle holds back.
        sorter.prepare()
    left = set(reads)
    while ready := sorter.get_ready():
        left.difference_update(ready)
        sorter.done(*ready)
    return left
