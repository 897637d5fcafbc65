"""Which warnings the study file's `accept` covers: at the top all of them, and in a `[[data_set]]` those on its files.

A finding names a file, and no data set. So a warning on a file that several data sets use must be accepted by each.
"""

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import CATALOGUE
from fd2avid.packing.study.data_set_entry import DataSetEntry
from fd2avid.packing.study.study_file import StudyFile


def is_accepted(study: StudyFile, finding: Finding) -> bool:
    """Whether the finding is a warning that the study file accepts."""
    if CATALOGUE[finding.rule].severity != "warning":
        return False
    if finding.rule in study.accepted:
        return True
    if not any(finding.rule in entry.accepted for entry in study.data_sets):
        return False
    entries = _data_sets_of(finding, study)
    return bool(entries) and all(finding.rule in entry.accepted for entry in entries)


def report_unused_acceptances(study: StudyFile, findings: Findings) -> None:
    """Add a note for each name under `accept` that made no note of a warning. Call this when all are reported."""
    if findings.faults:  # After any error, some warnings are no longer looked for.
        return
    found = findings.all()
    file = study.place.file
    for name in sorted(study.accepted - {finding.rule for finding in found}):
        findings.add(rules.UNUSED_ACCEPTANCE, file, study.place.at("accept").start, warning=name)
    for entry in study.data_sets:
        line = entry.place.at("accept").start
        for name in sorted(entry.accepted):
            met = [finding for finding in found if finding.rule == name and entry in _data_sets_of(finding, study)]
            if not met:
                findings.add(rules.UNUSED_ACCEPTANCE, file, line, warning=name)
            for source in dict.fromkeys(finding.file for finding in met if finding.severity != "note"):
                findings.add(rules.ACCEPTANCE_OF_A_SHARED_FILE, file, line, warning=name, source=source)


def _data_sets_of(finding: Finding, study: StudyFile) -> list[DataSetEntry]:
    """The data sets that a finding may be about."""
    if finding.file == study.place.file:
        return [entry for entry in study.data_sets if _has_line(entry, finding.line)]
    of_the_source = [entry for entry in study.data_sets if entry.data and visible(entry.data.name) == finding.file]
    return of_the_source or [entry for entry in study.data_sets if _uses_file(entry, finding.file or "")]


def _has_line(entry: DataSetEntry, line: int | None) -> bool:
    return line is not None and (entry.place.start or 1) <= line <= entry.place.end


def _uses_file(entry: DataSetEntry, named: str) -> bool:
    """Whether the data set uses this file, which may be named with one of its sheets, as `data.xlsx [Kodebog]`."""
    names = (visible(file.name) for file in entry.files)
    return any(named == name or named.startswith(f"{name} [") for name in names)
