"""A rule is data: a name, a clause, a severity and its text in each language."""

from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]
Language = Literal["en", "da"]


class Rule(NamedTuple):
    name: str
    clause: str
    severity: Severity
    en: str
    da: str
    topic: str
    in_avid: tuple[str, Severity] | None
    """Clause and severity when an AVID breaks the rule, where they differ. Nothing in an AVID is repaired."""

    def text(self, language: Language) -> str:
        return self.da if language == "da" else self.en


CATALOGUE: dict[str, Rule] = {}


class Topic:
    """Enters rules in the catalogue under one heading. `in_avid` is the clause that an AVID breaks, as an error."""

    def __init__(self, title: str | None) -> None:
        self._title = (title or "").rstrip(".")

    def error(self, name: str, clause: str, en: str, da: str, in_avid: str | None = None) -> Rule:
        return self._enter(name, clause, "error", en, da, in_avid)

    def warning(self, name: str, clause: str, en: str, da: str, in_avid: str | None = None) -> Rule:
        return self._enter(name, clause, "warning", en, da, in_avid)

    def note(self, name: str, clause: str, en: str, da: str, in_avid: str | None = None) -> Rule:
        return self._enter(name, clause, "note", en, da, in_avid)

    def _enter(self, name: str, clause: str, severity: Severity, en: str, da: str, in_avid: str | None) -> Rule:
        if name in CATALOGUE:
            raise ValueError(f"two rules are named {name}")
        CATALOGUE[name] = Rule(name, clause, severity, en, da, self._title, (in_avid, "error") if in_avid else None)
        return CATALOGUE[name]
