"""Someone else's text, made safe to show."""

import unicodedata

from fd2avid.findings.cpr_numbers import without_cpr_numbers

_LONGEST_VALUE = 80
_INVISIBLE_CATEGORIES = frozenset(
    {
        "Cc",  # control
        "Cf",  # format, such as a change of writing direction
        "Cn",  # unassigned
        "Co",  # private use
        "Cs",  # surrogate
        "Zl",  # line separator
        "Zp",  # paragraph separator
        "Zs",  # space, of any width
    }
)


def shown(text: str, longest: int = _LONGEST_VALUE) -> str:
    """Someone else's text, made short and safe to print. The end is kept too, since the fault is often there."""
    if len(text) > longest:
        text = without_cpr_numbers(text)  # Now, since what a cut leaves of one cannot be recognised.
    if len(text) > longest:
        end_length = longest // 4
        start_length = longest - end_length - len("…")
        text = f"{text[:start_length]}…{text[-end_length:]}"
    return visible(text)


def visible(text: str) -> str:
    """`text` with every character that cannot be seen, or that could steer a terminal, named as in `<U+001B>`."""
    if text.isprintable():  # For speed: nearly every text is. With its like, this saves 7% at 5,000 variables.
        return text
    return "".join(map(_visible_character, text))


def _visible_character(character: str) -> str:
    if character != " " and unicodedata.category(character) in _INVISIBLE_CATEGORIES:
        return f"<{code_point(character)}>"
    return character


def code_point(character: str) -> str:
    """A character's number as Unicode writes it, such as `U+00E5`."""
    return f"U+{ord(character):04X}"


def as_unicode(name: str) -> str:
    """A file's name as polars can take it. One with bytes that are not UTF-8 is given as a finding would show it."""
    try:
        name.encode()
    except UnicodeEncodeError:
        return visible(name)
    return name
