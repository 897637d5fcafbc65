"""The index files of any AVID as values. They are read as far as they go; `validate` says what is wrong with them."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fd2avid.avid.index_element import IndexElement
from fd2avid.avid.long_index import FILE_INDEX, IndexPiece, index_pieces
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.study import Study
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import xmlfiles
from fd2avid.order.archive_index import read_study
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import Element, is_true

UNKNOWN_ROW_COUNT = -1
"""A table's `rows` where `tableIndex.xml` gives no number."""
_ROW_COUNT = re.compile(r"\+?[0-9]{1,1000}|-0{1,1000}")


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
        """Any other view is the IT system's own, as it was written there (6.D.3)."""
        return bare(self.name).startswith("AV")


class ListedFile(NamedTuple):
    """An entry of `fileIndex.xml`."""

    folder: str
    """As it is written: from the medium's name on, with backslashes."""
    name: str
    md5: str
    line: int


def index_path(name: str) -> str:
    """The path of an index file, given a name such as `tableIndex`."""
    return f"Indices/{name}.xml"


def parse_index(avid: Avid, name: str) -> Element | None:
    """The root of an index file, or None if there is no such file. Raises `Unreadable` if it is not XML."""
    path = index_path(name)
    if not avid.source.is_file(path):
        return None
    return xmlfiles.parse(avid.source.read(path), path)


def study_of(avid: Avid) -> Study | None:
    """None if `archiveIndex.xml` is missing or is not XML."""
    try:
        root = parse_index(avid, "archiveIndex")
    except Unreadable:
        return None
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
    """`main_tables` has the entries of `researchIndex.xml` by folder."""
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
