"""The index files of any AVID as values. They are read as far as they go; `validate` says what is wrong with them.

`fileIndex.xml` and `docIndex.xml` are read a piece at a time, since either may have millions of entries.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.avid.xml_pieces import XML_SPACE, ItemKind, cut_into_pieces
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Example, Finding
from fd2avid.model import limits
from fd2avid.model.study import Study
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import decoding, xmlfiles
from fd2avid.order.archive_index import read_study
from fd2avid.order.index_files import parse_index_file
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import Element, children, is_true, local_name

UNKNOWN_ROW_COUNT = -1
"""A table's `rows` where `tableIndex.xml` gives no number."""
_ROW_COUNT = re.compile(r"\+?[0-9]{1,1000}|-0{1,1000}")
_XML_SPACES = re.compile(f"[{XML_SPACE}]+")
_PIECE_BYTES = 2**18
_RULES_OF_THE_WHOLE_FILE = {rule.name for rule in (rules.INDEX_ENCODING, rules.NO_XML_DECLARATION, rules.XML_VERSION)}


class IndexElement:
    """An element of an index file, whose children are asked for by name, whatever their namespace.

    The children are sorted by name once, since a search for each would take quadratic time.
    """

    def __init__(self, element: Element) -> None:
        self._children: dict[str, list[Element]] = {}
        for child in element:
            self._children.setdefault(local_name(child), []).append(child)

    def has(self, name: str) -> bool:
        """Whether there is a child of this name."""
        return name in self._children

    def children(self, name: str) -> list["IndexElement"]:
        """The children of this name."""
        return [IndexElement(child) for child in self._named(name)]

    def items(self, name: str) -> list["IndexElement"]:
        """All that is inside the children of this name: `items("columns")` is each `<column>`."""
        return [IndexElement(item) for child in self._named(name) for item in child]

    def item_texts(self, name: str) -> tuple[str, ...]:
        """The text of each of `items`."""
        return tuple(item.text or "" for child in self._named(name) for item in child)

    def text(self, name: str) -> str:
        """The text of the first child of this name. Empty if there is none."""
        if not self.has(name):
            return ""
        return self._children[name][0].text or ""

    def token(self, name: str) -> str:
        """`text` as XML Schema reads a token: trimmed, and with one space between words."""
        return _as_token(self.text(name))

    def tokens(self, name: str) -> tuple[str, ...]:
        """The token in each child of this name."""
        return tuple(_as_token(child.text or "") for child in self._named(name))

    def _named(self, name: str) -> list[Element]:
        return self._children.get(name, [])


def _as_token(text: str) -> str:
    if text.isalnum():  # For speed: with other such guards, this saves 7% at 5,000 variables.
        return text
    return _XML_SPACES.sub(" ", text).strip(" ")


class TableIndex(NamedTuple):
    """`tableIndex.xml`, and the tables that it describes."""

    root: Element
    tables: list[Table]


class View(NamedTuple):
    """An SQL query that `tableIndex.xml` holds (6.D)."""

    name: str
    query: str
    description: str

    @property
    def is_made_for_the_archive(self) -> bool:
        """Whether the name starts with AV. Any other view is the IT system's own, as it was written there (6.D.3)."""
        return bare(self.name).startswith("AV")


def index_path(name: str) -> str:
    """The path of an index file, given a name such as `tableIndex`."""
    return f"Indices/{name}.xml"


def parse_index(avid: Avid, name: str) -> Element | None:
    """The root of an index file, or None if there is no such file. Raises `Unreadable` if it is not XML."""
    path = index_path(name)
    if not avid.source.is_file(path):
        return None
    return xmlfiles.parse(avid.source.read(path), path)


def index_if_readable(avid: Avid, name: str) -> Element | None:
    """The root of an index file, for a reader that can do without it. None if it is missing or is not XML."""
    try:
        return parse_index(avid, name)
    except Unreadable:
        return None


def study_of(avid: Avid) -> Study | None:
    """What `archiveIndex.xml` says of the study. None if the file is missing or is not XML."""
    root = index_if_readable(avid, "archiveIndex")
    return None if root is None else read_study(root)


def open_tables(avid: Avid) -> TableIndex:
    """The tables, for a reader that cannot do without them. Raises `Unreadable` if they are not described."""
    root = parse_index(avid, "tableIndex")
    if root is None:
        raise Unreadable(rules.MISSING_INDEX, index_path("tableIndex"))
    tables = read_tables(root, parse_index(avid, "researchIndex"))
    if not tables or not all(table.columns for table in tables):
        raise Unreadable(rules.UNUSABLE_TABLE_INDEX, index_path("tableIndex"))
    return TableIndex(root, tables)


def read_tables(table_index: Element, research_index: Element | None) -> list[Table]:
    """The tables of `tableIndex.xml`, with what `researchIndex.xml` says of the main ones."""
    main_tables: dict[str, IndexElement] = {}
    if research_index is not None:
        for main_table in IndexElement(research_index).items("mainTables"):
            main_tables[main_table.token("tableID")] = main_table
    return [_read_table(table, main_tables) for table in IndexElement(table_index).items("tables")]


def _read_table(table: IndexElement, main_tables: Mapping[str, IndexElement]) -> Table:
    """One `<table>` of `tableIndex.xml`. `main_tables` has the entries of `researchIndex.xml` by folder."""
    folder = table.token("folder")
    main_table = main_tables.get(folder)
    missing_codes = _read_missing_codes(main_table) if main_table else {}
    primary_key = next(iter(table.children("primaryKey")), None)
    row_count = table.token("rows")
    return Table(
        name=table.token("name"),
        folder=folder,
        description=table.text("description"),
        columns=tuple(_read_column(column, missing_codes) for column in table.items("columns")),
        key_name=primary_key.token("name") if primary_key else "",
        key=primary_key.tokens("column") if primary_key else (),
        foreign_keys=tuple(_read_foreign_key(key) for key in table.items("foreignKeys")),
        rows=int(row_count) if _ROW_COUNT.fullmatch(row_count) else UNKNOWN_ROW_COUNT,
        source=main_table.text("source") if main_table else None,
        special=is_true(main_table.text("specialNumeric")) if main_table else False,
    )


def _read_missing_codes(main_table: IndexElement) -> dict[str, tuple[str, ...]]:
    """The codes that stand for missing values, by `columnID`."""
    return {column.token("columnID"): column.item_texts("missingValues") for column in main_table.items("columns")}


def _read_column(column: IndexElement, missing_codes: Mapping[str, tuple[str, ...]]) -> Column:
    column_id = column.token("columnID")
    return Column(
        name=column.token("name"),
        type=column.token("type"),
        original=column.token("typeOriginal"),
        nullable=is_true(column.text("nullable")),
        description=column.text("description"),
        missing=missing_codes.get(column_id, ()),
        default=column.text("defaultValue") if column.has("defaultValue") else None,
        functions=column.tokens("functionalDescription"),
        id=column_id,
    )


def _read_foreign_key(key: IndexElement) -> ForeignKey:
    references = key.children("reference")
    return ForeignKey(
        name=key.token("name"),
        columns=tuple(reference.token("column") for reference in references),
        target=key.token("referencedTable"),
        referenced=tuple(reference.token("referenced") for reference in references),
    )


def read_views(table_index: Element) -> list[View]:
    return [
        View(name=view.token("name"), query=view.text("queryOriginal"), description=view.text("description"))
        for view in IndexElement(table_index).items("views")
    ]


class LongIndex(NamedTuple):
    """An index file that is read in pieces: `fileIndex.xml` or `docIndex.xml`."""

    name: str
    entry: str
    """The name of the element that it has for each file or document."""

    @property
    def path(self) -> str:
        return index_path(self.name)


FILE_INDEX = LongIndex("fileIndex", entry="f")
DOC_INDEX = LongIndex("docIndex", entry="doc")


class IndexEntry(NamedTuple):
    """An `<f>` or a `<doc>`."""

    fields: IndexElement
    line: int


class IndexPiece(NamedTuple):
    """Some of a `LongIndex`'s entries, under a copy of the root."""

    entry_name: str
    root: Element
    line_offset: int
    """What to add to a line under `root`, to have the line of the file."""
    elements_before: int
    """How many children the root had in the earlier pieces."""

    def entries(self) -> Iterator[IndexEntry]:
        for element in children(self.root, self.entry_name):
            yield IndexEntry(IndexElement(element), (element.sourceline or 0) + self.line_offset)


def index_pieces(avid: Avid, index: LongIndex, findings: Findings) -> Iterator[IndexPiece]:
    """The file's pieces. How it is misspelt (5.D) is reported. Raises `Unreadable` where it is not XML."""
    path = index.path
    encoding = decoding.marked_encoding(avid.source.head(path, decoding.HEAD), path)
    said_once: set[str] = set()
    if encoding != decoding.UTF8:
        findings.add(rules.INDEX_ENCODING, path, 1, encoding=encoding)
        said_once.add(rules.INDEX_ENCODING.name)
    chunks = decoding.as_utf8(lambda: avid.chunks(path, _PIECE_BYTES), path, encoding)
    entries = ItemKind(index.entry, limits.INDEX_ENTRY_BYTES, rules.INDEX_ENTRY_TOO_LONG)
    root_tags, pieces = cut_into_pieces(chunks, entries, path)

    elements_before = 0
    for piece in pieces:
        line_offset = root_tags.line_offset(piece)
        in_piece = findings.fresh()
        try:
            root = parse_index_file(root_tags.around(piece), path, in_piece).root
        except Unreadable as fault:
            fault.line = fault.line and fault.line + line_offset
            raise
        finally:
            _take_over(in_piece, line_offset, said_once, findings)
        is_only_the_end = elements_before and not len(root) and not (root.text or "").strip(XML_SPACE)
        if not is_only_the_end:
            yield IndexPiece(index.entry, root, line_offset, elements_before)
        elements_before += len(root)


def _take_over(in_piece: Findings, line_offset: int, said_once: set[str], findings: Findings) -> None:
    """Add a piece's findings to the file's. Every piece has the first line, whose faults are taken only once."""
    for finding in in_piece.all():
        if finding.rule not in _RULES_OF_THE_WHOLE_FILE:
            findings.extend([_moved_down(finding, line_offset)])
        elif finding.rule not in said_once:
            findings.extend([finding])
            said_once.add(finding.rule)


def _moved_down(finding: Finding, lines: int) -> Finding:
    examples = tuple(Example(line and line + lines, value) for line, value in finding.examples)
    return replace(finding, line=finding.line and finding.line + lines, examples=examples)


class ListedFile(NamedTuple):
    """An entry of `fileIndex.xml`."""

    folder: str
    """The folder as it is written: from the medium's name on, with backslashes."""
    name: str
    md5: str
    line: int


def read_file_index(piece: IndexPiece) -> Iterator[ListedFile]:
    for fields, line in piece.entries():
        yield ListedFile(folder=fields.text("foN"), name=fields.text("fiN"), md5=fields.token("md5"), line=line)


def listed_checksums(avid: Avid) -> dict[str | None, str]:
    """The MD5 of each path, in capitals, if `fileIndex.xml` can be read. None stands for paths outside the package."""
    if not avid.source.is_file(FILE_INDEX.path):
        return {}
    checksums = {}
    try:
        for piece in index_pieces(avid, FILE_INDEX, Findings()):
            for file in read_file_index(piece):
                checksums[avid.listed_path(file.folder, file.name)] = file.md5.upper()
    except Unreadable:
        return {}
    return checksums
