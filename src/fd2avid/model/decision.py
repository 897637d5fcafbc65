"""The values that decisions hand to the rest of the conversion. The decisions themselves are in `decisions/`."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple


class DateOrder(StrEnum):
    """What comes first in a date that ends in its year."""

    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class LocalSpelling(NamedTuple):
    """How a variable's values are written, where a decision says so."""

    dates: DateOrder | None = None
    decimal_mark: str | None = None
    replacements: Mapping[str, str] = {}


class NewElement(NamedTuple):
    """An element of `archiveIndex.xml` as a decision gives it. It has either a text or children."""

    name: str
    text: str = ""
    children: tuple["NewElement", ...] = ()


def in_words(elements: Sequence[NewElement]) -> str:
    """The texts of the elements and their children, as a remark or a note quotes them."""
    return "; ".join(filter(None, (element.text + in_words(element.children) for element in elements)))
