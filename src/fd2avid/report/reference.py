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
from fd2avid.report.words import Words

# The words around the rules in `fd2avid rules`, in both languages.

INTRODUCTION = {
    "en": """# Rules

Generated from the catalogue by `fd2avid rules --markdown`. `fd2avid rules --lang da` gives the Danish texts.
[Terms](terms.md) explains the archive's words.

Clauses are those of Executive Order 128. A word in ‹angle brackets› is filled in by the finding. An *error* refuses
the package, a *warning* does so only with `--strict`, and a *note* never does. Where `validate` reports a rule under
another clause, as an error, that clause follows the slash. What no rule checks is listed for [an FD](coverage.md) and
for [an AVID](coverage-of-avids.md).
""",
    "da": """# Regler

Dannet ud fra kataloget med `fd2avid rules --markdown --lang da`.

Punkterne er dem i bekendtgørelse 128. Et ord i ‹vinkler› udfyldes af fundet. En *fejl* afviser pakken, en *advarsel*
gør det kun med `--strict`, og en *bemærkning* gør det aldrig. Hvor `validate` melder en regel som fejl under et andet
punkt, står det punkt efter skråstregen.
""",
}
TABLE_HEADING = {"en": "| Rule | Clause | Severity | Message |", "da": "| Regel | Punkt | Alvor | Besked |"}
DANISH_TOPICS = {
    "Folders and files of an FD": "Mapper og filer i en afleveringspakke",
    "The inbox and the output folder of a batch": "Indbakken og uddatamappen i en batch",
    "Index files": "Indeksfiler",
    "Context documents, and the files of any document": "Kontekstdokumenter og filerne i ethvert dokument",
    "Encodings and characters": "Tegnsæt og tegn",
    "The metadata file": "Metadatafilen",
    "Code lists and missing-value codes": "Kodelister og koder for manglende værdier",
    "The data file": "Datafilen",
    "Values": "Værdier",
    "Keys and references": "Nøgler og referencer",
    "Personal data": "Personoplysninger",
    "Decisions": "Beslutninger",
    "Schemas, media and verification": "Skemaer, medier og verifikation",
    "Media, folders and files of an AVID": "Medier, mapper og filer i en arkiveringsversion",
    "The tables as tableIndex.xml and researchIndex.xml describe them": "Tabellerne, som indeksfilerne beskriver dem",
    "The views of an AVID": "Views i en arkiveringsversion",
    "The table files of an AVID": "Tabelfilerne i en arkiveringsversion",
    "The folder Documents of an AVID, and docIndex.xml": "Mappen Documents og docIndex.xml",
    "Differences between two AVIDs": "Forskelle mellem to arkiveringsversioner",
    "Exports": "Eksport",
    "The codebook": "Kodebogen",
    "Packing: the study file, and the files that it names": "Pakning: studiefilen og de filer, den nævner",
    "Packing: SPSS, Stata and SAS files": "Pakning: filer fra SPSS, Stata og SAS",
    "Packing: workbooks": "Pakning: regneark",
    "Packing: documents": "Pakning: dokumenter",
    "Packing: what becomes of a variable": "Pakning: hvad der sker med en variabel",
}
"""By the docstring of each module of rules."""
DANISH_BLANKS = {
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
