"""A context document's entry in `contextDocumentationIndex.xml` (4.C.4), as `pack` and a decision write one."""

from itertools import groupby
from typing import NamedTuple

from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import NewElement

_ELEMENTS_BY_GROUP = {
    "systemInformation": (
        "systemPurpose",
        "systemRegulations",
        "systemContent",
        "systemAdministrativeFunctions",
        "systemPresentationStructure",
        "systemDataProvision",
        "systemDataTransfer",
        "systemPreviousSubsequentFunctions",
        "systemAgencyQualityControl",
        "systemPublication",
        "systemInformationOther",
        "systemTaxonomy",
        "systemInstruction",
    ),
    "operationalInformation": (
        "operationalSystemInformation",
        "operationalSystemConvertedInformation",
        "operationalSystemSOA",
        "operationalSystemInformationOther",
    ),
    "submissionInformation": ("archivalProvisions", "archivalTransformationInformation", "archivalInformationOther"),
    "ingestInformation": ("archivistNotes", "archivalTestNotes", "archivalInformationOther"),
    "archivalPreservationInformation": ("archivalMigrationInformation", "archivalInformationOther"),
    "informationOther": ("informationOther",),
    "researchInformation": (
        "researchProjectDescription",
        "researchQuestionnaire",
        "researchProtocol",
        "researchPublication",
        "researchInformationOther",
    ),
}


class Category(NamedTuple):
    """A category of context documents: an element of Figure 6.2."""

    group: str
    element: str


CATEGORIES = tuple(Category(group, element) for group, elements in _ELEMENTS_BY_GROUP.items() for element in elements)
"""Every category, in the order that the index file must have them."""


class Author(NamedTuple):
    """The author of a context document. Either part may be empty."""

    name: str
    institution: str


class DocumentEntry(NamedTuple):
    """A document and its file. If the caseworker's index describes the documents, it has only an ID and a file."""

    id: int | None
    file: NamedFile | None
    title: str = ""
    categories: tuple[Category, ...] = ()
    description: str = ""
    date: str = ""
    authors: tuple[Author, ...] = ()


def as_element(entry: DocumentEntry) -> NewElement:
    """The element `document` of the index."""
    children = _with_text(
        documentID=str(entry.id),
        documentTitle=entry.title,
        documentDescription=entry.description,
        documentDate=entry.date,
    )
    for author in entry.authors:
        names = _with_text(authorName=author.name, authorInstitution=author.institution)
        children += (NewElement("documentAuthor", children=names),)
    groups = []
    for group, categories in groupby(entry.categories, key=lambda category: category.group):
        flags = tuple(NewElement(category.element, "true") for category in categories)
        groups.append(NewElement(group, children=flags))
    return NewElement("document", children=(*children, NewElement("documentCategory", children=tuple(groups))))


def _with_text(**texts: str) -> tuple[NewElement, ...]:
    """An element for each text that is not empty."""
    return tuple(NewElement(name, text) for name, text in texts.items() if text)
