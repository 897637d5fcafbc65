"""The second pass over one variable's values, which finds how wide they are, and the notation that says so."""

from dataclasses import dataclass
from typing import cast

import polars as pl

from fd2avid.formats.input_formats import FORMATS_BY_SYSTEM
from fd2avid.model.kinds import Kind


@dataclass
class Measure:
    """The most digits that a variable's values have on each side of the point. A text is measured in bytes."""

    kind: Kind
    before_point: int = 1
    decimals: int = 0

    def take(self, texts: pl.Series) -> None:
        lengths = texts.str.len_bytes()
        if self.kind in (Kind.DECIMAL, Kind.TIMESTAMP):
            points = texts.str.find(".", literal=True)
            points = points.set(points == 0, None)  # That of a special code.
            self.decimals = max(self.decimals, _most(lengths - points - 1))
            lengths = points.zip_with(points.is_not_null(), lengths)
        self.before_point = max(self.before_point, _most(lengths))

    def widen_to(self, other: "Measure") -> bool:
        """Make room for the other's values too, if they are of the same kind. Say whether that took any."""
        before = (self.before_point, self.decimals)
        if self.kind is other.kind:
            self.before_point = max(self.before_point, other.before_point)
            self.decimals = max(self.decimals, other.decimals)
        return before != (self.before_point, self.decimals)

    def notation(self, system: str) -> str:
        """The notation that holds the values, as that program spells it."""
        input_format = FORMATS_BY_SYSTEM[system]
        has_fraction = self.kind is Kind.TIMESTAMP and self.decimals
        template = input_format.notation_with_fraction if has_fraction else input_format.notations[self.kind]
        width = self.before_point + (len(".") + self.decimals if self.decimals else 0)
        return template.format(w=width, d=self.decimals, s="s" * self.decimals)


def _most(numbers: pl.Series) -> int:
    return cast(int, numbers.max() or 0)
