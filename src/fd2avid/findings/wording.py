"""A text in English and in Danish. Rules, mistakes, details and the words of reports all have this one type."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Language = Literal["en", "da"]
"""English or Danish."""


class Wording(NamedTuple):
    """One text in both languages. If it has blanks for `str.format`, both languages have the same ones."""

    en: str
    da: str

    def text(self, language: Language) -> str:
        """The text in one language."""
        return self.da if language == "da" else self.en

    def filled(self, **blanks: object) -> "Wording":
        """The wording with its blanks filled. A blank that is given a `Wording` gets it in the same language."""
        return Wording(self.en.format(**_in_language(blanks, "en")), self.da.format(**_in_language(blanks, "da")))

    def followed_by(self, other: "Wording") -> "Wording":
        """The two wordings as one, with a space between them."""
        return Wording(f"{self.en} {other.en}", f"{self.da} {other.da}")


def in_language(detail: object, language: Language) -> str:
    """The text of a `Wording` in one language. Anything else, such as a name or a number, is the same in both."""
    return detail.text(language) if isinstance(detail, Wording) else str(detail)


def _in_language(blanks: Mapping[str, object], language: Language) -> dict[str, str]:
    return {name: in_language(blank, language) for name, blank in blanks.items()}
