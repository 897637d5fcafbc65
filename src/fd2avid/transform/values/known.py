"""The values that each coded variable's code table has, and how it spells them."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.grid import TEXT, by_value, counting, patched, with_text
from fd2avid.columnar.old_lookup import Lookup
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind, identity, is_number
from fd2avid.transform.facts import Coding


class KnownValues:
    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None]) -> None:
        alike: dict[object, tuple[Coding, Kind, list[int]]] = {}  # Thousands of variables may share one long list.
        for number, (variable, coding) in enumerate(zip(variables, codings, strict=True)):
            if coding:
                key = id(coding.codes), coding.unlisted, coding.respelt, variable.kind
                alike.setdefault(key, (coding, variable.kind, []))[2].append(number)
        known: dict[int, tuple[str, ...]] = {}
        without_point: dict[int, tuple[str, ...]] = {}
        groups: dict[int, int] = {}
        spellings: dict[tuple[int, str], str] = {}
        for group, (coding, kind, numbers) in enumerate(alike.values()):
            values = (*(code.value for code in coding.codes), *coding.unlisted)
            known |= dict.fromkeys(numbers, values)
            if kind is Kind.DECIMAL:
                plain = tuple(value for value in values if "." not in value or not is_number(value, kind))
                without_point |= dict.fromkeys(numbers, plain)
                groups |= dict.fromkeys(numbers, group)
                for value in (*coding.respelt, *values):
                    spellings.setdefault((group, identity(value, kind)), value)
        self._known, self._without_point = Lookup(len(variables), known), Lookup(len(variables), without_point)
        self._groups = pl.Series([groups.get(number) for number in range(len(variables))], dtype=pl.UInt32)
        schema = {"group": pl.UInt32, "identity": pl.String, "spelling": pl.String}
        self._spellings = pl.DataFrame([(*key, value) for key, value in spellings.items()], schema, orient="row")

    def unknown(self, values: pl.DataFrame) -> pl.DataFrame:
        return self._known.unknown(values)

    def unsettled(self, cells: pl.DataFrame, kind: Kind) -> pl.DataFrame:
        """Without NULL and the cells that are spelt as one of their codes, which need nothing more."""
        # A code's decimal point still counts against another value's thousands mark.
        return (self._without_point if kind is Kind.DECIMAL else self._known).unknown(cells)

    def respelt(self, decimals: pl.DataFrame) -> pl.DataFrame:
        """Canonical decimals as their code table spells them."""
        if not len(unknown := self.unknown(decimals.with_columns(at=counting(len(decimals))))):
            return decimals
        keyed = unknown.select("at", group=self._groups[unknown["column"]], identity=by_value(TEXT))
        found = keyed.join(self._spellings, on=["group", "identity"]).select("at", text="spelling")
        return with_text(decimals, patched(decimals["text"], [found]))
