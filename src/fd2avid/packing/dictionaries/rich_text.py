"""The text of a label that a survey tool has stored as HTML.

No parser is used. Most labels are plain, and a parser takes `<ingen>` and `a<b og c>d` for tags and drops them.
"""

import html
import re
from html.entities import html5

_WITHIN_A_LINE = "a|abbr|b|big|code|del|em|font|i|ins|label|mark|o:p|s|small|span|strike|strong|sub|sup|u|wbr"
_BETWEEN_WORDS = (
    "audio|blockquote|body|br|button|caption|center|col|colgroup|dd|details|div|dl|dt|embed|figcaption|figure|h[1-6]|"
    "head|hr|html|iframe|img|input|legend|li|meta|ol|p|pre|section|source|summary|table|tbody|td|tfoot|th|thead|tr|ul|"
    "video"
)
_ATTRIBUTES = r"(?: \s+ [-\w:]+ \s* = [^<>]* )?"
_FLAGS = re.IGNORECASE | re.VERBOSE | re.DOTALL
_HIDDEN = re.compile(r"<!--.*?--> | <(style|script)\b[^<>]*> .*? </\1>", _FLAGS)
_EXPONENT = re.compile(rf"<sup {_ATTRIBUTES}> (?=[-+\u2212]?[0-9])", _FLAGS)
_TAG = re.compile(rf"</? (?: (?P<within> {_WITHIN_A_LINE} ) | {_BETWEEN_WORDS} ) {_ATTRIBUTES} \s* /?>", _FLAGS)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|(?P<name>\w+;|nbsp))")


def without_html(label: str) -> str:
    """A label as it reads on the screen, on one line. An exponent gets a `^`, so that 10⁹ does not become 109."""
    text = _HIDDEN.sub("", label)
    text = _EXPONENT.sub("^", text)
    text = _TAG.sub(lambda tag: "" if tag["within"] else " ", text)
    text = _ENTITY.sub(_character, text)
    return " ".join(text.split())


def _character(entity: re.Match[str]) -> str:
    """What an entity stands for. `html.unescape` alone would also find `&not` in `&noter;`."""
    return html5.get(entity["name"], entity[0]) if entity["name"] else html.unescape(entity[0])
