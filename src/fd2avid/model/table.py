"""A table of an AVID, as `tableIndex.xml` and `researchIndex.xml` describe it.

Each data set becomes a *main table*, and its code lists become *code tables*. The names of tables, columns and keys
are as `tableIndex.xml` spells them, with any quotes. `order.sql.bare` takes those off.
"""

from typing import NamedTuple


class Column(NamedTuple):
    """A `column` of `tableIndex.xml`, with its missing-value codes."""

    name: str
    type: str
    """The column's SQL type, such as `VARCHAR(20)`."""
    original: str
    """The column's `typeOriginal`: the notation of the variable that it came from, such as `f5.1`, or empty."""
    nullable: bool
    description: str
    missing: tuple[str, ...] = ()
    """The column's `missingValues` in `researchIndex.xml`: the user codes and the special codes."""
    default: str | None = None
    """The column's `defaultValue`. Only an AVID that was read can have one."""
    functions: tuple[str, ...] = ()
    """Each `functionalDescription`, such as `Lagringsform`. Only an AVID that was read can have any."""
    id: str = ""
    """The column's `columnID` in an AVID that was read, such as `c1`. Writers number the columns by position."""


class ForeignKey(NamedTuple):
    """A `foreignKey` of `tableIndex.xml`."""

    name: str
    columns: tuple[str, ...]
    """The names of the columns that point, in the table that has the key."""
    target: str
    """The name of the table that they point at."""
    referenced: tuple[str, ...]
    """The names of the columns in that table, in the order of `columns`."""


class Table(NamedTuple):
    """A `table` of `tableIndex.xml`, with what `researchIndex.xml` says of it."""

    name: str
    folder: str
    """The name of the table's folder under `Tables`, such as `table1`."""
    description: str
    columns: tuple[Column, ...]
    key_name: str
    """The name of the primary key itself, such as `PK_Besøg`."""
    key: tuple[str, ...]
    """The names of the primary key's columns."""
    foreign_keys: tuple[ForeignKey, ...]
    rows: int
    """The number of rows. It is -1 if an AVID that was read gives no such number."""
    source: str | None = None
    """The program that the data came from. Only main tables have one."""
    special: bool = False
    """The table's `specialNumeric` in `researchIndex.xml`: whether any column has special codes."""

    def column_numbers(self) -> dict[str, int]:
        """Each column's number, from 0, by name."""
        return {column.name: number for number, column in enumerate(self.columns)}
