"""Values that are of the right kind, but too large for their column's SQL type: `123.45` in `NUMERIC(3,1)`."""

from collections.abc import Sequence

import polars as pl

from fd2avid.avid.types import read_type
from fd2avid.columnar.cells import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.model.table import Column

_WHOLE_DIGITS = r"^[+-]?0*([0-9]*)"
_FRACTION_DIGITS = r"\.([0-9]*[1-9])"  # Zeros at the end can be dropped without loss.
_LARGEST_BY_XSD_TYPE = {"float": 3.4028236e38, "double": 1.7976931348623157e308}


class SizeChecks:
    """The limits of a table's columns. Texts are left to `CellChecks`, which has their lengths at hand."""

    def __init__(self, columns: Sequence[Column], xsd_types: Sequence[str]) -> None:
        self._types = [read_type(column.type) for column in columns]
        self._is_smallint = [column.type.upper() == "SMALLINT" for column in columns]
        self._types_with_limits = {"float", "double", "hexBinary"}
        for xsd_type, sql_type, is_smallint in zip(xsd_types, self._types, self._is_smallint, strict=True):
            if is_smallint or (sql_type.fraction_digits is not None and sql_type.is_possible):
                self._types_with_limits.add(xsd_type)

    def applies_to(self, xsd_type: str) -> bool:
        """For speed: the types that conversion writes have no limits, and need no look."""
        return xsd_type in self._types_with_limits

    def check(self, cells: Cells, xsd_type: str, faults: Tally[rules.Rule]) -> None:
        """`cells` are well-formed values of this type."""
        if xsd_type == "integer":
            faults.add(rules.BEYOND_USUAL_RANGE, self._beyond_smallint(cells))
        elif xsd_type in _LARGEST_BY_XSD_TYPE:
            magnitudes = cells.texts.cast(pl.Float64, strict=False).abs()
            is_number = ~cells.texts.str.contains("INF|NaN")
            faults.add(rules.BEYOND_USUAL_RANGE, cells.where(is_number & (magnitudes > _LARGEST_BY_XSD_TYPE[xsd_type])))
        elif xsd_type == "hexBinary":  # The length may be meant in bytes, or in digits. The first is the kinder.
            longest = pl.Series([sql_type.length for sql_type in self._types], dtype=pl.Int64)
            faults.add(rules.VALUE_TOO_LONG, cells.where(cells.byte_lengths // 2 > longest[cells.columns]))
        else:
            faults.add(rules.TOO_MANY_DIGITS, self._with_too_many_digits(cells))

    def _beyond_smallint(self, cells: Cells) -> Cells:
        small = cells.where(pl.Series(self._is_smallint)[cells.columns])
        fits = small.texts.cast(pl.Int16, strict=False).is_not_null()
        return small.where(~fits)

    def _with_too_many_digits(self, cells: Cells) -> Cells:
        types = [sql_type if sql_type.is_possible else read_type("DECIMAL") for sql_type in self._types]
        most_whole = pl.Series([sql_type.whole_digits for sql_type in types], dtype=pl.Int64)
        most_fraction = pl.Series([sql_type.fraction_digits for sql_type in types], dtype=pl.Int64)
        whole = cells.texts.str.extract(_WHOLE_DIGITS).str.len_bytes()
        fraction = cells.texts.str.extract(_FRACTION_DIGITS).str.len_bytes()
        return cells.where((whole > most_whole[cells.columns]) | (fraction > most_fraction[cells.columns]))
