"""A codebook that is pasted from a spreadsheet, as changes to a data set's descriptions, labels and missing codes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import wording_of
from fd2avid.findings.wording import Language, Wording
from fd2avid.forms.places import Keys
from fd2avid.packing.dictionaries.dictionary import read_pasted_dictionary
from fd2avid.web.study_variables import Variables
from fd2avid.web.toml_file import Changes, value_at

_CELL = re.compile(r'(?P<whole>"(?P<quoted>(?:[^"]|"")*+)"|[^\t\n]*)(?P<end>[\t\n])')
_MOST_NAMED = 10
_ITS_NAME = Wording("the pasted table", "den indsatte tabel")
_ON_A_LINE = Wording("Line {line}:", "Linje {line}:")
_WOULD_REPLACE = Wording(
    "It would replace your earlier answers on: {names}.", "Kodebogen vil erstatte det, du har skrevet om: {names}."
)
_SAYS_NOTHING = Wording("It explains none of the variables.", "Den forklarer ingen af variablene.")


class Pasted(NamedTuple):
    """What a pasted codebook comes to."""

    changes: Mapping[Keys, Any] = {}
    errors: Sequence[Wording] = ()
    doubts: Sequence[Wording] = ()
    """What the user must have seen before the changes are made."""


def read_pasted(text: str, variables: Variables, table: Mapping[str, Any], language: Language) -> Pasted:
    """What the text would change in `table`, which is the data set's."""
    findings = Findings()
    changes: dict[Keys, Any] = {}
    try:
        explanations = read_pasted_dictionary(_cells_in(text), _ITS_NAME.text(language), variables.all, findings)
        for number, (description, labels, missing, _) in explanations.items():
            answers = {"descriptions": description, "labels": dict(labels), "missing": list(missing)}
            changes |= {variables.keys_to(key, number): answer for key, answer in answers.items() if answer}
    except Unreadable as fault:
        fault.report(findings)
    errors = list(_said_in(findings, "error"))
    doubts = [*_said_in(findings, "warning"), *_on_what_is_replaced(changes, table)]
    if not (changes or errors):
        errors = [_SAYS_NOTHING, *doubts]
    return Pasted(changes, errors, doubts)


def _cells_in(text: str) -> list[list[str]]:
    """The rows of cells, as pages.js reads them for the grid. csv would drop a text's own quotation marks."""
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(text.replace("\r\n", "\n") + "\n"):
        needs_quotes = re.search('[\t\n"]', cell["quoted"] or "")
        rows[-1].append(cell["quoted"].replace('""', '"') if needs_quotes else cell["whole"])
        if cell["end"] == "\n":
            rows.append([])
    return rows


def _said_in(findings: Findings, severity: str) -> Iterator[Wording]:
    for finding in [finding for finding in findings.all() if finding.severity == severity][:_MOST_NAMED]:
        wording = wording_of(finding)
        yield _ON_A_LINE.filled(line=finding.line).followed_by(wording) if finding.line else wording


def _on_what_is_replaced(changes: Changes, table: Mapping[str, Any]) -> Iterator[Wording]:
    replaced = [keys for keys, new in changes.items() if value_at(table, keys) not in (None, "", new)]
    if names := list(dict.fromkeys(".".join(map(str, keys[1:])) for keys in replaced)):
        yield _WOULD_REPLACE.filled(names=", ".join(names[:_MOST_NAMED]) + (" …" if names[_MOST_NAMED:] else ""))
