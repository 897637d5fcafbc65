"""A table's own schema, `tableN.xsd`, against `tableIndex.xml` (4.D.5).

The usual schema, which is called *plain*, is read by its shape. That is for speed: xmlschema, which reads any other,
takes longer than all the checks of a small table. A plain schema also says no more than `tableIndex.xml` does, so a
table that passes the checks of rows and cells is sure to meet it.
"""

import copy
import re
from collections.abc import Mapping, Set
from itertools import zip_longest
from typing import Any, NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.avid.sql_types import read_type
from fd2avid.avid.table_writer import namespace
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.schemas import compile_schema
from fd2avid.order.xmlfiles import XSD, Element, is_true, local_name

_BEYOND_LIBXML2 = re.compile("[1-9][0-9]{9,}")
"""A `maxOccurs` such as 2147483647, which some programs write for no limit."""

_Attributes = Mapping[str, Set[str] | None]
"""The attributes that a part of the schema may have, with their values. None allows any value."""

_TABLE: _Attributes = {"name": {"table"}}
_ROW: _Attributes = {"name": {"row"}, "type": {"rowType"}, "minOccurs": {"0"}, "maxOccurs": {"unbounded"}}
_ROW_TYPE: _Attributes = {"name": {"rowType"}}
_CELL: _Attributes = {"name": None, "type": None, "nillable": None, "minOccurs": {"0", "1"}, "maxOccurs": {"1"}}


class TableSchema(NamedTuple):
    """What a table's file must meet, besides `tableIndex.xml`."""

    cell_types: list[str]
    """The XML Schema type of each column."""
    root: Element | None = None
    """The root of the table's own schema. None if it has none, or there is a finding on it."""
    is_plain: bool = True
    """Whether the schema demands nothing which the checks of rows and cells do not."""


class _DeclaredCell(NamedTuple):
    """A cell of a row, as a table's own schema declares it."""

    name: str
    """The element's name, with a `*` after it if it may occur more than once. A wildcard is only `*`."""
    type: str
    """The built-in type that the cell has, or that its type restricts. `anySimpleType` for a list or a union."""
    nillable: bool
    line: int | None


def check_table_schema(avid: Avid, table: Table, is_older_order: bool, findings: Findings) -> TableSchema:
    """Check that the schema, if the table has one, can be used and has the columns of `tableIndex.xml`."""
    cell_types = [read_type(column.type).xsd for column in table.columns]
    path = avid.table_file(table, "xsd")
    if not path:
        return TableSchema(cell_types)
    try:
        root = _for_libxml2(xmlfiles.parse(avid.source.read(path), path))
        cells = _plain_cells(root, table.folder)
        is_plain = cells is not None
        if cells is None:
            if is_too_wide(table, path, findings):
                return TableSchema(cell_types)
            compile_schema(root, path, rules.UNUSABLE_TABLE_SCHEMA)  # Only then can its parts be followed.
            cells = _cells_by_xmlschema(root)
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


def _for_libxml2(root: Element) -> Element:
    """The schema without imports, which are never followed, and with any huge `maxOccurs` as `unbounded`."""
    for unread in root.findall(f"{{{XSD}}}import"):
        root.remove(unread)  # If anything in it is used, compiling says so.
    for element in root.iterfind(".//*[@maxOccurs]"):
        if _BEYOND_LIBXML2.fullmatch(element.attrib["maxOccurs"]):
            element.set("maxOccurs", "unbounded")
    return root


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


def _check_columns(
    cells: list[_DeclaredCell], table: Table, path: str, is_older_order: bool, findings: Findings
) -> list[str]:
    """The type that each column's cells must have. Empty if the schema has other columns."""
    names = [cell.name for cell in cells]
    for name, column_id in zip_longest(names, [column.id for column in table.columns], fillvalue="-"):
        if name != column_id:
            findings.add(rules.TABLE_SCHEMA_DIFFERS, path, what="<columns>", own=name, listed=column_id)
            return []
    pairs = zip(cells, table.columns, strict=True)
    return [_check_column(cell, column, path, is_older_order, findings) for cell, column in pairs]


def _check_column(cell: _DeclaredCell, column: Column, path: str, is_older_order: bool, findings: Findings) -> str:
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


# Finding the cells, by following `table` to `row`


def _plain_cells(root: Element, folder: str) -> list[_DeclaredCell] | None:
    """The cells of the table in `folder`, or None unless the schema is plain."""
    if root.get("targetNamespace") != namespace(folder) or root.get("elementFormDefault") != "qualified":
        return None
    table = _only(root.findall(f"{{{XSD}}}element"), "element", _TABLE)
    row_type = _only(root.findall(f"{{{XSD}}}complexType"), "complexType", _ROW_TYPE)
    rows = _only_child(_only_child(table, "complexType"), "sequence")
    row = _only_child(rows, "element", _ROW)
    sequence = _only_child(row_type, "sequence")
    if row is None or len(row) or len(row.attrib) < len(_ROW) or sequence is None:
        return None
    cells = []
    for element in sequence:
        prefix, _, type_name = element.get("type", "").rpartition(":")
        has_built_in_type = type_name and element.nsmap.get(prefix or None) == XSD
        if not (_is_as_described(element, "element", _CELL) and has_built_in_type) or len(element):
            return None
        nillable = is_true(element.get("nillable"))
        cells.append(_DeclaredCell(element.get("name", ""), type_name, nillable, element.sourceline))
    return cells


def _only_child(parent: Element | None, name: str, attributes: _Attributes | None = None) -> Element | None:
    return None if parent is None else _only(list(parent), name, attributes or {})


def _only(elements: list[Element], name: str, attributes: _Attributes) -> Element | None:
    """The one element, if there is just one and it is as described."""
    return elements[0] if len(elements) == 1 and _is_as_described(elements[0], name, attributes) else None


def _is_as_described(element: Element, name: str, attributes: _Attributes) -> bool:
    for attribute, value in element.items():
        allowed = attributes.get(attribute, ())
        if allowed is not None and value not in allowed:
            return False
    return local_name(element) == name


def _cells_by_xmlschema(root: Element) -> list[_DeclaredCell]:
    """The cells of any schema that has compiled. None are found unless its `table` holds `row` and nothing else."""
    import xmlschema  # Here, since it takes 0.15 s to load, and most AVIDs never need it.

    try:  # libxml2 has judged the schema, so what only xmlschema would refuse is let pass where it can be.
        schema = xmlschema.XMLSchema(root, validation="lax", allow="none")  # type: ignore[arg-type]
    except (xmlschema.XMLSchemaException, RecursionError):
        return []
    rows = _children_of(schema.elements.get("table"))
    if [row.local_name for row in rows] != ["row"]:
        return []
    return [_declared_cell(element) for element in _children_of(rows[0])]


def _children_of(element: Any) -> list[Any]:
    content = getattr(getattr(element, "type", None), "content", None)
    return list(content.iter_elements()) if content is not None and hasattr(content, "iter_elements") else []


def _declared_cell(element: Any) -> _DeclaredCell:
    line = getattr(element.elem, "sourceline", None)  # What xmlschema has made itself has none.
    if not element.local_name:
        return _DeclaredCell("*", "anyType", nillable=False, line=line)
    name = element.local_name if element.max_occurs == 1 else f"{element.local_name}*"
    return _DeclaredCell(name, _built_in_type(element.type), element.nillable, line)


def _built_in_type(xsd_type: Any) -> str:
    while xsd_type is not None:
        if xsd_type.target_namespace == XSD:
            return str(xsd_type.local_name)
        if xsd_type.is_simple() and (xsd_type.is_list() or xsd_type.is_union()):
            return "anySimpleType"
        xsd_type = xsd_type.base_type
    return "anyType"
