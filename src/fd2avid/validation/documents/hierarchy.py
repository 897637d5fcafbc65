"""Documents and their parents, followed for all of them at once.

A document goes by its *place* among the sorted IDs. Each round looks twice as far up as the one before: at the parent,
the grandparent, four steps up, and so on. So a chain of a million takes twenty rounds.
"""

from collections.abc import Iterator

import polars as pl

from fd2avid.columnar.series import counting


def places_of(ids: pl.Series, sorted_ids: pl.Series) -> pl.Series:
    """UInt32: the place of each of `ids` among `sorted_ids`, or NULL. Both are Int64."""
    if sorted_ids.is_empty():
        return pl.repeat(None, len(ids), dtype=pl.UInt32, eager=True)
    nearest = sorted_ids.search_sorted(ids).clip(upper_bound=len(sorted_ids) - 1)
    return pl.select(pl.when(sorted_ids[nearest] == ids).then(nearest)).to_series()


class Hierarchy:
    """`ids` is sorted, and `parents` has the ID of each one's parent, or NULL."""

    def __init__(self, ids: pl.Series, parents: pl.Series) -> None:
        parent_places = places_of(parents, ids)
        self._is_top = parent_places.is_null()
        self._one_step_up = counting(len(ids)).zip_with(self._is_top, parent_places)  # From the top, a step stays.

    def on_a_cycle(self) -> pl.Series:
        """The places of the documents that are their own ancestors."""
        *_, far_up = self._ever_further_up()
        ends = far_up.unique().sort()  # After more steps than there are documents, each is at a top or on a cycle.
        return ends.filter(~self._is_top[ends])

    def with_descendants(self, is_chosen: pl.Series) -> pl.Series:
        """Boolean, like `is_chosen`: whether each document or any of its ancestors is chosen."""
        for ancestors in self._ever_further_up():
            is_chosen = is_chosen | is_chosen[ancestors]
        return is_chosen

    def _ever_further_up(self) -> Iterator[pl.Series]:
        """The place that is 1, 2, 4 and so on steps above each document."""
        ancestors = self._one_step_up
        yield ancestors
        for _ in range(len(ancestors).bit_length()):
            further_up = ancestors[ancestors]
            if further_up.equals(ancestors):
                return
            ancestors = further_up
            yield ancestors
