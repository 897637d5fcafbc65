"""A table's own schema, `tableN.xsd`, against `tableIndex.xml` (4.D.5)."""

from typing import NamedTuple

from lxml import etree

from fd2avid.avid.package import Avid
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.schemas.sets import compile_schema
from fd2avid.order.xmlfiles import XSD, Element, is_true
from fd2avid.verbs.validate.tables.plain_schema import is_plain_schema


class TableSchema(NamedTuple):
    """What a table's file must meet, besides `tableIndex.xml`."""

    cell_types: list[str]
    """The XML Schema type of each column."""
    validator: etree.XMLSchema | None = None
    """The table's own schema. None if it has none, or there is a finding on it."""
    is_plain: bool = True
    """Whether that demands nothing which the checks of rows and cells do not."""


def check_table_schema(avid: Avid, table: Table, is_older_order: bool, findings: Findings) -> TableSchema:
    """Check that the schema, if the table has one, can be used and has the columns of `tableIndex.xml`."""
    cell_types = [read_type(column.type).xsd for column in table.columns]
    path = avid.table_file(table, "xsd")
    if not path:
        return TableSchema(cell_types)
    faults_before = findings.faults
    try:
        root = xmlfiles.parse(avid.source.read(path), path)
        cell_types = _check_columns(root, table, path, is_older_order, findings) or cell_types
        if findings.faults > faults_before:
            return TableSchema(cell_types)
        for unused in root.findall(f"{{{XSD}}}import"):  # If anything in that file is used, compiling says so.
            root.remove(unused)
        validator = compile_schema(root, path, rules.UNUSABLE_TABLE_SCHEMA)
    except Unreadable as fault:
        fault.rule = fault.rule.under("4.D.5")
        fault.report(findings)
        return TableSchema(cell_types)
    return TableSchema(cell_types, validator, is_plain_schema(root, table.folder))


def _check_columns(root: Element, table: Table, path: str, is_older_order: bool, findings: Findings) -> list[str]:
    """The type that each column's cells must have. Empty if the schema has other columns."""
    declarations = [element for element in root.iter(f"{{{XSD}}}element") if element.get("name")]
    by_name = {element.get("name"): element for element in declarations}
    names = [element.get("name") or _local_part(element.get("ref")) for element in _uses_of_elements(root)]
    cell_names = [name for name in names if name != "row"]
    if cell_names != [column.id for column in table.columns] or not by_name.keys() >= set(cell_names):
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, what="<columns>")
        return []
    return [_check_column(by_name[column.id], column, path, is_older_order, findings) for column in table.columns]


def _uses_of_elements(root: Element) -> list[Element]:
    """The elements that are declared or referred to inside a type, and not at the top of the schema."""
    return [element for element in root.iter(f"{{{XSD}}}element") if element.getparent() is not root]


def _check_column(element: Element, column: Column, path: str, is_older_order: bool, findings: Findings) -> str:
    """Hold the schema's `element` against its column, and return the type that the cells must have."""
    cell_type = read_type(column.type).xsd
    declared = _built_in_type(element)
    if declared and _may_stand_for(declared, cell_type, is_older_order):
        cell_type = declared
    elif declared and declared != cell_type:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<type>")
    if is_true(element.get("nillable")) != column.nullable:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<nullable>")
    return cell_type


def _built_in_type(element: Element) -> str | None:
    """The type of XML Schema's own that the element has, or that its type restricts. None if that cannot be told."""
    holder: Element | None = element
    met = set()
    while holder is not None and holder not in met:
        met.add(holder)
        name = (holder.get("type") or holder.get("base") or "").strip()
        prefix, _, local_part = name.rpartition(":")
        if not name:
            holder = holder.find(f"{{{XSD}}}simpleType/{{{XSD}}}restriction")
        elif holder.nsmap.get(prefix or None) == XSD:
            return local_part
        else:
            holder = _restriction_named(local_part, element.getroottree().getroot())
    return None


def _restriction_named(type_name: str, root: Element) -> Element | None:
    for simple_type in root.iterfind(f"{{{XSD}}}simpleType"):
        if simple_type.get("name") == type_name:
            return simple_type.find(f"{{{XSD}}}restriction")
    return None


def _local_part(qualified_name: str | None) -> str:
    _, _, local_part = (qualified_name or "").strip().rpartition(":")
    return local_part


def _may_stand_for(declared: str, type_by_index: str, is_older_order: bool) -> bool:
    if declared == "hexBinary":  # Only the table's own schema can say that a text is hexadecimal.
        return type_by_index == "string"
    # Order 1007 wrote floating-point types as decimals.
    return is_older_order and declared == "decimal" and type_by_index in ("float", "double")
