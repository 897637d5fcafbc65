"""The decisions on how values are written, applied with the standard library alone."""

import re

from fd2avid.model.decision import DateOrder

_DAY_WITH_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})(.*)")


def with_year_first(text: str, order: DateOrder) -> str:
    """A date or a time stamp with its year, month and day in that order. Any other text stays as it is."""
    match = _DAY_WITH_YEAR_LAST.fullmatch(text)
    if not match:
        return text
    first, second, year, time_of_day = match.groups()
    month, day = (second, first) if order is DateOrder.DAY_FIRST else (first, second)
    return f"{year}-{month}-{day}{time_of_day}"


def without_groups(number: str, decimal_mark: str) -> str:
    """Raises `ValueError` if the other mark stands anywhere but between groups of three digits."""
    group_mark = "." if decimal_mark == "," else ","
    if group_mark not in number:
        return number
    whole, _, fraction = number.partition(decimal_mark)
    first, *later = whole.lstrip("+-").split(group_mark)
    is_grouped = 1 <= int(first) <= 999 and all(len(group) == 3 and group.isdigit() for group in later)
    if group_mark in fraction or not is_grouped:
        raise ValueError(number)
    return number.replace(group_mark, "")
