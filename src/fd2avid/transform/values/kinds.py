"""The forms of each type."""

from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from fd2avid.columnar.block import Block
from fd2avid.model.data_set import Variable
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.transform.values import numbers, texts, times
from fd2avid.transform.values.decided_marks import number_forms
from fd2avid.transform.values.forms import Form, Forms

FORMS = {
    Kind.TEXT: texts.FORMS,
    Kind.INTEGER: numbers.INTEGER,
    Kind.DECIMAL: numbers.DECIMAL,
    Kind.DATE: times.DATE,
    Kind.TIME: times.TIME,
    Kind.TIMESTAMP: times.TIMESTAMP,
}


def _usual_forms(kind: Kind) -> tuple[Form, ...]:
    if kind is Kind.TEXT:  # Padded text would fit its first form.
        return ()
    return tuple(takewhile(lambda form: form.rule is None, FORMS[kind]))


USUAL = {kind: _usual_forms(kind) for kind in Kind}
"""The legal forms at the head of each list. No padded value fits them, so they are tried before any trimming."""


class ReadAs(NamedTuple):
    """All that decides which forms a variable's values can have: its type, and any decision on its spelling."""

    kind: Kind
    dates: DateOrder | None = None
    decimal_mark: str | None = None

    @staticmethod
    def of(variable: Variable) -> "ReadAs":
        return _read_as(variable.kind, variable.spelling.dates, variable.spelling.decimal_mark)


_read_as = cache(ReadAs)  # For speed: it is asked for each code of thousands of variables.


def forms_of(read_as: ReadAs) -> Forms:
    """The type's own forms, after any that a decision adds."""
    if read_as.dates or read_as.decimal_mark:
        return _decided_forms(read_as)
    return Forms(USUAL[read_as.kind], FORMS[read_as.kind])


@cache
def _decided_forms(read_as: ReadAs) -> Forms:
    from fd2avid.transform.values.decided_dates import date_forms  # For speed: few runs need it.

    undecided = forms_of(ReadAs(read_as.kind))
    if read_as.dates:
        return date_forms(read_as.kind, read_as.dates, undecided)
    assert read_as.decimal_mark
    return number_forms(read_as.kind, read_as.decimal_mark, undecided)


def forms_for(read_as: ReadAs, block: Block) -> Sequence[Form]:
    """All the forms that the block's cells of this type can have."""
    if read_as.kind is Kind.TEXT and texts.is_plain(block):
        return (texts.KNOWN_TO_BE_PLAIN,)
    return forms_of(read_as).all
