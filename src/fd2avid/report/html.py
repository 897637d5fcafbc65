"""A result as one self-contained page. It has no script, and its policy forbids every outside request.

page.html is the outline of the page, and parts/ holds its parts. Here is what they need worked out.
"""

import re
from datetime import datetime

from fd2avid import __version__
from fd2avid.findings.finding import Finding
from fd2avid.findings.results import BatchResult, Result
from fd2avid.model.table import Column, Table
from fd2avid.order.sql import bare
from fd2avid.report import diagram
from fd2avid.report.outline import outline_of
from fd2avid.report.templates import new_environment
from fd2avid.report.words import Words, delivered_folders

_TABLE_FOLDER = re.compile(r"(?:^|/)(?P<folder>(?:Data|Tables)/table[0-9]+)/", re.IGNORECASE)
"""Finds `Data/table1` in a path of an FD, and `Tables/table1` in one of an AVID."""


def render(verb: str, result: Result | BatchResult, words: Words) -> str:
    """The page for what the verb of that name returned."""
    outline = outline_of(result.tables if isinstance(result, Result) else ())
    environment = new_environment(words)
    environment.globals |= {
        "findings_by_table": _findings_by_table,
        "targets_by_column": _targets_by_column,
        "missing_values": _missing_values,
    }
    page = environment.get_template("page.html")
    return page.render(
        verb=verb,
        result=result,
        is_batch=isinstance(result, BatchResult),
        delivered_folders=delivered_folders(result),
        main_tables=outline.main_tables,
        code_tables_of=outline.code_tables_of,
        diagram=diagram.lay_out(outline.main_tables, outline.code_tables_of),
        version=__version__,
        now=datetime.now().astimezone().isoformat(sep=" ", timespec="minutes"),
    )


def _findings_by_table(result: Result) -> dict[str, list[Finding]]:
    """The findings under a heading such as `Søer (Data/table1)`. Those of the package as a whole have an empty one."""
    table_names = _table_names_by_folder(result)
    groups: dict[str, list[Finding]] = {}
    for finding in result.findings:
        match = _TABLE_FOLDER.search(finding.file or "")
        folder = match["folder"] if match else ""
        heading = f"{bare(table_names[folder])} ({folder})" if folder in table_names else folder
        groups.setdefault(heading, []).append(finding)
    return groups


def _table_names_by_folder(result: Result) -> dict[str, str]:
    names = {f"Tables/{table.folder}": table.name for table in result.tables}
    # The first main table came from Data/table1, and so on, unless the FD numbers its folders otherwise.
    is_misnumbered = any(finding.rule == "data-set-numbers" for finding in result.findings)
    if not is_misnumbered:
        main_tables = [table for table in result.tables if table.source is not None]
        for number, table in enumerate(main_tables, 1):
            names[f"Data/table{number}"] = table.name
    return names


def _targets_by_column(table: Table) -> dict[str, list[str]]:
    """The names of the tables that each column points at."""
    targets: dict[str, list[str]] = {}
    for key in table.foreign_keys:
        for column in key.columns:
            targets.setdefault(column, []).append(key.target)
    return targets


def _missing_values(column: Column) -> str:
    values = (*column.missing, "NULL") if column.nullable else column.missing
    return ", ".join(values)
