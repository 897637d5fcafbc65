"""`tableN.xml` with ASTA's bytes, and `tableN.xsd` (4.D)."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import polars as pl

from fd2avid.avid.types import read_type
from fd2avid.columnar.grid import Columns, MayHold, keep, patched, where, with_text
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.order.characters import XML_ESCAPES, escape
from fd2avid.order.xmlfiles import XSD, XSI

DECLARATION = '\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n'
SLICE = 1 << 17
"""Joining makes three copies of its result, so it is done for as many texts as stay in the processor's cache."""
_ROW_START = b"\r\n  <row>"
_NIL = ' xsi:nil="true" /'
_BY_FIRST_BYTE = {byte: list(pairs) for byte, pairs in groupby(XML_ESCAPES.items(), lambda pair: pair[0].encode()[0])}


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

    Each cell is written as a lead-in and its text. The lead-in closes the cell before and opens this one, so it depends
    only on the column and on which of the two are NULL. That makes a block one series for polars to join.
    """

    def __init__(self, width: int, free_text: Iterable[int], serial: bool) -> None:
        """`free_text` are the columns that may need escaping. `serial` adds a last column that counts the rows."""
        self._width, self._serial = width, serial
        self._free_text = Columns(width, free_text)
        last = self._last = width + serial
        self._all = Columns(last, range(last))
        lead_ins = [
            ("" if after_null else f"</c{column or last}>")
            + ("" if column else "\r\n  </row>\r\n  <row>")
            + f"\r\n    <c{column + 1}{_NIL if null else ''}>"
            for column in range(last)
            for after_null in (False, True)
            for null in (False, True)
        ]
        self._lead_ins = pl.Series(lead_ins)
        self._order = pl.Series(dtype=pl.UInt32)

    def __call__(self, cells: pl.Series, first_row: int, may_hold: MayHold) -> list[memoryview]:
        cells, rows = self._escaped(cells, may_hold), len(cells) // self._width
        if self._serial:
            places = self._all.places(rows)
            numbers = pl.int_range(first_row + 1, first_row + rows + 1, eager=True).cast(pl.String)
            row = places["at"] // self._last
            origin = (row + len(cells)).zip_with(places["column"] == self._width, places["at"] - row)
            cells = pl.concat([cells, numbers], rechunk=True)[origin]
        order = self._order_without_nulls(rows)
        if cells.has_nulls():
            own = where(cells.is_null()) * 2
            for at, step in ((own, 1), (own + 2, 2)):
                order = order.scatter(at, order[at] + step)
        return _joined(pl.concat([self._lead_ins, cells], rechunk=True), order)

    def _order_without_nulls(self, rows: int) -> pl.Series:
        """Lead-ins and cells in turn, as places among the lead-ins followed by the cells."""
        order, length = self._order, 2 * rows * self._last + 1
        if len(order) < length:
            places = self._all.places(rows * 9 // 8 + 1)
            order = pl.zeros(2 * len(places), pl.UInt32, eager=True)
            order.scatter(places["at"] * 2, places["column"] * 4)
            order.scatter(places["at"] * 2 + 1, places["at"] + len(self._lead_ins))
            self._order = order
        return order.head(length)

    def _escaped(self, cells: pl.Series, may_hold: MayHold) -> pl.Series:
        needed = {
            raw: escaped for byte, escapes in _BY_FIRST_BYTE.items() if may_hold(byte) for raw, escaped in escapes
        }
        if not (needed and len(self._free_text)):
            return cells
        text = self._free_text.take(cells)
        text = keep(text, text["text"].str.contains(f"[{''.join(needed)}]"))
        return patched(cells, [with_text(text, text["text"].str.replace_many(needed))])


def _joined(texts: pl.Series, order: pl.Series) -> list[memoryview]:
    slices = (texts[order.slice(start, SLICE)] for start in range(0, len(order), SLICE))
    xml: list[bytes] = [part.str.join("").cast(pl.Binary)[0] for part in slices]
    # The first lead-in also closes a row before the block, and the last opens one after it.
    views = [*(memoryview(data) for data in xml[:-1]), memoryview(xml[-1])[: xml[-1].rindex(_ROW_START)]]
    return [views[0][xml[0].index(_ROW_START) :], *views[1:]]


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
