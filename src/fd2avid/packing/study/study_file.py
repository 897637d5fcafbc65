"""What a study file says. Where it has a mistake or a blank, that has been reported, and the part is empty here."""

from typing import NamedTuple

from fd2avid.forms.places import Place
from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import NewElement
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
    """One `[[document]]`."""

    file: NamedFile | None
    title: str
    categories: tuple[Category, ...]
    description: str
    date: str
    authors: tuple[Author, ...]


class StudyFile(NamedTuple):
    """A whole study file."""

    package_id: str | None
    """The package's ID, such as AVID.SA.18999."""
    archive: tuple[NewElement, ...]
    """The elements of `archiveIndex.xml`, in their order. Empty unless `[archive]` is complete and sound."""
    data_sets: tuple[DataSetEntry, ...]
    documents: tuple[DocumentEntry, ...]
    line_end: str
    """What ends the lines of the metadata files."""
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
        return self.main_files + [file for entry in self.data_sets for file in entry.files]
