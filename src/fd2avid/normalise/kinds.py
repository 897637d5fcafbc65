"""The forms of each type."""

from fd2avid import characters, rules
from fd2avid.model import Kind
from fd2avid.normalise import numbers, times
from fd2avid.normalise.forms import ANYTHING, FORBIDDEN, Form

PLAIN_TEXT = Form(r"[\t\n\r\x20-\xC2\xC4-\uD7FF]*")
"""Text with no character that another form looks for, and none that takes two UTF-16 units."""

_TEXT = (
    PLAIN_TEXT,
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
