"""A result as one self-contained page. It has no script, and its policy forbids every outside request.

page.html is the outline of the page, and parts/ holds its parts. Here is what they need worked out.
"""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fd2avid import __version__
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchResult, Result
from fd2avid.model.table import Column, Table
from fd2avid.order.conventions import read_code_table_description
from fd2avid.order.sql import bare
from fd2avid.report import diagram
from fd2avid.report.words import Words, delivered_folders

_TABLE_FOLDER = re.compile(r"(?:^|/)(?P<folder>(?:Data|Tables)/table[0-9]+)/", re.IGNORECASE)
"""Finds `Data/table1` in a path of an FD, and `Tables/table1` in one of an AVID."""


class _Outline(NamedTuple):
    """How an AVID's tables are arranged on the page."""

    main_tables: list[Table]
    """Each gets a section of its own. A table that is no main table's code table counts as one here."""
    code_tables_of: dict[str, list[Table]]
    """By the name of their main table."""


def render(verb: str, result: Result | BatchResult, words: Words) -> str:
    """The page for what the verb of that name returned."""
    outline = _outline(result.tables if isinstance(result, Result) else ())
    page = _environment(words).get_template("page.html")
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


def _environment(words: Words) -> Environment:
    """The filters and functions that every template can use."""
    environment = Environment(
        loader=PackageLoader("fd2avid", "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "bare": bare,
        "shortened": diagram.shortened,
        "number": words.number,
        "visible": _visible_lines,
    }
    environment.globals |= {
        "words": words,
        "findings_by_table": _findings_by_table,
        "targets_by_column": _targets_by_column,
        "missing_values": _missing_values,
    }
    return environment


def _visible_lines(value: object) -> str:
    """As `visible`, but a description keeps its line breaks."""
    return "\n".join(map(visible, str(value).split("\n")))


def _outline(tables: Sequence[Table]) -> _Outline:
    main_names = {bare(table.name): table.name for table in tables if table.source is not None}
    outline = _Outline(main_tables=[], code_tables_of={})
    for table in tables:
        owner = _owner(table)
        if owner is not None and owner in main_names:
            outline.code_tables_of.setdefault(main_names[owner], []).append(table)
        else:
            outline.main_tables.append(table)
    return outline


def _owner(table: Table) -> str | None:
    """The bare name of the main table that a code table's description gives. None for any other table."""
    if table.source is not None:
        return None
    described = read_code_table_description(table.description)
    if described is None:
        return None
    owner, _measurements = described
    return owner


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
