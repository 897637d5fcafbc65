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


class DecidedCodes(NamedTuple):
    """What decisions say of a variable's codes, which are spelt as in the decisions file."""

    labels: Mapping[str, str] = {}
    missing: tuple[str, ...] = ()
    labels_of_missing_codes: Mapping[str, str] = {}
    """The data set's labels, which hold only for the variable's own special codes and user codes."""


class CodeChange(NamedTuple):
    """A code of one variable that a decision has given a label, or has made a user code."""

    decided: str
    """The code as the decisions file spells it."""
    value: str
    """The code as the AVID spells it."""
    label: str = ""
    """The new label. Empty if the change is that the code became a user code."""
    old_label: str = ""
    is_of_data_set: bool = False
    """Whether the label is one of the data set's."""


class NewElement(NamedTuple):
    """An element of an index file as a decision or a study file gives it. It has either a text or children."""

    name: str
    text: str = ""
    children: tuple["NewElement", ...] = ()


def in_words(elements: Sequence[NewElement]) -> str:
    """The texts of the elements and their children, as a remark or a note quotes them."""
    return "; ".join(filter(None, (element.text + in_words(element.children) for element in elements)))
