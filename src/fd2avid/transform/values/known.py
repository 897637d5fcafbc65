"""The values that each coded variable's code table has, and how it spells them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.columnar.lookup import Lookup
from fd2avid.columnar.series import without_final_zeros
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind, identity, is_number
from fd2avid.transform.facts import Coding

_SPELLINGS = {"list": pl.UInt32, "identity": pl.String, "spelling": pl.String}
"""How each list spells each decimal, which is known by its text without final zeros."""


@dataclass
class _SharedList:
    """Variables with the same known values. Thousands may share one long list, which is then gone through once."""

    kind: Kind
    coding: Coding
    variables: list[int] = field(default_factory=list)

    def values(self) -> tuple[str, ...]:
        return (*(code.value for code in self.coding.codes), *self.coding.unlisted)


class KnownValues:
    """The codes and user codes of a data set's variables, for looking up a block's cells."""

    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None]) -> None:
        known: dict[int, tuple[str, ...]] = {}
        known_without_point: dict[int, tuple[str, ...]] = {}
        list_of_variable: list[int | None] = [None] * len(variables)
        spellings: dict[tuple[int, str], str] = {}
        for list_number, shared in enumerate(_shared_lists(variables, codings)):
            values = shared.values()
            known |= dict.fromkeys(shared.variables, values)
            if shared.kind is not Kind.DECIMAL:
                continue
            without_point = tuple(value for value in values if not _has_decimal_point(value))
            for number in shared.variables:
                known_without_point[number] = without_point
                list_of_variable[number] = list_number
            for value in (*shared.coding.respelt, *values):
                spellings.setdefault((list_number, identity(value, Kind.DECIMAL)), value)
        self._known = Lookup(len(variables), known)
        self._known_without_point = Lookup(len(variables), known_without_point)
        self._list_of_variable = pl.Series(list_of_variable, dtype=pl.UInt32)
        rows = [(*key, spelling) for key, spelling in spellings.items()]
        self._spellings = pl.DataFrame(rows, _SPELLINGS, orient="row")

    def undescribed(self, values: Cells) -> Cells:
        """Those of the normalised `values` that are neither a code nor a user code of their variable."""
        return self._known.unknown(values)

    def to_be_read(self, cells: Cells, kind: Kind) -> Cells:
        """Without NULL, and without the cells that are spelt as one of their codes, which need nothing more."""
        if kind is Kind.DECIMAL:  # A code's decimal point still counts against another value's thousands mark.
            return self._known_without_point.unknown(cells)
        return self._known.unknown(cells)

    def in_code_table_spelling(self, decimals: Cells) -> Cells:
        """Normalised decimals as their code table spells them: 2.5 as 2.50, if that is what the list has."""
        numbered = Cells.loose(decimals.texts, decimals.columns)
        unknown = self._known.unknown(numbered)
        if not unknown:
            return decimals
        wanted = pl.DataFrame(
            {"place": unknown.places, "list": self._list_of_variable[unknown.columns], "identity": unknown.texts}
        )
        wanted = wanted.with_columns(identity=without_final_zeros(pl.col("identity")))
        spelt = wanted.join(self._spellings, on=["list", "identity"])
        return decimals.with_texts(decimals.texts.clone().scatter(spelt["place"], spelt["spelling"]))


def _shared_lists(variables: Sequence[Variable], codings: Sequence[Coding | None]) -> list[_SharedList]:
    lists: dict[object, _SharedList] = {}
    for number, (variable, coding) in enumerate(zip(variables, codings, strict=True)):
        if coding is None:
            continue
        key = (id(coding.codes), coding.unlisted, coding.respelt, variable.kind)
        if key not in lists:
            lists[key] = _SharedList(variable.kind, coding)
        lists[key].variables.append(number)
    return list(lists.values())


def _has_decimal_point(value: str) -> bool:
    """The point of a special code such as .a is none."""
    return "." in value and is_number(value, Kind.DECIMAL)
