"""A file of SPSS, Stata or SAS as a `DataFile`: what pyreadstat reads, completed by the format's `ByteLayout`."""

import codecs
from collections.abc import Iterator
from contextlib import closing
from pkgutil import resolve_name
from typing import Any

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, encoding_of, unreadable
from fd2avid.formats.statistics.annotations import remarks_by_column
from fd2avid.formats.statistics.input_format import StatisticsInput, check_ends
from fd2avid.formats.statistics.layout import TEXT_AFTER_ZERO, ByteLayout, RawText
from fd2avid.formats.statistics.pyreadstat_child import BETWEEN_TEXTS
from fd2avid.formats.statistics.pyreadstat_reading import Pyreadstat, ReadRequest, Reply
from fd2avid.formats.statistics.stored_variable import StoredValues, read_variable
from fd2avid.model.arguments import NamedFile
from fd2avid.order.decoding import UTF8

_BYTE_FOR_BYTE = "iso8859-1"
CHUNK_BYTES = 120 * 2**20
"""About how much pyreadstat may hold at once. It passes over all earlier rows to reach a chunk, so few are best."""
_MANY_CHUNKS = 10
_ROWS_AT_A_TIME = 50_000
_BYTES_AROUND_A_VALUE = 32


class StatisticsFile(DataFile):
    """An open file of a format that pyreadstat reads. Raises `Unreadable` if its variables cannot be read."""

    def __init__(
        self, input_format: StatisticsInput, request: DataRequest, pyreadstat: Pyreadstat, findings: Findings
    ) -> None:
        self._findings = findings
        check_ends(request.file)
        layout_class: type[ByteLayout] = resolve_name(input_format.layout)
        encoding = None
        if request.encoding or not layout_class.names_its_encoding(request.file):
            # Even the study file's code page is not trusted, since it would garble a file that is UTF-8.
            undecoded = _FileReader(input_format, request.file, _BYTE_FOR_BYTE, pyreadstat)
            encoding = encoding_of(lambda: _texts_as_bytes(undecoded, findings.fresh()), request, findings)

        self._reader = reader = _FileReader(input_format, request.file, encoding, pyreadstat)
        metadata = reader.metadata
        self._decoder = None
        if not encoding and metadata["file_encoding"] == "UTF-8":
            reader.request = reader.request._replace(encoding=_BYTE_FOR_BYTE)
            self._decoder = _Utf8Decoder(request.name, reader.names, findings)
            self._decoder.check_labels(reader.read_metadata())
        catalog = input_format.read_catalog(request, pyreadstat)
        remarks = remarks_by_column(reader.layout.annotations, metadata, reader.lenient_text, request.name, findings)
        self._stored = [
            read_variable(name, metadata, input_format, catalog, remarks.get(column, ""), request.name, findings)
            for column, name in enumerate(reader.names)
        ]
        self.variables = [stored.declared for stored in self._stored]
        self.label = metadata["file_label"] or ""
        self.remark = remarks.get(None, "")
        for label in filter(TEXT_AFTER_ZERO.search, reader.layout.labels):
            findings.add(rules.LABEL_CUT_AT_ZERO_BYTE, request.name, value=reader.lenient_text(label.rstrip(b"\0 ")))

    def chunks(self) -> Iterator[Chunk]:
        total = self._reader.metadata["number_rows"]
        for rows, reply in self._reader.whole_replies(self._findings):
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


class _FileReader:
    """Reads a file in one encoding, by pyreadstat and by its layout. With no `encoding`, it goes by the file's own."""

    def __init__(
        self, input_format: StatisticsInput, file: NamedFile, encoding: str | None, pyreadstat: Pyreadstat
    ) -> None:
        self._default_encoding = input_format.default_encoding
        self._pyreadstat = pyreadstat
        self.request = ReadRequest(file, input_format.parser, encoding)
        self.metadata = self.read_metadata()
        self.names: list[str] = self.metadata["column_names"]
        self.layout: ByteLayout = resolve_name(input_format.layout)(file, self.names)

    @property
    def encoding(self) -> str:
        """The encoding in which pyreadstat reads the file."""
        return self.request.encoding or self.metadata["file_encoding"] or self._default_encoding

    def lenient_text(self, data: bytes) -> str:
        """A text for a remark or a finding, with U+FFFD for what cannot be decoded."""
        try:
            return data.decode(UTF8 if self.metadata["file_encoding"] == "UTF-8" else self.encoding, "replace")
        except LookupError:  # pyreadstat knows a few encodings that Python does not.
            return data.decode("ascii", "replace")

    def read_metadata(self) -> dict[str, Any]:
        metadata = self._pyreadstat.read(self.request).about
        names = metadata["column_names"]
        if not names or not all(names) or len(set(names)) < len(names):
            raise unreadable(self.request.file, str(names))
        return metadata

    def whole_replies(self, findings: Findings) -> Iterator[tuple[range, Reply]]:
        """Each chunk with the numbers of its rows, and with the texts and rows that pyreadstat misses."""
        request = self.request
        if own_columns := self.layout.own_columns:
            others = tuple(name for column, name in enumerate(self.names) if column not in own_columns)
            request = request._replace(columns=others)
        stop = 0
        with closing(_TextCompleter(self, findings)) as completer:
            for rows, reply in self._replies(request, completer):
                completer.complete(reply.columns, rows)
                stop = rows.stop
                yield rows, reply
        if blank_count := self.layout.blank_rows_at_end:
            blanks = BETWEEN_TEXTS * (blank_count - 1)
            yield range(stop, stop + blank_count), Reply([blanks] * len(self.names), self.metadata)

    def _replies(self, request: ReadRequest, completer: "_TextCompleter") -> Iterator[tuple[range, Reply]]:
        """Each chunk, with the numbers of its rows. Some files do not say how many they have."""
        total = self.metadata["number_rows"]
        widths = self.metadata["variable_storage_width"].values()
        size = max(CHUNK_BYTES // sum(_BYTES_AROUND_A_VALUE + max(width, 0) for width in widths), 1)
        if total and total > _MANY_CHUNKS * size:  # For speed: the passing over grows with the square of their number.
            size += size // 2
        start = 0
        has_more = True
        self._pyreadstat.read_ahead(request._replace(rows=range(size)))
        while has_more:
            completer.read_up_to(start + size)
            reply = self._pyreadstat.read(request._replace(rows=range(start, start + size)))
            stop = start + reply.about["number_rows"]
            has_more = stop - start == size and stop != total
            if has_more:
                self._pyreadstat.read_ahead(request._replace(rows=range(stop, stop + size)))
            if stop > start:
                yield range(start, stop), reply
            start = stop
        if total and start != total:
            raise Unreadable(rules.CUT_SOURCE, request.file.name)


class _TextCompleter:
    """Puts a file's own bytes in place of the texts that pyreadstat cuts short or is not asked for.

    It goes through the rows once, in step with pyreadstat.
    """

    def __init__(self, reader: _FileReader, findings: Findings) -> None:
        self._reader = reader
        self._findings = findings
        self._file = reader.request.file
        self._raw_texts = reader.layout.raw_texts()
        self._pending: list[RawText] = []

    def close(self) -> None:
        self._raw_texts.close()

    def read_up_to(self, stop: int) -> None:
        """Get ready for the rows before `stop`. A fault is better named here than by pyreadstat, so ask this first."""
        while (not self._pending or self._pending[-1].row < stop) and (raw := next(self._raw_texts, None)):
            self._pending.append(raw)

    def complete(self, columns: list[Any], rows: range) -> None:
        """Complete pyreadstat's `columns` of these rows."""
        for column in self._reader.layout.own_columns:
            columns.insert(column, BETWEEN_TEXTS * (len(rows) - 1))
        if len(columns) != len(self._reader.names):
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
            text = raw.data.replace(b"\0", b"").decode(self._reader.encoding)
        except (LookupError, UnicodeError):
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file.name) from None
        if not text.startswith(start.rstrip(" ")):
            raise self._disagreement()
        if TEXT_AFTER_ZERO.search(raw.data):
            name = self._reader.names[raw.column]
            shown = self._reader.lenient_text(raw.data)
            self._findings.add(rules.ZERO_BYTES_LEFT_OUT, self._file.name, raw.row + 1, variable=name, value=shown)
        return text

    def _disagreement(self) -> Unreadable:
        return unreadable(self._file, "two readings of it differ")


class _Utf8Decoder:
    """Decodes the texts of a file that says it is UTF-8. Raises `Unreadable` at one that is not UTF-8 before its end.

    A program that cuts a text to fit may leave part of a letter at its end, and pyreadstat drops that without a word.
    But the å of `blå` in cp1252 looks just the same. So such a file is read byte for byte, and is decoded here.
    """

    def __init__(self, file: str, names: list[str], findings: Findings) -> None:
        self._file = file
        self._names = names
        self._findings = findings

    def check_labels(self, metadata: dict[str, Any]) -> None:
        self._decoded(metadata["file_label"] or "", line=None, variable=None)
        for name, undecoded_name in zip(self._names, metadata["column_names"], strict=True):
            value_labels = metadata["variable_value_labels"].get(undecoded_name, {})
            codes = [code for code in value_labels if isinstance(code, str)]
            for label in (metadata["column_names_to_labels"][undecoded_name], *value_labels.values(), *codes):
                self._decoded(label or "", line=None, variable=name)

    def columns(self, columns: list[Any], rows: range) -> list[Any]:
        """pyreadstat's columns, with those of texts decoded."""
        return [
            self._column(column, rows, name) if isinstance(column, str) else column
            for name, column in zip(self._names, columns, strict=True)
        ]

    def _column(self, joined: str, rows: range, variable: str) -> str:
        try:
            return joined.encode(_BYTE_FOR_BYTE).decode()  # For speed: nearly every column is sound.
        except UnicodeDecodeError:
            texts = zip(rows, joined.split(BETWEEN_TEXTS), strict=True)
            return BETWEEN_TEXTS.join(self._decoded(text, row + 1, variable) for row, text in texts)

    def _decoded(self, undecoded: str, line: int | None, variable: str | None) -> str:
        data = undecoded.encode(_BYTE_FOR_BYTE)
        try:
            text, used_bytes = codecs.utf_8_decode(data)
        except UnicodeDecodeError:
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file) from None
        if used_bytes < len(data):
            self._findings.add(rules.CUT_LETTER_LEFT_OUT, self._file, line, variable=variable, value=text)
        return text


def _texts_as_bytes(undecoded: _FileReader, findings: Findings) -> Iterator[bytes]:
    """All the texts of a file that is read byte for byte. As UTF-8, `på` in cp1252 would just lose its å."""
    metadata = undecoded.metadata
    yield _as_bytes([metadata["file_label"], *undecoded.names, *metadata["column_labels"], *metadata["notes"]])
    yield from (annotation.text + b"\n" for annotation in undecoded.layout.annotations)
    for labels in metadata["value_labels"].values():
        yield _as_bytes([*labels.values(), *(code for code in labels if isinstance(code, str))])
    if "string" in metadata["readstat_variable_types"].values():
        for _, reply in undecoded.whole_replies(findings):
            yield from (_as_bytes([column]) for column in reply.columns if isinstance(column, str))


def _as_bytes(texts: list[str | None]) -> bytes:
    return "\n".join(filter(None, texts)).encode(_BYTE_FOR_BYTE) + b"\n"
