"""Whether a description says that the variable is a scale, of which not every value has a label (9.I.5.d)."""

import re

from fd2avid.model.remarks import without_remarks

_PHRASES = (
    r"skala(?!tion)",  # Also as part of a word, as in Smerteskala.
    r"\b(?:sub)?scales?\b",
    r"likert",
    # The guide's words: Ikke alle koder har kodebeskrivelse.
    r"\bikke alle (?:kode|værdi)\w* (?:\w+ ){0,3}\w*(?:beskr|label|forklar|etiket)",
    r"\bnot (?:all|every) (?:code|value)s? (?:\w+ ){0,3}(?:descri|label)",
    # The order's words: the codes are defined as an interval. Any other interval may be one of age, time or income.
    r"\b(?:defineret som|defined as) (?:\w+ )?interval",
    r"\b(?:kode|code)\w* (?:\w+ ){0,4}interval",
    r"\binterval(?:let)?:? (?:fra |from )?-?[0-9]+ ?(?:-|–|til|to) ?[0-9]",
)
_SAYS_SO = re.compile("|".join(_PHRASES))
_DENIES_IT = re.compile(r"\b(?:ingen|ikke(?: en| nogen)?|no|not an?) (?:skala|scale)\b")


def declares_a_scale(description: str) -> bool:
    """Whether the depositor has said so, in the order's words, the guide's, or the like."""
    words = " ".join(without_remarks(description).lower().split())
    without_denials = _DENIES_IT.sub("", words)
    return bool(_SAYS_SO.search(without_denials))
