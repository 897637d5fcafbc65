"""What a study file says. Where it has a mistake or a blank, that has been reported, and the part is empty here."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from fd2avid.forms.places import Place
from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import NewElement
from fd2avid.order.index_files import IndexFile
from fd2avid.packing.study.data_set_entry import DataSetEntry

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
    """One `[[document]]`. If the caseworker's index describes the documents, it has only an ID and a file."""

    id: int | None
    """The document's ID in the caseworker's index, or else the number of its `[[document]]`."""
    file: NamedFile | None
    title: str = ""
    categories: tuple[Category, ...] = ()
    description: str = ""
    date: str = ""
    authors: tuple[Author, ...] = ()


IndexKind = Literal["archive", "documents"]
"""Which of the two index files, by its key under `[indices]`."""


class GivenIndex(NamedTuple):
    """An index file from the caseworker."""

    file: NamedFile
    content: IndexFile | None
    """None where a finding says why the file cannot be used."""


class StudyFile(NamedTuple):
    """A whole study file."""

    package_id: str | None
    """The package's ID, such as AVID.SA.18999."""
    archive: tuple[NewElement, ...]
    """The elements of `archiveIndex.xml`, in their order. Empty unless `[archive]` is complete and sound."""
    indices: Mapping[IndexKind, GivenIndex]
    """The files that `[indices]` names."""
    data_sets: tuple[DataSetEntry, ...]
    documents: tuple[DocumentEntry, ...]
    line_end: str
    """What ends the lines of the metadata files."""
    accepted: frozenset[str]
    """The names of the rules whose warnings become notes in the whole package."""
    place: Place
    """The study file's name and all its lines."""

    @property
    def main_files(self) -> list[NamedFile]:
        """The file of each data set and each document."""
        of_data_sets = [entry.data.file for entry in self.data_sets if entry.data]
        return of_data_sets + [entry.file for entry in self.documents if entry.file]

    @property
    def files(self) -> list[NamedFile]:
        """Every file that the study file names."""
        indices = [index.file for index in self.indices.values()]
        return self.main_files + indices + [file for entry in self.data_sets for file in entry.files]
