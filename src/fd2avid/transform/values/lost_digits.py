"""Legal values that have lost digits, or are about to: identifiers with leading zeros, and a spreadsheet's rounding."""

from collections.abc import Sequence
from enum import Enum
from typing import cast

import polars as pl

from fd2avid.columnar.grid import MayHold, keep
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable

_KEPT = 15
"""A spreadsheet keeps this many digits of a number, and turns the rest into zeros."""
_BY_NO_CHANCE = 3
"""So many values, and all of a variable's long ones, must end in zeros. One in ten does so by chance."""


class _Sign(Enum):
    """What a cell can show, by the pattern of the whole cell."""

    LEADING_ZERO = "0[0-9]{3,}"
    """With at least four digits, as a postcode has. Months and hours have fewer."""
    PADDED_COUNT = "00+[1-9][0-9]?"
    """As the first of the serial numbers 00001, 00002 and so on."""
    LONG_IDENTIFIER = "0+[1-9][0-9]{7,}"
    """Too long for a count, as a CPR number is."""
    EXPONENT = r"[1-9](?:[.,][0-9]+)?E\+[0-9]{2}"
    LONG = f"[1-9][0-9]{{{_KEPT},}}"
    ENDS_IN_ZEROS = f"[1-9][0-9]{{{_KEPT - 1}}}0+"
    CUT = f"[1-9][0-9]{{{_KEPT - 3}}}(?:[1-9][0-9]|0[1-9])0+"
    """The zeros start just where a spreadsheet puts them, so this is no round number."""
    CUT_BY_SEVERAL = f"[1-9][0-9]{{{_KEPT - 1}}}0{{{_BY_NO_CHANCE},}}"


class LostDigits:
    """Counts the signs block by block, since most of them tell only once the whole variable has been seen."""

    def __init__(self, lines: pl.Series, width: int) -> None:
        """`lines` are those of the block's rows."""
        self._lines, self._width = lines, width
        self._tally = Tally[_Sign]()

    def note_untidy_numbers(self, written: pl.DataFrame) -> None:
        """Take in numbers that the AVID will spell otherwise."""
        not_zero = keep(written, written["text"].str.strip_chars_start("0") != "")
        with_zero = self._note(_Sign.LEADING_ZERO, not_zero)
        self._note(_Sign.PADDED_COUNT, with_zero)
        self._note(_Sign.LONG_IDENTIFIER, with_zero)

    def note_exponents(self, texts: pl.DataFrame, may_hold: MayHold) -> None:
        """Take in text. In a number, every exponent is a warning already."""
        if may_hold(ord("+")):
            self._note(_Sign.EXPONENT, texts)

    def note_long_numbers(self, values: pl.DataFrame) -> None:
        """Take in numbers or text."""
        if cast(int, values["text"].str.len_bytes().max() or 0) > _KEPT:
            ending_in_zeros = self._note(_Sign.ENDS_IN_ZEROS, self._note(_Sign.LONG, values))
            self._note(_Sign.CUT_BY_SEVERAL, self._note(_Sign.CUT, ending_in_zeros))

    def _note(self, sign: _Sign, cells: pl.DataFrame) -> pl.DataFrame:
        """Tally the cells that show `sign`, and return them."""
        if len(cells):
            cells = keep(cells, cells["text"].str.contains(f"^{sign.value}$"))
            self._tally.add(sign, cells, self._lines, self._width)
        return cells

    def merge(self, other: "LostDigits") -> None:
        self._tally.merge(other._tally)

    def report(self, variables: Sequence[Variable], file: str, findings: Findings) -> None:
        totals = {sign: self._tally.totals(sign) for sign in _Sign}
        for number, hits in self._tally.occurrences(_Sign.LEADING_ZERO):
            if number in totals[_Sign.LONG_IDENTIFIER] or number not in totals[_Sign.PADDED_COUNT]:
                findings.add_occurrences(rules.LEADING_ZEROS, file, hits, variable=variables[number].name)
        for number, hits in self._tally.occurrences(_Sign.EXPONENT):
            findings.add_occurrences(rules.ROUNDED_BY_A_SPREADSHEET, file, hits, variable=variables[number].name)
        for number, hits in self._tally.occurrences(_Sign.CUT):
            all_end_in_zeros = totals[_Sign.ENDS_IN_ZEROS][number] == totals[_Sign.LONG][number]
            if all_end_in_zeros and (hits.total >= _BY_NO_CHANCE or number in totals[_Sign.CUT_BY_SEVERAL]):
                findings.add_occurrences(rules.ROUNDED_BY_A_SPREADSHEET, file, hits, variable=variables[number].name)
