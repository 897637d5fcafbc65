"""`tableN.xml` with ASTA's bytes, and `tableN.xsd` (4.D)."""

import io
from collections.abc import Iterable, Sequence

import polars as pl

from fd2avid.avid.types import read_type
from fd2avid.characters import XML_ESCAPES, escape
from fd2avid.columnar.grid import Columns, counting, patched, with_text
from fd2avid.model import Code, Table
from fd2avid.xmlfiles import XSD, XSI

DECLARATION = '\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n'
_NIL = ' xsi:nil="true" /'


def namespace(folder: str) -> str:
    return f"http://www.sa.dk/xmlns/siard/1.0/schema0/{folder}.xsd"


def table_path(folder: str, extension: str = "xml") -> str:
    return f"Tables/{folder}/{folder}.{extension}"


def opening(folder: str) -> bytes:
    space = namespace(folder)
    return f'{DECLARATION}<table xmlns:xsi="{XSI}" xsi:schemaLocation="{space} {folder}.xsd" xmlns="{space}">'.encode()


CLOSING = b"\r\n</table>"


class RowWriter:
    """Turns a block of cells into rows of XML.

    Each cell is written as a lead-in, `>` and its text. The lead-in closes the cell before and opens this one, so it
    depends only on the column and on which of the two are NULL. That makes a block two columns for polars to write.
    """

    def __init__(self, width: int, free_text: Iterable[int], serial: bool) -> None:
        """`free_text` are the columns that may need escaping. `serial` adds a last column that counts the rows."""
        self._width, self._serial = width, serial
        self._free_text = Columns(width, free_text)
        last = self._last = width + serial
        self._all = Columns(last, range(last))
        self._lead_ins = pl.Series(
            [
                ("" if after_null else f"</c{column or last}>")
                + ("" if column else "\r\n  </row>\r\n  <row>")
                + f"\r\n    <c{column + 1}{_NIL if null else ''}"
                for column in range(last)
                for after_null in (False, True)
                for null in (False, True)
            ]
        )

    def __call__(self, cells: pl.Series, first_row: int) -> memoryview:
        if len(self._free_text):
            text = self._free_text.take(cells)
            cells = patched(cells, [with_text(text, text["text"].str.replace_many(XML_ESCAPES))])
        rows = len(cells) // self._width
        places = self._all.places(rows)
        if self._serial:
            numbers = pl.int_range(first_row + 1, first_row + rows + 1, eager=True).cast(pl.String)
            row = places["at"] // self._last
            origin = (counting(rows, len(cells)).gather(row)).zip_with(
                places["column"] == self._width, places["at"] - row
            )
            cells = pl.concat([cells, numbers], rechunk=True).gather(origin)
        null = cells.is_null().cast(pl.UInt32)
        lead_ins = self._lead_ins.gather(places["column"] * 4 + null.shift(1, fill_value=1) * 2 + null)
        buffer = io.BytesIO()
        pl.DataFrame({"lead_in": lead_ins, "text": cells}).write_csv(
            buffer, include_header=False, separator=">", line_terminator="", quote_style="never"
        )
        buffer.write((b"" if null[-1] else b"</c%d>" % self._last) + b"\r\n  </row>")
        return buffer.getbuffer()[len("\r\n  </row>") :]


def code_table_xml(folder: str, codes: Sequence[Code]) -> bytes:
    rows = [
        f"\r\n  <row>\r\n    <c1>{escape(code.value)}</c1>\r\n    <c2>{escape(code.label)}</c2>\r\n  </row>"
        for code in codes
    ]
    return opening(folder) + "".join(rows).encode() + CLOSING


def table_xsd(table: Table) -> bytes:
    space = namespace(table.folder)
    columns = [
        f'      <xs:element name="c{number}" type="xs:{read_type(column.type).xsd}"'
        f' nillable="{"true" if column.nullable else "false"}" />'
        for number, column in enumerate(table.columns, 1)
    ]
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
