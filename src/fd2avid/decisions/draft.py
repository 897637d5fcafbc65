"""The draft: a decisions file with a proposal for each cause, commented out. Those for errors come first."""

import os
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from fd2avid.decisions.proposal import Proposal
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Language, Wording
from fd2avid.forms.toml import as_toml

_WIDTH = 100
_RULE = "## " + "=" * (_WIDTH - 3)
_INTRODUCTION = Wording(
    "Decisions on {package}. Nothing here decides anything yet. To take a decision, remove the # before each "
    "of its lines, fill in what is blank, make sure that the rest is right, and give your reason. The AVID will "
    "record it. Lines with ## only explain. Then run convert or check with --decisions and this file.",
    "Beslutninger om {package}. Intet her beslutter noget endnu. For at træffe en beslutning skal du fjerne "
    "# foran hver af dens linjer, udfylde det tomme, sikre dig, at resten er rigtigt, og skrive din begrundelse. Den "
    "kommer til at stå i arkiveringsversionen. Linjer med ## forklarer kun. Kør derefter convert eller check med "
    "--decisions og denne fil.",
)
_NOTHING_TO_SETTLE = Wording(
    "There is no finding that a decision could settle.", "Der er ingen fund, som en beslutning kan afgøre."
)
_ERRORS = Wording(
    "ERRORS. The package is refused until these are settled.", "FEJL. Pakken afvises, indtil disse er afgjort."
)
_WARNINGS = Wording(
    "WARNINGS. The package converts without these decisions, unless --strict is given.",
    "ADVARSLER. Pakken kan konverteres uden disse beslutninger, medmindre --strict angives.",
)
_LINE = Wording("line", "linje")
_LIKEWISE = Wording("Likewise: {names}", "Det samme gælder: {names}")
_AND_MORE = Wording(" and {count} more", " og {count} til")
_MOST_NAMED = 10
_ALTERNATIVE = Wording("The line above could also be", "Linjen ovenfor kunne også være")
_PLACEHOLDER = Wording(
    "{hidden} stands for a value that is not shown as it is. Put the value from the data file in its place.",
    "{hidden} står for en værdi, der ikke vises, som den er. Indsæt værdien fra datafilen i stedet.",
)


class Draft(NamedTuple):
    """A draft that is asked for."""

    path: Path
    language: Language
    """The language of the draft's explanations."""


def check_draft_path(path: Path, source: Path) -> None:
    """Refuse, before any work is done, a draft that would replace a file or change the package."""
    if os.path.lexists(path):
        raise CannotRun(
            f"{path} exists, and a draft replaces no file. Give it another name.",
            f"{path} findes, og et udkast erstatter ingen fil. Giv det et andet navn.",
        )
    refuse_draft_inside(path, source)


def refuse_draft_inside(path: Path, source: Path) -> None:
    if path.resolve().is_relative_to(source.resolve()):
        raise CannotRun(
            f"The draft would be written inside the package {source}. Choose another place.",
            f"Udkastet ville blive skrevet inde i pakken {source}. Vælg et andet sted.",
        )


def draft_text(package: str, proposals: Sequence[Proposal], language: Language) -> str:
    """The text of the draft, for the package of that name."""
    paragraphs = [_explanation(_INTRODUCTION.text(language).format(package=visible(package)))]
    if not proposals:
        paragraphs.append(_explanation(_NOTHING_TO_SETTLE.text(language)))
    in_order = sorted(proposals, key=lambda proposal: (not _is_for_an_error(proposal), not proposal.is_an_option))
    for is_for_errors, group in groupby(in_order, _is_for_an_error):
        heading = _ERRORS if is_for_errors else _WARNINGS
        paragraphs.append([_RULE, *_explanation(heading.text(language)), _RULE])
        paragraphs += [list(_entry(proposal, language)) for proposal in group]
    return "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"


def _is_for_an_error(proposal: Proposal) -> bool:
    """Whether the proposal settles what is an error also without `strict`."""
    return any(CATALOGUE[finding.rule].severity == "error" for finding in proposal.findings)


def _entry(proposal: Proposal, language: Language) -> Iterator[str]:
    """The lines of a decision, or of the one option that is ever proposed."""
    by_rule: dict[str, list[Finding]] = {}
    for finding in proposal.findings:
        by_rule.setdefault(finding.rule, []).append(finding)
    for findings in by_rule.values():
        yield from _explained_cause(findings, language)
    yield "# [options]" if proposal.is_an_option else "# [[decision]]"
    if proposal.data_set:
        yield f"# data_set = {as_toml(proposal.data_set)}"
    if names := proposal.variables:
        yield f"# variable = {as_toml(list(names) if len(names) > 1 else names[0])}"
    if proposal.comment:
        yield from _explanation(proposal.comment.text(language))
    if isinstance(proposal.value, dict | list) and HIDDEN in proposal.value:
        yield from _explanation(_PLACEHOLDER.text(language).format(hidden=as_toml(HIDDEN)))
    yield f"# {proposal.line}"
    for line in proposal.alternatives:
        yield f"## {_ALTERNATIVE.text(language)}: {line}"
    if not proposal.is_an_option:
        yield '# reason = ""'


def _explained_cause(findings: Sequence[Finding], language: Language) -> Iterator[str]:
    """The rule's title, the first finding in full, and where the others are."""
    first, *others = findings
    line = first.line and f"{_LINE.text(language)} {first.line}"
    place = ", ".join(part for part in (first.file, line, first.variable) if part)
    text = replace(first, settled_by=None).text(language)
    yield from _explanation(f"{CATALOGUE[first.rule].title.text(language)} [{first.rule}]")
    yield from _explanation(f"{place}: {text}" if place else text)
    subjects = dict.fromkeys(finding.variable or finding.file for finding in others)
    names = [name for name in subjects if name and name != (first.variable or first.file)]
    if names:
        rest = _AND_MORE.filled(count=len(names) - _MOST_NAMED).text(language) if len(names) > _MOST_NAMED else ""
        yield from _explanation(_LIKEWISE.text(language).format(names=", ".join(names[:_MOST_NAMED]) + rest))


def _explanation(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="## ", subsequent_indent="## ", break_on_hyphens=False)
