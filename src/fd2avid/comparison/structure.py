"""Comparing all of two AVIDs but their rows.

Files are compared by their bytes, and the depositor's index files by their content. Tables, columns, keys and views are
matched by name, and compared by what the index files say of them.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TypeVar

from fd2avid.avid.index_reader import View
from fd2avid.avid.package import Avid, composed
from fd2avid.comparison.differences import MISSING_VALUES, Differences, Location, Pair, mismatch
from fd2avid.comparison.reading import Side
from fd2avid.findings import rules
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import Element, local_name

_LEFT_OUT_OF_OTHER_FILES = re.compile(
    r"""
      Schemas/standard/.*
    | Indices/(file|table|research)Index\.xml
    | Tables/(?P<folder>table[0-9]+)/(?P=folder)\.(xml|xsd|XML|XSD)
    """,
    re.VERBOSE,
)
"""The files that have no meaning of their own, or that are compared as tables."""
_TABLE_FILE = re.compile(r"Tables/(?P<folder>table[0-9]+)/(?P=folder)\.(xml|XML)")
_INDEX_FILE = re.compile(r"Indices/\w+Index\.xml")
_LATER_MEDIUM = re.compile(r"^\.\./[^/]+/")  # ../AVID.SA.18999.2/
_SAME_BOOLEAN = ({"true", "1"}, {"false", "0"})
_SPACED_PUNCTUATION = re.compile(r" ?(?P<mark>[(,]) ?")  # As in NUMERIC (9, 2)

Item = TypeVar("Item")
Named = TypeVar("Named", Table, Column, View)
_Properties = dict[str, str | None]
"""What is compared of a table or a column, by its name in the index files. Each value is spelt in one way."""


def compare_bytes(expected: Side, actual: Side, differences: Differences) -> None:
    """Compare every file byte for byte."""
    _compare_files(expected, _all_files(expected.avid), actual, _all_files(actual.avid), differences)


def compare_undeclared_tables(
    expected: Side,
    expected_tables: Sequence[Table],
    actual: Side,
    actual_tables: Sequence[Table],
    differences: Differences,
) -> bool:
    """Compare by their bytes the table files that belong to no declared table, and say whether they are equal."""
    differences_before = len(differences)
    expected_files = _undeclared_table_files(expected.avid, expected_tables)
    actual_files = _undeclared_table_files(actual.avid, actual_tables)
    _compare_files(expected, expected_files, actual, actual_files, differences)
    return len(differences) == differences_before


def compare_other_files(expected: Side, actual: Side, differences: Differences) -> None:
    """Compare documents, local schemas and the index files that are not about tables, whichever medium they are on."""
    for paths in differences.pair_up("file", _other_files(expected.avid), _other_files(actual.avid)):
        if same_bytes(expected.avid, paths.expected, actual.avid, paths.actual):
            continue
        if _INDEX_FILE.fullmatch(paths.name):
            _compare_index_file(expected, actual, paths, differences)
        else:
            _add_checksums(expected, actual, paths, differences)


def same_bytes(expected: Avid, expected_path: str, actual: Avid, actual_path: str) -> bool:
    if expected.source.listing[expected_path].size != actual.source.listing[actual_path].size:
        return False
    chunks = zip_longest(expected.source.chunks(expected_path), actual.source.chunks(actual_path))
    return all(expected_chunk == actual_chunk for expected_chunk, actual_chunk in chunks)


def _compare_files(
    expected: Side, expected_files: dict[str, str], actual: Side, actual_files: dict[str, str], differences: Differences
) -> None:
    for paths in differences.pair_up("file", expected_files, actual_files):
        if not same_bytes(expected.avid, paths.expected, actual.avid, paths.actual):
            _add_checksums(expected, actual, paths, differences)


def _undeclared_table_files(avid: Avid, tables: Sequence[Table]) -> dict[str, str]:
    """The path of each table file that is not read as one of `tables`, under that same path."""
    declared = set(map(avid.table_file, tables))
    paths = (entry.path for entry in avid.source.files() if entry.path not in declared)
    return {path: path for path in paths if _TABLE_FILE.fullmatch(_LATER_MEDIUM.sub("", path))}


def _all_files(avid: Avid) -> dict[str, str]:
    """The path of each file, under that same path."""
    return {composed(entry.path): entry.path for entry in avid.source.files()}


def _other_files(avid: Avid) -> dict[str, str]:
    """The path of each file, under its path within its medium."""
    paths = {}
    for entry in avid.source.files():
        within_medium = _LATER_MEDIUM.sub("", entry.path)
        if not _LEFT_OUT_OF_OTHER_FILES.fullmatch(within_medium):
            paths[within_medium] = entry.path
    return paths


def _add_checksums(expected: Side, actual: Side, paths: Pair[str], differences: Differences) -> None:
    checksums = mismatch(expected.avid.md5(paths.expected), actual.avid.md5(paths.actual))
    differences.add(rules.BYTES_DIFFER, Location(file=paths.actual), [checksums])


def _compare_index_file(expected: Side, actual: Side, paths: Pair[str], differences: Differences) -> None:
    expected_root = expected.parse(paths.expected)
    actual_root = actual.parse(paths.actual)
    if expected_root is None or actual_root is None:
        return
    expected_texts = _innermost_texts(expected_root)
    actual_texts = _innermost_texts(actual_root)
    for element_path in expected_texts | actual_texts:
        expected_text = expected_texts.get(element_path)
        actual_text = actual_texts.get(element_path)
        if {expected_text, actual_text} not in _SAME_BOOLEAN:
            differences.compare_property(element_path, expected_text, actual_text, Location(file=paths.name))


def _innermost_texts(element: Element, parent_path: str = "") -> dict[str, str]:
    """The text of each element that has no children, by a path such as `document[documentID=2]/authorName[2]`."""
    texts: dict[str, str] = {}
    uses: Counter[str] = Counter()
    for child in element:
        step = _step(child)
        uses[step] += 1
        if uses[step] > 1:
            step += f"[{uses[step]}]"
        if len(child):
            texts.update(_innermost_texts(child, f"{parent_path}{step}/"))
        else:
            texts[parent_path + step] = (child.text or "").strip()
    return texts


def _step(element: Element) -> str:
    """The element's name in a path. A document goes by its ID, which is its first child, and not by its position."""
    name = local_name(element)
    if name in ("document", "doc") and len(element):
        document_id = element[0]
        return f"{name}[{local_name(document_id)}={document_id.text}]"
    return name


def compare_structure(name: str, expected: Table, actual: Table, differences: Differences) -> None:
    """Compare all that is said of the table `name`, except for its number of rows."""
    place = Location(table=name)
    _compare_properties(_table_properties(expected), _table_properties(actual), place, differences)
    _compare_columns(expected, actual, place, differences)
    _compare_foreign_keys(expected, actual, place, differences)


def compare_views(expected: Sequence[View], actual: Sequence[View], differences: Differences) -> None:
    for name, expected_view, actual_view in differences.pair_up("view", by_name(expected), by_name(actual)):
        place = Location(table=name)
        differences.compare_property("queryOriginal", expected_view.query.strip(), actual_view.query.strip(), place)
        differences.compare_property("description", expected_view.description, actual_view.description, place)


def by_name(items: Iterable[Named]) -> dict[str, Named]:
    """Each item under its name without quotes, in their order."""
    return _told_apart((bare(item.name), item) for item in items)


def _told_apart(named_items: Iterable[tuple[str, Item]]) -> dict[str, Item]:
    """The items by name. A name that a faulty AVID repeats gets a mark, so that nothing goes uncompared."""
    items: dict[str, Item] = {}
    for name, item in named_items:
        while name in items:
            name += "'"
        items[name] = item
    return items


def _compare_columns(expected: Table, actual: Table, place: Location, differences: Differences) -> None:
    expected_columns = by_name(expected.columns)
    actual_columns = by_name(actual.columns)
    for name, expected_column, actual_column in differences.pair_up("column", expected_columns, actual_columns, place):
        if expected_column != actual_column:  # For speed: with other such guards, 7% at 5,000 variables.
            expected_properties = _column_properties(expected_column)
            actual_properties = _column_properties(actual_column)
            _compare_properties(expected_properties, actual_properties, place._replace(column=name), differences)
    expected_order = ", ".join(name for name in expected_columns if name in actual_columns)
    actual_order = ", ".join(name for name in actual_columns if name in expected_columns)
    differences.compare_property("columns", expected_order, actual_order, place)


def _compare_foreign_keys(expected: Table, actual: Table, place: Location, differences: Differences) -> None:
    """Foreign keys are matched by what they join, and their names are then a property."""
    expected_keys = _told_apart((_relation(key), key) for key in expected.foreign_keys)
    actual_keys = _told_apart((_relation(key), key) for key in actual.foreign_keys)
    for relation, expected_key, actual_key in differences.pair_up("foreignKey", expected_keys, actual_keys, place):
        differences.compare_property(f"foreignKey {relation}", bare(expected_key.name), bare(actual_key.name), place)


def _compare_properties(expected: _Properties, actual: _Properties, place: Location, differences: Differences) -> None:
    for aspect in expected:
        differences.compare_property(aspect, expected[aspect], actual[aspect], place)


def _table_properties(table: Table) -> _Properties:
    return {
        "description": table.description,
        "primaryKey": _listed(table.key),
        "primaryKey name": bare(table.key_name),
        "source": table.source,
        "specialNumeric": str(table.special).lower(),
    }


def _column_properties(column: Column) -> _Properties:
    return {
        "type": _SPACED_PUNCTUATION.sub(r"\g<mark>", column.type.upper()),
        "typeOriginal": column.original,
        "nullable": str(column.nullable).lower(),
        "description": column.description,
        "defaultValue": column.default,
        "functionalDescription": ", ".join(sorted(column.functions)),
        MISSING_VALUES: " | ".join(sorted(column.missing)),
    }


def _relation(key: ForeignKey) -> str:
    """What the key joins, such as `sø_id -> Søer(id)`. The order of its columns does not count."""
    references = sorted(zip(map(bare, key.columns), map(bare, key.referenced), strict=True))
    columns = _listed(column for column, _ in references)
    referenced = _listed(column for _, column in references)
    return f"{columns} -> {bare(key.target)}({referenced})"


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(bare, names))
