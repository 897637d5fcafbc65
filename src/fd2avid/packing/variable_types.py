"""Settling a variable's type, in the first pass over its values.

Each way of storing has a list of *candidates*, from the narrowest. The first that holds every value is chosen.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, cast

import polars as pl

from fd2avid.columnar.block import Cells
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Example, Occurrences
from fd2avid.formats.data_file import TEMPORAL, UNTYPED, SourceVariable, Stored
from fd2avid.formats.spelling import MIDNIGHT, without_exponents
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.patterns import CLOCK, INTEGER, MICROSECONDS, MINUTE, SHORT_CLOCK, YEAR
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.packing.tidying import Tidier, tidied
from fd2avid.transform.values.forms import WORD_FOR_MISSING
from fd2avid.transform.values.lost_digits import DIGITS_KEPT, LONG_NUMBER, LostDigits
from fd2avid.transform.values.numbers import GROUPED_ONCE

_EXPONENT = "[eE][-+](?:[0-3]?[0-9]{2})"
"""An exponent as programs write it. 1E5 may as well be a place on a tray."""
_DAY = YEAR + "-[0-9]{2}-[0-9]{2}"
_SLASHED_DAY = YEAR + "/[0-9]{2}/[0-9]{2}"
_FINE_CLOCK = CLOCK + MICROSECONDS
_DAY_LENGTH = len("2019-11-15")


def _as_it_is(texts: pl.Series) -> pl.Series:
    return texts


class CandidateType(NamedTuple):
    """One way to take all of a variable's texts."""

    kind: Kind
    pattern: str
    """The pattern that a whole text must match."""
    rewrite: Callable[[pl.Series], pl.Series] = _as_it_is
    """The function that spells the texts as the data file must have them."""
    checks_calendar: bool = False
    """Whether the texts start with a date that someone typed, and that need not exist."""

    def misfits(self, texts: pl.Series) -> pl.Series:
        """Which of the texts this type cannot hold. A missing value is none of them."""
        fits = texts.str.contains(f"^(?:{self.pattern})$")
        if self.checks_calendar and fits.any():
            days = _with_hyphens(texts.set(~fits, None).str.head(_DAY_LENGTH))
            fits &= days.str.to_date("%Y-%m-%d", strict=False).is_not_null() | texts.is_null()
        return ~fits


def _with_hyphens(dates: pl.Series) -> pl.Series:
    return dates.str.replace_all("/", "-", literal=True)


def _as_timestamps(texts: pl.Series) -> pl.Series:
    """Time stamps, from dates alone or from dates with a time that may lack its seconds."""
    with_time = (texts + MIDNIGHT).zip_with(texts.str.len_bytes() == _DAY_LENGTH, texts)
    with_seconds = (with_time + ":00").zip_with(with_time.str.len_bytes() == len("2019-11-15T08:10"), with_time)
    return with_seconds.str.replace(" ", "T", literal=True)


def _without_day(timestamps: pl.Series) -> pl.Series:
    return timestamps.str.slice(_DAY_LENGTH + len("T"))


def _as_decimals(texts: pl.Series) -> pl.Series:
    with_point = without_exponents(texts.str.replace(",", ".", literal=True))
    with_zero = with_point.str.replace(r"^(-?)\.", "${1}0.")
    return with_zero.str.replace(r"^-(0(?:\.0+)?)$", "${1}")


def _decimals_with(mark: str) -> CandidateType:
    fraction = f"-?(?:0|[1-9][0-9]*)?[{mark}][0-9]+"
    return CandidateType(Kind.DECIMAL, f"(?:{INTEGER}|{fraction})(?:{_EXPONENT})?", _as_decimals)


_AS_TEXT = CandidateType(Kind.TEXT, "(?s).*")
"""The type that is left when no candidate holds every value."""
_TIME = CandidateType(Kind.TIME, CLOCK)
_TIMESTAMP = CandidateType(Kind.TIMESTAMP, f"{_DAY}T{_FINE_CLOCK}")
_DATE_OR_TIMESTAMP = CandidateType(Kind.TIMESTAMP, f"{_DAY}(?:T{_FINE_CLOCK})?", _as_timestamps)
_DATE_AT_MIDNIGHT = CandidateType(Kind.DATE, f"{_DAY}(?:{MIDNIGHT})?", lambda texts: texts.str.head(_DAY_LENGTH))
"""A date without its midnight. It comes after a time stamp, so it is chosen only if the study file asks for a date."""
_OF_TYPED_TEXT = (
    CandidateType(Kind.INTEGER, rf"{INTEGER}|-?[1-9][eE]\+[0-9]{{2}}", without_exponents),
    _decimals_with("."),
    _decimals_with(","),
    CandidateType(Kind.DATE, f"{_DAY}|{_SLASHED_DAY}", _with_hyphens, checks_calendar=True),
    CandidateType(Kind.TIME, f"{CLOCK}|{SHORT_CLOCK}", lambda times: times.str.zfill(len("08:10:23"))),
    CandidateType(Kind.TIMESTAMP, f"{_DAY}[T ](?:{_FINE_CLOCK}|{MINUTE})", _as_timestamps, checks_calendar=True),
)

_CANDIDATES = {
    Stored.TEXT: _OF_TYPED_TEXT,  # Only if the study file gives it a notation.
    Stored.NUMBER: (
        CandidateType(Kind.INTEGER, f"-?[0-9]+|{SPECIAL_CODE.pattern}"),
        CandidateType(Kind.DECIMAL, f"-?[0-9][0-9.]*|{SPECIAL_CODE.pattern}"),
    ),
    Stored.DATE: (CandidateType(Kind.DATE, _DAY), _DATE_OR_TIMESTAMP),
    Stored.TIME: (_TIME,),
    Stored.TIMESTAMP: (_TIMESTAMP, _DATE_AT_MIDNIGHT),
    Stored.CLOCK: (
        CandidateType(Kind.TIME, f"1960-01-01T{CLOCK}", _without_day),
        CandidateType(Kind.TEXT, "1960-01-01T.*", _without_day),
        _TIMESTAMP,
    ),
    Stored.FIELD: _OF_TYPED_TEXT,
    Stored.CELL: (
        *_OF_TYPED_TEXT,
        _DATE_OR_TIMESTAMP._replace(checks_calendar=True),
        _DATE_AT_MIDNIGHT._replace(checks_calendar=True),
    ),
}


def _with_long_numbers_as_decimals(candidate: CandidateType) -> CandidateType:
    """A numeric type that writes `.0` after each whole number of more than 15 digits.

    `check` warns of such integers if they end in zeros, as they do when a program has rounded them. The lost digits
    cannot be had back. So `pack` gives that warning itself, and writes decimals, which do not claim that all count.
    """
    return candidate._replace(
        kind=Kind.DECIMAL, rewrite=lambda texts: candidate.rewrite(texts).str.replace(f"^({LONG_NUMBER})$", "${1}.0")
    )


_LIKE_NO_TEXT = f"^(?:[-+]?[.,]?[0-9][-+0-9.,:/ TZeE]*|{WORD_FOR_MISSING.pattern}|#.*[!?A])$"
"""The pattern of what a reader would expect to become a number, a date or a missing value."""
_EXPECTED = {
    Stored.NUMBER: Kind.DECIMAL,
    Stored.DATE: Kind.DATE,
    Stored.TIME: Kind.TIME,
    Stored.CLOCK: Kind.TIME,
    Stored.TIMESTAMP: Kind.TIMESTAMP,
}


class TypeInference:
    """The choice of one variable's type, chunk by chunk. `notation` is the one that the study file gives it, if any."""

    def __init__(self, stored: Stored, notation: str | None) -> None:
        self._stored = stored
        self._is_typed_text = stored is Stored.TEXT or stored in UNTYPED
        self._notation = notation
        given = read_notation(notation) if notation else None
        self._given_kind = given.kind if given else None
        self._candidates = self._first_candidates()
        self._tidier = Tidier()
        self._value_count = 0
        self._count_like_no_text = 0
        self._first_misfits = OccurrenceCounter()
        """The values that the narrowest candidate could not hold."""
        self._last_misfits = OccurrenceCounter()
        """The values that the candidate that lasted longest could not hold."""
        self._may_group_thousands = OccurrenceCounter()
        self._mark_is_proved = False
        self._exponents = OccurrenceCounter()
        self._lost_digits = LostDigits()
        self._words_for_missing = OccurrenceCounter()

    def given_notation(self, candidate: CandidateType) -> str | None:
        """The study file's notation, if it gives one that fits the chosen type."""
        return self._notation if candidate.kind is self._given_kind else None

    def take(self, texts: pl.Series, lines: pl.Series, typed: pl.Series | None) -> pl.Series:
        """Look at the next chunk's values, and return them tidied. `typed` is as in `Chunk`."""
        if self._is_typed_text:
            texts = self._tidier.tidy(texts, lines)
        if self._is_typed_text and self._given_kind not in (None, Kind.TEXT):
            is_a_word = texts.str.contains(f"^(?:{WORD_FOR_MISSING.pattern})$")
            self._words_for_missing.note(is_a_word, texts, lines)
            texts = texts.set(is_a_word, None)
        self._value_count += texts.count()
        self._narrow(texts, lines)
        if self._candidates and self._candidates[0].kind in NUMBERS:
            if cast(int, texts.str.len_bytes().max() or 0) > DIGITS_KEPT:  # 1E+20 is long only when written out.
                self._lost_digits.note_long_numbers(Cells.loose(self._candidates[0].rewrite(texts), lines=lines))
            if self._is_typed_text:
                self._note_spellings(texts if typed is None else texts.set(typed, None), lines)
        if self._stored in UNTYPED and self._candidates:
            self._count_like_no_text += texts.count()
        elif self._stored in UNTYPED:
            self._count_like_no_text += int(texts.str.contains(_LIKE_NO_TEXT).sum())
        return texts

    def settle(self, variable: SourceVariable, file: str, findings: Findings) -> CandidateType:
        """The type that holds every value and code. What it takes to have that type is reported."""
        report = partial(_report, findings, file, variable.name)
        self._tidier.report(file, variable.name, findings)
        codes = [code for code in map(tidied, (*variable.missing, *variable.labels)) if code]
        if codes and self._stored in TEMPORAL:
            candidate = _AS_TEXT
            misfits = Occurrences(1, (Example(None, codes[0]),))
            report(rules.TEXT_FOR_THE_CODES, misfits)
        else:
            if codes:
                self._narrow(pl.Series(codes), lines=pl.Series([None] * len(codes)))
            candidate, misfits = self._choose()
            if not self._given_kind:
                self._report_own_choice(candidate, misfits, report)
        if self._given_kind not in (None, candidate.kind):
            report(rules.NOTATION_DOES_NOT_FIT, misfits, notation=self._notation)
        if candidate.kind in NUMBERS:
            report(rules.EXPONENT, self._exponents.occurrences)
            rounded = next((occurrences for _, occurrences in self._lost_digits.cut_numbers()), None)
            if rounded and self._given_kind is not Kind.INTEGER:
                report(rules.LONG_NUMBERS_AS_DECIMALS, rounded)
                candidate = _with_long_numbers_as_decimals(candidate)
        if candidate is not _AS_TEXT:
            report(rules.WORD_FOR_MISSING, self._words_for_missing.occurrences)
        return candidate

    def _report_own_choice(self, candidate: CandidateType, misfits: Occurrences, report: Callable[..., None]) -> None:
        """Say why the type is not the one that the researcher would expect, if it is not."""
        if self._stored in UNTYPED:
            if candidate is _AS_TEXT and 2 * self._count_like_no_text >= self._value_count:
                report(rules.TEXT_WITHOUT_A_GUESS, misfits)
        elif self._stored in _EXPECTED and candidate.kind not in NUMBERS:
            report(rules.TYPE_WIDENED, misfits, type=NEUTRAL[_EXPECTED[self._stored]], notation=NEUTRAL[candidate.kind])

    def _first_candidates(self) -> list[CandidateType]:
        if self._given_kind is Kind.TEXT or (self._stored is Stored.TEXT and not self._given_kind):
            return []
        if not self._given_kind:
            return list(_CANDIDATES[self._stored])
        of_that_kind = [candidate for candidate in _CANDIDATES[self._stored] if candidate.kind is self._given_kind]
        return of_that_kind or [CandidateType(self._given_kind, pattern="")]  # It holds no value.

    def _narrow(self, texts: pl.Series, lines: pl.Series) -> None:
        """Drop each candidate that cannot hold these texts."""
        lasting: list[CandidateType] = []
        dropped = []
        for candidate in self._candidates:
            misfits = OccurrenceCounter()
            misfits.note(candidate.misfits(texts), texts, lines)
            if misfits:
                dropped.append(misfits)
            else:
                lasting.append(candidate)
        if dropped:
            self._last_misfits = max(dropped, key=lambda misfits: misfits.examples[0].line or 0)
            if not self._first_misfits and self._candidates[0] not in lasting:
                self._first_misfits = dropped[0]
        self._candidates = lasting

    def _note_spellings(self, numbers: pl.Series, lines: pl.Series) -> None:
        """Note exponents and doubtful marks. 1.234 may be over a thousand, unless a value like 2.5 shows it is not."""
        is_doubtful = numbers.str.contains(f"^(?:{GROUPED_ONCE})$")
        self._may_group_thousands.note(is_doubtful, numbers, lines)
        self._mark_is_proved |= bool((numbers.str.contains("[.,]") & ~is_doubtful).any())
        self._exponents.note(numbers.str.contains(_EXPONENT), numbers, lines)

    def _choose(self) -> tuple[CandidateType, Occurrences]:
        """The type, and the values that kept it from being a narrower one."""
        if not self._candidates:
            return _AS_TEXT, self._last_misfits.occurrences
        if self._stored in UNTYPED and not self._given_kind:
            is_doubtful = self._may_group_thousands and not self._mark_is_proved
            if is_doubtful or not self._value_count:
                return _AS_TEXT, self._may_group_thousands.occurrences
        return self._candidates[0], self._first_misfits.occurrences


def _report(findings: Findings, file: str, name: str, rule: rules.Rule, found: Occurrences, **details: object) -> None:
    findings.add_occurrences(rule, file, found, variable=name, **details)
