"""Tables, columns, keys and views, matched by name."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from fd2avid.avid.index_reader import View
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import bare
from fd2avid.verbs.compare.differences import MISSING_VALUES, Differences

T = TypeVar("T")
Named = TypeVar("Named", Table, Column, View)


def by_name(items: Iterable[Named]) -> dict[str, Named]:
    return _unique((bare(item.name), item) for item in items)


def _unique(pairs: Iterable[tuple[str, T]]) -> dict[str, T]:
    """A name that a faulty AVID repeats is told apart, so that nothing goes uncompared."""
    found: dict[str, T] = {}
    for name, item in pairs:
        while name in found:
            name += "'"
        found[name] = item
    return found


def compare_tables(
    expected: Sequence[Table], actual: Sequence[Table], found: Differences
) -> Iterator[tuple[Table, Table]]:
    for name, own, other in found.paired("table", by_name(expected), by_name(actual)):
        for aspect, describe in _TABLE.items():
            found.of_property(aspect, describe(own), describe(other), table=name)
        columns = by_name(own.columns), by_name(other.columns)
        for column, first, second in found.paired("column", *columns, table=name):
            for aspect, tell in _COLUMN.items() if first != second else ():
                found.of_property(aspect, tell(first), tell(second), table=name, column=column)
        orders = (
            ", ".join(column for column in side if column in columns[0] and column in columns[1]) for side in columns
        )
        found.of_property("columns", *orders, table=name)
        keys = (_unique((_relation(key), key) for key in table.foreign_keys) for table in (own, other))
        for relation, key, match in found.paired("foreignKey", *keys, table=name):
            found.of_property(f"foreignKey {relation}", bare(key.name), bare(match.name), table=name)
        yield own, other


def compare_views(expected: Sequence[View], actual: Sequence[View], found: Differences) -> None:
    for name, own, other in found.paired("view", by_name(expected), by_name(actual)):
        found.of_property("queryOriginal", own.query.strip(), other.query.strip(), table=name)
        found.of_property("description", own.description, other.description, table=name)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(bare, names))


def _relation(key: ForeignKey) -> str:
    pairs = sorted(zip(map(bare, key.columns), map(bare, key.referenced), strict=True))
    return f"{_listed(own for own, _ in pairs)} -> {bare(key.target)}({_listed(other for _, other in pairs)})"


_TABLE: dict[str, Callable[[Table], str | None]] = {
    "description": lambda table: table.description,
    "primaryKey": lambda table: _listed(table.key),
    "primaryKey name": lambda table: bare(table.key_name),
    "source": lambda table: table.source,
    "specialNumeric": lambda table: str(table.special).lower(),
}
_COLUMN: dict[str, Callable[[Column], str | None]] = {
    "type": lambda column: re.sub(r" ?([(,]) ?", r"\1", column.type.upper()),
    "typeOriginal": lambda column: column.original,
    "nullable": lambda column: str(column.nullable).lower(),
    "description": lambda column: column.description,
    "defaultValue": lambda column: column.default,
    "functionalDescription": lambda column: ", ".join(sorted(column.functions)),
    MISSING_VALUES: lambda column: " | ".join(sorted(column.missing)),
}
