"""One table's file: how it is written (5.D), whether it has the right rows, and whether it meets its schema."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from lxml import etree

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.avid.table_writer import namespace, table_xsd
from fd2avid.avid.xml_pieces import XmlPiece
from fd2avid.columnar.block import Block
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.index_files import later_xml_version
from fd2avid.order.schema_violations import without_namespaces
from fd2avid.order.schemas import compile_schema
from fd2avid.storage.source import Source
from fd2avid.validation.row_checks import BlockCheck
from fd2avid.validation.table_schema import check_table_schema, is_too_wide

_CHUNK_BYTES = 2**16

_Misspellings = dict[rules.Rule, int]
"""The first line that breaks each rule on how XML is spelt."""


class TableFileCheck:
    """Checks a table's file. Call `read`, and then `check_by_schema`. Any step raises `Unreadable` on broken XML."""

    def __init__(self, avid: Avid, table: Table, file: str, is_older_order: bool, findings: Findings) -> None:
        """Check the file's opening, and the table's own schema."""
        self._avid = avid
        self._table = table
        self._file = file
        self._findings = findings
        self._row_findings = findings.fresh()
        self._reader = TableReader(avid.chunks(file), file, table, self._row_findings)
        self._has_proper_root = _check_opening(self._reader, table, file, findings)
        self._schema = check_table_schema(avid, table, is_older_order, findings)
        self.cell_types = self._schema.cell_types
        """The XML Schema type of each column."""
        self.is_whole = False
        """Whether every row has been read."""

    def read(self, check: BlockCheck) -> None:
        """Give all the blocks to `check`."""

        def observe(block: Block, piece: XmlPiece) -> tuple[_Misspellings, Any]:
            return _misspellings(piece), check.observe(block)

        misspellings: _Misspellings = {}
        try:
            for in_piece, observed in self._reader.map(observe):
                misspellings = in_piece | misspellings  # The earlier line is kept.
                check.add(observed)
            self.is_whole = not self._row_findings.faults
            self._reader.check_count()
        finally:
            self._findings.extend(self._row_findings.all())
        for rule, line in misspellings.items():
            self._findings.add(rule, self._file, line)

    def check_by_schema(self) -> None:
        """Validate the file by its own schema, or else by the one from `tableIndex.xml`, as the acceptance test does.

        This reads the file again, with libxml2. It is left out where it could find no more than `RowChecks`.
        """
        may_find_more = self._reader.has_unusual_attributes or not self._schema.is_plain
        if not (self.is_whole and self._has_proper_root and may_find_more):
            return
        if is_too_wide(self._table, self._file, self._findings):
            return
        if self._schema.root is None:
            rule, root = rules.TABLE_BREAKS_SCHEMA.under("4.D.4"), xmlfiles.parse(table_xsd(self._table), self._file)
        else:
            rule, root = rules.TABLE_BREAKS_SCHEMA, self._schema.root
        validator = compile_schema(root, self._file)
        if fault := _first_schema_break(self._avid.source, self._file, validator):
            self._findings.add(rule, self._file, fault.line, value=fault.reason)


def _check_opening(reader: TableReader, table: Table, file: str, findings: Findings) -> bool:
    """Check the XML declaration and the root element, and return whether the root is as it must be."""
    encoding = xmlfiles.declared_encoding(reader.root_tags.opening) or ""
    if encoding.lower() != "utf-8":
        findings.add(rules.TABLE_DECLARATION, file, 1)
    if version := later_xml_version(reader.root_tags.opening):
        findings.add(rules.XML_VERSION, file, 1, version=version)
    root = reader.root
    expected_tag = f"{{{namespace(table.folder)}}}table"
    if root.tag != expected_tag:
        findings.add(rules.TABLE_ROOT, file, root.sourceline, found=root.tag, expected=expected_tag)
    foreign_attributes = [name for name in root.attrib if name not in xmlfiles.SCHEMA_HINTS]
    for name in foreign_attributes:
        findings.add(rules.TABLE_ROOT_ATTRIBUTE, file, root.sourceline, name=name)
    return root.tag == expected_tag and not foreign_attributes


def _misspellings(piece: XmlPiece) -> _Misspellings:
    lines_before = piece.line - 1
    return {rule: lines_before + line for rule, line in xmlfiles.spelling_faults(piece.data)}


class _FilePart(NamedTuple):
    """Some bytes of the file, and the line that they start on."""

    data: bytes
    line: int


class _SchemaBreak(NamedTuple):
    """Where and why a file first breaks its schema."""

    parts_before: int
    line: int
    reason: str


def _first_schema_break(source: Source, path: str, validator: etree.XMLSchema) -> _SchemaBreak | None:
    """Where a well-formed file first breaks the schema, or None if it is valid.

    libxml2 names no line when it validates a stream. So the file is read again, with the faulty part a line at a time.
    """
    roughly = _first_break_in(_file_parts(source, path), validator)
    if roughly is None:
        return None
    exactly = _first_break_in(_in_lines_from(roughly.parts_before, _file_parts(source, path)), validator)
    return exactly or roughly


def _first_break_in(parts: Iterable[_FilePart], validator: etree.XMLSchema) -> _SchemaBreak | None:
    parser = xmlfiles.parser(schema=validator, target=xmlfiles.NoTree())
    for number, part in enumerate(parts):
        parser.feed(part.data)
        for error in parser.feed_error_log.filter_from_errors():
            return _SchemaBreak(number, part.line, without_namespaces(error.message).rstrip("."))
    return None


def _file_parts(source: Source, path: str) -> Iterator[_FilePart]:
    line = 1
    for chunk in source.chunks(path, _CHUNK_BYTES):
        yield _FilePart(chunk, line)
        line += chunk.count(b"\n")


def _in_lines_from(number: int, parts: Iterator[_FilePart]) -> Iterator[_FilePart]:
    """The first `number` parts as they are, and then each line of the next."""
    yield from islice(parts, number)
    for data, first_line in islice(parts, 1):
        *whole_lines, rest = data.split(b"\n")
        for line, text in enumerate(whole_lines, first_line):
            yield _FilePart(text + b"\n", line)
        yield _FilePart(rest, first_line + len(whole_lines))
