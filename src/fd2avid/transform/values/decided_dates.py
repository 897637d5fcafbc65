"""The forms of dates and time stamps that end in their year, where a decision says what comes first in them."""

import polars as pl

from fd2avid.findings import rules
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.model.patterns import CLOCK, MICROSECONDS, calendar, unpadded_calendar
from fd2avid.transform.values import times
from fd2avid.transform.values.forms import TEXT, Form, Forms

_LAYOUTS = {
    DateOrder.DAY_FIRST: "{day}[-/.]{month}[-/.]{year}",
    DateOrder.MONTH_FIRST: "{month}[-/.]{day}[-/.]{year}",
}
_PARTS = r"^(?P<first>[0-9]+)[-/.](?P<second>[0-9]+)[-/.](?P<year>[0-9]{4})"
_PADDED_LENGTH = len("15-11-2019")


def date_forms(kind: Kind, order: DateOrder, as_before: Forms) -> Forms:
    """`as_before` are the forms of that type without the decision."""
    decided = _of_dates(order) if kind is Kind.DATE else _of_time_stamps(order)
    legal = tuple(form for form in decided if form.rule is None)
    others = tuple(map(_against_the_decision, as_before.all))
    return Forms(usual=(*legal, *as_before.usual), all=(*decided, *others))


def _of_dates(order: DateOrder) -> tuple[Form, ...]:
    forms = (
        Form(calendar(_LAYOUTS[order]), _padded_day(order), is_decided=True),  # 15-11-2019
        Form(unpadded_calendar(_LAYOUTS[order]), times.padded(_year_first(order)), is_decided=True),  # 5.1.2019
    )
    if order is DateOrder.MONTH_FIRST:
        return forms
    named_day = "|".join(unpadded_calendar(times.NAMED_LAYOUT, months) for months in (times.ENGLISH, times.DANISH))
    return (*forms, Form(named_day, times.day_from_named_month(times.padded(TEXT)), is_decided=True))  # 15-NOV-2019


def _of_time_stamps(order: DateOrder) -> tuple[Form, ...]:
    """Only the day is decided. The time of day is judged as after any other day."""
    padded_stamp = f"{calendar(_LAYOUTS[order])}[T ]{CLOCK}{MICROSECONDS}"
    from_padded = pl.concat_str(_padded_day(order), pl.lit("T"), TEXT.str.slice(_PADDED_LENGTH + 1))
    day = unpadded_calendar(_LAYOUTS[order])
    from_any = times.with_t(times.padded(_year_first(order)))
    unpadded = times.unpadded(f"{day}[T ]{times.UNPADDED_CLOCK}{MICROSECONDS}", from_any, times.STAMP)
    return (
        Form(padded_stamp, from_padded, is_decided=True),  # 15-11-2019 08:10:23
        Form(f"{day}[T ]{times.ANY_CLOCK}{MICROSECONDS}", from_any, is_decided=True),  # 5.1.2019 8:10:23
        unpadded._replace(is_decided=True),  # 5.1.2019 8:5:3
        Form(f"{day}[T ]{times.ANY_CLOCK}{MICROSECONDS}{times.ZONE}", rule=rules.TIME_ZONE),
        Form(f"{day}[T ]{times.OFF_THE_CLOCK}", rule=rules.NOT_ON_THE_CLOCK),
        Form(f"{day}(?:[T ].*)?", rule=rules.INVALID_TIMESTAMP),
    )


def _against_the_decision(form: Form) -> Form:
    """What still has its year last after the decided forms is no day in that order."""
    return form._replace(rule=rules.DATE_AGAINST_DECISION) if form.rule is rules.YEAR_NOT_FIRST else form


def _padded_day(order: DateOrder) -> pl.Expr:
    """For speed: where each part has its fixed place, slices are several times quicker than `_year_first`."""
    first, second, year = TEXT.str.head(2), TEXT.str.slice(3, 2), TEXT.str.slice(6, 4)
    day, month = (first, second) if order is DateOrder.DAY_FIRST else (second, first)
    return pl.concat_str(year, month, day, separator="-")


def _year_first(order: DateOrder) -> pl.Expr:
    """With the parts of the day as an AVID orders them. Whatever follows them stays."""
    month_and_day = "${second}-${first}" if order is DateOrder.DAY_FIRST else "${first}-${second}"
    return TEXT.str.replace(_PARTS, "${year}-" + month_and_day)
