"""The types that a variable can get, each with the texts that it holds and how it spells them.

Each way of storing has a list of these *candidates*, from the narrowest. `variable_types.py` chooses among them.
"""

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from fd2avid.formats.data_file import Stored
from fd2avid.formats.spelling import MIDNIGHT, without_exponents
from fd2avid.model.kinds import SPECIAL_CODE, Kind
from fd2avid.model.patterns import CLOCK, INTEGER, MICROSECONDS, MINUTE, SHORT_CLOCK, YEAR
from fd2avid.transform.values.lost_digits import LONG_NUMBER

EXPONENT = "[eE][-+](?:[0-3]?[0-9]{2})"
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


def _as_times(texts: pl.Series) -> pl.Series:
    """Times of day, from such as 8:10:23 and 8:10."""
    with_seconds = (texts + ":00").zip_with(texts.str.len_bytes() <= len("08:10"), texts)
    return with_seconds.str.zfill(len("08:10:23"))


def _without_day(timestamps: pl.Series) -> pl.Series:
    return timestamps.str.slice(_DAY_LENGTH + len("T"))


def _as_decimals(texts: pl.Series) -> pl.Series:
    with_point = without_exponents(texts.str.replace(",", ".", literal=True))
    if not (with_point.str.starts_with(".") | with_point.str.starts_with("-")).any():  # For speed: few have either.
        return with_point
    with_zero = with_point.str.replace(r"^(-?)\.", "${1}0.")
    return with_zero.str.replace(r"^-(0(?:\.0+)?)$", "${1}")


def _decimals_with(mark: str) -> CandidateType:
    fraction = f"-?(?:0|[1-9][0-9]*)?[{mark}][0-9]+"
    return CandidateType(Kind.DECIMAL, f"(?:{INTEGER}|{fraction})(?:{EXPONENT})?", _as_decimals)


AS_TEXT = CandidateType(Kind.TEXT, "(?s).*")
"""The type that is left when no candidate holds every value."""
_TIME = CandidateType(Kind.TIME, CLOCK)
_TIMESTAMP = CandidateType(Kind.TIMESTAMP, f"{_DAY}T{_FINE_CLOCK}")
_DATE_OR_TIMESTAMP = CandidateType(Kind.TIMESTAMP, f"{_DAY}(?:T{_FINE_CLOCK})?", _as_timestamps)
_DATE_AT_MIDNIGHT = CandidateType(Kind.DATE, f"{_DAY}(?:{MIDNIGHT})?", lambda texts: texts.str.head(_DAY_LENGTH))
"""A date without its midnight. It comes after a time stamp, so it is chosen only if the study file asks for a date."""
TIME_WITHOUT_SECONDS = CandidateType(Kind.TIME, f"{CLOCK}|{SHORT_CLOCK}|{MINUTE}|[0-9]:[0-5][0-9]", _as_times)
"""A time such as 10:15. It may as well be minutes and seconds, or a score, so the study file must ask for a time."""
DAYS_AMONG_TIMESTAMPS = (
    _DATE_OR_TIMESTAMP._replace(pattern=f"{_DAY}(?:[T ](?:{_FINE_CLOCK}|{MINUTE}))?", checks_calendar=True),
    _DATE_AT_MIDNIGHT._replace(pattern=f"{_DAY}(?:[T ]00:00(?::00)?)?", checks_calendar=True),
)
"""The types of dates among time stamps, for texts that `dates` has read. A CSV file gets them only by a notation."""
OF_TYPED_TEXT = (
    CandidateType(Kind.INTEGER, rf"{INTEGER}|-?[1-9][eE]\+[0-9]{{2}}", without_exponents),
    _decimals_with("."),
    _decimals_with(","),
    CandidateType(Kind.DATE, f"{_DAY}|{_SLASHED_DAY}", _with_hyphens, checks_calendar=True),
    CandidateType(Kind.TIME, f"{CLOCK}|{SHORT_CLOCK}", _as_times),
    CandidateType(Kind.TIMESTAMP, f"{_DAY}[T ](?:{_FINE_CLOCK}|{MINUTE})", _as_timestamps, checks_calendar=True),
)

CANDIDATES = {
    Stored.TEXT: OF_TYPED_TEXT,  # Only if the study file gives it a notation or a spelling.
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
    Stored.FIELD: OF_TYPED_TEXT,
    Stored.CELL: (
        *OF_TYPED_TEXT,
        _DATE_OR_TIMESTAMP._replace(checks_calendar=True),
        _DATE_AT_MIDNIGHT._replace(checks_calendar=True),
    ),
}


def with_long_numbers_as_decimals(candidate: CandidateType) -> CandidateType:
    """A numeric type that writes `.0` after each whole number of more than 15 digits.

    `check` warns of such integers if they end in zeros, as they do when a program has rounded them. The lost digits
    cannot be had back. So `pack` gives that warning itself, and writes decimals, which do not claim that all count.
    """
    return candidate._replace(
        kind=Kind.DECIMAL, rewrite=lambda texts: candidate.rewrite(texts).str.replace(f"^({LONG_NUMBER})$", "${1}.0")
    )
