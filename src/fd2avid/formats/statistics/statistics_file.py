"""A file of SPSS, Stata or SAS as a `DataFile`: what pyreadstat reads, completed by the format's `FileLayout`."""

import codecs
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, encoding_of, unreadable
from fd2avid.formats.statistics.annotations import remarks_by_column
from fd2avid.formats.statistics.input_format import StatisticsInput, check_ends
from fd2avid.formats.statistics.layout import TEXT_AFTER_ZERO, FileLayout, RawText
from fd2avid.formats.statistics.library import Pyreadstat, ReadRequest, Reply
from fd2avid.formats.statistics.library_child import BETWEEN_TEXTS
from fd2avid.formats.statistics.stored_variable import StoredValues, read_variable
from fd2avid.order.decoding import UTF8

# Putting a file's own bytes in place of the texts that pyreadstat cuts short or is not asked for.


class Mender:
    """Goes through a file's rows once, in step with pyreadstat, which reads them in `encoding`.

    `shown` decodes a text for a finding.
    """

    def __init__(
        self, layout: FileLayout, names: list[str], encoding: str, shown: Callable[[bytes], str], findings: Findings
    ) -> None:
        self._shown = shown
        self._layout = layout
        self._names = names
        self._encoding = encoding
        self._findings = findings
        self._file = layout.file.name
        self._raw_texts = layout.raw_texts()
        self._pending: list[RawText] = []

    def close(self) -> None:
        self._raw_texts.close()

    def read_up_to(self, stop: int) -> None:
        """Get ready for the rows before `stop`. A fault is better named here than by pyreadstat, so ask this first."""
        while (not self._pending or self._pending[-1].row < stop) and (raw := next(self._raw_texts, None)):
            self._pending.append(raw)

    def mend(self, columns: list[Any], rows: range) -> None:
        """Complete the library's `columns` of these rows."""
        for column in self._layout.own_columns:
            columns.insert(column, BETWEEN_TEXTS * (len(rows) - 1))
        if len(columns) != len(self._names):
            raise self._disagreement()
        split: dict[int, list[str]] = {}
        for raw in self._due(rows):
            if raw.column not in split:
                split[raw.column] = self._texts_of(columns, raw.column)
            texts = split[raw.column]
            texts[raw.row - rows.start] = self._whole(raw, texts[raw.row - rows.start])
        for column, texts in split.items():
            columns[column] = BETWEEN_TEXTS.join(texts)

    def _due(self, rows: range) -> list[RawText]:
        due = [raw for raw in self._pending if raw.row < rows.stop]
        del self._pending[: len(due)]
        return due

    def _texts_of(self, columns: list[Any], column: int) -> list[str]:
        if column >= len(columns) or not isinstance(columns[column], str):
            raise self._disagreement()
        return list(columns[column].split(BETWEEN_TEXTS))

    def _whole(self, raw: RawText, start: str) -> str:
        """The text of which pyreadstat has given the `start`."""
        try:
            text = raw.data.replace(b"\0", b"").decode(self._encoding)
        except (LookupError, UnicodeError):
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file) from None
        if not text.startswith(start.rstrip(" ")):
            raise self._disagreement()
        if TEXT_AFTER_ZERO.search(raw.data):
            name = self._names[raw.column]
            self._findings.add(
                rules.ZERO_BYTES_LEFT_OUT, self._file, raw.row + 1, variable=name, value=self._shown(raw.data)
            )
        return text

    def _disagreement(self) -> Unreadable:
        return unreadable(self._layout.file, "two readings of it differ")


# Texts that end in part of a letter, in a file that says it is UTF-8. pyreadstat drops that part without a word.
#
# A program leaves one when it cuts a text to fit. But the å of `blå` in cp1252 looks just the same. So such a file is
# read byte for byte, and is decoded here.

BYTE_FOR_BYTE = "iso8859-1"


class Utf8Decoder:
    """Takes texts that were read byte for byte. Raises `Unreadable` at one that is not UTF-8 before its end."""

    def __init__(self, file: str, names: list[str], findings: Findings) -> None:
        self._file = file
        self._names = names
        self._findings = findings

    def check_labels(self, about: dict[str, Any]) -> None:
        self._decoded(about["file_label"] or "", line=None, variable=None)
        for name, undecoded_name in zip(self._names, about["column_names"], strict=True):
            value_labels = about["variable_value_labels"].get(undecoded_name, {})
            codes = [code for code in value_labels if isinstance(code, str)]
            for label in (about["column_names_to_labels"][undecoded_name], *value_labels.values(), *codes):
                self._decoded(label or "", line=None, variable=name)

    def columns(self, columns: list[Any], rows: range) -> list[Any]:
        """The library's columns, with those of texts decoded."""
        return [
            self._column(column, rows, name) if isinstance(column, str) else column
            for name, column in zip(self._names, columns, strict=True)
        ]

    def _column(self, joined: str, rows: range, variable: str) -> str:
        try:
            return joined.encode(BYTE_FOR_BYTE).decode()  # For speed: nearly every column is sound.
        except UnicodeDecodeError:
            texts = zip(rows, joined.split(BETWEEN_TEXTS), strict=True)
            return BETWEEN_TEXTS.join(self._decoded(text, row + 1, variable) for row, text in texts)

    def _decoded(self, undecoded: str, line: int | None, variable: str | None) -> str:
        data = undecoded.encode(BYTE_FOR_BYTE)
        try:
            text, used_bytes = codecs.utf_8_decode(data)
        except UnicodeDecodeError:
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file) from None
        if used_bytes < len(data):
            self._findings.add(rules.CUT_LETTER_LEFT_OUT, self._file, line, variable=variable, value=text)
        return text


CHUNK_BYTES = 120 * 2**20
"""About what the library may hold at once. It passes over all earlier rows to reach a chunk, so few are best."""
_MANY_CHUNKS = 10
_ROWS_AT_A_TIME = 50_000
_BYTES_AROUND_A_VALUE = 32


class StatisticsFile(DataFile):
    """Raises `Unreadable` if its variables cannot be read."""

    def __init__(
        self, input_format: StatisticsInput, data: DataRequest, library: Pyreadstat, findings: Findings
    ) -> None:
        self._format = input_format
        self._library = library
        self._findings = findings
        self._file = data.file
        check_ends(data.file)
        self._request = ReadRequest(data.file, input_format.parser, data.encoding)
        if data.encoding or not input_format.names_its_encoding(data.file):  # A code page would garble UTF-8.
            self._request = self._request._replace(encoding=self._find_encoding(data))

        self._about = about = self._read_metadata(self._request)
        self._layout = input_format.layout(data.file, about["column_names"])
        decode = self._lenient_decoder(self._request, about)
        self._decoder = None
        if not self._request.encoding and about["file_encoding"] == "UTF-8":
            self._request = self._request._replace(encoding=BYTE_FOR_BYTE)
            self._decoder = Utf8Decoder(data.name, about["column_names"], findings)
            self._decoder.check_labels(self._read_metadata(self._request))
        catalog = input_format.read_catalog(data, library)
        remarks = remarks_by_column(self._layout.annotations, about, decode, data.name, findings)
        self._stored = [
            read_variable(name, about, input_format, catalog, remarks.get(column, ""), data.name, findings)
            for column, name in enumerate(about["column_names"])
        ]
        self.variables = [stored.declared for stored in self._stored]
        self.label = about["file_label"] or ""
        self.remark = remarks.get(None, "")
        for label in filter(TEXT_AFTER_ZERO.search, self._layout.labels):
            findings.add(rules.LABEL_CUT_AT_ZERO_BYTE, data.name, value=decode(label.rstrip(b"\0 ")))

    def chunks(self) -> Iterator[Chunk]:
        total = self._about["number_rows"]
        for rows, reply in self._whole_replies(self._request, self._about, self._layout, self._findings):
            if self._decoder:
                reply.columns[:] = self._decoder.columns(reply.columns, rows)
            values = list(map(StoredValues.of, reply.columns))
            reply.columns.clear()
            lines = pl.int_range(rows.start + 1, rows.stop + 1, eager=True)
            for start in range(0, len(rows), _ROWS_AT_A_TIME):
                parts = [column.part(start, _ROWS_AT_A_TIME) for column in values]
                columns = [stored.texts_of(part) for stored, part in zip(self._stored, parts, strict=True)]
                yield Chunk(columns, lines.slice(start, _ROWS_AT_A_TIME), rows.stop / total if total else 0)
        self.variables = [stored.completed(self._findings) for stored in self._stored]

    def _read_metadata(self, request: ReadRequest) -> dict[str, Any]:
        about = self._library.read(request).about
        names = about["column_names"]
        if not names or not all(names) or len(set(names)) < len(names):
            raise unreadable(self._file, str(names))
        return about

    def _whole_replies(
        self, request: ReadRequest, about: dict[str, Any], layout: FileLayout, findings: Findings
    ) -> Iterator[tuple[range, Reply]]:
        """Each chunk with the numbers of its rows, and with the texts and rows that the library misses."""
        names = about["column_names"]
        if layout.own_columns:
            request = request._replace(
                columns=tuple(name for column, name in enumerate(names) if column not in layout.own_columns)
            )
        stop = 0
        encoding = self._encoding_in_force(request, about)
        mender = Mender(layout, names, encoding, self._lenient_decoder(request, about), findings)
        with closing(mender):
            for rows, reply in self._replies(request, about, mender):
                mender.mend(reply.columns, rows)
                stop = rows.stop
                yield rows, reply
        if blank_count := layout.blank_rows_at_end:
            yield range(stop, stop + blank_count), Reply([BETWEEN_TEXTS * (blank_count - 1)] * len(names), about)

    def _replies(self, request: ReadRequest, about: dict[str, Any], mender: Mender) -> Iterator[tuple[range, Reply]]:
        """Each chunk, with the numbers of its rows. Some files do not say how many they have."""
        total = about["number_rows"]
        row_bytes = sum(_BYTES_AROUND_A_VALUE + max(width, 0) for width in about["variable_storage_width"].values())
        size = max(CHUNK_BYTES // row_bytes, 1)
        if total and total > _MANY_CHUNKS * size:  # For speed: the passing over grows with the square of their number.
            size += size // 2
        start = 0
        has_more = True
        self._library.read_ahead(request._replace(rows=range(size)))
        while has_more:
            mender.read_up_to(start + size)
            reply = self._library.read(request._replace(rows=range(start, start + size)))
            stop = start + reply.about["number_rows"]
            has_more = stop - start == size and stop != total
            if has_more:
                self._library.read_ahead(request._replace(rows=range(stop, stop + size)))
            if stop > start:
                yield range(start, stop), reply
            start = stop
        if total and start != total:
            raise Unreadable(rules.CUT_SOURCE, self._file.name)

    def _find_encoding(self, data: DataRequest) -> str:
        """The file is read byte for byte first. Asked for UTF-8, the library would drop the å of `på` in cp1252."""
        request = self._request._replace(encoding=BYTE_FOR_BYTE)
        about = self._read_metadata(request)
        layout = self._format.layout(data.file, about["column_names"])

        def texts() -> Iterator[bytes]:
            yield _as_bytes([about["file_label"], *about["column_names"], *about["column_labels"], *about["notes"]])
            yield from (annotation.text + b"\n" for annotation in layout.annotations)
            for labels in about["value_labels"].values():
                yield _as_bytes([*labels.values(), *(code for code in labels if isinstance(code, str))])
            if "string" in about["readstat_variable_types"].values():
                for _, reply in self._whole_replies(request, about, layout, self._findings.fresh()):
                    yield from (_as_bytes([column]) for column in reply.columns if isinstance(column, str))

        return encoding_of(texts, data, self._findings)

    def _encoding_in_force(self, request: ReadRequest, about: dict[str, Any]) -> str:
        """The encoding in which the library reads the file."""
        return request.encoding or about["file_encoding"] or self._format.default_encoding

    def _lenient_decoder(self, request: ReadRequest, about: dict[str, Any]) -> Callable[[bytes], str]:
        """A function that decodes a text for a remark or a finding, with U+FFFD for what it cannot."""
        encoding = UTF8 if about["file_encoding"] == "UTF-8" else self._encoding_in_force(request, about)
        try:
            codecs.lookup(encoding)
        except LookupError:  # The library knows a few that Python does not.
            encoding = "ascii"
        return lambda data: data.decode(encoding, "replace")


def _as_bytes(texts: list[str | None]) -> bytes:
    return "\n".join(filter(None, texts)).encode(BYTE_FOR_BYTE) + b"\n"
