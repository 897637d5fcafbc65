"""What xlrd does not tell of an .xls file: which cells are formulas, and whether a sheet's records are whole.

The file is an OLE container, in which one stream is the workbook. The oldest files are that stream alone. It is a
row of records (BIFF), each with two bytes for its code and two for its length:

    BOF  BOUNDSHEET ...  SST  EOF                   what the sheets share, and where each starts
    BOF  ROW ...  NUMBER  LABELSST  FORMULA  EOF    a sheet. A cell's record starts with its row and its column.

There is no checksum, and xlrd passes over any record that it does not know. Damage would cost cells without a word.
Whatever finds damage here raises `ValueError`.
"""

import io
import math
import re
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

_BOFS = frozenset({0x0009, 0x0209, 0x0409, 0x0809})
_EOF = 0x000A
_NAME = 0x0018
_FILEPASS = 0x002F
_CONTINUE = 0x003C
_UNCALCED = 0x005E
_BOUNDSHEET = 0x0085
_MULRK = 0x00BD
_RECALCID = 0x01C1
_NO_RECORD = 0xFFFF
_WORKSHEET = b"\x10\x00"
"""The kind that a BOF gives, after its version, for a sheet of cells."""
_FORMULAS = frozenset({0x0006, 0x0206, 0x0406})
_FIXED_LENGTHS = {0x00FD: 10, 0x0201: 6, 0x0203: 14, 0x0205: 8, 0x0208: 16, 0x027E: 10}
"""The lengths of LABELSST, BLANK, NUMBER, BOOLERR, ROW and RK."""
_SHORTEST_CELL = 10
"""The bytes of the shortest cell, with its code and length. Some programs pad a record, but with fewer than these."""
_VALUES = _FORMULAS | {0x0002, 0x0003, 0x0004, 0x0005, _MULRK, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E}
"""The records of cells that have a value: those above, LABEL, RSTRING, and the four of Excel 2."""
_AMONG_CELLS = _VALUES | {0x0001, 0x0201, 0x00BE, 0x0008, 0x0208, 0x0007, 0x0207, 0x0021, 0x0221, 0x0236, 0x04BC}
"""The records that a sheet's rows are made of: also BLANK, MULBLANK, ROW, and STRING, ARRAY, TABLE and SHRFMLA."""
_AFTER_CELLS = frozenset({0x00D7, 0x003C, 0x003E, 0x023E, 0x001C, 0x001D, 0x005D, 0x007D, 0x00E5, 0x01B8})
"""The other records that may follow a cell, and whose first bytes may be like the place of the next.

They are DBCELL, CONTINUE, WINDOW2, NOTE, SELECTION, OBJ, COLINFO, MERGEDCELLS and HLINK.
"""
_COLUMNS = 256
_PAIR = struct.Struct("<HH")
_SECTOR = 512
_SPLIT_CHARACTER = re.compile(rb"(.[\xd8-\xdb])\x3c\x00..\x01.[\xdc-\xdf]", re.DOTALL)
"""The first half of a UTF-16 pair, then the start of a CONTINUE record in UTF-16, and the second half."""
_FIRST_RECORD = re.compile(rb"\x09[\x00\x02\x04\x08][\x04-\x14]\x00..[\x05\x10\x00][\x00\x01]", re.DOTALL)


class SheetRecords(NamedTuple):
    """What a sheet's records show."""

    cell_count: int
    """How many cells have a value."""
    formulas: set[tuple[int, int]]
    """The line and the column of each formula, from 1."""
    is_uncalculated: bool
    """Whether the sheet says that it was saved before its formulas had been calculated."""


def starts_with_records(head: bytes) -> bool:
    """Whether a file is a workbook's stream with no container, as Excel 2 to 4 and some exports write it."""
    return bool(_FIRST_RECORD.match(head))


def workbook_stream(content: bytes) -> bytes:
    """The workbook's records in a file."""
    from xlrd.compdoc import CompDoc

    if starts_with_records(content):
        return content
    # The "corruption" is a sector that two streams claim, which is so in every file that PHPExcel writes.
    container = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    _check_short_streams(container)
    for name in ("Workbook", "Book"):
        data, start, length = container.locate_named_stream(name)
        if data:
            return bytes(data[start : start + length])
    raise ValueError("it holds no workbook")


def _check_short_streams(container: Any) -> None:
    """xlrd would follow a short stream's chain of sectors for ever if it led back to itself."""
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while 0 <= sector < len(container.SSAT):
                if sector in seen:
                    raise ValueError("its sectors form a loop")
                seen.add(sector)
                sector = container.SSAT[sector]


def is_cut(content: bytes) -> bool:
    """Whether a container ends before the last sector that its header and its table of sectors have in use."""
    if starts_with_records(content):
        return not content.rstrip(b"\0").endswith(bytes([_EOF]))
    if len(content) < _SECTOR:
        return True
    places = [_SECTOR * (sector + 1) for sector in struct.unpack_from("<109i", content, 76) if sector >= 0]
    table = b"".join(content[place : place + _SECTOR] for place in places)
    sectors_in_use = math.ceil(len(table.rstrip(b"\xff")) / 4)
    return len(table) < _SECTOR * len(places) or len(content) < _SECTOR * (sectors_in_use + 1)


def is_encrypted(stream: bytes) -> bool:
    return any(code == _FILEPASS for code, _, _ in _records(stream))


def names_its_calculator(stream: bytes) -> bool:
    """Whether a workbook says what calculated it, as Excel has since 2000, and LibreOffice. A script does not."""
    return any(code == _RECALCID for code, _, _ in _records(stream))


def adapted_to_xlrd(stream: bytes) -> bytes:
    """The records without two things on which xlrd fails, though the workbook is sound. No sheet is moved.

    Named ranges, which it tries to calculate, are hidden. A character such as an emoji, whose halves are in two
    records of the workbook's texts, is put in the second.
    """
    adapted = bytearray(stream)
    previous_start = 0
    for code, data, start in _records(stream):
        if code == _NAME:
            _PAIR.pack_into(adapted, start, _NO_RECORD, len(data))
        elif code == _CONTINUE and (split := _SPLIT_CHARACTER.match(stream, start - 2)):
            previous_code, previous_length = _PAIR.unpack_from(adapted, previous_start)
            _PAIR.pack_into(adapted, previous_start, previous_code, previous_length - 2)
            start -= 2
            struct.pack_into("<HHB2s", adapted, start, _CONTINUE, len(data) + 2, 1, split[1])
        previous_start = start
    return bytes(adapted)


def sheet_records(stream: bytes) -> list[SheetRecords]:
    """What the records of each worksheet show, in the workbook's order. Charts and macros are left out."""
    starts = [int.from_bytes(data[:4], "little") for code, data, _ in _records(stream) if code == _BOUNDSHEET]
    if not starts:  # Until Excel 5, a file was one sheet.
        return [_read_sheet(stream)]
    ends = dict(pairwise([*sorted(starts), len(stream)]))
    sheets = (stream[start : ends[start]] for start in starts)
    return [_read_sheet(sheet) for sheet in sheets if sheet[6:8] == _WORKSHEET]


def _read_sheet(stream: bytes) -> SheetRecords:
    cell_count = 0
    formulas = set()
    is_uncalculated = False
    row = previous_code = None
    for code, data, _ in _records(stream):
        if len(data) >= _FIXED_LENGTHS.get(code, math.inf) + _SHORTEST_CELL:
            raise ValueError("a record is too long")
        if code in _VALUES:
            row, column = _PAIR.unpack_from(data)
            cell_count += (len(data) - 6) // 6 if code == _MULRK else 1  # It has six bytes for each of its numbers.
            if code in _FORMULAS:
                formulas.add((row + 1, column + 1))
        elif code == _UNCALCED:
            is_uncalculated = True
        elif row is not None and previous_code in _AMONG_CELLS and _is_a_damaged_cell(code, data, row):
            raise ValueError(f"a cell near row {row + 1} is of no known kind")
        previous_code = code
    return SheetRecords(cell_count, formulas, is_uncalculated)


def _is_a_damaged_cell(code: int, data: bytes, previous_row: int) -> bool:
    """Whether a record that follows a cell has no business there, and starts with the place of a next one."""
    if code in _AMONG_CELLS or code in _AFTER_CELLS or len(data) + _PAIR.size < _SHORTEST_CELL:
        return False
    row, column = _PAIR.unpack_from(data)
    return row - previous_row in (0, 1) and column < _COLUMNS


def _records(stream: bytes) -> Iterator[tuple[int, bytes, int]]:
    """The code, data and start of each record between the first BOF and its EOF, but not those of a chart within."""
    place = depth = 0
    while place + _PAIR.size <= len(stream):
        start = place
        code, length = _PAIR.unpack_from(stream, start)
        place += _PAIR.size + length
        if code == length == 0:
            raise ValueError("a part of it has been wiped")
        if code in _BOFS:
            depth += 1
        elif code == _EOF:
            if length:
                raise ValueError("its records end too soon")
            depth -= 1
        elif depth == 1:
            yield code, stream[place - length : place], start
        if depth == 0:
            return
    raise ValueError("its records have no end")
