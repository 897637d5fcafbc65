"""The forms of each type."""

from collections.abc import Sequence
from itertools import takewhile

from fd2avid.columnar.block import Block
from fd2avid.model.kinds import Kind
from fd2avid.transform.values import numbers, texts, times
from fd2avid.transform.values.forms import Form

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


def forms_for(kind: Kind, block: Block) -> Sequence[Form]:
    """All the forms that the block's cells of this type can have."""
    if kind is Kind.TEXT and texts.is_plain(block):
        return (texts.KNOWN_TO_BE_PLAIN,)
    return FORMS[kind]
