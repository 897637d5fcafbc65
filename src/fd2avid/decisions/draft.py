"""Which decisions could settle a finding, and the draft: a decisions file with all of those, commented out."""

import os
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from fd2avid.decisions.action import Proposal, Unsettled
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.decisions import DataSetFinder
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Language, Wording
from fd2avid.forms.toml import as_toml
from fd2avid.order.index_files import IndexFile

_WIDTH = 100
_INTRODUCTION = Wording(
    "Decisions on {package}. Nothing here decides anything yet. To take a decision, remove the # before each "
    "of its lines, make sure that its value is right, and give your reason. The AVID will record it. Lines with ## "
    "only explain. Then run convert or check with --decisions and this file.",
    "Beslutninger om {package}. Intet her beslutter noget endnu. For at træffe en beslutning skal du fjerne "
    "# foran hver af dens linjer, sikre dig, at værdien er rigtig, og skrive din begrundelse. Den kommer til at "
    "stå i arkiveringsversionen. Linjer med ## forklarer kun. Kør derefter convert eller check med --decisions og "
    "denne fil.",
)
_NOTHING_TO_SETTLE = Wording(
    "There is no finding that a decision could settle.", "Der er ingen fund, som en beslutning kan afgøre."
)
_LINE = Wording("line", "linje")
_TIMES = Wording("times", "gange")
_ALTERNATIVE = Wording("The line above could also be", "Linjen ovenfor kunne også være")
_PLACEHOLDER = Wording(
    "{hidden} stands for a value that is not shown as it is. Put the value from the data file in its place.",
    "{hidden} står for en værdi, der ikke vises, som den er. Indsæt værdien fra datafilen i stedet.",
)


def proposals_for(finding: Finding, finder: DataSetFinder, archive_index: IndexFile | None) -> list[Proposal]:
    """The decisions and options that could settle a finding. Accepting it is proposed only if nothing could mend it."""
    if finding.severity == "note":
        return []
    data_set = finder.data_set_of(finding)
    variable = data_set and finder.variable_named(finding.variable, data_set)
    unsettled = Unsettled(finding, CATALOGUE[finding.rule], data_set, variable, archive_index)
    remedies = [Proposal("encoding", "cp1252")] if unsettled.rule is rules.UNKNOWN_ENCODING else []
    acceptances: list[Proposal] = []
    for action in ACTIONS.values():
        proposals = remedies if action.changes_the_avid else acceptances
        proposals.extend(action.propose(unsettled))
    if remedies and acceptances:
        return [remedy._replace(alternative=acceptances[0].line) for remedy in remedies]
    return remedies or acceptances


def check_draft_path(path: Path, source: Path) -> None:
    """Refuse, before any work is done, a draft that would replace a file or change the package."""
    if os.path.lexists(path):
        raise CannotRun(
            f"{path} exists, and a draft replaces no file. Give it another name.",
            f"{path} findes, og et udkast erstatter ingen fil. Giv det et andet navn.",
        )
    if path.resolve().is_relative_to(source.resolve()):
        raise CannotRun(
            f"The draft would be written inside the package {source}. Choose another place.",
            f"Udkastet ville blive skrevet inde i pakken {source}. Vælg et andet sted.",
        )


@dataclass
class _DraftedDecision:
    """A proposal, and the findings that it would settle."""

    proposal: Proposal
    findings: list[Finding]


def draft_text(package: str, proposed: Iterable[tuple[Finding, Proposal]], language: Language) -> str:
    """The text of the draft, for the package of that name."""
    entries = _joined(proposed)
    options = [entry for entry in entries if entry.proposal.key not in ACTIONS]
    paragraphs = [_explanation(_INTRODUCTION.text(language).format(package=visible(package)))]
    if not entries:
        paragraphs.append(_explanation(_NOTHING_TO_SETTLE.text(language)))
    if options:
        paragraphs.append(["# [options]", *(line for entry in options for line in _option(entry, language))])
    paragraphs += [list(_decision(entry, language)) for entry in entries if entry.proposal.key in ACTIONS]
    return "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"


def _joined(proposed: Iterable[tuple[Finding, Proposal]]) -> list[_DraftedDecision]:
    """One entry for each thing to be decided, since a file may not decide anything twice."""
    entries: dict[object, _DraftedDecision] = {}
    for finding, proposal in proposed:
        subject = (proposal.key, proposal.data_set, proposal.variable, proposal.part)
        entry = entries.setdefault(subject, _DraftedDecision(proposal, []))
        entry.findings.append(finding)
        if isinstance(entry.proposal.value, dict) and isinstance(proposal.value, dict):
            entry.proposal = entry.proposal._replace(value=entry.proposal.value | proposal.value)
    return list(entries.values())


def _option(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    yield from _explained_findings(entry, language)
    yield f"# {entry.proposal.line}"


def _decision(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    proposal = entry.proposal
    yield from _explained_findings(entry, language)
    yield "# [[decision]]"
    if proposal.data_set:
        yield f"# data_set = {as_toml(proposal.data_set)}"
    if proposal.variable:
        yield f"# variable = {as_toml(proposal.variable)}"
    if proposal.comment:
        yield from _explanation(proposal.comment.text(language))
    if isinstance(proposal.value, dict) and HIDDEN in proposal.value:
        yield from _explanation(_PLACEHOLDER.text(language).format(hidden=as_toml(HIDDEN)))
    yield f"# {proposal.line}"
    if proposal.alternative:
        yield f"## {_ALTERNATIVE.text(language)}: {proposal.alternative}"
    yield '# reason = ""'


def _explained_findings(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    for finding in entry.findings:
        line = finding.line and f"{_LINE.text(language)} {finding.line}"
        times = finding.count > 1 and f"{finding.count} {_TIMES.text(language)}"
        place = ", ".join(part for part in (finding.file, line, times) if part)
        yield from _explanation(f"{place} [{finding.rule}]".lstrip())
        yield from _explanation(replace(finding, settled_by=None).text(language))


def _explanation(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="## ", subsequent_indent="## ", break_on_hyphens=False)
