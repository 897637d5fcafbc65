"""A table of an AVID, as `tableIndex.xml` and `researchIndex.xml` describe it."""

from typing import NamedTuple


class Column(NamedTuple):
    name: str
    """As `tableIndex.xml` spells it, with any quotes."""
    type: str
    original: str
    nullable: bool
    description: str
    missing: tuple[str, ...] = ()
    default: str | None = None
    functions: tuple[str, ...] = ()
    id: str = ""
    """Its `columnID` in an AVID that was read. Writers number the columns by position."""


class ForeignKey(NamedTuple):
    name: str
    columns: tuple[str, ...]
    target: str
    referenced: tuple[str, ...]


class Table(NamedTuple):
    name: str
    folder: str
    description: str
    columns: tuple[Column, ...]
    key_name: str
    key: tuple[str, ...]
    foreign_keys: tuple[ForeignKey, ...]
    rows: int
    source: str | None = None
    """The program that the data came from. Only main tables have one."""
    special: bool = False

    def places(self) -> dict[str, int]:
        """Each column's number, from 0, by name."""
        return {column.name: number for number, column in enumerate(self.columns)}
