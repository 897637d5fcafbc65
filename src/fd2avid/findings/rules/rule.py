"""A rule is data: a name, a clause, a severity and its text in each language.

The docstring of this package says how to add one.
"""

from typing import Literal, NamedTuple

from fd2avid.findings.wording import Wording

Severity = Literal["error", "warning", "note"]
"""An error refuses the package, a warning does so only with `--strict`, and a note never does."""


class Rule(NamedTuple):
    """One thing that can be wrong, or worth a note. Rules are made by a `Topic`."""

    name: str
    """The rule's name: words in lower case, joined by hyphens, such as `year-not-first`. Scripts depend on it."""
    clause: str
    """The clause of Executive Order 128 behind the rule, such as `9.H.1`."""
    severity: Severity
    wording: Wording
    """What is wrong and how to mend it, with blanks for `str.format`: `{value}`, and one for each detail."""
    title: Wording
    """A few plain words that head the rule's findings in reports. It has no blanks and no full stop."""
    topic: Wording
    """The heading of the rule's chapter in docs/rules.md."""
    in_avid: str | None
    """The clause that an AVID breaks by the same fault. There it is an error, since nothing in an AVID is repaired.

    None if `clause` and `severity` hold wherever the rule is reported.
    """

    def under(self, clause: str) -> "Rule":
        """The same rule, for a place where the fault breaks a neighbouring clause."""
        return self._replace(clause=clause, in_avid=self.in_avid and clause)


CATALOGUE: dict[str, Rule] = {}
"""Every rule by its name, in the order of docs/rules.md. It fills as the modules of this package are imported."""


class Topic:
    """A chapter of docs/rules.md. Each method enters a rule of its severity in the catalogue, and returns it.

    `en` and `da` make the rule's `wording`. The other arguments are fields of `Rule`, which explains them.
    """

    def __init__(self, heading: str, in_danish: str) -> None:
        self._heading = Wording(heading, in_danish)

    def error(self, name: str, clause: str, en: str, da: str, *, title: Wording, in_avid: str | None = None) -> Rule:
        return self._enter("error", name, clause, Wording(en, da), title, in_avid)

    def warning(self, name: str, clause: str, en: str, da: str, *, title: Wording, in_avid: str | None = None) -> Rule:
        return self._enter("warning", name, clause, Wording(en, da), title, in_avid)

    def note(self, name: str, clause: str, en: str, da: str, *, title: Wording, in_avid: str | None = None) -> Rule:
        return self._enter("note", name, clause, Wording(en, da), title, in_avid)

    def _enter(
        self, severity: Severity, name: str, clause: str, wording: Wording, title: Wording, in_avid: str | None
    ) -> Rule:
        if name in CATALOGUE:
            raise ValueError(f"two rules are named {name}")
        rule = Rule(name, clause, severity, wording, title, self._heading, in_avid)
        CATALOGUE[name] = rule
        return rule
