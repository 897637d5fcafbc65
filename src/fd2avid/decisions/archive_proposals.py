"""Which elements of `archiveIndex.xml` a decision could set, to settle a finding on that file."""

import re

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.order.archive_index import ELEMENTS, ID, NEVER_IN_AN_FD, RESEARCH_FLAGS, ArchiveElement, Content
from fd2avid.order.index_files import IndexFile
from fd2avid.order.schemas.violations import MISSING_ELEMENT
from fd2avid.order.xmlfiles import local_name

_STEP_UNDER_THE_ROOT = re.compile(r"/[^/]+/(?:\w+:)?(?P<name>\w+)")  # /archiveIndex/cprNum


def elements_to_set(finding: Finding, index: IndexFile | None) -> dict[str, object]:
    """Each with a value of the right form. There are none if the finding is on something else."""
    if index is None or finding.file != index.path:
        return {}
    names = _names(CATALOGUE[finding.rule], finding, index)
    return {name: _blank(ELEMENTS[name]) for name in names if name in ELEMENTS and name != ID}


def _names(rule: rules.Rule, finding: Finding, index: IndexFile) -> list[str]:
    if rule in (rules.FLAG_WITHOUT_CONTENT, rules.NOT_MARKED_AS_RESEARCH, rules.PERIOD_ENDS_BEFORE_START):
        name = finding.details["element"]
        return ["archiveCreatorList" if name == "creationPeriodEnd" else name]
    if rule is rules.RELATED_RECORDS_UNNAMED:
        return ["relatedRecordsName"]
    if rule is not rules.SCHEMA_VIOLATION:
        return []
    if step := _STEP_UNDER_THE_ROOT.match(finding.details["where"]):
        return [step["name"]]
    present = {local_name(element) for element in index.root}
    absent = [name for name, element in ELEMENTS.items() if not element.is_optional and name not in present]
    return [name for name in absent if finding.details["reason"] == MISSING_ELEMENT.filled(name=name).en]


def _blank(element: ArchiveElement) -> object:
    """Most flags get an empty text too, which the file then refuses. Only a person can say whether data is personal."""
    if element.children:
        group = {child.name: _blank(child) for child in element.children}
        return group if element.content is Content.GROUP else [group]
    if element.name in RESEARCH_FLAGS:
        return True
    if element.name in NEVER_IN_AN_FD:
        return False
    return ""
