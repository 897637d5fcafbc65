"""The catalogue of rules, for `fd2avid rules` and docs/rules.md."""

import re
from collections.abc import Iterable
from itertools import groupby

from fd2avid.findings.rules import CATALOGUE, Language, Rule

_INTRODUCTION = """# Rules

Generated from the catalogue by `fd2avid rules --markdown`. `fd2avid rules --lang da` gives the Danish texts.

Clauses are those of Executive Order 128. A word in ‹angle brackets› is filled in by the finding. An *error* refuses
the package, a *warning* does so only with `--strict`, and a *note* never does. Where `validate` reports a rule under
another clause, as an error, that clause follows the slash. [Coverage](coverage.md) lists what no rule checks.
"""


def explanation(rule: Rule, language: Language) -> str:
    return re.sub(r"\{(\w+)\}", r"‹\1›", rule.text(language))


def clauses(rule: Rule) -> str:
    return f"{rule.clause} / {rule.in_avid[0]}" if rule.in_avid else rule.clause


def matching(wanted: str) -> list[Rule]:
    """The rule of that name, or else those of that clause, or else those whose name holds the word."""
    if wanted in CATALOGUE:
        return [CATALOGUE[wanted]]
    of_clause = [
        r for r in CATALOGUE.values() if any(f"{c}.".startswith(f"{wanted}.") for c in clauses(r).split(" / "))
    ]
    return of_clause or [rule for rule in CATALOGUE.values() if wanted.lower() in rule.name]


def markdown(rules: Iterable[Rule], language: Language) -> str:
    lines = [_INTRODUCTION]
    for topic, members in groupby(rules, lambda rule: rule.topic):
        lines += [f"## {topic}\n", "| Rule | Clause | Severity | Message |", "|---|---|---|---|"]
        for rule in members:
            text = re.sub(r"([<|$])", r"\\\1", explanation(rule, language))
            lines.append(f"| `{rule.name}` | {clauses(rule)} | {rule.severity} | {text} |")
        lines.append("")
    return "\n".join(lines)
