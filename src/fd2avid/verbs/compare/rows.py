"""Every cell of two tables. Rows are paired by position while their keys agree, and by key from where they part."""

from collections.abc import Iterator, Sequence
from contextlib import closing

import polars as pl

from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar import keys
from fd2avid.columnar.grid import Columns, counting
from fd2avid.columnar.keys import KEY, LINE, KeyStore, Spill
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.results import Mismatch
from fd2avid.model.table import Table
from fd2avid.order.sql import bare
from fd2avid.verbs.compare.differences import Differences, Side
from fd2avid.verbs.compare.structure import by_name

_Input = tuple[Side, str, Table]
# XML can hold neither of these, so they can mark NULL and join values.
_NULL, _JOINT = "\x00", "\x1e"
_ONLY = (rules.ROW_ONLY_IN_EXPECTED, rules.ROW_ONLY_IN_ACTUAL)


def compare_rows(expected: _Input, actual: _Input, found: Differences) -> None:
    tables = expected[2], actual[2]
    names = [by_name(table.columns) for table in tables]
    common = [name for name in names[0] if name in names[1]]
    if not common:
        return
    key = [bare(name) for name in tables[0].key]
    has_key = set(key) == set(map(bare, tables[1].key)) and set(key) <= set(common)
    matcher = _Matcher(len(common), [common.index(name) for name in key] if has_key else [])
    faults = expected[0].faults + actual[0].faults
    places = [{name: number for number, name in enumerate(side)} for side in names]
    streams = [
        _cells(side, [own[name] for name in common]) for side, own in zip((expected, actual), places, strict=True)
    ]
    with closing(Spill()) as spill:
        matcher.match(_in_step(*streams), spill)
    if faults == expected[0].faults + actual[0].faults:  # Rows that could not be read would only seem to be missing.
        matcher.report(bare(tables[0].name), common, found)


def _cells(side: _Input, numbers: Sequence[int]) -> Iterator[pl.Series]:
    reader, file, table = side
    columns = Columns(len(table.columns), numbers)
    with reader.reading():
        blocks = TableReader(reader.avid.source.chunks(file), file, table, reader.findings)
        yield from filter(len, blocks.map(lambda rows, _: columns.take(rows.cells)["text"].fill_null(_NULL)))


def _in_step(first: Iterator[pl.Series], second: Iterator[pl.Series]) -> Iterator[tuple[pl.Series, pl.Series]]:
    """Equally many cells of each, until one ends and the other goes on alone."""
    own = other = none = pl.Series(dtype=pl.String)
    while True:
        own, other = own if len(own) else next(first, none), other if len(other) else next(second, none)
        if not (size := min(len(own), len(other)) or max(len(own), len(other))):
            return
        yield own.head(size), other.head(size)
        own, other = own.slice(size), other.slice(size)


class _Matcher:
    def __init__(self, width: int, key: Sequence[int]) -> None:
        self._width, self._key = width, key
        self._tally = Tally[rules.Rule]()

    def match(self, blocks: Iterator[tuple[pl.Series, pl.Series]], spill: Spill) -> None:
        stores, parted, row = (KeyStore(spill), KeyStore(spill)), False, 1
        for pair in blocks:
            numbers = pl.int_range(row, row := row + max(map(len, pair)) // self._width, eager=True)
            names = [self._keys(cells, numbers) for cells in pair]
            parted = parted or (all(map(len, pair)) and not names[0].equals(names[1]))
            if parted:
                for store, cells, name in zip(stores, pair, names, strict=True):
                    values = cells.reshape((len(name), self._width)).arr.join(_JOINT) if len(name) else name
                    store.add(pl.DataFrame({"key": name, "line": numbers.head(len(name)), "values": values}))
            elif all(map(len, pair)):
                self._cells(*pair, names[0], numbers)
            else:
                side = int(not len(pair[0]))
                self._rows(_ONLY[side], names[side], numbers)
        for buckets in keys.shares(*stores) if parted else ():
            self._by_key(stores[0].whole(buckets), stores[1].whole(buckets))

    def _keys(self, cells: pl.Series, numbers: pl.Series) -> pl.Series:
        if not self._key:
            return numbers.head(len(cells) // self._width).cast(pl.String)
        return keys.key_of([cells.gather_every(self._width, number) for number in self._key])

    def _by_key(self, own: pl.DataFrame, other: pl.DataFrame) -> None:
        # A key that a faulty table repeats is paired in its order.
        sides = [side.with_columns(repeat=LINE.cum_count().over(KEY)) for side in (own, other)]
        both = sides[0].join(sides[1], on=["key", "repeat"], how="full", coalesce=True).sort("line", "line_right")
        for rule, line, absent in zip(_ONLY, ("line", "line_right"), ("line_right", "line"), strict=True):
            alone = both.filter(pl.col(absent).is_null())
            self._rows(rule, alone["key"], alone[line])
        moved = both.filter(pl.col("line_right") != LINE)
        self._rows(rules.ROW_ORDER_DIFFERS, moved["key"], moved["line"], moved["line"], moved["line_right"])
        changed = both.filter(pl.col("values") != pl.col("values_right"))
        if len(changed):
            cells = (changed[name].str.split(_JOINT).explode() for name in ("values", "values_right"))
            self._cells(next(cells), next(cells), changed["key"], changed["line"])

    def _cells(self, own: pl.Series, other: pl.Series, names: pl.Series, numbers: pl.Series) -> None:
        if len(at := (own != other).arg_true()):
            text = names[at // self._width] + _JOINT + own[at] + _JOINT + other[at]
            hits = pl.DataFrame({"column": at % self._width, "at": at, "text": text})
            self._add(rules.CELL_DIFFERS, hits, numbers, self._width)

    def _rows(self, rule: rules.Rule, names: pl.Series, numbers: pl.Series, *values: pl.Series) -> None:
        if len(names):
            shown = values or ((names, _NULL) if rule is _ONLY[0] else (_NULL, names))
            hits = pl.select(
                column=pl.lit(0, pl.UInt32),
                at=counting(len(names)),
                text=pl.concat_str([pl.lit(part) for part in (names, *shown)], separator=_JOINT),
            )
            self._add(rule, hits, numbers, 1)

    def _add(self, rule: rules.Rule, hits: pl.DataFrame, numbers: pl.Series, width: int) -> None:
        part = Tally[rules.Rule]()
        part.add(rule, hits, numbers, width)
        self._tally.merge(part)

    def report(self, table: str, columns: Sequence[str], found: Differences) -> None:
        for rule in self._tally:
            # Rows behind an added or a missing one have moved too, which says nothing more.
            if rule is rules.ROW_ORDER_DIFFERS and any(only in self._tally for only in _ONLY):
                continue
            for number, hits in self._tally.occurrences(rule):
                examples = [self._mismatch(row, text or "") for row, text in hits.examples]
                column = columns[number] if rule is rules.CELL_DIFFERS else None
                found.add(rule, examples, hits.total, table=table, column=column)

    def _mismatch(self, row: int | None, text: str) -> Mismatch:
        key, *values = (None if part == _NULL else keys.readable(part) for part in text.split(_JOINT))
        return Mismatch(row, key if self._key else None, *values)
