"""A block's texts and lines alone, as iterating over a `TableReader` gives them."""

from typing import NamedTuple

import polars as pl


class Rows(NamedTuple):
    """The `texts` and the `lines` of a `Block`."""

    cells: pl.Series
    lines: pl.Series
