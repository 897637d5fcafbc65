"""The rows of a CSV file, a piece of the file at a time.

Its fields are found by `fd/records`, as those of a package's data file are. So `pack` and `convert` agree on where a
record ends, and on which quotation marks are stray.
"""

import codecs
import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import polars as pl

from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import counting, true_places
from fd2avid.fd.records import framing
from fd2avid.fd.records.fields import Fields, QuoteFault, WrittenRows, split_fields
from fd2avid.fd.records.marks import QUOTE, Piece, doubled_line_ends
from fd2avid.fd.records.stray_quotes import RecordShape, spans_records
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.formats.data_file import DataRequest, encoding_of
from fd2avid.formats.sheets.header import Row
from fd2avid.order import decoding
from fd2avid.order.characters import WHITE_SPACE

_HINT_FOR_EXCEL = re.compile(r'"?sep=(?P<separator>[^"\r\n])"?\s*')
_FIRST_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)?")
_READ_SIZE = 2**20


@dataclass(frozen=True)
class CsvRows:
    """Some rows of one piece. All the series but `texts` have an item for each row."""

    texts: pl.Series
    """String: every field of the piece, row by row."""
    starts: pl.Series
    """UInt32: where each row starts in `texts`."""
    widths: pl.Series
    """UInt32: how many fields each row has. A blank line has none, and a line of `""` has one."""
    lines: pl.Series
    """Int64: the line of the file that each row starts on."""
    numbers: pl.Series
    """Int64: each row's number as Excel shows it."""

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[Row]:
        """The rows as Python's objects, which is slow."""
        for start, width, line, number in zip(self.starts, self.widths, self.lines, self.numbers, strict=True):
            yield Row(line, self.texts.slice(start, width).to_list(), extra_lines=line - number)

    def where(self, mask: pl.Series) -> "CsvRows":
        """The rows for which `mask` is true."""
        by_row = (self.starts, self.widths, self.lines, self.numbers)
        return CsvRows(self.texts, *(series.filter(mask) for series in by_row))

    def tail(self, count: int) -> "CsvRows":
        """The last `count` rows."""
        return self.where(counting(len(self)) + count >= len(self))

    def cells(self, places: Sequence[int]) -> pl.Series:
        """The cells at these places, which are in order, row by row. A row that is too short gets empty ones."""
        is_every_field = len(self.texts) == len(self) * len(places) and places[-1] < len(places)
        if is_every_field and (self.widths == len(places)).all():
            return self.texts
        cell_numbers = counting(len(self) * len(places))
        row_numbers = cell_numbers // len(places)
        places_in_row = pl.Series(places, dtype=pl.UInt32)[cell_numbers % len(places)]
        lacking = true_places(places_in_row >= self.widths[row_numbers])
        field_numbers = (self.starts[row_numbers] + places_in_row).scatter(lacking, 0)
        cells = self.texts[field_numbers]
        return cells.scatter(lacking, "") if len(lacking) else cells

    def are_empty(self, likely_place: int) -> pl.Series:
        """For each row, whether all its fields are blank. For speed, one place is tried before the others."""
        is_empty = ~is_filled(self.cells([likely_place]))
        is_in_doubt = is_empty & (self.widths > 0)
        if not is_in_doubt.any():
            return is_empty
        doubtful = self.where(is_in_doubt)
        fields = pl.int_ranges(doubtful.starts, doubtful.starts + doubtful.widths, dtype=pl.UInt32, eager=True)
        filled_so_far = is_filled(self.texts[fields.explode()]).cum_sum()
        at_row_ends = filled_so_far[doubtful.widths.cum_sum() - 1]
        return is_empty.scatter(true_places(is_in_doubt), at_row_ends == at_row_ends.shift(1, fill_value=0))


def is_filled(cells: pl.Series) -> pl.Series:
    """For each cell, whether it has more than white space."""
    return cells.str.contains(f"[^{WHITE_SPACE}]")


class CsvText:
    """Gives the rows of one file, from its start each time."""

    def __init__(self, file: IO[bytes], request: DataRequest, findings: Findings) -> None:
        self._file = file
        self._name = request.name
        marked = decoding.marked_encoding(file.read(decoding.HEAD), request.name)
        self._encoding = encoding_of(self._read, request, findings) if marked == decoding.UTF8 else marked
        first_line = _FIRST_LINE.findall(next(self._in_utf8(), b"")[: decoding.HEAD])[0]
        hint = _HINT_FOR_EXCEL.fullmatch(first_line.decode(errors="replace"))
        self.hinted_separator = hint["separator"] if hint else None
        self._hint_bytes = len(first_line) if hint else 0

    def unchecked_rows(self, separator: str) -> Iterator[Row]:
        """The rows, whatever is wrong with their quotes."""
        with suppress(Unreadable):
            for rows, _, _ in self._pieces(separator, map):
                yield from rows

    def checked_rows(
        self,
        separator: str,
        shape: Callable[[], RecordShape],
        are_read: Callable[[pl.Series], pl.Series],
        findings: Findings,
    ) -> Generator[CsvRows, None, None]:
        """All the rows. Raises `Unreadable` where the quotes leave any in doubt, if its number is one that is read."""
        number = 1
        for rows, fields, written in self._pieces(separator, ordered_map):
            faults = list(fields.faults)
            if fields.multiline:
                multiline = fields.multiline.fields
                spanning = multiline.where(spans_records(multiline, written, shape()))
                faults.append(QuoteFault(rules.QUOTE_SPANS_RECORDS, spanning))
            that_count = [
                QuoteFault(rule, faulty.where(are_read(written.rows_of(faulty).cast(pl.Int64) + number)))
                for rule, faulty in faults
                if faulty
            ]
            self._report([fault for fault in that_count if fault.fields], written, findings)
            number += len(written)
            yield rows

    def _pieces(
        self, separator: str, mapped: Callable[..., Iterable[Any]]
    ) -> Iterator[tuple[CsvRows, Fields, WrittenRows]]:
        """The rows of each piece, and the fields that they were made from. `mapped` is `map`, or that on threads."""
        endless: list[framing.EndlessRecord] = []

        def pieces() -> Iterator[Piece]:
            try:
                yield from framing.pieces(framing.Stream(self._table(separator)), ord(as_one_byte(separator)))
            except framing.EndlessRecord as record:  # Its line is not known until the pieces in hand are split.
                endless.append(record)

        line = 2 if self.hinted_separator else 1
        number = 1
        for piece, fields in mapped(partial(_split, separator=separator), pieces()):
            written = WrittenRows.of(fields, line)
            yield _as_rows(piece, written, number), fields, written
            line += fields.line_count
            number += len(written)
        if endless:
            raise endless[0].as_fault(self._name, line)

    def _table(self, separator: str) -> Iterator[bytes]:
        """The file after any hint, as UTF-8. A hint's separator of several bytes, as `§`, swaps with `;`."""
        chunks = self._in_utf8(skip=self._hint_bytes)
        if separator.isascii():
            return chunks
        swap = {ord(separator): ";", ord(";"): separator}
        return (text.translate(swap).encode() for text in codecs.iterdecode(chunks, decoding.UTF8))

    def _in_utf8(self, skip: int = 0) -> Iterator[bytes]:
        try:
            chunks = decoding.as_utf8(self._read, self._name, self._encoding)
            yield next(chunks, b"")[skip:]
            yield from chunks
        except Unreadable:
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._name) from None

    def _read(self) -> Iterator[bytes]:
        """The file's bytes. Each reading keeps its own offset, since the shape may be found in the midst of another."""
        offset = self._file.seek(0)
        while chunk := self._file.read(_READ_SIZE):
            yield chunk
            offset = self._file.seek(offset + len(chunk))

    def _report(self, faults: list[QuoteFault], rows: WrittenRows, findings: Findings) -> None:
        errors = []
        for rule, fields in faults:
            lines = rows.lines[rows.rows_of(fields)]
            examples = tuple(map(Example, lines.head(MAX_EXAMPLES), fields.texts))
            if rule.severity == "error":
                errors.append(Unreadable(rule, self._name, examples[0].line, value=examples[0].value))
            else:
                findings.add_occurrences(rule, self._name, Occurrences(len(fields), examples))
        if errors:
            raise min(errors, key=lambda error: error.line or 0)


def as_one_byte(separator: str) -> str:
    """The separator as it is while fields are found."""
    return separator if separator.isascii() else ";"


def _split(piece: Piece, separator: str) -> tuple[Piece, Fields]:
    fields = split_fields(piece, ord(as_one_byte(separator)))
    if not separator.isascii():
        fields = fields._replace(texts=fields.texts.str.replace_many([separator, ";"], [";", separator]))
    return piece, fields


def _as_rows(piece: Piece, written: WrittenRows, first_number: int) -> CsvRows:
    numbers = pl.int_range(first_number, first_number + len(written), eager=True)
    is_blank = written.widths == 1
    if not is_blank.any():
        return CsvRows(written.texts, written.first_fields, written.widths, written.lines, numbers)
    last_bytes = piece.octets[piece.field_ends[written.last_fields].clip(1) - 1]
    is_blank &= (written.first_texts == "") & (last_bytes != QUOTE)
    widths = written.widths - is_blank.cast(pl.UInt32)
    rows = CsvRows(written.texts, written.first_fields, widths, written.lines, numbers)
    return rows.where(~doubled_line_ends(piece))  # Excel shows them as empty rows, so they have had their numbers.
