"""Checking the staged package, and telling what is found by the researcher's own files, variables and rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Example, Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.model.arguments import NamedFile
from fd2avid.order import sql
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.packing.advice import for_the_researcher
from fd2avid.packing.data_sets.written import PackedDataSet
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.privacy.hiding import without_codes

_NOT_FOR_THE_RESEARCHER = {
    rule.name
    for rule in (
        # These are about this machine's schemas, of which an FD has none.
        *(rules.STAND_IN_SCHEMAS, rules.UNKNOWN_SCHEMA),
        # These say how the AVID will be laid out.
        *(rules.SCALE, rules.CONTINUOUS_SCALE, rules.MEASUREMENT, rules.EMPTY_RECORDS_AT_END),
        rules.BLANK_LINE_AS_RECORD,  # It was said of the source, if that had any.
        *(rules.REFERENCE_WIDTHS_DIFFER, rules.TIFF_PRIVATE_TAGS, rules.TIFF_RESOLUTION),
    )
}
_ON_WHAT_IS_ABSENT = {
    rule.name for rule in (rules.MISSING_INDEX, rules.DOCUMENT_NOT_INDEXED, rules.DOCUMENT_MISSING, rules.NO_RECORDS)
}
_ARCHIVE_INDEX = "Indices/archiveIndex.xml"


def report_check(
    checked: Result,
    study: StudyFile,
    data_sets: Sequence[PackedDataSet],
    documents: Mapping[str, NamedFile],
    findings: Findings,
) -> None:
    """Report what `check` found in the staged package. Each warning becomes an error.

    After earlier errors the package is not whole. Then only the parts that were written are reported on.
    """
    is_whole = not findings.faults
    for finding in checked.findings:
        if finding.rule in _NOT_FOR_THE_RESEARCHER:
            continue
        finding = replace(finding, settled_by=None)  # That advice is for whoever converts the package.
        if findings.hide_values:
            finding = without_codes(finding)
        placed = _in_its_source(finding, study, data_sets, documents)
        if is_whole or (placed and finding.rule not in _ON_WHAT_IS_ABSENT):
            findings.extend([for_the_researcher(placed or _at(finding, study.place.file))])


def _in_its_source(
    finding: Finding, study: StudyFile, data_sets: Sequence[PackedDataSet], documents: Mapping[str, NamedFile]
) -> Finding | None:
    """None if it is about no one file that was written."""
    path = finding.file or ""
    if path.startswith("Indices/"):
        return _in_the_study_file(finding, study)
    for data_set in data_sets:
        if path.startswith(f"{data_set.stem}."):
            return _in_a_data_set(finding, data_set)
    document = documents.get(path.rpartition("/")[0])
    return _at(finding, document.name) if document else None


def _in_the_study_file(finding: Finding, study: StudyFile) -> Finding:
    words = re.findall(r"\w+", " ".join(finding.details.values()))
    element = next((word for word in words if word in ELEMENTS), None)
    line = study.place.at(element).start if element and finding.file == _ARCHIVE_INDEX else None
    return replace(_at(finding, study.place.file), line=line)


def _in_a_data_set(finding: Finding, data_set: PackedDataSet) -> Finding:
    source_names = {name: each.source.name for name, each in zip(data_set.names, data_set.variables, strict=True)}
    if finding.variable:  # A key's finding names several.
        variable = re.sub(r'"?\w+"?', lambda name: source_names.get(sql.bare(name[0]), name[0]), finding.variable)
        finding = replace(finding, variable=visible(variable))
    if finding.file != f"{data_set.stem}.csv":
        return _at(finding, data_set.file)

    examples = tuple(Example(line and data_set.spool.source_line(line), value) for line, value in finding.examples)
    details = dict(finding.details)
    if finding.rule == rules.REPEATED_KEY.name:
        details["first"] = str(data_set.spool.source_line(int(details["first"])))
    line = examples[0].line if examples else None
    return replace(finding, file=visible(data_set.file), line=line, examples=examples, details=details)


def _at(finding: Finding, file: str) -> Finding:
    """The finding in another file, where its lines mean nothing."""
    examples = tuple(Example(None, value) for _, value in finding.examples if value is not None)
    return replace(finding, file=visible(file), line=None, examples=examples)
