"""A decisions file in which everything is commented out: a decision for each finding that one could settle."""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from fd2avid.decisions.proposals import Proposal
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Language
from fd2avid.forms.toml import as_toml
from fd2avid.model.decision import Action

_WIDTH = 100
_PHRASES = {
    "introduction": {
        "en": "Decisions on {package}. Nothing here decides anything yet. To take a decision, remove the # before each "
        "of its lines, make sure that its value is right, and give your reason. The AVID will record it. Lines with ## "
        "only explain. Then run convert or check with --decisions and this file.",
        "da": "Beslutninger om {package}. Intet her beslutter noget endnu. For at træffe en beslutning skal du fjerne "
        "# foran hver af dens linjer, sikre dig, at værdien er rigtig, og skrive din begrundelse. Den kommer til at "
        "stå i arkiveringsversionen. Linjer med ## forklarer kun. Kør derefter convert eller check med --decisions og "
        "denne fil.",
    },
    "nothing": {
        "en": "There is no finding that a decision could settle.",
        "da": "Der er ingen fund, som en beslutning kan afgøre.",
    },
    "line": {"en": "line", "da": "linje"},
    "times": {"en": "times", "da": "gange"},
    "or": {"en": "The line above could also be", "da": "Linjen ovenfor kunne også være"},
    Action.REPLACE: {
        "en": 'These are the first values that were found. Correct those with digits. "" makes a value missing.',
        "da": 'Dette er de første værdier, der blev fundet. Ret dem med cifre. "" gør en værdi manglende.',
    },
    "placeholder": {
        "en": "{hidden} stands for a value that is not shown as it is. Put the value from the data file in its place.",
        "da": "{hidden} står for en værdi, der ikke vises, som den er. Indsæt værdien fra datafilen i stedet.",
    },
    Action.KEY: {
        "en": "Name the variables that tell the rows apart. With [], the rows are numbered.",
        "da": "Nævn de variable, der adskiller rækkerne. Med [] nummereres rækkerne.",
    },
    Action.HEADER: {
        "en": "This is the order of the metadata file. Make sure that the fields have it too.",
        "da": "Dette er metadatafilens rækkefølge. Kontrollér, at felterne også har den.",
    },
    Action.ARCHIVE: {
        "en": 'Fill in each "". A flag is true or false, without quotes.',
        "da": 'Udfyld hvert "". Et ja/nej-felt er true eller false uden anførselstegn.',
    },
}


@dataclass
class _DraftedDecision:
    """A proposal, and the findings that it would settle."""

    proposal: Proposal
    findings: list[Finding]


def draft(package: str, proposed: Iterable[tuple[Finding, Proposal]], language: Language) -> str:
    """The text of the file, for the package of that name."""
    entries = _joined(proposed)
    options = [entry for entry in entries if entry.proposal.is_option]
    paragraphs = [_explanation(_PHRASES["introduction"][language].format(package=visible(package)))]
    if not entries:
        paragraphs.append(_explanation(_PHRASES["nothing"][language]))
    if options:
        paragraphs.append(["# [options]", *(line for entry in options for line in _option(entry, language))])
    paragraphs += [list(_decision(entry, language)) for entry in entries if not entry.proposal.is_option]
    return "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"


def _joined(proposed: Iterable[tuple[Finding, Proposal]]) -> list[_DraftedDecision]:
    """One entry for each thing to be decided, since a file may not decide anything twice."""
    entries: dict[object, _DraftedDecision] = {}
    for finding, proposal in proposed:
        warning = proposal.value if proposal.key == Action.ACCEPT else None
        subject = (proposal.key, proposal.data_set, proposal.variable, warning)
        entry = entries.setdefault(subject, _DraftedDecision(proposal, []))
        entry.findings.append(finding)
        if isinstance(entry.proposal.value, dict) and isinstance(proposal.value, dict):
            entry.proposal = entry.proposal._replace(value=entry.proposal.value | proposal.value)
    return list(entries.values())


def _option(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    yield from _explained_findings(entry, language)
    yield f"# {entry.proposal.key} = {as_toml(entry.proposal.value)}"


def _decision(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    proposal = entry.proposal
    yield from _explained_findings(entry, language)
    yield "# [[decision]]"
    if proposal.data_set:
        yield f"# data_set = {as_toml(proposal.data_set)}"
    if proposal.variable:
        yield f"# variable = {as_toml(proposal.variable)}"
    if proposal.key in _PHRASES:
        yield from _explanation(_PHRASES[proposal.key][language])
    if isinstance(proposal.value, dict) and HIDDEN in proposal.value:
        yield from _explanation(_PHRASES["placeholder"][language].format(hidden=as_toml(HIDDEN)))
    yield f"# {proposal.key} = {as_toml(proposal.value, bare_keys=proposal.key == Action.ARCHIVE)}"
    if proposal.alternative:
        yield f"## {_PHRASES['or'][language]}: {proposal.alternative}"
    yield '# reason = ""'


def _explained_findings(entry: _DraftedDecision, language: Language) -> Iterator[str]:
    for finding in entry.findings:
        line = finding.line and f"{_PHRASES['line'][language]} {finding.line}"
        times = finding.count > 1 and f"{finding.count} {_PHRASES['times'][language]}"
        place = ", ".join(part for part in (finding.file, line, times) if part)
        yield from _explanation(f"{place} [{finding.rule}]".lstrip())
        yield from _explanation(replace(finding, settled_by=None).text(language))


def _explanation(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="## ", subsequent_indent="## ", break_on_hyphens=False)
