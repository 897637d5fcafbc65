"""The layout of SAS's transport files, which are made of records of 80 bytes."""

import re
from collections.abc import Generator
from itertools import accumulate

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.statistics.layout import ByteLayout, Cursor, RawText, RowSplitter, cursor_in
from fd2avid.model.arguments import NamedFile

_RECORD = 80
_VARIABLES_AT = 8 * _RECORD
_START_OF_ROWS = b"HEADER RECORD*******OBS"
_START_OF_A_DATA_SET = b"HEADER RECORD*******MEMB"
_COUNT_OF_VERSION_8 = re.compile(rb"HEADER RECORD\*{7}OBSV8 .{22}\s*0*([1-9][0-9]*)", re.DOTALL)
_TEXT = 2


class XptLayout(ByteLayout):
    """The layout of an .xpt file. Only version 8 may count its rows. After the last, spaces fill the record."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        super().__init__(file, names)
        with cursor_in(file, place=_VARIABLES_AT) as cursor:
            types, widths, labels = zip(*(cursor.numbers("H2xH10x40s84x") for _ in names), strict=True)
            cursor.place += -cursor.place % _RECORD
            while not (heading := cursor.take(_RECORD)).startswith(_START_OF_ROWS):
                pass  # These records have the long labels of version 8.
            self._data_at = cursor.place
            self._filled_bytes = self._measure_data(cursor)
            """How much data there is before the spaces at the file's end."""
            self._data_bytes = cursor.size - self._data_at
            if not all(widths):
                raise cursor.damaged("width 0")
        self.labels = list(labels)
        count = _COUNT_OF_VERSION_8.match(heading[:63])
        self._declared = int(count[1]) if count else None
        starts = list(accumulate(widths, initial=0))
        self._places = {
            column: slice(starts[column], starts[column + 1]) for column, kind in enumerate(types) if kind == _TEXT
        }
        self._row_bytes = starts[-1]
        self._row_count = self._count_rows(has_only_texts=len(self._places) == len(names))

    @staticmethod
    def names_its_encoding(file: NamedFile) -> bool:
        return False

    def raw_texts(self) -> Generator[RawText, None, None]:
        with cursor_in(self.file, place=self._data_at) as cursor:
            rows = RowSplitter(cursor.pieces(self._row_count * self._row_bytes), self._row_bytes)
            yield from rows.texts_with_zeros(self._places)

    def _measure_data(self, cursor: Cursor) -> int:
        filled_bytes = 0
        last_record = b""
        for piece in cursor.pieces(cursor.left):
            if _START_OF_A_DATA_SET in last_record + piece:
                raise Unreadable(rules.SEVERAL_DATA_SETS_IN_FILE, self.file.name)
            if filled := len(piece.rstrip(b" ")):
                filled_bytes = cursor.place - len(piece) + filled - self._data_at
            last_record = piece[-_RECORD:]
        return filled_bytes

    def _count_rows(self, has_only_texts: bool) -> int:
        """The number of rows. Raises `Unreadable` if the file is cut, or has more rows than it says."""
        room, left_over = divmod(self._data_bytes, self._row_bytes)
        with cursor_in(self.file, place=self._data_at + room * self._row_bytes) as cursor:
            ends_in_a_row = cursor.take(left_over).strip(b" \0") or (left_over >= _RECORD and self._declared is None)
            if cursor.size % _RECORD or ends_in_a_row:
                raise Unreadable(rules.CUT_SOURCE, self.file.name)
        filled_rows = min(-(-self._filled_bytes // self._row_bytes), room)
        rows_before_filling = (self._data_bytes - _RECORD) // self._row_bytes + 1
        least = max(filled_rows, rows_before_filling) if has_only_texts else filled_rows
        if self._declared is not None:
            self.check_count(min(max(self._declared, least), room), self._declared)
            return self._declared
        if self._row_bytes < _RECORD:  # pyreadstat keeps a longer row, which cannot be filling.
            self.blank_rows_at_end = least - filled_rows
        return least
