"""Settling a variable's type, in the first pass over its values.

Of the candidates in `candidate_types.py`, the first that holds every value and code is chosen.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, cast

import polars as pl

from fd2avid.columnar.block import Cells
from fd2avid.columnar.series import has_any
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Example, Occurrences
from fd2avid.formats.data_file import TEMPORAL, TYPED_TEXT, UNTYPED, SourceVariable, Stored
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.kinds import CODABLE, NUMBERS, Kind, identity
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.packing.answers import Answers
from fd2avid.packing.candidate_types import (
    AS_TEXT,
    CANDIDATES,
    DAYS_AMONG_TIMESTAMPS,
    EXPONENT,
    OF_TYPED_TEXT,
    TIME_WITHOUT_SECONDS,
    CandidateType,
    with_long_numbers_as_decimals,
)
from fd2avid.packing.codes import GivenCodes, as_number
from fd2avid.packing.spellings import Report, SpellingReader
from fd2avid.packing.tidying import Tidier, tidied
from fd2avid.transform.values.forms import WORD_FOR_MISSING
from fd2avid.transform.values.lost_digits import DIGITS_KEPT, LostDigits
from fd2avid.transform.values.numbers import GROUPED_ONCE

_LIKE_NO_TEXT = f"^(?:[-+]?[.,]?[0-9][-+0-9.,:/ TZeE]*|{WORD_FOR_MISSING.pattern}|#.*[!?A])$"
"""The pattern of what a reader would expect to become a number, a date or a missing value."""
_EXPECTED = {
    Stored.NUMBER: Kind.DECIMAL,
    Stored.DATE: Kind.DATE,
    Stored.TIME: Kind.TIME,
    Stored.CLOCK: Kind.TIME,
    Stored.TIMESTAMP: Kind.TIMESTAMP,
}


class TakenTexts(NamedTuple):
    """One chunk of a variable, as it waits for the type."""

    written: pl.Series
    """The texts after the replacements, and tidied."""
    read: pl.Series | None
    """The texts as `dates` and `decimal_mark` read them, if those may still give the variable its type."""


class ChosenType(NamedTuple):
    """A variable's type, and how its texts become values of that type."""

    kind: Kind
    rewrite: Callable[[pl.Series], pl.Series]
    spelling: LocalSpelling
    """The `dates` and `decimal_mark` that the values are read by. It has neither if they stay as they are written."""
    notation: str | None
    """The study file's notation, if it gives one that fits."""
    remarks: Sequence[str]
    """What the description must say of the values, in Danish."""

    def values_of(self, texts: TakenTexts) -> pl.Series:
        is_read = self.kind is not Kind.TEXT and texts.read is not None
        return self.rewrite(cast(pl.Series, texts.read) if is_read else texts.written)

    def source_code(self, code: str) -> str:
        """One of the source's own codes, spelt as the values are."""
        return str(self.rewrite(_read_codes([code], self.spelling)).item())


def _read_codes(codes: list[str], spelling: LocalSpelling) -> pl.Series:
    texts = pl.Series(codes)
    if not (spelling.dates or spelling.decimal_mark):
        return texts
    return SpellingReader(spelling, is_declared_a_number=False).read(texts, pl.Series(range(len(codes))), None)


def _replacements(stored: Stored, spelling: LocalSpelling) -> Mapping[str, str]:
    """The replacements. Where the source stores numbers or times, each new value is spelt as those are."""
    if stored is Stored.NUMBER:
        return {old: as_number(new, spelling.decimal_mark) or new for old, new in spelling.replacements.items()}
    if stored in TEMPORAL and spelling.replacements:
        read = _read_codes(list(spelling.replacements.values()), LocalSpelling(spelling.dates))
        return dict(zip(spelling.replacements, read.str.replace("^([0-9-]{10}) ", "${1}T"), strict=True))
    return spelling.replacements


class _ListsOfChoices:
    """Finds whether a variable's decimals could all be two choices in rising order, such as 1,2 and 3,10.

    Halves alone, such as 1,5 and 2,5, do not count.
    """

    def __init__(self, is_possible: bool) -> None:
        self._is_possible = is_possible
        self._lists = OccurrenceCounter()
        self._has_more_than_halves = False

    def take(self, texts: pl.Series, lines: pl.Series) -> None:
        self._is_possible = self._is_possible and texts.str.contains("^[1-9][0-9]?(?:,[1-9][0-9]?)?$").all()
        if self._is_possible:
            first, second = texts.str.split_exact(",", 1).struct.unnest().cast(pl.UInt8).get_columns()
            self._is_possible = (first < second).all()
            self._has_more_than_halves |= (second != 5).any()
            self._lists.note(second.is_not_null(), texts, lines)

    @property
    def occurrences(self) -> Occurrences:
        return self._lists.occurrences if self._is_possible and self._has_more_than_halves else Occurrences(0, ())


class TypeInference:
    """The choice of one variable's type, chunk by chunk. `separator` is that of a CSV file."""

    def __init__(self, stored: Stored, answers: Answers, separator: str = "") -> None:
        self._stored = stored
        self._is_typed_text = stored in TYPED_TEXT
        self._answers = answers
        given = read_notation(answers.notation) if answers.notation else None
        self._given_kind = given.kind if given else None
        self._spelling = answers.spelling._replace(replacements={}) if self._is_typed_text else LocalSpelling()
        """The `dates` and `decimal_mark` in force. They do not bear on what the source stores as a number."""
        with_replacements = self._spelling._replace(replacements=_replacements(stored, answers.spelling))
        self._reader = SpellingReader(with_replacements, is_declared_a_number=self._given_kind in NUMBERS)
        self._candidates = self._first_candidates()
        self._tidier = Tidier()
        self._value_count = 0
        self._count_like_no_text = 0
        self._first_misfits = OccurrenceCounter()
        """The values that the narrowest candidate could not hold."""
        self._last_misfits = OccurrenceCounter()
        """The values that the candidate that lasted longest could not hold."""
        self._may_group_thousands = OccurrenceCounter()
        self._mark_is_proved = bool(self._spelling.decimal_mark)
        is_unexplained = separator == "," and not (self._spelling.decimal_mark or self._given_kind)
        self._choices = _ListsOfChoices(is_possible=is_unexplained)
        self._exponents = OccurrenceCounter()
        self._lost_digits = LostDigits()
        self._words_for_missing = OccurrenceCounter()

    def take(self, texts: pl.Series, lines: pl.Series, typed: pl.Series | None) -> TakenTexts:
        """Look at the next chunk's values, and return them tidied. `typed` is as in `Chunk`."""
        texts, typed = self._reader.replace_in(texts, lines, typed)
        if self._is_typed_text or self._answers.spelling.replacements:
            texts = self._tidier.tidy(texts, lines)
        if self._is_typed_text and self._given_kind not in (None, Kind.TEXT):
            is_a_word = texts.str.contains(f"^(?:{WORD_FOR_MISSING.pattern})$")
            self._words_for_missing.note(is_a_word, texts, lines)
            texts = texts.set(is_a_word, None)
        self._value_count += texts.count()
        read = self._reader.read(texts, lines, typed) if self._candidates else texts
        self._narrow(read, texts, lines)
        if self._kind_so_far in NUMBERS:
            if cast(int, read.str.len_bytes().max() or 0) > DIGITS_KEPT:  # 1E+20 is long only when written out.
                self._lost_digits.note_long_numbers(Cells.loose(self._candidates[0].rewrite(read), lines=lines))
            self._choices.take(texts, lines)
            if self._is_typed_text:
                self._note_spellings(read if typed is None else read.set(typed, None), lines)
        if self._stored in UNTYPED and self._candidates:
            self._count_like_no_text += texts.count()
        elif self._stored in UNTYPED:
            self._count_like_no_text += int(texts.str.contains(_LIKE_NO_TEXT).sum())
        return TakenTexts(texts, None if read is texts else read)

    def settle(
        self, variable: SourceVariable, given: Sequence[GivenCodes], file: str, findings: Findings
    ) -> ChosenType:
        """The type that holds every value and code. What it takes to have that type is reported."""
        report = partial(_report, findings, file, variable.name)
        self._tidier.report(file, variable.name, findings)
        codes = [code for code in map(tidied, (*variable.missing, *variable.labels)) if code]
        if codes and self._stored in TEMPORAL:
            candidate = AS_TEXT
            misfits = Occurrences(1, (Example(None, codes[0]),))
            report(rules.TEXT_FOR_THE_CODES, misfits)
        else:
            self._narrow_by_source_codes(codes)
            word = self._narrow_by_given_codes(given)
            candidate, misfits = self._choose()
            if word:
                report(rules.TEXT_FOR_A_CODE, Occurrences(1, (Example(None, word),)))
            elif not self._given_kind:
                self._report_own_choice(candidate, misfits, report)
        if self._given_kind not in (None, candidate.kind):
            report(rules.NOTATION_DOES_NOT_FIT, misfits, notation=self._answers.notation)
        if candidate.kind in NUMBERS:
            report(rules.EXPONENT, self._exponents.occurrences)
            report(rules.CHOICES_AS_DECIMALS, self._choices.occurrences)
            rounded = next((occurrences for _, occurrences in self._lost_digits.cut_numbers()), None)
            if rounded and self._given_kind is not Kind.INTEGER:
                report(rules.LONG_NUMBERS_AS_DECIMALS, rounded)
                candidate = with_long_numbers_as_decimals(candidate)
        if candidate is not AS_TEXT:
            report(rules.WORD_FOR_MISSING, self._words_for_missing.occurrences)
        was_text = self._stored is Stored.TEXT and candidate is not AS_TEXT and not self._given_kind
        return ChosenType(
            kind=candidate.kind,
            rewrite=candidate.rewrite,
            spelling=LocalSpelling() if candidate.kind is Kind.TEXT else self._spelling,
            notation=self._answers.notation if candidate.kind is self._given_kind else None,
            remarks=self._reader.report(candidate.kind, was_text, report),
        )

    @property
    def _kind_so_far(self) -> Kind:
        return self._candidates[0].kind if self._candidates else Kind.TEXT

    def _report_own_choice(self, candidate: CandidateType, misfits: Occurrences, report: Report) -> None:
        """Say why the type is not the one that the researcher would expect, if it is not."""
        if self._is_typed_text and self._answers.has_own_spelling and candidate is AS_TEXT:
            report(rules.SPELLING_DOES_NOT_FIT, misfits)
        elif self._is_typed_text:
            is_like_no_text = self._stored in UNTYPED and 2 * self._count_like_no_text >= self._value_count
            if candidate is AS_TEXT and (is_like_no_text or self._reader.has_settled_a_doubt):
                report(rules.TEXT_WITHOUT_A_GUESS, misfits)
        elif self._stored in _EXPECTED and candidate.kind not in NUMBERS:
            report(rules.TYPE_WIDENED, misfits, type=NEUTRAL[_EXPECTED[self._stored]], notation=NEUTRAL[candidate.kind])

    def _first_candidates(self) -> list[CandidateType]:
        candidates = CANDIDATES[self._stored]
        if self._spelling.dates and (self._given_kind or self._stored is Stored.CELL):
            candidates = (*OF_TYPED_TEXT, *DAYS_AMONG_TIMESTAMPS)
        if self._given_kind is Kind.TEXT:
            return []
        if self._given_kind is Kind.TIME and self._is_typed_text:
            return [TIME_WITHOUT_SECONDS]
        if self._given_kind:
            of_that_kind = [candidate for candidate in candidates if candidate.kind is self._given_kind]
            return of_that_kind or [CandidateType(self._given_kind, pattern="")]  # It holds no value.
        if self._stored is Stored.TEXT:
            return [candidate for candidate in candidates if candidate.kind in self._reader.kinds]
        return list(candidates)

    def _narrow(self, read: pl.Series, written: pl.Series, lines: pl.Series) -> None:
        """Drop each candidate that cannot hold these texts, as they are read."""
        lasting: list[CandidateType] = []
        dropped = []
        for candidate in self._candidates:
            misfits = OccurrenceCounter()
            are_integers = lasting and lasting[0].kind is Kind.INTEGER
            if not (are_integers and candidate.kind is Kind.DECIMAL):  # Each integer is a decimal too.
                misfits.note(candidate.misfits(read), written, lines)
            if misfits:
                dropped.append(misfits)
            else:
                lasting.append(candidate)
        if dropped:
            self._last_misfits = max(dropped, key=lambda misfits: (misfits.examples[0].line or 0, -misfits.total))
            if not self._first_misfits and self._candidates[0] not in lasting:
                self._first_misfits = dropped[0]
        self._candidates = lasting

    def _narrow_by_source_codes(self, codes: list[str]) -> None:
        if not codes:
            return
        if not self._given_kind:
            self._candidates = [candidate for candidate in self._candidates if candidate.kind in CODABLE]
        self._narrow(_read_codes(codes, self._spelling), pl.Series(codes), lines=pl.Series([None] * len(codes)))

    def _narrow_by_given_codes(self, given: Sequence[GivenCodes]) -> str | None:
        """Let numbers become decimals or text for these codes, unless the source or a notation has ruled that out.

        Return the code that makes text of them, if any does.
        """
        if self._given_kind or self._kind_so_far not in NUMBERS or (self._is_typed_text and not self._value_count):
            return None
        mark = self._spelling.decimal_mark
        for code, number in [(code, each.number(code, mark)) for each in given for code in each.codes]:
            if number is None and self._is_typed_text:
                self._candidates = []
                return code
            if number and "." in identity(number, Kind.DECIMAL):
                self._candidates = [candidate for candidate in self._candidates if candidate.kind is Kind.DECIMAL]
        return None

    def _note_spellings(self, numbers: pl.Series, lines: pl.Series) -> None:
        """Note exponents and doubtful marks. 1.234 may be over a thousand, unless a value like 2.5 shows it is not."""
        if not self._mark_is_proved and self._kind_so_far is Kind.DECIMAL:
            is_doubtful = numbers.str.contains(f"^(?:{GROUPED_ONCE})$")
            self._may_group_thousands.note(is_doubtful, numbers, lines)
            self._mark_is_proved = bool((numbers.str.contains("[.,]") & ~is_doubtful).any())
        if has_any(numbers, "eE"):
            self._exponents.note(numbers.str.contains(EXPONENT), numbers, lines)

    def _choose(self) -> tuple[CandidateType, Occurrences]:
        """The type, and the values that kept it from being a narrower one."""
        if not self._candidates:
            return AS_TEXT, self._last_misfits.occurrences
        if self._is_typed_text and not self._given_kind:
            is_doubtful = self._may_group_thousands and not self._mark_is_proved
            if is_doubtful or not self._value_count:
                return AS_TEXT, self._may_group_thousands.occurrences
        return self._candidates[0], self._first_misfits.occurrences


def _report(findings: Findings, file: str, name: str, rule: rules.Rule, found: Occurrences, **details: object) -> None:
    findings.add_occurrences(rule, file, found, variable=name, **details)
