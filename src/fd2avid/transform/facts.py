"""What reading the values finds out, and hands on to the planning of tables."""

from collections.abc import Mapping
from typing import NamedTuple

from fd2avid.model.data_set import Code

MAX_SCALE = 100
"""The most distinct undescribed values of a variable that is taken for a scale without being declared as one."""


class Coding(NamedTuple):
    """A variable's codes, normalised as its values are."""

    codes: tuple[Code, ...] = ()
    """The codes of its code list. Variables that share a list and a type share this very tuple."""
    user_codes: tuple[str, ...] = ()
    ranges: tuple[tuple[str | None, str | None], ...] = ()
    """The lowest and the highest value of each range of user codes. None is an open end."""
    unlisted: tuple[str, ...] = ()
    """The user codes that are not among `codes`."""
    respelt: tuple[str, ...] = ()
    """Undescribed decimals that the data spells in several ways, each in the way that the code table will."""
    declared_scale: bool = False
    """Whether the variable's description says that it is a scale (9.I.5.d)."""
    decided_count: int = 0
    """How many of its codes, user codes and ends of ranges were read by a decision on the decimal mark."""
    has_decided_spaces: bool = False
    """Whether any of those had spaces between its digits."""


class ColumnFacts(NamedTuple):
    """What one reading of the whole data file showed of a variable, and so what its column must hold."""

    nullable: bool = False
    """Whether any value is missing."""
    longest: int = 0
    """The length of the longest value that is no listed code, in UTF-16 units."""
    special_codes: tuple[str, ...] = ()
    """The special codes that occur, and that no list describes."""
    undescribed: Mapping[str, int] = {}
    """The values outside the code list, each with its first line."""
    undescribed_count: int = 0
    """How many cells have a value outside the code list."""
    more_undescribed: bool = False
    """Whether there were too many values outside the code list to keep them all."""
    normalised: int = 0
    """How many values were legal, but are spelt otherwise in the AVID."""
    trimmed: int = 0
    """How many values had white space around them."""
    repaired: int = 0
    """How many values were changed with a warning."""
    null_count: int = 0
    decided_count: int = 0
    """How many values were read by a decision on dates or on the decimal mark."""
    has_decided_spaces: bool = False
    """Whether any of those was a number with spaces between its digits."""
    replaced: Mapping[str, int] = {}
    """How often a decision replaced each value."""
    changed_codes: Mapping[str, int] = {}
    """How often each code occurs that a decision has labelled or made a user code."""
    refused: Mapping[str, tuple[str, ...]] = {}
    """By the name of an error's rule, the first different values that break it. Empty unless a draft is wanted."""
