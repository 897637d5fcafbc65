"""The codebook's phrases and figures in one language."""

from decimal import Decimal

from fd2avid.findings.wording import Language
from fd2avid.report.codebook.phrases import PHRASES
from fd2avid.report.words import Words

_ALL = 1000
"""A share is in tenths of a per cent."""


class CodebookWords:
    """`say("Mean")` is the phrase with that key."""

    def __init__(self, language: Language) -> None:
        self._is_danish = language == "da"
        self.common = Words(language)
        """What the codebook shares with the report."""

    def __call__(self, key: str) -> str:
        phrase = PHRASES[key]
        return phrase.da if self._is_danish else phrase.en

    def counted(self, count: int, noun: str) -> str:
        """Such as `1 row` or `1,000 rows`."""
        return f"{self.common.number(count)} {self(noun if count == 1 else noun + 's')}"

    def value(self, number: Decimal) -> str:
        """With every digit. Thousands are not grouped, since the number may be a year or a postcode."""
        spelt = f"{number if number else number.copy_abs():f}"
        return spelt.replace(".", ",") if self._is_danish else spelt

    def share(self, count: int, total: int) -> str:
        """In per cent. Only none is 0.0, and only all is 100.0."""
        tenths = (2 * _ALL * count + total) // (2 * total) if total else 0
        sign = ""
        if tenths == 0 and count:
            sign, tenths = "<", 1
        elif tenths == _ALL and count < total:
            sign, tenths = ">", _ALL - 1
        unit = "\N{NO-BREAK SPACE}%" if self._is_danish else "%"
        return sign + self.value(Decimal(tenths).scaleb(-1)) + unit

    def lengths(self, shortest: int, longest: int) -> str:
        """Such as `3–12 characters`."""
        start = f"{self.common.number(shortest)}–" if shortest < longest else ""
        return start + self.counted(longest, "character")
