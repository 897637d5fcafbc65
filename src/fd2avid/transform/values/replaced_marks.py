"""What replaced values show of a variable's decimal mark.

A `replace` settles only the values that it names. It must not make the 1.250 beside them pass as a decimal, either by
taking away the 1.234.567 that casts doubt on it, or by bringing a 0.5 that the depositor never wrote.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import NUMBERS
from fd2avid.model.patterns import XSD_DECIMAL
from fd2avid.transform.values.decided_marks import OTHER_MARK, with_point
from fd2avid.transform.values.numbers import GROUPED_ONCE

_PLAIN_NUMBER = re.compile(XSD_DECIMAL)


class ReplacedMarks:
    """`counts` says how often each value was replaced, by the variable's number and the value."""

    def __init__(self, variables: Sequence[Variable], counts: Mapping[tuple[int, str], int]) -> None:
        self.shown_by: dict[str, set[int]] = {mark: set() for mark in OTHER_MARK}
        """By decimal mark, the variables that had a value which shows it."""
        self.brought: Counter[tuple[int, str]] = Counter()
        """By the variable's number and a mark, how many cells show that mark only by their replacement."""
        for (number, old), count in counts.items():
            variable = variables[number]
            if variable.kind not in NUMBERS or variable.spelling.decimal_mark:
                continue
            new = variable.spelling.replacements[old]
            if shown := _decimal_mark_of(old, new):
                self.shown_by[shown].add(number)
            for mark in OTHER_MARK:
                if mark not in old and _leaves_no_doubt_of(mark, new):
                    self.brought[number, mark] += count


def _decimal_mark_of(old: str, new: str) -> str | None:
    """The only one with which `old` is a number. Where either would do, as in 1.250, the one that `new` bears out."""
    values = {mark: value for mark in OTHER_MARK if (value := _value(old, mark)) is not None}
    if len(values) > 1:
        new_values = {_value(new, mark) for mark in OTHER_MARK}
        values = {mark: value for mark, value in values.items() if value in new_values}
    return next(iter(values)) if len(values) == 1 else None


def _leaves_no_doubt_of(mark: str, number: str) -> bool:
    return mark in number and _value(number, mark) is not None and not re.fullmatch(GROUPED_ONCE, number)


def _value(number: str, decimal_mark: str) -> Decimal | None:
    plain = with_point(number, decimal_mark)
    return Decimal(plain) if _PLAIN_NUMBER.fullmatch(plain) else None
