"""A file of SPSS, Stata or SAS as a `DataFile`."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.sources.data_file import Chunk
from fd2avid.verbs.pack.sources.encodings import encoding_of
from fd2avid.verbs.pack.sources.statistics.cut_letters import BYTE_FOR_BYTE, Decoder
from fd2avid.verbs.pack.sources.statistics.dictionary import LabelSets, read_variable
from fd2avid.verbs.pack.sources.statistics.formats import FORMATS, format_name
from fd2avid.verbs.pack.sources.statistics.library import Library, Reply, Request
from fd2avid.verbs.pack.sources.statistics.soundness import check_ends, check_transport_file
from fd2avid.verbs.pack.sources.statistics.stored_variable import StoredValues
from fd2avid.verbs.pack.study.study_file import DataRequest, NamedFile

CHUNK_BYTES = 120 * 2**20
"""About what the library may hold at once. It passes over all earlier rows to reach a chunk, so few are best."""
_MANY_CHUNKS = 10
_ROWS_AT_A_TIME = 50_000
_BYTES_AROUND_A_VALUE = 32
_STATA_IN_UTF8 = (b"<release>118", b"<release>119", b"<release>12")
_HEAD_BYTES = 64


class StatisticsFile:
    """Raises `Unreadable` if its variables cannot be read."""

    def __init__(self, data: DataRequest, library: Library, findings: Findings) -> None:
        self._library = library
        self._findings = findings
        self._file = data.file
        self.system, parser = FORMATS[data.file.path.suffix.lower()]
        check_ends(data.file)
        self._request = Request(data.file, parser, data.encoding)
        if data.encoding or _names_no_encoding(self._request):  # A code page would garble a file that is UTF-8.
            self._request = self._request._replace(encoding=self._find_encoding(data))

        self._about = about = self._read_metadata(self._request)
        self._decoder = None
        if not self._request.encoding and about["file_encoding"] == "UTF-8":
            self._request = self._request._replace(encoding=BYTE_FOR_BYTE)
            self._decoder = Decoder(data.name, about["column_names"], findings)
            self._decoder.check_labels(self._read_metadata(self._request))
        catalog = read_catalog(data.catalog, data.encoding, library) if data.catalog else {}
        self._stored = [
            read_variable(name, about, self.system, catalog, data.name, findings) for name in about["column_names"]
        ]
        self.variables = [stored.declared for stored in self._stored]
        self.label: str = about["file_label"] or ""
        if about["notes"] or about["mr_sets"]:
            findings.add(rules.SOURCE_NOTES_LEFT_OUT, data.name)

    def chunks(self) -> Iterator[Chunk]:
        total = self._about["number_rows"]
        for rows, reply in self._replies(self._request, self._about):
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

    def _read_metadata(self, request: Request) -> dict[str, Any]:
        about = self._library.read(request).about
        names = about["column_names"]
        if not names or not all(names) or len(set(names)) < len(names):
            raise Unreadable(rules.UNREADABLE_SOURCE, self._file.name, format=self._file.path.suffix, value=str(names))
        if request.parser == "xport":
            check_transport_file(self._file, row_bytes=sum(about["variable_storage_width"].values()))
        return about

    def _replies(self, request: Request, about: dict[str, Any]) -> Iterator[tuple[range, Reply]]:
        """Each chunk, with the numbers of its rows. Some files do not say how many they have."""
        total = about["number_rows"]
        row_bytes = sum(_BYTES_AROUND_A_VALUE + max(width, 0) for width in about["variable_storage_width"].values())
        size = max(CHUNK_BYTES // row_bytes, 1)
        if total and total > _MANY_CHUNKS * size:  # For speed: the passing over grows with the square of their number.
            size += size // 2
        start = 0
        has_more = True
        while has_more:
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

        def texts() -> Iterator[bytes]:
            yield _as_bytes([about["file_label"], *about["column_names"], *about["column_labels"]])
            for labels in about["value_labels"].values():
                yield _as_bytes(list(labels.values()))
            if "string" in about["readstat_variable_types"].values():
                for _, reply in self._replies(request, about):
                    yield from (_as_bytes([column]) for column in reply.columns if isinstance(column, str))

        return encoding_of(texts, data, self._findings)


def read_catalog(file: NamedFile, encoding: str | None, library: Library) -> LabelSets:
    """The formats in a SAS catalog, by the names that `format_name` gives."""
    check_ends(file)
    label_sets = library.read(Request(file, "sas7bcat", encoding)).about["value_labels"]
    return {format_name(name): labels for name, labels in label_sets.items()}


def _names_no_encoding(request: Request) -> bool:
    """A SAS transport file does not, and nor does a Stata file before release 118."""
    if request.parser != "dta":
        return request.parser == "xport"
    with open_to_read(request.file.path) as opened:
        head = opened.read(_HEAD_BYTES)
    return not any(release in head for release in _STATA_IN_UTF8)


def _as_bytes(texts: list[str | None]) -> bytes:
    return "\n".join(filter(None, texts)).encode(BYTE_FOR_BYTE) + b"\n"
