"""Whole numbers of more than 15 digits that all end in zeros, as they do when a program has rounded them.

`check` warns of such integers, and the lost digits cannot be had back. So `pack` gives that warning itself, and writes
them as decimals, which do not claim that every digit counts.
"""

from typing import cast

import polars as pl

from fd2avid.model.kinds import Kind
from fd2avid.verbs.pack.data_sets.readings import Reading
from fd2avid.verbs.pack.data_sets.sightings import Sightings

_KEPT = 15
_LONG = f"^([1-9][0-9]{{{_KEPT},}})$"
_ROUNDED = f"^[1-9][0-9]{{{_KEPT - 1}}}0+$"
_ROUND_ANYWAY = f"^[1-9][0-9]{{{_KEPT - 3}}}0+$"


class LongNumbers:
    """Those of one variable."""

    def __init__(self) -> None:
        self.rounded = Sightings()
        self._any_has_all_its_digits = False

    @property
    def seem_rounded(self) -> bool:
        return bool(self.rounded) and not self._any_has_all_its_digits

    def take(self, numbers: pl.Series, lines: pl.Series) -> None:
        if cast(int, numbers.str.len_bytes().max() or 0) <= _KEPT:  # For speed: most variables have none.
            return
        is_rounded = numbers.str.contains(_ROUNDED)
        self.rounded.note(is_rounded & ~numbers.str.contains(_ROUND_ANYWAY), numbers, lines)
        self._any_has_all_its_digits |= bool((numbers.str.contains(_LONG) & ~is_rounded).any())


def as_decimals(reading: Reading) -> Reading:
    """The same numbers, with `.0` after each long one."""
    return reading._replace(
        kind=Kind.DECIMAL, rewrite=lambda texts: reading.rewrite(texts).str.replace(_LONG, "${1}.0")
    )
