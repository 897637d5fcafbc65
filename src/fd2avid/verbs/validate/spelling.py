"""How a table file is written (5.D), and its own schema if it has one (4.D.5)."""

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import Piece, TableReader
from fd2avid.avid.table_writer import namespace
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import XSD, is_true


def check_opening(reader: TableReader, table: Table, file: str, findings: Findings) -> None:
    if (xmlfiles.declared_encoding(reader.opening) or "").lower() != "utf-8":
        findings.add(rules.TABLE_DECLARATION, file, 1)
    if reader.root.tag != (expected := f"{{{namespace(table.folder)}}}table"):
        findings.add(rules.TABLE_ROOT, file, reader.root.sourceline, found=reader.root.tag, expected=expected)


def spelling_faults(piece: Piece) -> list[tuple[rules.Rule, int]]:
    return [(rule, piece.line + line - 1) for rule, line in xmlfiles.spelling_faults(piece.data)]


def column_types(avid: Avid, table: Table, older: bool, findings: Findings) -> list[str]:
    """The XML Schema type of each column. Only the table's own schema can say that a text is hexadecimal."""
    types = [read_type(column.type).xsd for column in table.columns]
    if not (path := avid.table_file(table, "xsd")):
        return types
    try:
        root = xmlfiles.parse(avid.source.read(path), path)
    except Unreadable as fault:
        fault.report(findings)
        return types
    declared = [element for element in root.iter(f"{{{XSD}}}element") if element.get("name") not in ("table", "row")]
    if [element.get("name") for element in declared] != [column.id for column in table.columns]:
        findings.add(rules.TABLE_SCHEMA_DIFFERS, path, what="<columns>")
        return types
    for number, (element, column) in enumerate(zip(declared, table.columns, strict=True)):
        (prefix, _, own), wanted = element.get("type", "").rpartition(":"), types[number]
        # Order 1007 wrote floating-point types as decimals.
        if (wanted, own) == ("string", "hexBinary") or (older and own == "decimal" and wanted in ("float", "double")):
            types[number] = own
        elif own != wanted and own and element.nsmap.get(prefix or None) == XSD:
            findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<type>")
        if is_true(element.get("nillable")) != column.nullable:
            findings.add(rules.TABLE_SCHEMA_DIFFERS, path, element.sourceline, variable=column.name, what="<nullable>")
    return types
