"""What `archiveIndex.xml` must say beyond its schema (6.A)."""

import re
from collections.abc import Iterable

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import children, is_true, local_name, text, texts

PACKAGE_ID = r"AVID\.[A-ZÆØÅ]{2,4}\.[1-9][0-9]*"  # 4.B.4.a
DOCUMENTS, GEODATA, CASES = "containsDigitalDocuments", "containsGeodata", "systemFileConcept"
RESEARCH_FLAGS = ("containsResearchData", "researchSIP")
_DATE = re.compile(r"\s*([0-9]{4}(?:-[0-9]{2}(?![0-9:])){0,2})")


def package_id(index: IndexFile) -> str | None:
    found = text(index.root, "archiveInformationPackageID")
    return found if re.fullmatch(PACKAGE_ID, found) else None


def check_archive_index(index: IndexFile, lacking: Iterable[str], research: bool, findings: Findings) -> None:
    """`lacking` names the flags that promise something which the package does not have."""
    _check_periods(index, findings)
    for name in lacking:
        for flag in children(index.root, name):
            if is_true(flag.text):
                findings.add(rules.FLAG_WITHOUT_CONTENT, index.path, flag.sourceline, element=name)
    for name in RESEARCH_FLAGS if research else ():
        for flag in children(index.root, name):
            if (flag.text or "").strip() in ("false", "0"):
                findings.add(rules.NOT_MARKED_AS_RESEARCH, index.path, flag.sourceline, element=name)
    _check_related_records(index, findings)


def _check_related_records(index: IndexFile, findings: Findings) -> None:
    names = texts(index.root, "relatedRecordsName")
    flags = [flag for flag in children(index.root, "searchRelatedOtherRecords") if is_true(flag.text)]
    if flags and not any(name.strip() for name in names):
        findings.add(rules.RELATED_RECORDS_UNNAMED, index.path, flags[0].sourceline)
    elif (names and not flags) or any(len(name) < 2 for name in names):
        findings.add(rules.RELATED_RECORDS, index.path)


def _check_periods(index: IndexFile, findings: Findings) -> None:
    for element in index.root.iter():
        name, after = local_name(element), element.getnext()
        if name.endswith("PeriodStart") and after is not None and local_name(after).endswith("PeriodEnd"):
            start, end = _DATE.match(element.text or ""), _DATE.match(after.text or "")
            # A year or a month covers all its days, so the two are compared as far as both go.
            if start and end and end[1][: len(start[1])] < start[1][: len(end[1])]:
                details = {"element": local_name(after), "start": start[1], "end": end[1]}
                findings.add(rules.PERIOD_ENDS_BEFORE_START, index.path, after.sourceline, **details)
