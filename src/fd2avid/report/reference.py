"""The catalogue of rules, for `fd2avid rules` and docs/rules.md."""

import re
import shutil
import textwrap
from collections.abc import Iterable
from itertools import groupby

from click import style

from fd2avid.findings.rules import CATALOGUE, Rule
from fd2avid.findings.rules.clauses import CHECKED_BY, is_within, read_clause
from fd2avid.findings.wording import Language, Wording
from fd2avid.report.words import Words

_INTRODUCTION = Wording(
    """# Rules

Generated from the catalogue by `fd2avid rules --markdown`. `fd2avid rules --lang da` gives the Danish texts.
[Terms](terms.md) explains the archive's words.

Clauses are those of Executive Order 128. A word in ‹angle brackets› is filled in by the finding. An *error* refuses
the package, a *warning* does so only with `--strict`, and a *note* never does. Where `validate` reports a rule under
another clause, as an error, that clause follows the slash. What no rule checks is listed for [an FD](coverage.md) and
for [an AVID](coverage-of-avids.md).
""",
    """# Regler

Dannet ud fra kataloget med `fd2avid rules --markdown --lang da`.

Punkterne er fra bekendtgørelse 128. Et ord i ‹vinkler› udfyldes af fundet. En *fejl* afviser pakken, en *advarsel*
gør det kun med `--strict`, og en *bemærkning* gør det aldrig. Hvor `validate` melder en regel som fejl under et andet
punkt, står det punkt efter skråstregen.
""",
)
_TABLE_HEADING = Wording("| Rule | Clause | Severity | Title | Message |", "| Regel | Punkt | Alvor | Titel | Besked |")
_DANISH_BLANKS = {
    "value": "værdi",
    "values": "værdier",
    "name": "navn",
    "names": "navne",
    "table": "tabel",
    "tables": "tabeller",
    "columns": "kolonner",
    "key": "nøgle",
    "reason": "årsag",
    "limit": "grænse",
    "count": "antal",
    "number": "nummer",
    "page": "side",
    "expected": "forventet",
    "actual": "faktisk",
    "found": "fundet",
    "code": "kode",
    "codes": "koder",
    "encoding": "tegnsæt",
    "extension": "endelse",
    "character": "tegn",
    "folder": "mappe",
    "path": "sti",
    "id": "ID",
    "type": "type",
    "notation": "notation",
    "element": "element",
    "tag": "etiket",
}
"""What stands for the usual blanks of a rule's text. Any other is shown as `…`."""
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
        return _rules_of_clause(clause)
    return [rule for rule in CATALOGUE.values() if wanted.lower() in rule.name] or None


def _rules_of_clause(clause: str) -> list[Rule]:
    """The rules that check a clause. One with a letter and no rules gets those that cite it without the letter."""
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
    """A rule as its name, and under that its title and its text."""
    severity = Words(language)(rule.severity)
    heading = f"{style(rule.name, bold=True)} ({severity}, {' / '.join(_clauses(rule))})"
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    paragraph = textwrap.fill(_explanation(rule, language), width, initial_indent="  ", subsequent_indent="  ")
    return f"{heading}\n  {style(rule.title.text(language), bold=True)}\n{paragraph}\n"


def to_json(rule: Rule, language: Language) -> dict[str, str]:
    """One of the `rules` that `fd2avid rules --json` prints."""
    return {
        "rule": rule.name,
        "clause": rule.clause,
        "severity": rule.severity,
        "title": rule.title.text(language),
        "message": _explanation(rule, language),
    }


def markdown(rules: Iterable[Rule], language: Language) -> str:
    """The reference page, with a table for each topic."""
    lines = [_INTRODUCTION.text(language)]
    for topic, rules_of_topic in groupby(rules, lambda rule: rule.topic):
        lines += [f"## {topic.text(language)}\n", _TABLE_HEADING.text(language), "|---|---|---|---|---|"]
        lines += [_markdown_row(rule, language) for rule in rules_of_topic]
        lines.append("")
    return "\n".join(lines)


def _markdown_row(rule: Rule, language: Language) -> str:
    texts = [_MARKDOWN_SIGN.sub(r"\\\g<0>", text) for text in (rule.title.text(language), _explanation(rule, language))]
    cells = [f"`{rule.name}`", " / ".join(_clauses(rule)), Words(language)(rule.severity), *texts]
    return f"| {' | '.join(cells)} |"


def _explanation(rule: Rule, language: Language) -> str:
    """The rule's text, with each blank shown as in `‹value›`."""

    def shown(blank: re.Match[str]) -> str:
        return f"‹{_DANISH_BLANKS.get(blank['name'], '…') if language == 'da' else blank['name']}›"

    return _BLANK.sub(shown, rule.wording.text(language))


def _clauses(rule: Rule) -> list[str]:
    return list(dict.fromkeys([rule.clause, rule.in_avid or rule.clause]))
