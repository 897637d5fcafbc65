"""One pass over a table, for all that the codebook may say of its columns.

`ColumnPlanner` says what each column is. `count_table` then sorts each block's cells by those plans, and sums them up.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents, large_blocks
from fd2avid.avid.restore import as_variable
from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.columnar.block import Block, group_columns
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import detached, without_final_zeros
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
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import CODABLE, NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Column, Table
from fd2avid.order.conventions import read_table_description
from fd2avid.order.sql import bare
from fd2avid.privacy.samples import CprCandidates, CprSamples

_CodesByIdentity = dict[str, Code]
"""A list's codes, in order. A number's identity is its `_number_identity`, and a text's is the text."""

_PATTERN_BY_KIND = {
    Kind.INTEGER: r"^[+-]?[0-9]+(?:\.0*)?$",
    Kind.DECIMAL: NUMBER,
    Kind.DATE: f"^(?:{PATTERN_BY_XSD_TYPE['date']})$",
    Kind.TIME: f"^(?:{PATTERN_BY_XSD_TYPE['time']})$",
    Kind.TIMESTAMP: f"^(?:{PATTERN_BY_XSD_TYPE['dateTime']})$",
}
_SPECIAL_CODE = f"^(?:{SPECIAL_CODE.pattern})$"

_WORKERS = 2  # Reading the XML takes longer than counting, so more would only hold more blocks in memory.


class CodeList(NamedTuple):
    """A code table, as the columns of one kind read it."""

    name: str
    codes: _CodesByIdentity


class ColumnPlan(NamedTuple):
    """What the index files and the code tables say of a column, before its cells are counted."""

    column: Column
    kind: Kind
    """The data type. A number is one even if its special codes made its column text."""
    is_key: bool
    """Whether it is part of the primary key, or of either end of a reference between data sets."""
    code_list: CodeList | None
    """The column's codes. Columns of one kind that share a code table share this very tuple."""
    missing: dict[str, str]
    """The codes for missing values, by their identity."""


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


class ColumnPlanner:
    """Plans the columns of an AVID's data sets."""

    def __init__(self, contents: AvidContents) -> None:
        self._contents = contents
        self._code_lists: dict[tuple[str, bool], CodeList] = {}
        self._identities: dict[tuple[str, ...], list[str]] = {}
        tables = contents.code_tables.data_set_tables()
        self._keys = {key for table in tables for key in self._keys_named_by(table)}

    def plan(self, table: Table) -> list[ColumnPlan]:
        code_tables = self._contents.code_tables.by_column(table)
        plans = []
        for number, column in enumerate(table.columns):
            kind = _kind_of(column)
            plan = ColumnPlan(
                column=column,
                kind=kind,
                is_key=(bare(table.name), bare(column.name)) in self._keys,
                code_list=self._code_list(code_tables[number], kind) if number in code_tables else None,
                missing=dict(zip(self._identities_of(column.missing, kind), column.missing, strict=True)),
            )
            plans.append(plan)
        return plans

    def _keys_named_by(self, table: Table) -> Iterator[tuple[str, str]]:
        """The bare names of a table and a column, for each column in the table's key and its references."""
        ends = [(table.name, table.key)]
        for key in self._contents.code_tables.keys_to_data_sets(table):
            ends += [(table.name, key.columns), (key.target, key.referenced)]
        for reference in read_table_description(table.description).loose_references:
            ends += [(table.name, reference.local), (reference.target, reference.foreign)]
        for table_name, column_names in ends:
            yield from ((bare(table_name), bare(name)) for name in column_names)

    def _code_list(self, code_table: Table, kind: Kind) -> CodeList:
        use = (code_table.name, kind in NUMBERS)
        if use not in self._code_lists:
            codes = self._contents.codes(code_table)
            identities = self._identities_of(tuple(code.value for code in codes), kind)
            self._code_lists[use] = CodeList(bare(code_table.name), _by_identity(identities, codes))
        return self._code_lists[use]

    def _identities_of(self, values: tuple[str, ...], kind: Kind) -> list[str]:
        if kind not in NUMBERS or not values:
            return list(values)
        if values not in self._identities:  # For speed: the cache saves a quarter at 5,000 variables.
            texts = pl.lit(pl.Series(values, dtype=pl.String))
            self._identities[values] = pl.select(_number_identity(texts)).to_series().to_list()
        return self._identities[values]


def _kind_of(column: Column) -> Kind:
    is_floating = read_type(column.type).xsd in ("float", "double")
    return Kind.DECIMAL if is_floating else as_variable(column).kind


def _number_identity(text: pl.Expr) -> pl.Expr:
    """One spelling for 9, 09, +9 and 9.0, since a code and a cell need not be spelt alike."""
    without_first_zeros = text.str.strip_chars().str.replace(r"^(?:\+|(-))?0*([0-9])", "${1}${2}")
    return without_final_zeros(without_first_zeros)


def _by_identity(identities: list[str], codes: list[Code]) -> _CodesByIdentity:
    """The codes by their identities. A value that the list has twice is one code with both labels."""
    by_identity: _CodesByIdentity = {}
    for identity, code in zip(identities, codes, strict=True):
        first = by_identity.setdefault(identity, code)
        if first.label != code.label:
            by_identity[identity] = first._replace(label=f"{first.label} / {code.label}")
    return by_identity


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
        identity = _number_identity(pl.col("text")) if kind in NUMBERS else pl.col("text")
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
