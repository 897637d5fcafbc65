"""`researchIndex.xml` against the tables that it speaks of (4.C.7)."""

from collections.abc import Sequence

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE
from fd2avid.model.table import Column, Table
from fd2avid.order.index_files import IndexFile
from fd2avid.order.notations import read_notation
from fd2avid.order.xmlfiles import children, text, texts


def check_research_index(index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    unlisted = {table.folder: table for table in tables}
    for main in children(index.root, "mainTables/table"):
        folder = text(main, "tableID").strip()
        if (table := unlisted.pop(folder, None)) is None:
            findings.add(rules.UNKNOWN_MAIN_TABLE, index.path, main.sourceline, name=folder)
            continue
        ids = {column.id for column in table.columns}
        for column in children(main, "columns/column"):
            name = text(column, "columnID").strip()
            if name not in ids or not children(column, "missingValues"):
                findings.add(rules.UNKNOWN_RESEARCH_COLUMN, index.path, column.sourceline, name=name, folder=folder)
            ids.discard(name)
        is_boolean = all(flag.strip() in ("true", "false", "1", "0") for flag in texts(main, "specialNumeric"))
        if not is_boolean or (not table.special and any(map(_has_special_codes, table.columns))):
            findings.add(rules.SPECIAL_NUMERIC, index.path, main.sourceline, folder=folder)


def _has_special_codes(column: Column) -> bool:
    notation = read_notation(column.original) if any(map(SPECIAL_CODE.fullmatch, column.missing)) else None
    return notation is not None and notation.kind in NUMBERS
