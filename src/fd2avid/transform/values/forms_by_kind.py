"""The forms of each type."""

from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from fd2avid.columnar.block import Block
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.order import characters
from fd2avid.transform.values import numbers, times
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN_CHARACTER, Form, Forms, containing
from fd2avid.transform.values.numbers import number_forms

# The forms of text. Text is never rewritten, so these only find what is wrong with it.

_PLAIN = Form(r"[\t\n\r\x20-\xC2\xC4-\uD7FF]*")
"""Text with no character that a later form looks for, and none that takes two UTF-16 units."""
KNOWN_TO_BE_PLAIN = Form(ANYTHING)
"""The one form of a block for which `is_plain` holds."""
# In UTF-8, each character that is not plain has one of these bytes: a control code, the second byte of Ã, or the first
# byte of a character from U+E000.
_BYTES_THAT_ARE_NOT_PLAIN = (*range(0x09), 0x0B, 0x0C, *range(0x0E, 0x20), 0x83, *range(0xEE, 0xF5))

TEXT_FORMS = (
    _PLAIN,
    FORBIDDEN_CHARACTER,
    Form(containing(characters.REPLACEMENT), rule=rules.REPLACEMENT_CHARACTER),
    Form(containing("Ã[¦¸¥†˜…©]"), rule=rules.DOUBLY_ENCODED),  # What æ, ø, å, Æ, Ø, Å and é become.
    Form(ANYTHING),
)


def is_plain(block: Block) -> bool:
    """For speed: a block's bytes nearly always show that all its text is plain, which saves 12% on long texts."""
    return not any(map(block.may_hold, _BYTES_THAT_ARE_NOT_PLAIN))


def may_have_astral_characters(form: Form) -> bool:
    """Whether text of this form can have characters that take two UTF-16 units."""
    return form is not _PLAIN and form is not KNOWN_TO_BE_PLAIN


FORMS = {
    Kind.TEXT: TEXT_FORMS,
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
    from fd2avid.transform.values.times import date_forms  # For speed: few runs need it.

    undecided = forms_of(ReadAs(read_as.kind))
    if read_as.dates:
        return date_forms(read_as.kind, read_as.dates, undecided)
    assert read_as.decimal_mark
    return number_forms(read_as.kind, read_as.decimal_mark, undecided)


def forms_for(read_as: ReadAs, block: Block) -> Sequence[Form]:
    """All the forms that the block's cells of this type can have."""
    if read_as.kind is Kind.TEXT and is_plain(block):
        return (KNOWN_TO_BE_PLAIN,)
    return forms_of(read_as).all
