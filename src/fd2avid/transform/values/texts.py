"""The forms of text. Text is never rewritten, so these only find what is wrong with it."""

from fd2avid.columnar.block import Block
from fd2avid.findings import rules
from fd2avid.order import characters
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN_CHARACTER, Form, containing

_PLAIN = Form(r"[\t\n\r\x20-\xC2\xC4-\uD7FF]*")
"""Text with no character that a later form looks for, and none that takes two UTF-16 units."""
KNOWN_TO_BE_PLAIN = Form(ANYTHING)
"""The one form of a block for which `is_plain` holds."""
# In UTF-8, each character that is not plain has one of these bytes: a control code, the second byte of Ã, or the first
# byte of a character from U+E000.
_BYTES_THAT_ARE_NOT_PLAIN = (*range(0x09), 0x0B, 0x0C, *range(0x0E, 0x20), 0x83, *range(0xEE, 0xF5))

FORMS = (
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
