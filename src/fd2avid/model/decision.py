"""An archivist's decision, as the decisions file has it, and what came of it. docs/decisions.md explains each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Action(StrEnum):
    """What can be decided. Each value is a key of the decisions file."""

    ACCEPT = "accept"
    DATES = "dates"
    DECIMAL_MARK = "decimal_mark"
    NOTATION = "notation"
    DESCRIPTION = "description"
    REPLACE = "replace"
    KEY = "key"
    HEADER = "header"
    ARCHIVE = "archive"


class DateOrder(StrEnum):
    """What comes first in a date that ends in its year."""

    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class NewElement(NamedTuple):
    """An element of `archiveIndex.xml` as a decision gives it. It has either a text or children."""

    name: str
    text: str = ""
    children: tuple["NewElement", ...] = ()


@dataclass(frozen=True, eq=False)
class Decision:
    """One `[[decision]]`. Of its last four fields, only the one that goes with its action is filled."""

    action: Action
    reason: str
    line: int | None
    """Of the decisions file."""
    data_set: str | None = None
    """As the file spells it. None for the whole package."""
    variable: str | None = None
    """As the file spells it. None for the whole data set."""
    text: str = ""
    """Of `accept`, `dates`, `decimal_mark`, `notation` and `description`."""
    names: tuple[str, ...] = ()
    """Of `key` and `header`."""
    replacements: Mapping[str, str] = field(default_factory=dict)
    """Of `replace`. An empty replacement is NULL."""
    elements: Mapping[str, tuple[NewElement, ...]] = field(default_factory=dict)
    """Of `archive`: by its name, each occurrence that an element is to have."""


class LocalSpelling(NamedTuple):
    """How a variable's values are written, where a decision says so."""

    dates: DateOrder | None = None
    decimal_mark: str | None = None
    replacements: Mapping[str, str] = {}


class Ruling(NamedTuple):
    """A decision that bears on a variable, a data set or an element of the package at hand."""

    decision: Decision
    variable: int | None = None
    """Its number in the data set. None if the decision bears on the data set as a whole, or on the package."""
    declared: str = ""
    """What the decision sets aside: what the package said, or the data set's own decision. Empty if nothing."""


class Effect(NamedTuple):
    """What a ruling did to a data set."""

    ruling: Ruling
    values: int = 0
    """How many values it touched. For `key` and `header`, how many rows."""
    codes: int = 0
    """How many codes and user codes it touched."""
    replaced: Mapping[str, int] = {}
    """How often each value was replaced. Those that never occurred are left out."""
