"""Is each cell among the values known for its own column? One answer for a block, however wide."""

from collections.abc import Iterable, Mapping

import polars as pl


class Lookup:
    def __init__(self, width: int, known: Mapping[int, Iterable[str]]) -> None:
        # Columns that share one collection share its entries too.
        lists: dict[int, int] = {}
        numbers: dict[str, int] = {}
        pairs: list[int] = []
        offsets = [0] * width
        for column, values in known.items():
            if id(values) not in lists:
                offset = lists[id(values)] = (len(lists) + 1) << 32
                pairs.extend(offset + numbers.setdefault(value, len(numbers)) for value in values)
            offsets[column] = lists[id(values)]
        self._values = pl.Enum(list(numbers))
        self._offsets = pl.Series(offsets, dtype=pl.UInt64)
        self._pairs = pl.Series(pairs, dtype=pl.UInt64).implode()

    def contains(self, cells: pl.DataFrame) -> pl.Series:
        """True where `text` is known for `column`. NULL for NULL."""
        number = cells["text"].cast(self._values, strict=False).to_physical().cast(pl.UInt64)
        found = (self._offsets.gather(cells["column"]) + number).is_in(self._pairs)
        if number.null_count() == cells["text"].null_count():
            return found
        return found & (number.is_not_null() | cells["text"].is_null())  # A text that no column knows has no number.
