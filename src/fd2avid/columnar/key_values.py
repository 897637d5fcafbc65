"""The values of a table's key and references, kept while its blocks go by."""

from collections.abc import Iterable

import polars as pl

from fd2avid.columnar import keys
from fd2avid.columnar.grid import TEXT, by_value, counting, keep
from fd2avid.columnar.keys import KeyStore, Spill
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

Numbers = tuple[int, ...]
_Use = tuple[Numbers, bool]
"""Some columns, and whether they are compared by value. References are compared as text, as the tester does."""


class KeyValues:
    def __init__(
        self, width: int, fractional: set[int], candidates: Iterable[Numbers], ends: Iterable[Numbers], spill: Spill
    ) -> None:
        """`candidates` are checked as keys, and `ends` take part in references. 1.0 is 1.00 in `fractional` keys."""
        self._width, self._fractional = width, fractional
        uses = [*map(self._as_key, candidates), *((end, False) for end in ends)]
        self._stores = {use: KeyStore(spill) for use in uses}
        self._missing = dict.fromkeys(uses, Occurrences(0, ()))

    def _as_key(self, columns: Numbers) -> _Use:
        return columns, not self._fractional.isdisjoint(columns)

    def columns(self) -> set[int]:
        return {number for columns, _ in self._stores for number in columns}

    def extract(self, cells: pl.Series, lines: pl.Series) -> list[pl.DataFrame]:
        def column(number: int, by_its_value: bool) -> pl.Series:
            text = cells[counting(len(lines)) * self._width + number].alias("text")
            return (
                text.to_frame().select(by_value(TEXT)).to_series()
                if by_its_value and number in self._fractional
                else text
            )

        return [
            pl.DataFrame({"key": keys.key_of([column(number, flag) for number in columns]), "line": lines})
            for columns, flag in self._stores
        ]

    def add(self, extracted: list[pl.DataFrame]) -> None:
        for (use, store), frame in zip(self._stores.items(), extracted, strict=True):
            present = frame["key"].is_not_null()
            store.add(keep(frame, present))
            if len(lines := frame["line"].filter(~present)):
                total, examples = self._missing[use]
                examples += tuple(Example(line, None) for line in lines.head(MAX_EXAMPLES - len(examples)))
                self._missing[use] = Occurrences(total + len(lines), examples)

    def missing(self, key: Numbers) -> Occurrences:
        return self._missing[self._as_key(key)]

    def repeats(self, key: Numbers) -> tuple[Occurrences, int | None]:
        return keys.repeats(self._stores[self._as_key(key)])

    def orphans(self, local: Numbers, other: "KeyValues", foreign: Numbers) -> Occurrences:
        return keys.orphans(self._stores[local, False], other._stores[foreign, False])
