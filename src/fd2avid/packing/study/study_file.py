"""What a study file says. Where it has a mistake or a blank, that has been reported, and the part is empty here."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from fd2avid.forms.places import Keys, Place
from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import NewElement
from fd2avid.order.context_index import DocumentEntry
from fd2avid.order.index_files import IndexFile
from fd2avid.packing.study.data_set_entry import DataSetEntry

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
    blanks: tuple[Keys, ...]
    """The keys that still need an answer."""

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
