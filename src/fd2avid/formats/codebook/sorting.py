"""Sorting a block's cells into missing codes, valid values, and values that are not of their column's type."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.avid.types import PATTERN_BY_XSD_TYPE
from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import group_columns
from fd2avid.formats.codebook.numbers import NUMBER
from fd2avid.formats.codebook.plan import ColumnPlan, number_identity
from fd2avid.formats.codebook.sums import Values
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind

_PATTERN_BY_KIND = {
    Kind.INTEGER: r"^[+-]?[0-9]+(?:\.0*)?$",
    Kind.DECIMAL: NUMBER,
    Kind.DATE: f"^(?:{PATTERN_BY_XSD_TYPE['date']})$",
    Kind.TIME: f"^(?:{PATTERN_BY_XSD_TYPE['time']})$",
    Kind.TIMESTAMP: f"^(?:{PATTERN_BY_XSD_TYPE['dateTime']})$",
}
_SPECIAL_CODE = f"^(?:{SPECIAL_CODE.pattern})$"


class SortedCells(NamedTuple):
    """The cells of some columns of one kind, but for NULL."""

    kind: Kind
    of_the_type: Values
    """The valid values that go into a mean or a period."""
    valid: Values
    """Those, and any listed codes that are not of the type, such as a word among numbers."""
    codes: Values
    """The listed codes and the missing codes, with their identity as `text`."""
    missing: Values
    not_of_the_type: Values


class _SortingGroup(NamedTuple):
    """Columns that have this in common are sorted together."""

    kind: Kind
    has_codes: bool


class CellSorter:
    """Sorts the blocks of one table. Several threads may use it at once."""

    def __init__(self, plans: Sequence[ColumnPlan]) -> None:
        def treatment_of(number: int) -> _SortingGroup:
            plan = plans[number]
            return _SortingGroup(plan.kind, has_codes=bool(plan.code_list or plan.missing))

        self._groups = group_columns(len(plans), treatment_of)
        code_lists = {id(plan.code_list): plan.code_list for plan in plans if plan.code_list}
        self._list_of_column = pl.Series([id(plan.code_list) for plan in plans], dtype=pl.UInt64)
        listed = [(key, identity, True) for key, code_list in code_lists.items() for identity in code_list.codes]
        missing = [(number, identity, True) for number, plan in enumerate(plans) for identity in plan.missing]
        self._listed = pl.DataFrame(listed, {"list": pl.UInt64, "identity": pl.String, "is_listed": bool}, orient="row")
        self._missing = pl.DataFrame(
            missing, {"column": pl.UInt32, "identity": pl.String, "is_missing": bool}, orient="row"
        )

    def sort(self, block: Block) -> Iterator[SortedCells]:
        for treatment, columns in self._groups.items():
            cells = columns.cells(block)
            values = pl.DataFrame({"column": cells.columns, "text": cells.texts}).drop_nulls()
            if treatment.has_codes:
                marked = self._with_codes_marked(values, treatment.kind)
            else:
                marked = values.with_columns(
                    count=pl.lit(1, pl.Int64), identity="text", is_listed=False, is_missing=False
                )
            yield _sorted(marked, treatment.kind)

    def _with_codes_marked(self, values: pl.DataFrame, kind: Kind) -> pl.DataFrame:
        """Each distinct value, with its `count` and `identity`, and whether it `is_listed` and `is_missing`."""
        distinct = values.group_by("column", "text", maintain_order=True).agg(count=pl.len().cast(pl.Int64))
        identity = number_identity(pl.col("text")) if kind in NUMBERS else pl.col("text")
        marked = distinct.with_columns(identity=identity, list=self._list_of_column[distinct["column"]])
        marked = marked.join(self._listed, on=["list", "identity"], how="left", maintain_order="left")
        marked = marked.join(self._missing, on=["column", "identity"], how="left", maintain_order="left")
        return marked.with_columns(pl.col("is_listed", "is_missing").fill_null(False))


def _sorted(marked: pl.DataFrame, kind: Kind) -> SortedCells:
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
    return SortedCells(
        kind=kind,
        of_the_type=values.filter(fits & ~is_missing),
        valid=values.filter((fits | is_listed) & ~is_missing),
        codes=marked.filter(is_listed | is_missing).select("column", pl.col("identity").alias("text"), "count"),
        missing=values.filter(is_missing),
        not_of_the_type=values.filter(~(fits | is_listed | is_missing)),
    )
