"""What a few refused values suggest, for a draft. Each function gives both choices, the likelier first.

With no values, as when they are hidden, that is the Danish way.
"""

import re

from fd2avid.model.data_set import Variable
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind

_STARTS_AS_A_DATE = re.compile("[0-9]{1,2}[-/.]")
_DAY_IN_THE_MIDDLE = re.compile("[0-9]{1,2}[-/.](?:1[3-9]|[23][0-9])[-/.]")
_GROUPED_OTHERWISE = re.compile("[^-+0-9.,]")  # By a space or an apostrophe.


def date_orders(dates: list[str]) -> tuple[str, str] | None:
    """None for dates such as 24dec2019, which no order would let be read."""
    if not all(map(_STARTS_AS_A_DATE.match, dates)):
        return None
    if any(map(_DAY_IN_THE_MIDDLE.match, dates)):
        return DateOrder.MONTH_FIRST, DateOrder.DAY_FIRST
    return DateOrder.DAY_FIRST, DateOrder.MONTH_FIRST


def decimal_marks(numbers: list[str], variable: Variable) -> tuple[str, str] | None:
    """None for numbers such as 1 250, which no decimal mark would let be read."""
    if variable.spelling.decimal_mark or any(map(_GROUPED_OTHERWISE.search, numbers)):
        return None
    if any(_shows_that_commas_group(number, variable.kind) for number in numbers):
        return ".", ","
    return ",", "."


def _shows_that_commas_group(number: str, kind: Kind) -> bool:
    before_last_point, point, _ = number.rpartition(".")
    if point:
        return "," in before_last_point
    most_decimal_commas = 0 if kind is Kind.INTEGER else 1
    return number.count(",") > most_decimal_commas
