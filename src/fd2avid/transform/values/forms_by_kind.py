"""Which forms a variable's values can have, by its type and by any decision on its spelling."""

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

_PLAIN = Form(r"[\t\n\r\x20-\xC2\xC4-\uD7FF]*")
"""Text with no character that a later form looks for, and none that takes two UTF-16 units."""
_KNOWN_TO_BE_PLAIN = Form(ANYTHING)
"""The one form of text in a block whose bytes show that all of it is plain."""
# In UTF-8, each character that is not plain has one of these bytes: a control code, the second byte of Ã, or the first
# byte of a character from U+E000.
_BYTES_THAT_ARE_NOT_PLAIN = (*range(0x09), 0x0B, 0x0C, *range(0x0E, 0x20), 0x83, *range(0xEE, 0xF5))

# Text is never rewritten, so its forms only find what is wrong with it.
_TEXT_FORMS = (
    _PLAIN,
    FORBIDDEN_CHARACTER,
    Form(containing(characters.REPLACEMENT), rule=rules.REPLACEMENT_CHARACTER),
    Form(containing("Ã[¦¸¥†˜…©]"), rule=rules.DOUBLY_ENCODED),  # What æ, ø, å, Æ, Ø, Å and é become.
    Form(ANYTHING),
)
_FORMS = {
    Kind.TEXT: _TEXT_FORMS,
    Kind.INTEGER: numbers.INTEGER,
    Kind.DECIMAL: numbers.DECIMAL,
    Kind.DATE: times.DATE,
    Kind.TIME: times.TIME,
    Kind.TIMESTAMP: times.TIMESTAMP,
}
USUAL = {kind: tuple(takewhile(lambda form: form.rule is None, forms)) for kind, forms in _FORMS.items()}
"""The legal forms at the head of each list. No padded value fits them, so they are tried before any trimming."""
USUAL[Kind.TEXT] = ()  # Padded text would fit its first form.


class ReadAs(NamedTuple):
    """All that decides which forms a variable's values can have: its type, and any decision on its spelling."""

    kind: Kind
    dates: DateOrder | None = None
    decimal_mark: str | None = None

    @staticmethod
    def of(variable: Variable) -> "ReadAs":
        return _read_as(variable.kind, variable.spelling.dates, variable.spelling.decimal_mark)


_read_as = cache(ReadAs)  # For speed: with the caches of types and notations, 4% at 5,000 variables.


def forms_of(read_as: ReadAs) -> Forms:
    """The type's own forms, after any that a decision adds."""
    if read_as.dates or read_as.decimal_mark:
        return _decided_forms(read_as)
    return Forms(USUAL[read_as.kind], _FORMS[read_as.kind])


@cache
def _decided_forms(read_as: ReadAs) -> Forms:
    undecided = forms_of(ReadAs(read_as.kind))
    if read_as.dates:
        return times.decided_date_forms(read_as.kind, read_as.dates, undecided)
    assert read_as.decimal_mark
    return numbers.decided_number_forms(read_as.kind, read_as.decimal_mark, undecided)


def forms_in_block(read_as: ReadAs, block: Block) -> Sequence[Form]:
    """All the forms that the block's cells of this type can have."""
    # For speed: a block's bytes nearly always show that all its text is plain, which saves a tenth on long texts.
    if read_as.kind is Kind.TEXT and not any(map(block.may_hold, _BYTES_THAT_ARE_NOT_PLAIN)):
        return (_KNOWN_TO_BE_PLAIN,)
    return forms_of(read_as).all


def may_have_astral_characters(form: Form) -> bool:
    """Whether text of this form can have characters that take two UTF-16 units."""
    return form is not _PLAIN and form is not _KNOWN_TO_BE_PLAIN
