"""What reading the values finds out, and hands on to the planning of tables."""

from collections.abc import Mapping
from typing import NamedTuple

from fd2avid.model.data_set import Code


class Coding(NamedTuple):
    """A variable's codes, normalised as its values are."""

    codes: tuple[Code, ...] = ()
    user_codes: tuple[str, ...] = ()
    ranges: tuple[tuple[str | None, str | None], ...] = ()
    unlisted: tuple[str, ...] = ()
    """The user codes that are not among `codes`."""
    respelt: tuple[str, ...] = ()
    """Undescribed decimals that the data spells in several ways, each in the way that the code table will."""
    declared_scale: bool = False
    """The variable's description says that it is a scale (9.I.5.d)."""


class ColumnFacts(NamedTuple):
    """What one reading of the data showed of a variable."""

    nullable: bool = False
    longest: int = 0
    special_codes: tuple[str, ...] = ()
    undescribed: Mapping[str, int] = {}
    """Values outside the code list, with the first line of each. `more_undescribed` says that it was cut off."""
    undescribed_count: int = 0
    more_undescribed: bool = False
    normalised: int = 0
    trimmed: int = 0
    repaired: int = 0


MAX_SCALE = 100
"""The most distinct undescribed values of a variable that is taken for a scale without being declared as one."""
