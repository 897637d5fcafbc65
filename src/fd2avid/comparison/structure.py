"""What the index files say of tables, columns, keys and views, matched by name."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from fd2avid.avid.index_reader import View
from fd2avid.comparison.differences import MISSING_VALUES, Differences, Location
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import bare

Item = TypeVar("Item")
Named = TypeVar("Named", Table, Column, View)
_Properties = dict[str, str | None]
"""What is compared of a table or a column, by its name in the index files. Each is spelt in one way."""
_SPACED_PUNCTUATION = re.compile(r" ?(?P<mark>[(,]) ?")  # As in NUMERIC (9, 2)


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
    """A name that a faulty AVID repeats gets a mark, so that nothing goes uncompared."""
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
        if expected_column != actual_column:  # For speed: of thousands of columns, few differ at all.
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
