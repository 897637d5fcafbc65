"""The index files of any AVID as values. They are read as far as they go; `validate` says what is wrong with them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element, children, is_true, local_name


class Listed(NamedTuple):
    """An entry of `fileIndex.xml`."""

    folder: str
    name: str
    md5: str
    line: int | None


class View(NamedTuple):
    name: str
    query: str
    description: str


class _Parts:
    """An element's children by name. Much quicker than a search for each, which counts at 50,000 columns."""

    def __init__(self, element: Element) -> None:
        self._parts: dict[str, list[Element]] = {}
        for child in element:
            self._parts.setdefault(local_name(child), []).append(child)

    def all(self, name: str) -> list[Element]:
        return self._parts.get(name, [])

    def within(self, name: str) -> list["_Parts"]:
        return [_Parts(child) for parent in self.all(name) for child in parent]

    def text(self, name: str) -> str:
        return next((child.text or "" for child in self.all(name)), "")

    def token(self, name: str) -> str:
        return _token(self.text(name))

    def tokens(self, name: str) -> tuple[str, ...]:
        return tuple(_token(child.text or "") for child in self.all(name))


def _token(text: str) -> str:
    return text if text.isalnum() else re.sub("[ \t\r\n]+", " ", text).strip(" ")


def index_path(name: str) -> str:
    return f"Indices/{name}.xml"


def parse_index(avid: Avid, name: str) -> Element | None:
    """None if there is no such file."""
    path = index_path(name)
    return xmlfiles.parse(avid.source.read(path), path) if avid.source.is_file(path) else None


def open_tables(avid: Avid) -> tuple[Element, list[Table]]:
    """`tableIndex.xml` and its tables, for a reader that cannot do without them."""
    index = parse_index(avid, "tableIndex")
    if index is None:
        raise Unreadable(rules.MISSING_INDEX, index_path("tableIndex"))
    tables = read_tables(index, parse_index(avid, "researchIndex"))
    if not tables or not all(table.columns for table in tables):
        raise Unreadable(rules.UNUSABLE_TABLE_INDEX, index_path("tableIndex"))
    return index, tables


def read_tables(index: Element, research: Element | None) -> list[Table]:
    mains = [] if research is None else _Parts(research).within("mainTables")
    by_folder = {main.token("tableID"): main for main in mains}
    return [_table(table, by_folder.get(table.token("folder"))) for table in _Parts(index).within("tables")]


def _table(table: _Parts, main: _Parts | None) -> Table:
    missing = {
        column.token("columnID"): tuple(value.text or "" for codes in column.all("missingValues") for value in codes)
        for column in (main.within("columns") if main else ())
    }
    key = next(map(_Parts, table.all("primaryKey")), None)
    rows = table.token("rows")
    return Table(
        table.token("name"),
        table.token("folder"),
        table.text("description"),
        tuple(_column(column, missing) for column in table.within("columns")),
        key.token("name") if key else "",
        key.tokens("column") if key else (),
        tuple(map(_foreign_key, table.within("foreignKeys"))),
        int(rows) if re.fullmatch(r"\+?[0-9]{1,30}", rows) else -1,
        main.text("source") if main else None,
        bool(main and is_true(main.text("specialNumeric"))),
    )


def _column(column: _Parts, missing: dict[str, tuple[str, ...]]) -> Column:
    column_id = column.token("columnID")
    return Column(
        column.token("name"),
        column.token("type"),
        column.token("typeOriginal"),
        is_true(column.text("nullable")),
        column.text("description"),
        missing.get(column_id, ()),
        column.text("defaultValue") if column.all("defaultValue") else None,
        column.tokens("functionalDescription"),
        column_id,
    )


def _foreign_key(key: _Parts) -> ForeignKey:
    pairs = [_Parts(pair) for pair in key.all("reference")]
    columns, referenced = (tuple(pair.token(end) for pair in pairs) for end in ("column", "referenced"))
    return ForeignKey(key.token("name"), columns, key.token("referencedTable"), referenced)


def read_views(index: Element) -> list[View]:
    views = _Parts(index).within("views")
    return [View(view.token("name"), view.text("queryOriginal"), view.text("description")) for view in views]


def read_file_index(index: Element) -> Iterator[Listed]:
    for element in children(index, "f"):
        entry = _Parts(element)
        yield Listed(entry.text("foN"), entry.text("fiN"), entry.token("md5").upper(), element.sourceline)


def listed_checksums(avid: Avid) -> dict[str | None, str]:
    """The MD5 of each path, as far as `fileIndex.xml` can be read."""
    try:
        index = parse_index(avid, "fileIndex")
    except Unreadable:
        return {}
    return {} if index is None else {avid.listed_path(f.folder, f.name): f.md5 for f in read_file_index(index)}
