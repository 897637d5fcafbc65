"""Any few rows of an AVID's table, without parsing those before them: those are only counted, piece by piece."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import ROWS, TableReader
from fd2avid.avid.xml_pieces import XmlPiece, cut_smaller, may_hide_a_tag
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.arguments import Progress
from fd2avid.model.table import Table

_END_OF_A_ROW = re.compile(ROWS.end_tag_pattern.encode())
_PIECE_BYTES = 2**19
"""The size of a piece. Parsing a smaller one than `TableReader`'s own spares the server 80 MB."""


class PiecePlace(NamedTuple):
    """Where a piece of a table's file lies, and which rows it has."""

    rows: range
    start: int
    size: int
    line: int
    is_last: bool


class SomeRows(NamedTuple):
    cells: list[list[str | None]]
    """The cells of each row, in the columns that were asked for."""
    has_misshapen: bool
    """Whether a row near these was left out, so that their numbers may be off."""


def places_near_the_top(avid: Avid, table: Table, wanted: range, most_bytes: int) -> list[PiecePlace] | None:
    """The pieces up to the end of the wanted rows. None if those lie further into the file than `most_bytes`."""
    places = []
    for place in _places(avid, table):
        places.append(place)
        if place.rows.stop >= wanted.stop or place.is_last:
            return places
        if place.start > most_bytes:
            break
    return None


def all_places(medium: Path, table: Table, *, progress: Progress) -> list[PiecePlace]:
    """Every piece, as far as the file can be read."""
    avid = Avid(medium, list_documents=False)
    size = avid.source.listing[avid.require_table_file(table)].size
    places = []
    try:
        for place in _places(avid, table):
            places.append(place)
            progress(place.start, size)
    except Unreadable:
        pass  # `validate` says what is wrong, and the page that there are no more rows.
    return places


def rows_at(avid: Avid, table: Table, places: Sequence[PiecePlace], wanted: range, columns: range) -> SomeRows:
    """The wanted rows, counted from 0. Raises `Unreadable` if the XML is damaged there."""
    reader = _reader(avid, table)
    cells = []
    has_misshapen = False
    for place in places:
        if place.rows.stop <= wanted.start or place.rows.start >= wanted.stop:
            continue
        with avid.source.open(avid.require_table_file(table)) as file:
            file.seek(place.start)
            piece = XmlPiece(file.read(place.size), place.line, place.is_last)
        first = place.rows.start
        for _, block, shapes in reader.read(piece):
            has_misshapen |= bool(shapes.misshapen.total)
            for row in range(max(wanted.start - first, 0), min(wanted.stop - first, block.row_count)):
                cells.append(block.texts.slice(row * block.width + columns.start, len(columns)).to_list())
            first += block.row_count
    return SomeRows(cells, has_misshapen)


def _reader(avid: Avid, table: Table) -> TableReader:
    file = avid.require_table_file(table)
    return TableReader(avid.source.chunks(file), file, table, Findings())


def _places(avid: Avid, table: Table) -> Iterator[PiecePlace]:
    reader = _reader(avid, table)
    first_row = 0
    start = len(reader.root_tags.opening)
    file = avid.require_table_file(table)
    for piece in (small for whole in reader.pieces for small in cut_smaller(whole, ROWS, file, _PIECE_BYTES)):
        if may_hide_a_tag(piece.data):
            count = sum(part.shapes.row_count for part in reader.read(piece))
        else:
            count = len(_END_OF_A_ROW.findall(piece.data))
        yield PiecePlace(range(first_row, first_row + count), start, len(piece.data), piece.line, piece.is_last)
        first_row += count
        start += len(piece.data)
