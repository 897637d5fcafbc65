"""`researchIndex.xml` against the tables that it speaks of (4.C.7)."""

from collections.abc import Sequence

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE
from fd2avid.model.table import Column, Table
from fd2avid.order.index_files import IndexFile
from fd2avid.order.notations import read_notation
from fd2avid.order.xmlfiles import Element, children, text, texts

_BOOLEANS = ("true", "false", "1", "0")


def check_research_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    """Check that it names only tables and columns that are there, each once, and owns up to special codes."""
    not_yet_named = {table.folder: table for table in tables}
    for main_table in children(index.root, "mainTables/table"):
        folder = text(main_table, "tableID").strip()
        table = not_yet_named.pop(folder, None)
        if table is None:
            findings.add(rules.UNKNOWN_MAIN_TABLE, index.path, main_table.sourceline, name=folder)
            continue
        _check_columns(main_table, table, index.path, findings)
        if not _is_special_numeric_right(main_table, table):
            findings.add(rules.SPECIAL_NUMERIC, index.path, main_table.sourceline, folder=folder)


def _check_columns(main_table: Element, table: Table, file: str, findings: Findings) -> None:
    not_yet_named = {column.id for column in table.columns}
    for column in children(main_table, "columns/column"):
        column_id = text(column, "columnID").strip()
        if column_id not in not_yet_named or not children(column, "missingValues"):
            findings.add(rules.UNKNOWN_RESEARCH_COLUMN, file, column.sourceline, name=column_id, folder=table.folder)
        not_yet_named.discard(column_id)


def _is_special_numeric_right(main_table: Element, table: Table) -> bool:
    if any(flag.strip() not in _BOOLEANS for flag in texts(main_table, "specialNumeric")):
        return False
    return table.special or not any(map(_is_number_with_special_codes, table.columns))


def _is_number_with_special_codes(column: Column) -> bool:
    if not any(SPECIAL_CODE.fullmatch(code) for code in column.missing):
        return False
    notation = read_notation(column.original)
    return notation is not None and notation.kind in NUMBERS
