"""The elements of `archiveIndex.xml`, and what it must say beyond its schema (6.A)."""

import re
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Wording
from fd2avid.model.study import Study
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import Element, children, is_false, is_true, local_name, text, texts

ID = "archiveInformationPackageID"
PACKAGE_ID = r"AVID\.[A-ZÆØÅ]{2,4}\.[1-9][0-9]*"  # 4.B.4.a
"""The pattern of an ID such as AVID.SA.18999."""

# The flags that promise some content
DOCUMENTS = "containsDigitalDocuments"
GEODATA = "containsGeodata"
CASES = "systemFileConcept"
NEVER_IN_AN_FD = (DOCUMENTS, GEODATA, CASES)

ACCESS_FLAGS = {
    "personalDataRestrictedInfo": Wording("Sensitive personal data", "Følsomme personoplysninger"),
    "otherAccessTypeRestrictions": Wording("Longer closure on other grounds", "Længere frist af andre grunde"),
    "cprNum": Wording("CPR numbers", "CPR-numre"),
}
"""The flags that bear on who may see the data, each with what it says when it is true."""

RESEARCH_FLAGS = ("containsResearchData", "researchSIP")
_SHORTEST_NAME = 2
# 2019, 2019-11 or 2019-11-15, without any time zone such as the -05:00 of 2019-05:00
_DATE = re.compile(r"\s*(?P<date>[0-9]{4}(?:-[0-9]{2}(?![0-9:])){0,2})")


class Content(Enum):
    """What an element holds."""

    FLAG = auto()
    TEXT = auto()
    DATE = auto()
    """A year, a month or a day."""
    GROUP = auto()
    """Each of the element's children once."""
    GROUPS = auto()
    """Each of the element's children once, and then all of them again, any number of times."""


class ArchiveElement(NamedTuple):
    """What the schema says of one element."""

    name: str
    content: Content = Content.FLAG
    is_optional: bool = False
    may_repeat: bool = False
    children: tuple["ArchiveElement", ...] = ()


def _list_of_texts(name: str) -> ArchiveElement:
    return ArchiveElement(name, Content.TEXT, is_optional=True, may_repeat=True)


_CREATOR = (
    ArchiveElement("creatorName", Content.TEXT),
    ArchiveElement("creationPeriodStart", Content.DATE),
    ArchiveElement("creationPeriodEnd", Content.DATE),
)
_FORM_CLASS = (ArchiveElement("formClass", Content.TEXT), ArchiveElement("formClassText", Content.TEXT))
_FORM = (ArchiveElement("formVersion", Content.TEXT), ArchiveElement("classList", Content.GROUPS, children=_FORM_CLASS))
_IN_ORDER = (
    ArchiveElement(ID, Content.TEXT),
    _list_of_texts("archiveInformationPackageIDPrevious"),
    ArchiveElement("archivePeriodStart", Content.DATE),
    ArchiveElement("archivePeriodEnd", Content.DATE),
    ArchiveElement("documentPeriodStart", Content.DATE, is_optional=True),
    ArchiveElement("documentPeriodEnd", Content.DATE, is_optional=True),
    ArchiveElement("archiveInformationPacketType"),
    ArchiveElement("archiveCreatorList", Content.GROUPS, children=_CREATOR),
    ArchiveElement("archiveType"),
    ArchiveElement("archiveTypeClosedFiles", is_optional=True),
    ArchiveElement("systemName", Content.TEXT),
    _list_of_texts("alternativeName"),
    ArchiveElement("systemPurpose", Content.TEXT),
    ArchiveElement("systemContent", Content.TEXT),
    ArchiveElement("regionNum"),
    ArchiveElement("komNum"),
    ArchiveElement("cprNum"),
    ArchiveElement("cvrNum"),
    ArchiveElement("matrikNum"),
    ArchiveElement("bbrNum"),
    ArchiveElement("whoSygKod"),
    _list_of_texts("sourceName"),
    _list_of_texts("userName"),
    _list_of_texts("predecessorName"),
    ArchiveElement("form", Content.GROUP, is_optional=True, children=_FORM),
    ArchiveElement("containsDigitalDocuments"),
    ArchiveElement("containsGeodata"),
    ArchiveElement("containsResearchData"),
    ArchiveElement("researchSIP"),
    ArchiveElement("documentsDisposal"),
    ArchiveElement("searchRelatedOtherRecords"),
    _list_of_texts("relatedRecordsName"),
    ArchiveElement("systemFileConcept"),
    ArchiveElement("multipleDataCollection"),
    ArchiveElement("personalDataRestrictedInfo"),
    ArchiveElement("otherAccessTypeRestrictions"),
    ArchiveElement("archiveApproval", Content.TEXT),
    ArchiveElement("archiveRestrictions", Content.TEXT, is_optional=True),
)

ELEMENTS = {element.name: element for element in _IN_ORDER}
"""The elements right under the root, by name and in the order that they must have (Figure 6.1)."""


def package_id(index: IndexFile) -> str | None:
    """The ID that the archive has given the package, if it is well formed."""
    written = text(index.root, ID)
    return written if re.fullmatch(PACKAGE_ID, written) else None


def read_study(root: Element) -> Study:
    """The study that `archiveIndex.xml` describes, as far as the file has it, whether or not it is valid."""
    return Study(
        title=text(root, "systemName").strip(),
        creators=tuple(name.strip() for name in texts(root, "archiveCreatorList/creatorName")),
        period=(text(root, "archivePeriodStart").strip(), text(root, "archivePeriodEnd").strip()),
        purpose=text(root, "systemPurpose").strip(),
    )


def access_flags(root: Element) -> tuple[str, ...]:
    """Those of `ACCESS_FLAGS` that are true."""
    return tuple(name for name in ACCESS_FLAGS if is_true(text(root, name)))


def check_archive_index(index: IndexFile, lacking: Iterable[str], research: bool, findings: Findings) -> None:
    """Check the periods and the flags.

    `lacking` names the flags whose content the package lacks, and `research` says that it holds research data.
    """
    _check_periods(index, findings)
    report_flags(index, lacking, is_true, rules.FLAG_WITHOUT_CONTENT, findings)
    if research:
        report_flags(index, RESEARCH_FLAGS, is_false, rules.NOT_MARKED_AS_RESEARCH, findings)
    _check_related_records(index, findings)


def report_flags(
    index: IndexFile, names: Iterable[str], is_wrong: Callable[[str | None], bool], rule: rules.Rule, findings: Findings
) -> None:
    """Report each of the named flags whose text `is_wrong`, which is `is_true` or `is_false`."""
    for name in names:
        for flag in children(index.root, name):
            if is_wrong(flag.text):
                findings.add(rule, index.path, flag.sourceline, element=name)


def _check_periods(index: IndexFile, findings: Findings) -> None:
    """Check that no period ends before it starts. A period is a `…PeriodStart` with a `…PeriodEnd` right after."""
    for element in index.root.iter():
        following = element.getnext()
        if following is None:
            continue
        if local_name(element).endswith("PeriodStart") and local_name(following).endswith("PeriodEnd"):
            start = _date_in(element)
            end = _date_in(following)
            if start and end and _is_before(end, start):
                details = {"element": local_name(following), "start": start, "end": end}
                findings.add(rules.PERIOD_ENDS_BEFORE_START, index.path, following.sourceline, **details)


def _date_in(element: Element) -> str | None:
    match = _DATE.match(element.text or "")
    return match["date"] if match else None


def _is_before(date: str, other_date: str) -> bool:
    """Whether `date` is the earlier. A year or a month covers all its days, so they are compared as far as both go."""
    length = min(len(date), len(other_date))
    return date[:length] < other_date[:length]


def _check_related_records(index: IndexFile, findings: Findings) -> None:
    """Check that the flag for related records and the names of those records go together."""
    names = texts(index.root, "relatedRecordsName")
    set_flags = [flag for flag in children(index.root, "searchRelatedOtherRecords") if is_true(flag.text)]
    if set_flags and not any(name.strip() for name in names):
        findings.add(rules.RELATED_RECORDS_UNNAMED, index.path, set_flags[0].sourceline)
    elif (names and not set_flags) or any(len(name) < _SHORTEST_NAME for name in names):
        findings.add(rules.RELATED_RECORDS, index.path)
