"""Legal values that have lost digits, or are about to: identifiers with leading zeros, and a spreadsheet's rounding."""

from collections.abc import Iterator, Sequence
from enum import Enum
from typing import cast

from fd2avid.columnar.block import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.data_set import Variable

DIGITS_KEPT = 15
"""How many digits of a number a spreadsheet keeps. It turns the rest into zeros."""
LONG_NUMBER = f"[1-9][0-9]{{{DIGITS_KEPT},}}"
_BY_NO_CHANCE = 3
"""How many values must end in zeros, besides all of a variable's long ones. One in ten does so by chance."""


class _Sign(Enum):
    """What a cell can show, by the pattern of the whole cell."""

    LEADING_ZERO = "0[0-9]{3,}"
    """A leading zero in at least four digits, as a postcode has. Months and hours have fewer."""
    PADDED_COUNT = "00+[1-9][0-9]?"
    """A small number padded with zeros, as the first of the serial numbers 00001, 00002 and so on are."""
    LONG_IDENTIFIER = "0+[1-9][0-9]{7,}"
    """A leading zero in a number that is too long for a count, as a CPR number is."""
    EXPONENT = r"[1-9](?:[.,][0-9]+)?[Ee]\+[0-9]{2}"
    LONG = LONG_NUMBER
    ENDS_IN_ZEROS = f"[1-9][0-9]{{{DIGITS_KEPT - 1}}}0+"
    CUT = f"[1-9][0-9]{{{DIGITS_KEPT - 3}}}(?:[1-9][0-9]|0[1-9])0+"
    """Zeros that start just where a spreadsheet puts them, so that this is no round number."""
    CUT_BY_SEVERAL = f"[1-9][0-9]{{{DIGITS_KEPT - 1}}}0{{{_BY_NO_CHANCE},}}"


class LostDigits:
    """Counts the signs of lost digits block by block, since most tell only once the whole variable has been seen."""

    def __init__(self) -> None:
        self._signs = Tally[_Sign]()

    def note_untidy_numbers(self, written: Cells) -> None:
        """Take in numbers that the AVID will spell otherwise."""
        not_zero = written.where(written.texts.str.strip_chars_start("0") != "")
        with_leading_zero = self._note(_Sign.LEADING_ZERO, not_zero)
        self._note(_Sign.PADDED_COUNT, with_leading_zero)
        self._note(_Sign.LONG_IDENTIFIER, with_leading_zero)

    def note_exponents(self, texts: Cells) -> None:
        """Take in text, to look for exponents in it. In a number, every exponent is a warning already."""
        if texts.block.may_hold(ord("+")):
            self._note(_Sign.EXPONENT, texts)

    def note_long_numbers(self, values: Cells) -> None:
        """Take in numbers or text, to look for long numbers that end in zeros."""
        longest = cast(int, values.byte_lengths.max() or 0)
        if longest > DIGITS_KEPT:
            long = self._note(_Sign.LONG, values)
            ending_in_zeros = self._note(_Sign.ENDS_IN_ZEROS, long)
            cut = self._note(_Sign.CUT, ending_in_zeros)
            self._note(_Sign.CUT_BY_SEVERAL, cut)

    def _note(self, sign: _Sign, cells: Cells) -> Cells:
        """Tally the cells that show `sign`, and return them."""
        showing = cells.matching(sign.value)
        self._signs.add(sign, showing)
        return showing

    def merge(self, later: "LostDigits") -> None:
        self._signs.merge(later._signs)

    def report(self, variables: Sequence[Variable], file: str, findings: Findings) -> None:
        """Warn of each variable in which the signs add up."""
        totals = {sign: self._signs.totals(sign) for sign in (_Sign.PADDED_COUNT, _Sign.LONG_IDENTIFIER)}
        for number, occurrences in self._signs.occurrences(_Sign.LEADING_ZERO):
            is_a_count = number in totals[_Sign.PADDED_COUNT] and number not in totals[_Sign.LONG_IDENTIFIER]
            if not is_a_count:
                findings.add_occurrences(rules.LEADING_ZEROS, file, occurrences, variable=variables[number].name)
        for number, occurrences in (*self._signs.occurrences(_Sign.EXPONENT), *self.cut_numbers()):
            findings.add_occurrences(rules.ROUNDED_BY_A_SPREADSHEET, file, occurrences, variable=variables[number].name)

    def cut_numbers(self) -> Iterator[tuple[int, Occurrences]]:
        """The number of each variable whose long numbers have lost their last digits, and where they have."""
        totals = {sign: self._signs.totals(sign) for sign in (_Sign.LONG, _Sign.ENDS_IN_ZEROS, _Sign.CUT_BY_SEVERAL)}
        for number, occurrences in self._signs.occurrences(_Sign.CUT):
            all_end_in_zeros = totals[_Sign.ENDS_IN_ZEROS][number] == totals[_Sign.LONG][number]
            is_no_chance = occurrences.total >= _BY_NO_CHANCE or number in totals[_Sign.CUT_BY_SEVERAL]
            if all_end_in_zeros and is_no_chance:
                yield number, occurrences
