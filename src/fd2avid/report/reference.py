"""The catalogue of rules, for `fd2avid rules` and docs/rules.md."""

import re
import shutil
import textwrap
from collections.abc import Iterable
from itertools import groupby

from click import style

from fd2avid.findings.rules import CATALOGUE, Rule
from fd2avid.findings.rules.clauses import CHECKED_BY, is_within, read_clause
from fd2avid.findings.wording import Language
from fd2avid.report.reference_phrases import DANISH_BLANKS, DANISH_TOPICS, INTRODUCTION, TABLE_HEADING
from fd2avid.report.words import Words

_WIDEST = 100
_BLANK = re.compile(r"\{(?P<name>\w+)\}")  # {value}
_MARKDOWN_SIGN = re.compile(r"[<|$]")  # These would start a tag, a cell or a formula.


def matching(wanted: str) -> list[Rule] | None:
    """The rule of that name, or else those of that clause, or else those whose name holds the word.

    It is empty for a clause that no rule checks, and None if there is no such clause or name.
    """
    if wanted in CATALOGUE:
        return [CATALOGUE[wanted]]
    if clause := read_clause(wanted):
        return _of_clause(clause)
    return [rule for rule in CATALOGUE.values() if wanted.lower() in rule.name] or None


def _of_clause(clause: str) -> list[Rule]:
    """A clause with a letter, which has no rules of its own, gets those that cite it without the letter."""
    related = [clause]
    for referring, targets in CHECKED_BY.items():
        if is_within(referring, clause) or is_within(clause, referring):
            related += targets.split()
    found = [rule for rule in CATALOGUE.values() if rule.name in related or _cites_any(rule, related)]
    without_letter = re.sub(r"\.[a-z]$", "", clause)
    return found or [rule for rule in CATALOGUE.values() if without_letter in _clauses(rule)]


def _cites_any(rule: Rule, clauses: list[str]) -> bool:
    return any(is_within(cited, clause) for cited in _clauses(rule) for clause in clauses)


def for_terminal(rule: Rule, language: Language) -> str:
    """A heading and an indented paragraph."""
    severity = Words(language)(rule.severity)
    heading = f"{style(rule.name, bold=True)} ({severity}, {' / '.join(_clauses(rule))})"
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    paragraph = textwrap.fill(_explanation(rule, language), width, initial_indent="  ", subsequent_indent="  ")
    return f"{heading}\n{paragraph}\n"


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
    lines = [INTRODUCTION[language]]
    for topic, rules_of_topic in groupby(rules, lambda rule: rule.topic):
        heading = DANISH_TOPICS[topic] if language == "da" else topic
        lines += [f"## {heading}\n", TABLE_HEADING[language], "|---|---|---|---|"]
        lines += [_markdown_row(rule, language) for rule in rules_of_topic]
        lines.append("")
    return "\n".join(lines)


def _markdown_row(rule: Rule, language: Language) -> str:
    escaped = _MARKDOWN_SIGN.sub(r"\\\g<0>", _explanation(rule, language))
    return f"| `{rule.name}` | {' / '.join(_clauses(rule))} | {Words(language)(rule.severity)} | {escaped} |"


def _explanation(rule: Rule, language: Language) -> str:
    """The rule's text, with each blank shown as in `‹value›`."""

    def shown(blank: re.Match[str]) -> str:
        return f"‹{DANISH_BLANKS.get(blank['name'], '…') if language == 'da' else blank['name']}›"

    return _BLANK.sub(shown, rule.wording.text(language))


def _clauses(rule: Rule) -> list[str]:
    return list(dict.fromkeys([rule.clause, rule.in_avid or rule.clause]))
