"""The forms of dates, times and time stamps (Figures 9.8 to 9.10), and those that a decision on dates adds.

They are matched and rewritten as text. polars' `to_date` would take 20-1-2 for a date.
"""

import polars as pl

from fd2avid.findings import rules
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import SPECIAL_CODE, Kind
from fd2avid.model.patterns import (
    CLOCK,
    DAY,
    LIKE_A_DAY,
    MICROSECONDS,
    MONTHS,
    SHORT_CLOCK,
    SLASHED_DAY,
    calendar,
    unpadded_calendar,
)
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN_CHARACTER, TEXT, WORD_FOR_MISSING, Form, Forms

_ENGLISH = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_DANISH = ("JAN", "FEB", "MAR", "APR", "MAJ", "JUN", "JUL", "AUG", "SEP", "OKT", "NOV", "DEC")
_MONTH_NUMBERS = dict(zip(_ENGLISH, MONTHS, strict=True)) | dict(zip(_DANISH, MONTHS, strict=True))
_ANY_MONTH_NAME = f"(?i-u:{'|'.join(_MONTH_NUMBERS)})"  # In either case, of ASCII letters only.

# These match only days that are in the calendar.
_ANY_DAY = f"(?:{DAY}|{SLASHED_DAY})"
_NAMED_LAYOUT = "{day}-(?i-u:{month})-{year}"
_NAMED_DAY = calendar(_NAMED_LAYOUT, _ENGLISH)  # As SPSS writes it.
_DANISH_NAMED_DAY = calendar(_NAMED_LAYOUT, _DANISH)
_ANY_CLOCK = f"(?:{CLOCK}|{SHORT_CLOCK})"
_STAMP = f"{DAY}T{CLOCK}{MICROSECONDS}"

# These match by shape alone, to tell why a value is wrong.
_LIKE_ANY_DAY = LIKE_A_DAY + "|[0-9]{4}/[0-9]{2}/[0-9]{2}"
_LIKE_A_NAMED_DAY = f"[0-9]{{2}}-{_ANY_MONTH_NAME}-[0-9]{{4}}"
_UNPADDED_DAY = "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{4}/[0-9]{1,2}/[0-9]{1,2}"
_UNPADDED_CLOCK = "[0-9]{1,2}:[0-9]{1,2}:[0-9]{1,2}"
_UNPADDED_STAMP = f"(?:{_UNPADDED_DAY})[T ]{_UNPADDED_CLOCK}{MICROSECONDS}"
_UNPADDED_NAMED_DAY = f"[0-9]{{1,2}}-{_ANY_MONTH_NAME}-[0-9]{{4}}"
_UNPADDED_NAMED_STAMP = f"{_UNPADDED_NAMED_DAY} {_UNPADDED_CLOCK}"
_LIKE_A_STAMP = f"{_UNPADDED_STAMP}|{_UNPADDED_NAMED_STAMP}"
_PAST_23 = "(?:2[4-9]|[3-9][0-9])"
_PAST_59 = "[6-9][0-9]"
_OFF_THE_CLOCK = f"(?:{_PAST_23}:[0-9]|[0-9]{{1,2}}:{_PAST_59}|[0-9]{{1,2}}:[0-9]{{1,2}}:{_PAST_59}).*"
"""A time whose hour, minute or second is too high, whatever follows that part."""
_STAMP_OFF_THE_CLOCK = f"(?:{_UNPADDED_DAY}|{_UNPADDED_NAMED_DAY})[T ]{_OFF_THE_CLOCK}"
_YEAR_LAST = "[0-9]{1,2}[-/. ]?(?:[0-9]{1,2}|[A-Za-z]{3})[-/. ]?[0-9]{4}"
_STAMP_WITH_YEAR_LAST = "[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4}(?:[T ].*)?"
_ZONE = " ?(?:Z|UTC|GMT|CES?T|[+-][0-9]{2}(?::?[0-9]{2})?)"
_STAMP_WITH_ZONE = f"(?:{_LIKE_ANY_DAY}|{_LIKE_A_NAMED_DAY})[T ]{_ANY_CLOCK}{MICROSECONDS}{_ZONE}"
_COUNT_OF_DAYS_OR_SECONDS = "-?[0-9]{1,7}(?:[.,][0-9]+)?|[0-9]{9,}(?:[.,][0-9]+)?"  # Eight digits may be 20191115.

_YEAR_LAST_LAYOUTS = {
    DateOrder.DAY_FIRST: "{day}[-/.]{month}[-/.]{year}",
    DateOrder.MONTH_FIRST: "{month}[-/.]{day}[-/.]{year}",
}
_YEAR_LAST_PARTS = r"^(?P<first>[0-9]+)[-/.](?P<second>[0-9]+)[-/.](?P<year>[0-9]{4})"
_WITH_DASHES = TEXT.str.replace_all("/", "-", literal=True)
_DAY_LENGTH = len("2019-11-15")


def _with_t(stamp: pl.Expr) -> pl.Expr:
    return stamp.str.replace(" ", "T", literal=True)


def _with_two_digit_hour(stamp: pl.Expr) -> pl.Expr:
    return stamp.str.head(_DAY_LENGTH) + "T0" + stamp.str.slice(_DAY_LENGTH + 1)


def _from_named_month(stamp: pl.Expr) -> pl.Expr:
    """15-NOV-2019 08:10:23 as 2019-11-15T08:10:23."""
    clock = stamp.str.tail(8)
    return pl.concat_str(*_year_month_and_day(stamp), pl.lit("T"), clock)


def _year_month_and_day(stamp: pl.Expr) -> tuple[pl.Expr, pl.Expr, pl.Expr]:
    day = stamp.str.head(2)
    month_between_dashes = stamp.str.slice(2, 5).str.replace_many(_MONTH_NUMBERS, ascii_case_insensitive=True)
    year = stamp.str.slice(7, 4)
    return year, month_between_dashes, day


def _padded(text: pl.Expr) -> pl.Expr:
    """The text with a zero before each part that has one digit. The digits of a fraction are no such part."""
    for _ in range(2):  # One mark ends a part and starts the next, so a pass can take only every other part.
        text = text.str.replace_all("(^|[-/T :])([0-9])([-/T :.]|$)", "${1}0${2}${3}")
    return text


def _unpadded_form(shape: str, rewrite: pl.Expr, canonical: str) -> Form:
    """The form of values that lack only zeros. One that is not `canonical` with them goes on to the next form."""
    return Form(shape, rewrite.str.extract(f"^({canonical})$"), rules.UNPADDED_DATE_OR_TIME)


_NO_TIME_AT_ALL = (
    WORD_FOR_MISSING,
    FORBIDDEN_CHARACTER,
    Form(SPECIAL_CODE.pattern, rule=rules.SPECIAL_CODE_IN_A_TIME),
    Form(_COUNT_OF_DAYS_OR_SECONDS, rule=rules.DAY_NUMBER),  # 43784
)

DATE = (
    Form(DAY),  # 2019-11-15
    Form(SLASHED_DAY, _WITH_DASHES),  # 2019/11/15
    _unpadded_form(_UNPADDED_DAY, _padded(_WITH_DASHES), DAY),  # 2019-6-9
    *_NO_TIME_AT_ALL,
    Form(_UNPADDED_DAY, rule=rules.NOT_IN_CALENDAR),  # 2019-02-30
    Form("[0-9]{8}", rule=rules.INVALID_DATE),  # 20191115, which the next form would take for day-first.
    Form(_YEAR_LAST, rule=rules.YEAR_NOT_FIRST),  # 15-11-2019
    Form(ANYTHING, rule=rules.INVALID_DATE),
)

TIME = (
    Form(CLOCK),  # 08:10:23
    Form(SHORT_CLOCK, "0" + TEXT),  # 8:10:23
    _unpadded_form(_UNPADDED_CLOCK, _padded(TEXT), CLOCK),  # 8:5:3
    *_NO_TIME_AT_ALL,
    Form(_ANY_CLOCK + _ZONE, rule=rules.TIME_ZONE),  # 08:10:23Z
    Form(ANYTHING, rule=rules.INVALID_TIME),
)

TIMESTAMP = (
    Form(_STAMP),  # 2019-11-15T08:10:23.5
    Form(f"{_NAMED_DAY} {CLOCK}", _from_named_month(TEXT)),  # 15-NOV-2019 08:10:23
    Form(f"{_ANY_DAY}[T ]{CLOCK}{MICROSECONDS}", _with_t(_WITH_DASHES)),  # 2019/11/15 08:10:23
    Form(f"{_ANY_DAY}[T ]{SHORT_CLOCK}{MICROSECONDS}", _with_two_digit_hour(_WITH_DASHES)),  # 2019/11/15 8:10:23
    Form(f"{_NAMED_DAY} {SHORT_CLOCK}", _from_named_month(_padded(TEXT))),  # 15-NOV-2019 8:10:23
    Form(f"{_DANISH_NAMED_DAY} {_ANY_CLOCK}", _from_named_month(_padded(TEXT)), rules.DANISH_MONTH),
    _unpadded_form(_UNPADDED_STAMP, _with_t(_padded(_WITH_DASHES)), _STAMP),  # 2019-6-9 8:10:23
    _unpadded_form(_UNPADDED_NAMED_STAMP, _from_named_month(_padded(TEXT)), _STAMP),  # 9-JUN-2019 8:10:23
    *_NO_TIME_AT_ALL,
    Form(_STAMP_WITH_ZONE, rule=rules.TIME_ZONE),
    Form(_STAMP_OFF_THE_CLOCK, rule=rules.NOT_ON_THE_CLOCK),  # 2019-11-15T24:00:00
    Form(_LIKE_A_STAMP, rule=rules.NOT_IN_CALENDAR),  # 2019-02-30T08:10:23
    Form(_STAMP_WITH_YEAR_LAST, rule=rules.YEAR_NOT_FIRST),
    Form(ANYTHING, rule=rules.INVALID_TIMESTAMP),
)


def decided_date_forms(kind: Kind, order: DateOrder, undecided: Forms) -> Forms:
    """The forms of a date or a time stamp that may end its day with the year, where a decision gives the `order`.

    `undecided` are the type's own forms.
    """
    decided = _decided_dates(order) if kind is Kind.DATE else _decided_time_stamps(order)
    legal = tuple(form for form in decided if form.rule is None)
    others = tuple(map(_against_the_decision, undecided.all))
    return Forms(usual=(*legal, *undecided.usual), all=(*decided, *others))


def _decided_dates(order: DateOrder) -> tuple[Form, ...]:
    forms = (
        Form(calendar(_YEAR_LAST_LAYOUTS[order]), _padded_day(order), is_decided=True),  # 15-11-2019
        Form(unpadded_calendar(_YEAR_LAST_LAYOUTS[order]), _padded(_year_first(order)), is_decided=True),  # 5.1.2019
    )
    if order is DateOrder.MONTH_FIRST:
        return forms
    named_day = "|".join(unpadded_calendar(_NAMED_LAYOUT, months) for months in (_ENGLISH, _DANISH))
    from_named = pl.concat_str(*_year_month_and_day(_padded(TEXT)))
    return (*forms, Form(named_day, from_named, is_decided=True))  # 15-NOV-2019


def _decided_time_stamps(order: DateOrder) -> tuple[Form, ...]:
    """The forms of time stamps that the decision adds. The time of day is judged as after any other day."""
    padded_stamp = f"{calendar(_YEAR_LAST_LAYOUTS[order])}[T ]{CLOCK}{MICROSECONDS}"
    from_padded = pl.concat_str(_padded_day(order), pl.lit("T"), TEXT.str.slice(_DAY_LENGTH + 1))
    day = unpadded_calendar(_YEAR_LAST_LAYOUTS[order])
    from_any = _with_t(_padded(_year_first(order)))
    lacking_zeros = _unpadded_form(f"{day}[T ]{_UNPADDED_CLOCK}{MICROSECONDS}", from_any, _STAMP)
    return (
        Form(padded_stamp, from_padded, is_decided=True),  # 15-11-2019 08:10:23
        Form(f"{day}[T ]{_ANY_CLOCK}{MICROSECONDS}", from_any, is_decided=True),  # 5.1.2019 8:10:23
        lacking_zeros._replace(is_decided=True),  # 5.1.2019 8:5:3
        Form(f"{day}[T ]{_ANY_CLOCK}{MICROSECONDS}{_ZONE}", rule=rules.TIME_ZONE),
        Form(f"{day}[T ]{_OFF_THE_CLOCK}", rule=rules.NOT_ON_THE_CLOCK),
        Form(f"{day}(?:[T ].*)?", rule=rules.INVALID_TIMESTAMP),
    )


def _against_the_decision(form: Form) -> Form:
    """The form as it is after the decided ones: what still has its year last there is no day in the decided order."""
    return form._replace(rule=rules.DATE_AGAINST_DECISION) if form.rule is rules.YEAR_NOT_FIRST else form


def _padded_day(order: DateOrder) -> pl.Expr:
    """15-11-2019 as 2019-11-15. For speed: beside `_year_first`, slices save a tenth on a day-first register."""
    first, second, year = TEXT.str.head(2), TEXT.str.slice(3, 2), TEXT.str.slice(6, 4)
    day, month = (first, second) if order is DateOrder.DAY_FIRST else (second, first)
    return pl.concat_str(year, month, day, separator="-")


def _year_first(order: DateOrder) -> pl.Expr:
    """The cell with the parts of its day as an AVID orders them. Whatever follows them stays."""
    month_and_day = "${second}-${first}" if order is DateOrder.DAY_FIRST else "${first}-${second}"
    return TEXT.str.replace(_YEAR_LAST_PARTS, "${year}-" + month_and_day)
