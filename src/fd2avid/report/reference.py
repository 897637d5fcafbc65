"""The catalogue of rules, for `fd2avid rules` and docs/rules.md."""

import re
import textwrap
from collections.abc import Iterable
from itertools import groupby

from click import style

from fd2avid.findings.rules import CATALOGUE, Language, Rule

_INTRODUCTION = """# Rules

Generated from the catalogue by `fd2avid rules --markdown`. `fd2avid rules --lang da` gives the Danish texts.
[Terms](terms.md) explains the archive's words.

Clauses are those of Executive Order 128. A word in ‹angle brackets› is filled in by the finding. An *error* refuses
the package, a *warning* does so only with `--strict`, and a *note* never does. Where `validate` reports a rule under
another clause, as an error, that clause follows the slash. [Coverage](coverage.md) lists what no rule checks.
"""
_TEXT_WIDTH = 98
_BLANK = re.compile(r"\{(?P<name>\w+)\}")  # {value}
_MARKDOWN_SIGN = re.compile(r"[<|$]")  # These would start a tag, a cell or a formula.


def matching(wanted: str) -> list[Rule]:
    """The rule of that name, or else those of that clause, or else those whose name holds the word."""
    if wanted in CATALOGUE:
        return [CATALOGUE[wanted]]
    of_clause = [rule for rule in CATALOGUE.values() if _falls_under(rule, wanted)]
    return of_clause or [rule for rule in CATALOGUE.values() if wanted.lower() in rule.name]


def _falls_under(rule: Rule, wanted_clause: str) -> bool:
    """9.G.1.a falls under itself, 9.G.1 and 9.G. With the full stops added, 9.G.10 does not fall under 9.G.1."""
    return any(f"{clause}.".startswith(f"{wanted_clause}.") for clause in _clauses(rule))


def for_terminal(rule: Rule, language: Language) -> str:
    """A heading and an indented paragraph."""
    heading = f"{style(rule.name, bold=True)} ({rule.severity}, {' / '.join(_clauses(rule))})"
    paragraph = textwrap.fill(_explanation(rule, language), _TEXT_WIDTH)
    return f"{heading}\n{textwrap.indent(paragraph, '  ')}\n"


def to_json(rule: Rule, language: Language) -> dict[str, str]:
    """One of the `rules` that `fd2avid rules --json` prints."""
    return {
        "rule": rule.name,
        "clause": rule.clause,
        "severity": rule.severity,
        "message": _explanation(rule, language),
    }


def markdown(rules: Iterable[Rule], language: Language) -> str:
    """The reference page, with a table for each topic."""
    lines = [_INTRODUCTION]
    for topic, rules_of_topic in groupby(rules, lambda rule: rule.topic):
        lines += [f"## {topic}\n", "| Rule | Clause | Severity | Message |", "|---|---|---|---|"]
        lines += [_markdown_row(rule, language) for rule in rules_of_topic]
        lines.append("")
    return "\n".join(lines)


def _markdown_row(rule: Rule, language: Language) -> str:
    escaped = _MARKDOWN_SIGN.sub(r"\\\g<0>", _explanation(rule, language))
    return f"| `{rule.name}` | {' / '.join(_clauses(rule))} | {rule.severity} | {escaped} |"


def _explanation(rule: Rule, language: Language) -> str:
    """The rule's text, with each blank shown as in `‹value›`."""
    return _BLANK.sub(r"‹\g<name>›", rule.text(language))


def _clauses(rule: Rule) -> list[str]:
    return [rule.clause, rule.in_avid] if rule.in_avid else [rule.clause]
