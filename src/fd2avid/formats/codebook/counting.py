"""One pass over a table, for all that the codebook may say of its columns.

`count_table` sorts each block's cells by the plans of their columns, and sums them up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents, large_blocks
from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE
from fd2avid.columnar.block import Block, group_columns
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import detached
from fd2avid.formats.codebook.figures import (
    NUMBER,
    NumbersOfBlock,
    NumberSummary,
    NumberSums,
    Periods,
    RunningSum,
    ValueCounts,
    extremes_in,
    numbers_in,
)
from fd2avid.formats.column_plans import ColumnPlan, number_identity
from fd2avid.model.kinds import CODABLE, NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Table
from fd2avid.privacy.samples import CprCandidates, CprSamples

_PATTERN_BY_KIND = {
    Kind.INTEGER: r"^[+-]?[0-9]+(?:\.0*)?$",
    Kind.DECIMAL: NUMBER,
    Kind.DATE: f"^(?:{PATTERN_BY_XSD_TYPE['date']})$",
    Kind.TIME: f"^(?:{PATTERN_BY_XSD_TYPE['time']})$",
    Kind.TIMESTAMP: f"^(?:{PATTERN_BY_XSD_TYPE['dateTime']})$",
}
_SPECIAL_CODE = f"^(?:{SPECIAL_CODE.pattern})$"

_WORKERS = 2  # Reading the XML takes longer than counting, so more would only hold more blocks in memory.


@dataclass
class ColumnCounts:
    """All that was seen of a column, whether or not it may be shown."""

    rows: int
    valid: int = 0
    missing: int = 0
    not_of_the_type: int = 0
    lengths: tuple[int, int] | None = None
    """The lengths of the shortest and the longest valid value, in characters."""
    by_code: dict[str, int] = field(default_factory=dict)
    """The count of each listed code and missing code that occurs, by its identity."""
    numbers: NumberSummary | None = None
    period: tuple[str, str] | None = None
    cpr_sample: Sequence[str] = ()

    @property
    def null(self) -> int:
        return self.rows - self.valid - self.missing - self.not_of_the_type


def count_table(contents: AvidContents, table: Table, plans: Sequence[ColumnPlan]) -> list[ColumnCounts]:
    """The counts of each of the table's columns."""
    counter = _TableCounter(plans)
    for counted in ordered_map(counter.count, large_blocks(contents.blocks(table)), _WORKERS):
        counter.add(counted)
    return counter.finish()


class _SortedCells(NamedTuple):
    """The cells of some columns of one kind, but for NULL."""

    kind: Kind
    of_the_type: ValueCounts
    """The valid values that go into a mean or a period."""
    valid: ValueCounts
    """All the valid values, also listed codes that are not of the type, such as a word among numbers."""
    codes: ValueCounts
    """The listed codes and the missing codes, with their identity as `text`."""
    missing: ValueCounts
    not_of_the_type: ValueCounts


class _CountedCells(NamedTuple):
    """What is kept of `_SortedCells`."""

    valid: pl.DataFrame
    """The valid values of each `column`: their `count`, and the lengths of the `shortest` and the `longest`."""
    codes: ValueCounts
    missing: dict[int, int]
    not_of_the_type: dict[int, int]
    numbers: NumbersOfBlock | None
    extremes: pl.DataFrame | None


class _CountedBlock(NamedTuple):
    row_count: int
    groups: list[_CountedCells]
    cpr_candidates: CprCandidates


class _TableCounter:
    """Counts a table. Call `count` on each block, in any thread, `add` the results in order, and then `finish`."""

    def __init__(self, plans: Sequence[ColumnPlan]) -> None:
        self._width = len(plans)
        self._sorter = _CellSorter(plans)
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

    def _count_cells(self, cells: _SortedCells) -> _CountedCells:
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


def _by_code(codes: ValueCounts) -> ValueCounts:
    return codes.group_by("column", "text").agg(pl.col("count").sum())


def _totals(values: ValueCounts) -> dict[int, int]:
    if values.is_empty():
        return {}
    return dict(values.group_by("column").agg(pl.col("count").sum()).iter_rows())


class _SortingGroup(NamedTuple):
    """What the columns have in common that are sorted together."""

    kind: Kind
    has_codes: bool


class _CellSorter:
    """Sorts a table's cells into missing codes, valid values, and values of another type. Threads may share it."""

    def __init__(self, plans: Sequence[ColumnPlan]) -> None:
        def group_of(number: int) -> _SortingGroup:
            plan = plans[number]
            return _SortingGroup(plan.kind, has_codes=bool(plan.code_list or plan.missing))

        self._groups = group_columns(len(plans), group_of)
        code_lists = {id(plan.code_list): plan.code_list for plan in plans if plan.code_list}
        self._list_of_column = pl.Series([id(plan.code_list) for plan in plans], dtype=pl.UInt64)
        listed = [(key, identity, True) for key, code_list in code_lists.items() for identity in code_list.codes]
        missing = [(number, identity, True) for number, plan in enumerate(plans) for identity in plan.missing]
        self._listed = pl.DataFrame(listed, {"list": pl.UInt64, "identity": pl.String, "is_listed": bool}, orient="row")
        self._missing = pl.DataFrame(
            missing, {"column": pl.UInt32, "identity": pl.String, "is_missing": bool}, orient="row"
        )

    def sort(self, block: Block) -> Iterator[_SortedCells]:
        for group, columns in self._groups.items():
            cells = columns.cells(block)
            values = pl.DataFrame({"column": cells.columns, "text": cells.texts}).drop_nulls()
            if group.has_codes:
                marked = self._with_codes_marked(values, group.kind)
            else:
                marked = values.with_columns(
                    count=pl.lit(1, pl.Int64), identity="text", is_listed=False, is_missing=False
                )
            yield _sort_marked(marked, group.kind)

    def _with_codes_marked(self, values: pl.DataFrame, kind: Kind) -> pl.DataFrame:
        """Each distinct value, with its `count` and `identity`, and whether it `is_listed` and `is_missing`."""
        distinct = values.group_by("column", "text", maintain_order=True).agg(count=pl.len().cast(pl.Int64))
        identity = number_identity(pl.col("text")) if kind in NUMBERS else pl.col("text")
        marked = distinct.with_columns(identity=identity, list=self._list_of_column[distinct["column"]])
        marked = marked.join(self._listed, on=["list", "identity"], how="left", maintain_order="left")
        marked = marked.join(self._missing, on=["column", "identity"], how="left", maintain_order="left")
        return marked.with_columns(pl.col("is_listed", "is_missing").fill_null(False))


def _sort_marked(marked: pl.DataFrame, kind: Kind) -> _SortedCells:
    is_listed, is_missing = marked["is_listed"], marked["is_missing"]
    fits = pl.repeat(True, len(marked), eager=True)
    if kind is not Kind.TEXT:
        fits = marked["text"].str.contains(_PATTERN_BY_KIND[kind])
    if not fits.all():  # XML Schema allows white space around a number or a date.
        marked = marked.with_columns(pl.col("text").str.strip_chars())
        fits = marked["text"].str.contains(_PATTERN_BY_KIND[kind])
        if kind in NUMBERS:  # A special code is one even if researchIndex.xml does not list it.
            is_missing = is_missing | marked["text"].str.contains(_SPECIAL_CODE)
    values = marked.select("column", "text", "count")
    return _SortedCells(
        kind=kind,
        of_the_type=values.filter(fits & ~is_missing),
        valid=values.filter((fits | is_listed) & ~is_missing),
        codes=marked.filter(is_listed | is_missing).select("column", pl.col("identity").alias("text"), "count"),
        missing=values.filter(is_missing),
        not_of_the_type=values.filter(~(fits | is_listed | is_missing)),
    )
