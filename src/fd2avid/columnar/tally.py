"""Counts with their first examples, kept small however many cells there are.

`Tally` counts for all the columns of a table at once, and `OccurrenceCounter` for one thing.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import polars as pl

from fd2avid.columnar.block import Cells
from fd2avid.columnar.series import detached
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

Key = TypeVar("Key", bound=Hashable)

_Counts = pl.DataFrame
"""How many cells each column has: `column`: UInt32, and its `count`."""
_Examples = pl.DataFrame
"""At most `MAX_EXAMPLES` cells of each column: `column`: UInt32, `line`: Int64 and `text`: String."""
_MOST_PARTS = 16


class Tally(Generic[Key]):
    """Tallies cells under keys of the caller's choice, such as the rule that they break.

    Each block gets a tally of its own, so that blocks can be worked on side by side. These are then merged in order.
    """

    def __init__(self) -> None:
        self._counts: dict[Key, list[_Counts]] = {}
        self._examples: dict[Key, list[_Examples]] = {}

    def count(self, key: Key, columns: pl.Series) -> None:
        """Count some cells, given the column of each, and keep no examples."""
        if len(columns):
            counts = columns.alias("column").value_counts(name="count")
            self._counts.setdefault(key, []).append(counts)

    def add(self, key: Key, cells: Cells) -> None:
        """Count `cells`, and keep the first few of each column."""
        if not cells:
            return
        self.count(key, cells.columns)
        everything = pl.DataFrame({"column": cells.columns, "place": cells.places, "text": cells.texts})
        first_few = everything.group_by("column").head(MAX_EXAMPLES)
        first = Cells(first_few["text"], first_few["column"], first_few["place"], cells.block)
        examples = {"column": first.columns, "line": first.lines.cast(pl.Int64), "text": detached(first.texts)}
        self._examples.setdefault(key, []).append(pl.DataFrame(examples))

    def merge(self, other: "Tally[Key]") -> None:
        """Add what `other` has tallied."""
        _merge_parts(self._counts, other._counts, _summed)
        _merge_parts(self._examples, other._examples, _earliest)

    def __iter__(self) -> Iterator[Key]:
        """The keys that have any cells."""
        return iter(self._counts)

    def totals(self, key: Key) -> dict[int, int]:
        """The number of cells in each column that has any."""
        if key not in self._counts:
            return {}
        return dict(_summed(self._counts[key]).iter_rows())

    def occurrences(self, key: Key) -> Iterator[tuple[int, Occurrences]]:
        """Each column that has any cells, in order, with their number and the first few."""
        examples: dict[int, list[Example]] = {}
        if key in self._examples:
            for column, line, text in _earliest(self._examples[key]).iter_rows():
                examples.setdefault(column, []).append(Example(line, text))
        for column, total in sorted(self.totals(key).items()):
            yield column, Occurrences(total, tuple(examples.get(column, ())))


def _merge_parts(
    ours: dict[Key, list[pl.DataFrame]],
    theirs: dict[Key, list[pl.DataFrame]],
    combine: Callable[[list[pl.DataFrame]], pl.DataFrame],
) -> None:
    """Add `theirs` to `ours`. Parts are combined only now and then, since each time costs a few calls to polars."""
    for key, parts in theirs.items():
        together = ours.get(key, []) + parts
        ours[key] = [combine(together)] if len(together) > _MOST_PARTS else together


def _summed(parts: list[_Counts]) -> _Counts:
    if len(parts) == 1:
        return parts[0]
    together = pl.concat(parts, how="vertical_relaxed")
    return together.group_by("column").agg(pl.col("count").cast(pl.Int64).sum())


def _earliest(parts: list[_Examples]) -> _Examples:
    by_line = pl.concat(parts).sort("line", maintain_order=True)
    return by_line.group_by("column").head(MAX_EXAMPLES)


@dataclass
class OccurrenceCounter:
    """A count of values that have something in common, such as a fault, and the first few as examples."""

    total: int = 0
    examples: tuple[Example, ...] = ()

    def __bool__(self) -> bool:
        return self.total > 0

    @property
    def occurrences(self) -> Occurrences:
        return Occurrences(self.total, self.examples)

    def add(self, line: int, text: str | None) -> None:
        """Count one value."""
        self.total += 1
        if len(self.examples) < MAX_EXAMPLES:
            self.examples += (Example(line, text),)

    def note(self, chosen: pl.Series, texts: pl.Series, lines: pl.Series) -> None:
        """Count the `texts` for which `chosen` is true."""
        places = chosen.arg_true()
        self.total += len(places)
        if len(places) and len(self.examples) < MAX_EXAMPLES:
            first = places.head(MAX_EXAMPLES - len(self.examples))
            self.examples += tuple(map(Example, lines[first], texts[first]))
