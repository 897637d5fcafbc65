"""Someone else's text, made safe to show."""

import unicodedata

_LONGEST_VALUE = 80
_INVISIBLE = frozenset({"Cc", "Cf", "Cn", "Co", "Cs", "Zl", "Zp", "Zs"})


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def visible(text: str) -> str:
    """`text` with every character that cannot be seen, or that could steer a terminal, named."""
    if text.isprintable():
        return text
    return "".join(f"<{code_point(c)}>" if c != " " and unicodedata.category(c) in _INVISIBLE else c for c in text)


def shown(text: str, longest: int = _LONGEST_VALUE) -> str:
    """Someone else's text, made short and safe to print. The end is kept too, since the fault is often there."""
    if len(text) > longest:
        end = longest // 4
        text = f"{text[: longest - end - 1]}…{text[-end:]}"
    return visible(text)
