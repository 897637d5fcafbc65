"""One pass over a table, for all that the codebook may say of its columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents, large_blocks
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import detached
from fd2avid.formats.codebook.moments import Periods, extremes_in
from fd2avid.formats.codebook.numbers import Numbers, NumbersOfBlock, NumberSums, numbers_in
from fd2avid.formats.codebook.plan import ColumnPlan
from fd2avid.formats.codebook.sorting import CellSorter, SortedCells
from fd2avid.formats.codebook.sums import RunningSum, Values
from fd2avid.model.kinds import CODABLE, NUMBERS, Kind
from fd2avid.model.table import Table
from fd2avid.privacy.samples import Candidates, CprSamples

_WORKERS = 2
"""Reading the XML takes longer than counting, so more would only hold more blocks in memory."""


@dataclass
class ColumnCounts:
    """All that was seen of a column, whether or not it may be shown."""

    rows: int
    valid: int = 0
    missing: int = 0
    not_of_the_type: int = 0
    lengths: tuple[int, int] | None = None
    """Of the shortest and the longest valid value, in characters."""
    by_code: dict[str, int] = field(default_factory=dict)
    """For each listed code and missing code that occurs, by its identity."""
    numbers: Numbers | None = None
    period: tuple[str, str] | None = None
    cpr_sample: Sequence[str] = ()

    @property
    def null(self) -> int:
        return self.rows - self.valid - self.missing - self.not_of_the_type


class _CountedCells(NamedTuple):
    """What is kept of `SortedCells`."""

    valid: pl.DataFrame
    """`column`, `count`, `shortest` and `longest`."""
    codes: Values
    missing: dict[int, int]
    not_of_the_type: dict[int, int]
    numbers: NumbersOfBlock | None
    extremes: pl.DataFrame | None


class _CountedBlock(NamedTuple):
    row_count: int
    groups: list[_CountedCells]
    cpr_candidates: Candidates


def count_table(contents: AvidContents, table: Table, plans: Sequence[ColumnPlan]) -> list[ColumnCounts]:
    """One item for each column."""
    counter = _TableCounter(plans)
    for counted in ordered_map(counter.count, large_blocks(contents.blocks(table)), _WORKERS):
        counter.add(counted)
    return counter.finish()


class _TableCounter:
    """Call `count` on each block, in any thread, and `add` what it returns in the blocks' order. Then `finish`."""

    def __init__(self, plans: Sequence[ColumnPlan]) -> None:
        self._width = len(plans)
        self._sorter = CellSorter(plans)
        self._is_key = pl.Series([plan.is_key for plan in plans])
        self._row_count = 0
        self._valid = RunningSum(_valid_by_column)
        self._codes = RunningSum(_by_code)
        self._missing: Counter[int] = Counter()
        self._not_of_the_type: Counter[int] = Counter()
        self._numbers = NumberSums()
        self._periods = Periods()
        self._cpr_samples = CprSamples([plan.kind in CODABLE for plan in plans])

    def count(self, block: Block) -> _CountedBlock:
        groups = [self._count_cells(cells) for cells in self._sorter.sort(block)]
        return _CountedBlock(block.row_count, groups, self._cpr_samples.observe(block))

    def add(self, block: _CountedBlock) -> None:
        self._row_count += block.row_count
        self._cpr_samples.add(block.cpr_candidates)
        for group in block.groups:
            self._valid.add(group.valid)
            self._codes.add(group.codes)
            self._missing.update(group.missing)
            self._not_of_the_type.update(group.not_of_the_type)
            if group.numbers is not None:
                self._numbers.add(group.numbers)
            if group.extremes is not None:
                self._periods.add(group.extremes)

    def finish(self) -> list[ColumnCounts]:
        numbers = self._numbers.finish()
        cpr_samples = self._cpr_samples.by_column()
        columns = [
            ColumnCounts(
                rows=self._row_count,
                missing=self._missing[number],
                not_of_the_type=self._not_of_the_type[number],
                numbers=numbers.get(number),
                period=self._periods.by_column.get(number),
                cpr_sample=cpr_samples.get(number, ()),
            )
            for number in range(self._width)
        ]
        for number, count, shortest, longest in self._valid.total().iter_rows():
            columns[number].valid = count
            columns[number].lengths = (shortest, longest)
        for number, identity, count in self._codes.total().iter_rows():
            columns[number].by_code[identity] = count
        return columns

    def _count_cells(self, cells: SortedCells) -> _CountedCells:
        length = pl.col("text").str.len_chars()
        measured = cells.of_the_type.filter(~self._is_key[cells.of_the_type["column"]])  # A key gets no figures.
        is_measured = not measured.is_empty() and cells.kind is not Kind.TEXT
        return _CountedCells(
            valid=_valid_by_column(cells.valid.with_columns(shortest=length, longest=length)),
            codes=cells.codes.with_columns(text=detached(cells.codes["text"])),
            missing=_totals(cells.missing),
            not_of_the_type=_totals(cells.not_of_the_type),
            numbers=numbers_in(measured) if is_measured and cells.kind in NUMBERS else None,
            extremes=extremes_in(measured) if is_measured and cells.kind not in NUMBERS else None,
        )


def _valid_by_column(values: pl.DataFrame) -> pl.DataFrame:
    return values.group_by("column").agg(pl.col("count").sum(), pl.col("shortest").min(), pl.col("longest").max())


def _by_code(codes: Values) -> Values:
    return codes.group_by("column", "text").agg(pl.col("count").sum())


def _totals(values: Values) -> dict[int, int]:
    if values.is_empty():
        return {}
    return dict(values.group_by("column").agg(pl.col("count").sum()).iter_rows())
