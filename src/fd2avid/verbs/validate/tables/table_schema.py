"""A table's own schema, `tableN.xsd`, against `tableIndex.xml` (4.D.5)."""

from fd2avid.avid.package import Avid
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import XSD, Element, is_true


def check_table_schema(avid: Avid, table: Table, is_older_order: bool, findings: Findings) -> list[str]:
    """Check the schema, if the table has one, and return the XML Schema type that each column's cells must have."""
    types_by_index = [read_type(column.type).xsd for column in table.columns]
    path = avid.table_file(table, "xsd")
    if not path:
        return types_by_index
    try:
        root = xmlfiles.parse(avid.source.read(path), path)
    except Unreadable as fault:
        fault.report(findings)
        return types_by_index
    elements = [element for element in root.iter(f"{{{XSD}}}element") if element.get("name") not in ("table", "row")]
    if [element.get("name") for element in elements] != [column.id for column in table.columns]:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, what="<columns>")
        return types_by_index
    return [
        _check_column(element, column, path, is_older_order, findings)
        for element, column in zip(elements, table.columns, strict=True)
    ]


def _check_column(element: Element, column: Column, path: str, is_older_order: bool, findings: Findings) -> str:
    """Hold the schema's `element` against its column, and return the type that the cells must have."""
    cell_type = read_type(column.type).xsd
    prefix, _, declared = element.get("type", "").rpartition(":")
    if _may_stand_for(declared, cell_type, is_older_order):
        cell_type = declared
    elif declared and declared != cell_type and element.nsmap.get(prefix or None) == XSD:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<type>")
    if is_true(element.get("nillable")) != column.nullable:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<nullable>")
    return cell_type


def _may_stand_for(declared: str, type_by_index: str, is_older_order: bool) -> bool:
    if declared == "hexBinary":  # Only the table's own schema can say that a text is hexadecimal.
        return type_by_index == "string"
    # Order 1007 wrote floating-point types as decimals.
    return is_older_order and declared == "decimal" and type_by_index in ("float", "double")
