"""Telling which findings a decision could settle: in each finding, and in a draft of the decisions file."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import Finding
from fd2avid.findings.wording import Language
from fd2avid.storage.system import write_whole
from fd2avid.verbs.convert.conversion import Conversion

if TYPE_CHECKING:
    from fd2avid.decisions.proposals import Proposal


def with_advice(findings: Iterable[Finding], conversion: Conversion) -> tuple[Finding, ...]:
    """The findings, each with its `settled_by`."""
    advised = []
    for finding in findings:
        proposals = _proposals(finding, conversion)
        advised.append(replace(finding, settled_by=str(proposals[0].key)) if proposals else finding)
    return tuple(advised)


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


def write_draft(path: Path, findings: Iterable[Finding], conversion: Conversion, language: Language) -> None:
    from fd2avid.decisions.draft import draft  # For speed: few runs need it.

    proposed = [(finding, proposal) for finding in findings for proposal in _proposals(finding, conversion)]
    text = draft(conversion.package.source.name, proposed, language)
    check_draft_path(path, conversion.path)  # Again, since the check may have taken long.
    write_whole(path, text)


def _proposals(finding: Finding, conversion: Conversion) -> list["Proposal"]:
    if finding.severity == "note":
        return []
    # For speed: a sound package has only notes.
    from fd2avid.decisions.archive_proposals import elements_to_set
    from fd2avid.decisions.proposals import proposals_for

    elements = elements_to_set(finding, conversion.package.archive_index)
    return proposals_for(finding, conversion.contents, elements)
