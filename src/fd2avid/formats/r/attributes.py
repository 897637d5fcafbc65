"""The attributes of a column or a data frame. Each is put to use, or described, or reported as left out."""

from itertools import zip_longest

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.r.values import ATOMIC, RValue, as_character
from fd2avid.formats.statistics.annotations import AnnotationKind, remark_from

_MOST_ELEMENTS = 100
_ROW_BY_ROW = ("names", "dimnames", "na.action")
"""The attributes that name rows. They are data, perhaps on persons, and so never go into a description."""


class Attributes:
    """The attributes that are yet to be put to use. `variable` is None for those of a data frame."""

    def __init__(self, value: RValue, variable: str | None, file: str, findings: Findings) -> None:
        self._left = dict(value.attributes)
        self._variable = variable
        self._file = file
        self._findings = findings

    def get(self, name: str) -> RValue | None:
        return self._left.get(name)

    def discard(self, *names: str) -> None:
        for name in names:
            self._left.pop(name, None)

    def take_text(self, name: str) -> str:
        """Take an attribute that is one text. Any other is left, and gives an empty text."""
        value = self.get(name)
        if not value or value.type != "character" or len(value.elements) != 1:
            return ""
        self.discard(name)
        return value.elements[0] or ""

    def remark_on_the_rest(self) -> str:
        """The sentences that give the attributes that are left, for a description."""
        remarks = []
        for name, value in self._left.items():
            text = None if name in _ROW_BY_ROW else _text(value)
            if text is None:
                self._findings.add(rules.SOURCE_NOTES_LEFT_OUT, self._file, variable=self._variable, value=name)
            else:
                kind = AnnotationKind.NOTE if name == "comment" else AnnotationKind.ATTRIBUTE
                remarks.append(remark_from(kind, name, text, self._variable, self._file, self._findings))
        return " ".join(filter(None, remarks))


def _text(value: RValue) -> str | None:
    """An attribute on one line, such as `x = 1, y = (a, b)`. None for one that is long, or is not plain."""
    if len(value.elements) > _MOST_ELEMENTS or "data.frame" in value.texts("class"):
        return None
    if value.type in ATOMIC and "class" not in value.attributes:
        texts = ["NA" if text is None else str(text) for text in as_character(value)]
    elif value.type == "list":
        items = list(map(_text, value.elements))
        if None in items:
            return None
        texts = [f"({item})" if item and ", " in item else item or "" for item in items]
    else:
        return "" if value.type == "NULL" else None
    named = zip_longest(value.texts("names"), texts)
    return ", ".join(f"{name} = {text}" if name else text or "" for name, text in named) if any(texts) else ""
