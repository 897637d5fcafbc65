"""What the index files and the code tables say of each column, before its cells are counted."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.avid.restore import as_variable
from fd2avid.avid.types import read_type
from fd2avid.columnar.series import without_final_zeros
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.table import Column, Table
from fd2avid.order.conventions import read_table_description
from fd2avid.order.sql import bare

CodesByIdentity = dict[str, Code]
"""In the order of their list. A number's identity is `number_identity`, and that of a text is the text."""


class CodeList(NamedTuple):
    """A code table, as the columns of one kind read it."""

    name: str
    codes: CodesByIdentity


class ColumnPlan(NamedTuple):
    column: Column
    kind: Kind
    """A number is one even if its special codes made its column text."""
    is_key: bool
    """It is part of the primary key, or of either end of a reference between data sets."""
    code_list: CodeList | None
    """Columns of one kind that share a code table share this very tuple."""
    missing: dict[str, str]
    """The codes for missing values, by their identity."""


def number_identity(text: pl.Expr) -> pl.Expr:
    """One spelling for 9, 09, +9 and 9.0, since a code and a cell need not be spelt alike."""
    without_first_zeros = text.str.strip_chars().str.replace(r"^(?:\+|(-))?0*([0-9])", "${1}${2}")
    return without_final_zeros(without_first_zeros)


class Planner:
    """Plans the columns of an AVID's data sets."""

    def __init__(self, contents: AvidContents) -> None:
        self._contents = contents
        self._code_lists: dict[tuple[str, bool], CodeList] = {}
        self._identities: dict[tuple[str, ...], list[str]] = {}
        tables = contents.data_set_tables()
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
        code_tables = {bare(code_table.name) for code_table in self._contents.code_tables.belonging_to(table)}
        for key in table.foreign_keys:
            if bare(key.target) not in code_tables:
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
        if values not in self._identities:  # For speed: thousands of variables have the same few codes.
            texts = pl.lit(pl.Series(values, dtype=pl.String))
            self._identities[values] = pl.select(number_identity(texts)).to_series().to_list()
        return self._identities[values]


def _kind_of(column: Column) -> Kind:
    is_floating = read_type(column.type).xsd in ("float", "double")
    return Kind.DECIMAL if is_floating else as_variable(column).kind


def _by_identity(identities: list[str], codes: list[Code]) -> CodesByIdentity:
    """A value that the list has twice is one code with both labels."""
    by_identity: CodesByIdentity = {}
    for identity, code in zip(identities, codes, strict=True):
        first = by_identity.setdefault(identity, code)
        if first.label != code.label:
            by_identity[identity] = first._replace(label=f"{first.label} / {code.label}")
    return by_identity
