"""Reading one variable's texts as the study file's `replace`, `dates` and `decimal_mark` say.

The forms are those that the same keys of a decisions file add to a conversion, so both read a value alike.
"""

from collections.abc import Callable

import polars as pl

from fd2avid.columnar.block import Block, Cells, rewritten
from fd2avid.columnar.series import null_unless
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.decisions.actions.dates import remark_on_dates
from fd2avid.decisions.actions.decimal_mark import remark_on_decimal_mark
from fd2avid.findings import rules
from fd2avid.findings.finding import Example, Occurrences
from fd2avid.model.decision import DateOrder, LocalSpelling
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.patterns import SPACES, grouped_digits
from fd2avid.model.remarks import replaced_in_source
from fd2avid.order.notations import NEUTRAL
from fd2avid.transform.values.forms import match_forms
from fd2avid.transform.values.forms_by_kind import ReadAs, forms_of
from fd2avid.transform.values.replacer import Replacer

_DAY_WITH_YEAR_LAST = "[0-9]{1,2}[-/.][0-9A-Za-z]{1,3}[-/.][0-9]{4}"
_LIKE_A_NUMBER = f"[-+]?(?:[0-9.,]+(?:[eE][-+]?[0-9]+)?|{grouped_digits(SPACES)}(?:[.,][0-9]*)?)"
_LIKE_AN_IDENTIFIER = r"^(?:\+|-?0[0-9])"
"""A start that a number would lose, as a postcode or a telephone number has."""
_NO_VALUE = "?"
"""What a number is read as if it is against the decimal mark. Only text can hold it."""

Report = Callable[..., None]
"""A function that reports a rule for one variable, given its `Occurrences` and any details."""


class SpellingReader:
    """Replaces and reads the texts of one variable, chunk by chunk, and counts those that it changes.

    With `is_declared_a_number`, even 0800 and +45 are read as numbers.
    """

    def __init__(self, spelling: LocalSpelling, is_declared_a_number: bool) -> None:
        self._spelling = spelling
        self._is_declared_a_number = is_declared_a_number
        self._replacer = Replacer([spelling.replacements]) if spelling.replacements else None
        self._replaced_count = 0
        self._never_replaced = dict.fromkeys(spelling.replacements)
        self._dates = OccurrenceCounter()
        self._numbers = OccurrenceCounter()
        """The numbers that would be in doubt without the decimal mark."""
        self._has_spaces = False
        self._shortened = OccurrenceCounter()

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The types that `dates` and `decimal_mark` can give the variable."""
        dates = (Kind.DATE, Kind.TIMESTAMP) if self._spelling.dates else ()
        return (*dates, *NUMBERS) if self._spelling.decimal_mark else dates

    @property
    def has_settled_a_doubt(self) -> bool:
        """Whether any value so far could be read only by `dates` or `decimal_mark`."""
        return bool(self._dates or self._numbers)

    def replace_in(
        self, texts: pl.Series, lines: pl.Series, typed: pl.Series | None
    ) -> tuple[pl.Series, pl.Series | None]:
        """The texts with the replacements made, and which of them are still a sheet's numbers or dates."""
        if not self._replacer:
            return texts, typed
        block, replaced = self._replacer.replace_in(Block(texts, lines, width=1))
        self._replaced_count += len(replaced)
        for old in replaced.texts.str.strip_chars().unique():
            self._never_replaced.pop(old, None)
        return block.texts, None if typed is None else typed.clone().scatter(replaced.places, False)

    def read(self, texts: pl.Series, lines: pl.Series, typed: pl.Series | None) -> pl.Series:
        """The texts with the year first and a decimal point. A sheet's own numbers and dates are so already."""
        if not self.kinds:
            return texts
        cells = Cells.loose(texts, lines=lines)
        changes = []
        if self._spelling.decimal_mark:
            written = cells if typed is None else cells.where(~typed)
            changes += self._read_numbers(written.matching(_LIKE_A_NUMBER), self._spelling.decimal_mark)
        if self._spelling.dates:
            dates = self._read_dates(cells.matching(f"{_DAY_WITH_YEAR_LAST}(?:[ T].*)?"), self._spelling.dates)
            return rewritten(rewritten(cells.block, changes), dates).texts  # 5.1.2019 is like a number too.
        return rewritten(cells.block, changes).texts

    def report(self, kind: Kind, was_text: bool, report: Report) -> list[str]:
        """Report what was done to a variable that became this type, and return the remarks for its description.

        `was_text` says that the source declares it as text, and that only this reading gave it another type.
        """
        remarks = []
        if self._replaced_count:
            report(rules.VALUES_REPLACED, Occurrences(self._replaced_count, ()))
            remarks.append(replaced_in_source(self._replaced_count))
            unused = tuple(Example(None, old) for old in self._never_replaced)
            report(rules.REPLACEMENT_UNUSED, Occurrences(len(unused), unused))
        elif self._replacer:
            report(rules.NOTHING_REPLACED, Occurrences(1, ()))
        order, mark, _ = self._spelling
        if order and self._dates and kind in (Kind.DATE, Kind.TIMESTAMP):
            report(rules.DATES_READ, self._dates.occurrences, order=order)
            remarks.append(remark_on_dates(order, self._dates.total))
        if mark and self._numbers and kind in NUMBERS:
            report(rules.NUMBERS_READ, self._numbers.occurrences, mark=mark)
            remarks.append(remark_on_decimal_mark(mark, self._numbers.total, has_spaces=self._has_spaces))
        if self._shortened and kind in NUMBERS:
            report(rules.NUMBERS_SHORTENED, self._shortened.occurrences)
            remarks.append("Foranstillede nuller og plustegn i kildefilen er udeladt.")
        if was_text:
            report(rules.TEXT_GIVEN_A_TYPE, Occurrences(1, ()), type=NEUTRAL[kind])
            remarks.append("I kildefilen en tekst.")
        return remarks

    def _read_dates(self, cells: Cells, order: DateOrder) -> list[Cells]:
        """The cells that start with a day in that order, with its year first. Any time of day is left to the types."""
        days = cells.with_texts(cells.texts.str.extract(f"^({_DAY_WITH_YEAR_LAST})"))
        changes = []
        for form, _, day in match_forms(days, forms_of(ReadAs(Kind.DATE, dates=order)).all):
            if form.is_decided:
                written = cells.block.texts[day.places]
                clock = written.str.replace(f"^{_DAY_WITH_YEAR_LAST}", "").str.replace("^(.)([0-9]:)", "${1}0${2}")
                changes.append(day.with_texts(day.texts + clock))
                _count(day.with_texts(written), self._dates)
        return changes

    def _read_numbers(self, cells: Cells, mark: str) -> list[Cells]:
        """The cells with a decimal point and no groups. One that is no number by that mark becomes `_NO_VALUE`."""
        changes = []
        for form, written, number in match_forms(cells, forms_of(ReadAs(Kind.DECIMAL, decimal_mark=mark)).all):
            if form.rule and not form.has_spaces:  # It is refused, or else an exponent, which the types know.
                number = written.with_texts(written.texts.str.replace(",", ".", literal=True))
            would_lose_its_start = written.texts.str.contains(_LIKE_AN_IDENTIFIER)
            is_a_number = pl.repeat(not form.is_refused, len(written), eager=True)
            if not self._is_declared_a_number:
                is_a_number &= ~would_lose_its_start
            changes.append(number.with_texts(null_unless(is_a_number, number.texts).fill_null(_NO_VALUE)))
            _count(written.where(would_lose_its_start), self._shortened)
            if form.is_decided:
                _count(written, self._numbers)
                self._has_spaces |= form.has_spaces
        return changes


def _count(cells: Cells, counter: OccurrenceCounter) -> None:
    counter.note(cells.texts.is_not_null(), cells.texts, cells.lines)
