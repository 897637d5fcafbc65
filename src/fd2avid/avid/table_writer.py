"""Writing `tableN.xml` with ASTA's bytes, and `tableN.xsd` (4.D). The rows of a main table come from `RowWriter`."""

from collections.abc import Iterable, Sequence

import polars as pl

from fd2avid.avid.sql_types import read_type
from fd2avid.columnar.block import Block, ColumnGroup, rewritten
from fd2avid.columnar.series import true_places
from fd2avid.model.data_set import Code
from fd2avid.model.table import Column, Table
from fd2avid.order.characters import XML_ESCAPES, escape
from fd2avid.order.xmlfiles import XSD, XSI

DECLARATION = '\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n'
"""How every XML file that we write starts."""
CLOSING = b"\r\n</table>"
"""What follows the last row of a table file."""
SLICE = 1 << 17
"""How many texts are joined at a time. Joining makes three copies of its result, so this saves up to 120 MB."""
_ROW_START = b"\r\n  <row>"
_LEAD_INS_PER_COLUMN = 4
_IF_NULL = 1
"""How far a cell's lead-in is from the usual one, if the cell is NULL."""
_IF_AFTER_NULL = 2
"""How much further a cell's lead-in is, if the cell before it is NULL."""


def xml_boolean(value: bool) -> str:
    return "true" if value else "false"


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
    nillable = xml_boolean(column.nullable)
    return f'      <xs:element name="c{number}" type="xs:{xsd_type}" nillable="{nillable}" />'


class RowWriter:
    """Writes the blocks of one table as rows, with no Python for each cell. Several threads may use it at once.

    Each cell is written as a *lead-in* and its text. The lead-in closes the cell before it, and opens this one:

        lead-in                     text
        </c2></row><row><c1>        7
        </c1><c2>                   23.75
        </c2></row><row><c1>        8
        </c1><c2 xsi:nil="true" />  NULL

    So a lead-in depends only on its column, and on which of the two cells are NULL. That makes four for each column.
    All the lead-ins and all the texts are put in one series, picked from it in the right order, and joined.
    """

    def __init__(self, width: int, free_text: Iterable[int], has_serial: bool) -> None:
        """`free_text` are the columns that may need escaping. `has_serial` adds a last column that counts the rows."""
        self._free_text = ColumnGroup(width, free_text)
        self._has_serial = has_serial
        self._written_width = width + 1 if has_serial else width
        self._written_columns = ColumnGroup(self._written_width, range(self._written_width))
        self._lead_ins = pl.Series(_lead_ins(self._written_width))
        self._longest_order = pl.Series(dtype=pl.UInt32)

    def xml_of(self, block: Block) -> list[memoryview]:
        """The block's rows, in pieces to be written one after another."""
        block = self._escaped(block)
        texts = self._with_serial_numbers(block) if self._has_serial else block.texts
        order = self._order(texts, block.row_count)
        return _joined(pl.concat([self._lead_ins, texts], rechunk=True), order)

    def _escaped(self, block: Block) -> Block:
        escapes = _escapes_needed(block)
        if not escapes or not self._free_text:
            return block
        cells = self._free_text.cells(block)
        cells = cells.where(cells.texts.str.contains(f"[{''.join(escapes)}]"))
        return rewritten(block, [cells.with_texts(cells.texts.str.replace_many(escapes))])

    def _with_serial_numbers(self, block: Block) -> pl.Series:
        """The block's texts, with a Løbenummer after those of each row."""
        first = block.first_row + 1
        serial_numbers = pl.int_range(first, first + block.row_count, eager=True).cast(pl.String)
        places, columns = self._written_columns.positions(block.row_count)
        rows = places // self._written_width
        place_of_serial = len(block.texts) + rows
        place_of_text = places - rows  # Each earlier row has one cell fewer in the block.
        origins = place_of_serial.zip_with(columns == block.width, place_of_text)
        return pl.concat([block.texts, serial_numbers], rechunk=True)[origins]

    def _order(self, texts: pl.Series, row_count: int) -> pl.Series:
        """Lead-in, text, lead-in and so on, as places in a series of all the lead-ins followed by `texts`."""
        order = self._order_without_nulls(row_count)
        if texts.has_nulls():
            own_lead_ins = true_places(texts.is_null()) * 2
            next_lead_ins = own_lead_ins + 2
            order = order.scatter(own_lead_ins, order[own_lead_ins] + _IF_NULL)
            order = order.scatter(next_lead_ins, order[next_lead_ins] + _IF_AFTER_NULL)
        return order

    def _order_without_nulls(self, row_count: int) -> pl.Series:
        """The `_order` of a block that has no NULL. It ends with one more lead-in, which closes the last cell."""
        length = 2 * row_count * self._written_width + 1
        order = self._longest_order
        if len(order) < length:
            # For speed: blocks are about equally long, so with a little to spare this is done once or twice.
            places, columns = self._written_columns.positions(row_count * 9 // 8 + 1)
            order = pl.zeros(2 * len(places), pl.UInt32, eager=True)
            order.scatter(places * 2, columns * _LEAD_INS_PER_COLUMN)
            order.scatter(places * 2 + 1, places + len(self._lead_ins))
            self._longest_order = order
        return order.head(length)


def _lead_ins(width: int) -> list[str]:
    """The four lead-ins of each column: the usual one, then those `_IF_NULL`, `_IF_AFTER_NULL`, and both."""
    lead_ins = []
    for number in range(1, width + 1):
        is_first = number == 1
        closing = f"</c{width if is_first else number - 1}>"
        new_row = "\r\n  </row>\r\n  <row>" if is_first else ""
        opening = f"{new_row}\r\n    <c{number}>"
        nil = f'{new_row}\r\n    <c{number} xsi:nil="true" />'
        lead_ins += [closing + opening, closing + nil, opening, nil]
    return lead_ins


def _escapes_needed(block: Block) -> dict[str, str]:
    """The escapes of the characters that the block may hold, judged by their first bytes."""
    first_bytes = {character: character.encode()[0] for character in XML_ESCAPES}
    present = {byte for byte in set(first_bytes.values()) if block.may_hold(byte)}
    return {character: escape for character, escape in XML_ESCAPES.items() if first_bytes[character] in present}


def _joined(texts: pl.Series, order: pl.Series) -> list[memoryview]:
    pieces: list[bytes] = []
    for start in range(0, len(order), SLICE):
        picked = texts[order.slice(start, SLICE)]
        pieces.append(picked.str.join("").cast(pl.Binary).item())
    # The first lead-in also closes a row before the block, and the last opens one after it. Both are cut off.
    views = [memoryview(piece) for piece in pieces]
    views[-1] = views[-1][: pieces[-1].rindex(_ROW_START)]
    views[0] = views[0][pieces[0].index(_ROW_START) :]
    return views
