"""Dates, times and time stamps (Figures 9.8 to 9.10)."""

import polars as pl

from fd2avid.columnar.grid import TEXT
from fd2avid.findings import rules
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.order.calendar_patterns import MONTHS, calendar
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN, MISSING_WORD, Form

_ENGLISH = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_DANISH = ("JAN", "FEB", "MAR", "APR", "MAJ", "JUN", "JUL", "AUG", "SEP", "OKT", "NOV", "DEC")
_MONTH_NUMBERS = {name: number for names in (_ENGLISH, _DANISH) for name, number in zip(names, MONTHS, strict=True)}

_DASHED, _SLASHED = calendar("{year}-{month}-{day}"), calendar("{year}/{month}/{day}")
_DAY = f"(?:{_DASHED}|{_SLASHED})"
_IBM, _DANISH_IBM = (calendar("{day}-(?i-u:{month})-{year}", names) for names in (_ENGLISH, _DANISH))
_CLOCK = "(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]"
_SHORT_CLOCK = "[0-9]:[0-5][0-9]:[0-5][0-9]"
_ANY_CLOCK = f"(?:{_CLOCK}|{_SHORT_CLOCK})"
_FRACTION = r"(?:\.[0-9]{1,6})?"

_DATE_SHAPE = "[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{4}/[0-9]{2}/[0-9]{2}"
_IBM_SHAPE = f"[0-9]{{2}}-(?i-u:{'|'.join(_MONTH_NUMBERS)})-[0-9]{{4}}"
_DAY_FIRST = "[0-9]{1,2}[-/. ]?(?:[0-9]{1,2}|[A-Za-z]{3})[-/. ]?[0-9]{4}"
_ZONE = " ?(?:Z|UTC|GMT|CES?T|[+-][0-9]{2}(?::?[0-9]{2})?)"

_DASHES = TEXT.str.replace_all("/", "-", literal=True)
_STAMP = f"{_DASHED}T{_CLOCK}{_FRACTION}"
_UNPADDED_DAY = "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{4}/[0-9]{1,2}/[0-9]{1,2}"
_UNPADDED_CLOCK = "[0-9]{1,2}:[0-9]{1,2}:[0-9]{1,2}"
_UNPADDED_STAMP = f"(?:{_UNPADDED_DAY})[T ]{_UNPADDED_CLOCK}{_FRACTION}"
_UNPADDED_IBM = f"[0-9]{{1,2}}-(?i-u:{'|'.join(_MONTH_NUMBERS)})-[0-9]{{4}} {_UNPADDED_CLOCK}"


def _padded(text: pl.Expr) -> pl.Expr:
    """With a zero before each part that has one digit. The digits of a fraction are no such part."""
    for _ in range(2):  # One mark ends a part and starts the next, so a pass can take only every other part.
        text = text.str.replace_all("(^|[-/T :])([0-9])([-/T :.]|$)", "${1}0${2}${3}")
    return text


def _unpadded(shape: str, rewrite: pl.Expr, canonical: str) -> Form:
    """The form of values that lack only zeros. One that is not `canonical` with them goes on to the next form."""
    return Form(shape, rewrite.str.extract(f"^({canonical})$"), rules.UNPADDED_DATE_OR_TIME)


def _from_ibm(text: pl.Expr) -> pl.Expr:
    month = text.str.slice(2, 5).str.replace_many(_MONTH_NUMBERS, ascii_case_insensitive=True)
    return pl.concat_str(text.str.slice(7, 4), month, text.str.head(2), pl.lit("T"), text.str.tail(8))


_FAULTS = (
    MISSING_WORD,
    FORBIDDEN,
    Form(SPECIAL_CODE.pattern, rule=rules.SPECIAL_CODE_IN_A_TIME),
    Form("-?[0-9]{1,7}(?:[.,][0-9]+)?|[0-9]{9,}(?:[.,][0-9]+)?", rule=rules.DAY_NUMBER),
)

DATE = (
    Form(_DASHED),
    Form(_SLASHED, _DASHES),
    _unpadded(_UNPADDED_DAY, _padded(_DASHES), _DASHED),
    *_FAULTS,
    Form(_UNPADDED_DAY, rule=rules.NOT_IN_CALENDAR),
    Form("[0-9]{8}", rule=rules.INVALID_DATE),
    Form(_DAY_FIRST, rule=rules.YEAR_NOT_FIRST),
    Form(ANYTHING, rule=rules.INVALID_DATE),
)

TIME = (
    Form(_CLOCK),
    Form(_SHORT_CLOCK, "0" + TEXT),
    _unpadded(_UNPADDED_CLOCK, _padded(TEXT), _CLOCK),
    *_FAULTS,
    Form(_ANY_CLOCK + _ZONE, rule=rules.TIME_ZONE),
    Form(ANYTHING, rule=rules.INVALID_TIME),
)

TIMESTAMP = (
    Form(_STAMP),
    Form(f"{_IBM} {_CLOCK}", _from_ibm(TEXT)),
    Form(f"{_DAY}[T ]{_CLOCK}{_FRACTION}", _DASHES.str.replace(" ", "T", literal=True)),
    Form(f"{_DAY}[T ]{_SHORT_CLOCK}{_FRACTION}", _DASHES.str.head(10) + "T0" + TEXT.str.slice(11)),
    Form(f"{_IBM} {_SHORT_CLOCK}", _from_ibm(_padded(TEXT))),
    Form(f"{_DANISH_IBM} {_ANY_CLOCK}", _from_ibm(_padded(TEXT)), rules.DANISH_MONTH),
    _unpadded(_UNPADDED_STAMP, _padded(_DASHES).str.replace(" ", "T", literal=True), _STAMP),
    _unpadded(_UNPADDED_IBM, _from_ibm(_padded(TEXT)), _STAMP),
    *_FAULTS,
    Form(f"(?:{_DATE_SHAPE}|{_IBM_SHAPE})[T ]{_ANY_CLOCK}{_FRACTION}{_ZONE}", rule=rules.TIME_ZONE),
    Form(f"(?:{_UNPADDED_DAY})[T ]{_ANY_CLOCK}{_FRACTION}|{_IBM_SHAPE} {_ANY_CLOCK}", rule=rules.NOT_IN_CALENDAR),
    Form("[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}(?:[T ].*)?", rule=rules.YEAR_NOT_FIRST),
    Form(ANYTHING, rule=rules.INVALID_TIMESTAMP),
)
