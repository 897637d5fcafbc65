"""The elements of `archiveIndex.xml`, in the order that they must have (Figure 6.1)."""

from enum import Enum, auto
from typing import NamedTuple


class Content(Enum):
    """What an element holds."""

    FLAG = auto()
    TEXT = auto()
    DATE = auto()
    """A year, a month or a day."""
    GROUP = auto()
    """Each of its children once."""
    GROUPS = auto()
    """Each of its children once, and then all of them again, any number of times."""


class ArchiveElement(NamedTuple):
    """What the schema says of one element."""

    name: str
    content: Content = Content.FLAG
    is_optional: bool = False
    may_repeat: bool = False
    children: tuple["ArchiveElement", ...] = ()


def _list_of_texts(name: str) -> ArchiveElement:
    return ArchiveElement(name, Content.TEXT, is_optional=True, may_repeat=True)


ID = "archiveInformationPackageID"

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
"""Those right under the root, by name and in order."""
