"""A table's own schema, `tableN.xsd`, against `tableIndex.xml` (4.D.5)."""

import copy
import re
from itertools import zip_longest
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.schemas.sets import compile_schema
from fd2avid.order.xmlfiles import XSD, Element
from fd2avid.validation.tables.declared_cells import DeclaredCell, any_cells, plain_cells

_BEYOND_LIBXML2 = re.compile("[1-9][0-9]{9,}")
"""A `maxOccurs` such as 2147483647, which some programs write for no limit."""


class TableSchema(NamedTuple):
    """What a table's file must meet, besides `tableIndex.xml`."""

    cell_types: list[str]
    """The XML Schema type of each column."""
    root: Element | None = None
    """That of the table's own schema. None if it has none, or there is a finding on it."""
    is_plain: bool = True
    """Whether that demands nothing which the checks of rows and cells do not."""


def check_table_schema(avid: Avid, table: Table, is_older_order: bool, findings: Findings) -> TableSchema:
    """Check that the schema, if the table has one, can be used and has the columns of `tableIndex.xml`."""
    cell_types = [read_type(column.type).xsd for column in table.columns]
    path = avid.table_file(table, "xsd")
    if not path:
        return TableSchema(cell_types)
    try:
        root = _for_libxml2(xmlfiles.parse(avid.source.read(path), path))
        cells = plain_cells(root, table.folder)
        is_plain = cells is not None
        if cells is None:
            if is_too_wide(table, path, findings):
                return TableSchema(cell_types)
            compile_schema(root, path, rules.UNUSABLE_TABLE_SCHEMA)  # Only then can its parts be followed.
            cells = any_cells(root)
        faults_before = findings.faults
        cell_types = _check_columns(cells, table, path, is_older_order, findings) or cell_types
        if findings.faults > faults_before:
            return TableSchema(cell_types)
        if is_plain:
            compile_schema(_with_one_cell_of_each_kind(root), path, rules.UNUSABLE_TABLE_SCHEMA)
        return TableSchema(cell_types, root, is_plain)
    except Unreadable as fault:
        fault.rule = fault.rule.under("4.D.5")
        fault.report(findings)
        return TableSchema(cell_types)


def is_too_wide(table: Table, file: str, findings: Findings) -> bool:
    """Whether libxml2 cannot be given the table's whole schema. A finding then says so."""
    if len(table.columns) <= limits.COLUMNS_IN_A_SCHEMA:
        return False
    findings.add(rules.TABLE_SCHEMA_NOT_USED, file, limit=limits.COLUMNS_IN_A_SCHEMA)
    return True


def _with_one_cell_of_each_kind(plain: Element) -> Element:
    """A copy that compiles just if the plain schema does, but in little memory."""
    shortened = copy.deepcopy(plain)
    kinds = set()
    for cells in shortened.iterfind(f"{{{XSD}}}complexType/{{{XSD}}}sequence"):
        for cell in list(cells):
            kind = tuple(attribute for attribute in cell.items() if attribute[0] != "name")
            if kind in kinds:
                cells.remove(cell)
            kinds.add(kind)
    return shortened


def _for_libxml2(root: Element) -> Element:
    """Without imports, which are never followed. If anything in them is used, compiling says so."""
    for unread in root.findall(f"{{{XSD}}}import"):
        root.remove(unread)
    for element in root.iterfind(".//*[@maxOccurs]"):
        if _BEYOND_LIBXML2.fullmatch(element.attrib["maxOccurs"]):
            element.set("maxOccurs", "unbounded")
    return root


def _check_columns(
    cells: list[DeclaredCell], table: Table, path: str, is_older_order: bool, findings: Findings
) -> list[str]:
    """The type that each column's cells must have. Empty if the schema has other columns."""
    names = [cell.name for cell in cells]
    for name, column_id in zip_longest(names, [column.id for column in table.columns], fillvalue="-"):
        if name != column_id:
            findings.add(rules.TABLE_SCHEMA_DIFFERS, path, what="<columns>", own=name, listed=column_id)
            return []
    pairs = zip(cells, table.columns, strict=True)
    return [_check_column(cell, column, path, is_older_order, findings) for cell, column in pairs]


def _check_column(cell: DeclaredCell, column: Column, path: str, is_older_order: bool, findings: Findings) -> str:
    """Hold the schema's `cell` against its column, and return the type that the cells must have."""

    def report(what: str, own: str, listed: str) -> None:
        findings.add(
            rules.TABLE_SCHEMA_DIFFERS, path, cell.line, variable=column.name, what=what, own=own, listed=listed
        )

    cell_type = read_type(column.type).xsd
    if _may_stand_for(cell.type, cell_type, is_older_order):
        cell_type = cell.type
    elif cell.type != cell_type:
        report("<type>", own=f"xs:{cell.type}", listed=f"{column.type} (xs:{cell_type})")
    if cell.nillable != column.nullable:
        report("<nullable>", own=str(cell.nillable).lower(), listed=str(column.nullable).lower())
    return cell_type


def _may_stand_for(declared: str, type_by_index: str, is_older_order: bool) -> bool:
    if declared == "hexBinary":  # Only the table's own schema can say that a text is hexadecimal.
        return type_by_index == "string"
    # Order 1007 wrote floating-point types as decimals.
    return is_older_order and declared == "decimal" and type_by_index in ("float", "double")
