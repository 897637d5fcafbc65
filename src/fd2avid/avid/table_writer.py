"""`tableN.xml` with ASTA's bytes, and `tableN.xsd` (4.D). The rows of a main table come from row_writer.py."""

from collections.abc import Sequence

from fd2avid.avid.types import read_type
from fd2avid.model.data_set import Code
from fd2avid.model.table import Column, Table
from fd2avid.order.characters import escape
from fd2avid.order.xmlfiles import XSD, XSI

DECLARATION = '\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n'
"""How every XML file that we write starts."""
CLOSING = b"\r\n</table>"
"""What follows the last row of a table file."""


def namespace(folder: str) -> str:
    """The XML namespace of the table in `folder`, such as table1."""
    return f"http://www.sa.dk/xmlns/siard/1.0/schema0/{folder}.xsd"


def table_path(folder: str, extension: str = "xml") -> str:
    """Where the table's file is, within its medium."""
    return f"Tables/{folder}/{folder}.{extension}"


def opening(folder: str) -> bytes:
    """What precedes the first row of a table file."""
    space = namespace(folder)
    root = f'<table xmlns:xsi="{XSI}" xsi:schemaLocation="{space} {folder}.xsd" xmlns="{space}">'
    return (DECLARATION + root).encode()


def code_table_xml(folder: str, codes: Sequence[Code]) -> bytes:
    """The whole file of a code table."""
    rows = [
        f"\r\n  <row>\r\n    <c1>{escape(code.value)}</c1>\r\n    <c2>{escape(code.label)}</c2>\r\n  </row>"
        for code in codes
    ]
    return opening(folder) + "".join(rows).encode() + CLOSING


def table_xsd(table: Table) -> bytes:
    """The schema that stands beside the table's file (4.D.5)."""
    space = namespace(table.folder)
    columns = [_column_element(number, column) for number, column in enumerate(table.columns, 1)]
    lines = [
        f'{DECLARATION}<xs:schema xmlns:xs="{XSD}" xmlns="{space}" targetNamespace="{space}"'
        ' elementFormDefault="qualified" attributeFormDefault="unqualified">',
        '  <xs:element name="table">',
        "    <xs:complexType>",
        "      <xs:sequence>",
        '        <xs:element name="row" type="rowType" minOccurs="0" maxOccurs="unbounded" />',
        "      </xs:sequence>",
        "    </xs:complexType>",
        "  </xs:element>",
        '  <xs:complexType name="rowType">',
        "    <xs:sequence>",
        *columns,
        "    </xs:sequence>",
        "  </xs:complexType>",
        "</xs:schema>",
    ]
    return "\r\n".join(lines).encode()


def _column_element(number: int, column: Column) -> str:
    xsd_type = read_type(column.type).xsd
    nillable = "true" if column.nullable else "false"
    return f'      <xs:element name="c{number}" type="xs:{xsd_type}" nillable="{nillable}" />'
