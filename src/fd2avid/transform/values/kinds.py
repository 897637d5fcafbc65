"""The forms of each type."""

from collections.abc import Sequence
from itertools import takewhile

from fd2avid.columnar.grid import MayHold
from fd2avid.findings import rules
from fd2avid.model.kinds import Kind
from fd2avid.order import characters
from fd2avid.transform.values import numbers, times
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN, Form

_PLAIN_TEXT = Form(r"[\t\n\r\x20-\xC2\xC4-\uD7FF]*")
"""Text with no character that another form looks for, and none that takes two UTF-16 units."""
_PLAIN_ONLY = Form(ANYTHING)
"""The one form of a block that is known to be all `_PLAIN_TEXT`."""
# In UTF-8, every other character has one of these: control codes, the second byte of Ã, and the first from U+E000.
_TELLING_BYTES = (*range(0x09), 0x0B, 0x0C, *range(0x0E, 0x20), 0x83, *range(0xEE, 0xF5))

_TEXT = (
    _PLAIN_TEXT,
    FORBIDDEN,
    Form(ANYTHING + characters.REPLACEMENT + ANYTHING, rule=rules.REPLACEMENT_CHARACTER),
    Form(f"{ANYTHING}Ã[¦¸¥†˜…©]{ANYTHING}", rule=rules.DOUBLY_ENCODED),
    Form(ANYTHING),
)

FORMS = {
    Kind.TEXT: _TEXT,
    Kind.INTEGER: numbers.INTEGER,
    Kind.DECIMAL: numbers.DECIMAL,
    Kind.DATE: times.DATE,
    Kind.TIME: times.TIME,
    Kind.TIMESTAMP: times.TIMESTAMP,
}
USUAL = {kind: tuple(takewhile(lambda form: not form.rule, forms)) for kind, forms in FORMS.items()} | {Kind.TEXT: ()}
"""The first forms of each type, which no padded value fits."""


def forms_for(kind: Kind, may_hold: MayHold) -> Sequence[Form]:
    """A block's bytes nearly always show that all its text is plain, and then no pattern is needed."""
    return (_PLAIN_ONLY,) if kind is Kind.TEXT and not any(map(may_hold, _TELLING_BYTES)) else FORMS[kind]


def may_be_astral(text_form: Form) -> bool:
    return text_form is not _PLAIN_TEXT and text_form is not _PLAIN_ONLY
