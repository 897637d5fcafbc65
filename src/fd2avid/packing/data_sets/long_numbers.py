"""Whole numbers of more than 15 digits that end in zeros, as they do when a program has rounded them.

`check` warns of such integers, and the lost digits cannot be had back. So `pack` asks its judgement, gives that warning
itself, and writes them as decimals, which do not claim that every digit counts.
"""

from typing import cast

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.findings.finding import Occurrences
from fd2avid.model.kinds import Kind
from fd2avid.packing.data_sets.readings import CandidateType
from fd2avid.transform.values.lost_digits import DIGITS_KEPT, LONG_NUMBER, LostDigits


class LongNumbers:
    """Those of one variable."""

    def __init__(self) -> None:
        self._lost_digits = LostDigits()

    def take(self, texts: pl.Series, lines: pl.Series, reading: CandidateType) -> None:
        """`reading` is one that holds all of `texts`."""
        if cast(int, texts.str.len_bytes().max() or 0) > DIGITS_KEPT:  # For speed: most variables have none.
            self._lost_digits.note_long_numbers(Cells.loose(reading.rewrite(texts), lines=lines))

    def rounded(self) -> Occurrences | None:
        """None unless the variable seems to have been rounded."""
        return next((occurrences for _, occurrences in self._lost_digits.cut_numbers()), None)


def as_decimals(reading: CandidateType) -> CandidateType:
    """The same numbers, with `.0` after each long one."""
    return reading._replace(
        kind=Kind.DECIMAL, rewrite=lambda texts: reading.rewrite(texts).str.replace(f"^({LONG_NUMBER})$", "${1}.0")
    )
