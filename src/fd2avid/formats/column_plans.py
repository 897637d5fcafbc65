"""What each column of a data set is: its type, its codes and its missing codes, and whether it is a key."""

from typing import NamedTuple

import polars as pl

from fd2avid.avid.code_tables import ColumnName
from fd2avid.avid.contents import AvidContents
from fd2avid.avid.restore import as_variable
from fd2avid.avid.sql_types import read_type
from fd2avid.columnar.series import without_final_zeros
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Column, Table
from fd2avid.order.conventions import NO_LABEL, without_serial
from fd2avid.order.sql import bare

_CodesByIdentity = dict[str, Code]
"""A list's codes, in order. A number's identity is its `number_identity`, and a text's is the text."""


class CodeList(NamedTuple):
    """A code table, as the columns of one kind read it."""

    name: str
    codes: _CodesByIdentity


class ColumnPlan(NamedTuple):
    """What the index files and the code tables say of a column."""

    column: Column
    kind: Kind
    """The data type. A number is one even if its special codes made its column text."""
    is_key: bool
    """Whether it is part of the primary key, or of either end of a reference between data sets."""
    code_list: CodeList | None
    """The column's codes. Columns of one kind that share a code table share this very tuple."""
    missing: dict[str, str]
    """The codes for missing values, by their identity."""

    def codes(self) -> dict[str, Code]:
        """The listed codes, and then the missing codes that the list lacks, by their identity."""
        listed = self.code_list.codes if self.code_list else {}
        return listed | {key: Code(value, NO_LABEL) for key, value in self.missing.items() if key not in listed}

    def is_missing(self, identity: str) -> bool:
        return identity in self.missing or self.is_special_code(identity)

    def is_special_code(self, identity: str) -> bool:
        return self.kind in NUMBERS and bool(SPECIAL_CODE.fullmatch(identity))


class ColumnPlanner:
    """Plans the columns of an AVID's data sets."""

    def __init__(self, contents: AvidContents) -> None:
        self._contents = contents
        self._code_lists: dict[tuple[str, bool], CodeList] = {}
        self._identities: dict[tuple[str, ...], list[str]] = {}

    def plan(self, table: Table) -> list[ColumnPlan]:
        code_tables = self._contents.code_tables.by_column(table)
        plans = []
        for number, column in enumerate(table.columns):
            kind = _kind_of(column)
            plan = ColumnPlan(
                column=column,
                kind=kind,
                is_key=ColumnName.of(table.name, column.name) in self._contents.key_columns,
                code_list=self._code_list(code_tables[number], kind) if number in code_tables else None,
                missing=dict(zip(self._identities_of(column.missing, kind), column.missing, strict=True)),
            )
            plans.append(plan)
        return plans

    def plan_variables(self, table: Table) -> list[ColumnPlan]:
        """The plans of the columns but `Løbenummer`."""
        return self.plan(table)[: len(without_serial(table))]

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
            self._identities[values] = pl.select(number_identity(texts)).to_series().to_list()
        return self._identities[values]


def _kind_of(column: Column) -> Kind:
    is_floating = read_type(column.type).xsd in ("float", "double")
    return Kind.DECIMAL if is_floating else as_variable(column).kind


def number_identity(text: pl.Expr) -> pl.Expr:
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
