"""How long the values of each variable are, for its column's VARCHAR and against its notation's width."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.model.data_set import Variable
from fd2avid.order import characters

_ANY_WIDTH = 2**32 - 1


class Lengths(NamedTuple):
    """What some values showed that was not known before."""

    longest: dict[int, int]
    """By the number of the variable, in UTF-16 units, which is how the archive's tools count."""
    too_wide: Cells
    """The values that have more characters than their notation says (9.H.2.a)."""


class LengthMeasurer:
    """Measures the values of one data set. Several threads may use it at once."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self._widths = pl.Series([variable.width or _ANY_WIDTH for variable in variables], dtype=pl.UInt32)
        # For speed: a value no longer than this is neither the longest nor too wide, so it need not be measured.
        # A thread that still sees an older and lower figure only does more work.
        self._known_lengths = pl.zeros(len(variables), pl.UInt32, eager=True)

    def measure(self, values: Cells, may_be_astral: bool) -> Lengths | None:
        """None if `values` tell nothing new. `may_be_astral` says that a character may take two UTF-16 units."""
        values = values.where(values.byte_lengths > self._known_lengths[values.columns])
        if not values:
            return None
        lengths = values.texts.str.len_chars()
        if not may_be_astral and not (lengths > self._known_lengths[values.columns]).any():
            return None
        too_wide = values.where(lengths > self._widths[values.columns])
        if may_be_astral:
            lengths += values.texts.str.count_matches(characters.ASTRAL)
        longest = pl.DataFrame({"column": values.columns, "length": lengths}).group_by("column").max().sort("column")
        self._remember(longest["column"], longest["length"])
        return Lengths(dict(longest.iter_rows()), too_wide)

    def _remember(self, columns: pl.Series, longest: pl.Series) -> None:
        known = self._known_lengths
        raised = longest.clip(known[columns], self._widths[columns])
        self._known_lengths = known.clone().scatter(columns, raised)
