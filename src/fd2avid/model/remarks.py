"""Where a description records a decision, and how to find that again. `decisions/actions/` has the sentences.

    Besøgets dato – Arkivets beslutning: Datoer … er læst med dagen først (3 værdier). Begrundelse: Bekræftet 3. marts

A remark runs to the end of its line, and starts no new one, since a metadata file has one line for a description. So
it comes back unchanged from `export --to fd`.
"""

import re

HEADING = "Arkivets beslutning:"
# The starts of the sentences that quote cells
REPLACED = "Erstattede værdier:"
LABELLED = "Kodebeskrivelser:"
MADE_USER_CODES = "Brugerkoder for manglende værdier:"

_START = f" – {HEADING} "
_REASON = " Begrundelse: "
# The patterns are compiled only when they are used, which in most runs is never.
_UNQUOTABLE = "[«\t\n\r\x7f-\x9f\u2028\u2029]"
# The sentence ends at the first full stop outside the quotation marks.
_SENTENCE_WITH_CELLS = f"{_START}(?:{REPLACED}|{LABELLED}|{MADE_USER_CODES})(?:»[^«]*«|[^».\n])*+"
_REPLACED_IN_SOURCE = "i kildefilen er erstattet."
_COUNT_OF_VALUES = r"[0-9]+ værdi(?:er)?"
_COUNT_IN_A_REMARK = rf" ?\b{_COUNT_OF_VALUES} {re.escape(_REPLACED_IN_SOURCE)}| \({_COUNT_OF_VALUES}\)(?=\.)"
_QUOTED = "»[^«]*«"


def remark(sentence: str, reason: str) -> str:
    """The text that is added to a description."""
    return f"{_START}{sentence}{_REASON}{reason}"


def quoted(text: str) -> str:
    """Someone's text within a sentence. What would end the quotation or the line is named, as in `<U+000A>`."""
    named = re.sub(_UNQUOTABLE, lambda character: f"<U+{ord(character.group()):04X}>", text)
    return f"»{named}«"


def counted(count: int, one: str, several: str) -> str:
    """A count with its noun, such as `1 værdi` or `3 værdier`."""
    return f"{count} {one if count == 1 else several}"


def replaced_in_source(count: int) -> str:
    """The sentence that `pack` adds to a description when the study file has replaced so many values."""
    return f"{counted(count, 'værdi', 'værdier')} {_REPLACED_IN_SOURCE}"


def where_it_said(declared: str) -> str:
    """The clause of a sentence that says what the package had declared."""
    return f"hvor afleveringen angav {quoted(declared)}" if declared else "hvor afleveringen ingen angav"


def without_remarks(description: str) -> str:
    """What the description says of the data itself."""
    if _START not in description:  # For speed: nearly none has any. With its like, 7% at 5,000 variables.
        return description
    return "\n".join(line.removesuffix(_remarks_in_line(line)) for line in description.split("\n"))


def without_counts(description: str) -> str:
    """The description without the numbers of values that `pack` has replaced, or has read as the study file says."""
    return re.sub(_COUNT_IN_A_REMARK, "", description)


def remarks_in(description: str) -> str:
    """The remarks in a description, which is all that `without_remarks` leaves out."""
    if _START not in description:
        return ""
    return "".join(map(_remarks_in_line, description.split("\n")))


def with_values_hidden(description: str, hidden: str) -> str:
    """The description with `hidden` for each quotation in a remark on replaced values or on codes."""
    if _START not in description:
        return description
    return re.sub(_SENTENCE_WITH_CELLS, lambda values: re.sub(_QUOTED, quoted(hidden), values.group()), description)


def _remarks_in_line(line: str) -> str:
    _, start, rest = line.partition(_START)
    return start + rest if _REASON in rest else ""
