"""What the pages show of AVIDs, short of their rows: the study, the variables, the codebook, and an index of words."""

import zlib
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.contents import AvidContents, open_contents
from fd2avid.avid.index_reader import index_if_readable, index_path, study_of
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Language
from fd2avid.formats.codebook.export import count_codebook
from fd2avid.formats.context_documents import document_paths_by_id
from fd2avid.model.arguments import Progress
from fd2avid.model.study import Study
from fd2avid.model.table import Table
from fd2avid.order import archive_index, xmlfiles
from fd2avid.order.conventions import has_label
from fd2avid.order.sql import bare
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.report.codebook import render
from fd2avid.storage.child_process import in_a_child
from fd2avid.storage.confinement import is_outside
from fd2avid.storage.source import Folder

_BETWEEN = "\x1f"
_LARGE_INDEX = 2 * 2**20
"""The bytes above which a child reads `tableIndex.xml`. At 5,000 variables that spares the server 90 MB."""


class Description(NamedTuple):
    """What `archiveIndex.xml` says."""

    study: Study
    access_flags: tuple[str, ...]


def description_of(medium: Path) -> Description | None:
    """The description in an AVID or an FD, without listing all its files. None if it cannot be read."""
    with suppress(OSError, Unreadable, KeyError):
        if not is_outside(medium / "Indices"):
            name = "archiveIndex.xml"
            root = xmlfiles.parse(Folder(medium / "Indices", "Indices").read(name), name)
            return Description(archive_index.read_study(root), archive_index.access_flags(root))
    return None


@lru_cache(maxsize=2)  # For speed: 5,000 variables take most of a second to read.
def contents_of(medium: Path, stamp: Hashable) -> AvidContents:
    """The AVID's tables, for as long as its `stamp` stays the same. Raises `Unreadable`."""
    avid = Avid(medium, list_documents=False)
    index = avid.source.listing.get(index_path("tableIndex"))
    if index and index.size > _LARGE_INDEX and (tables := in_a_child(_tables_of, medium.name, medium)):
        return AvidContents(avid, tables, Findings(of_avid=True))
    return open_contents(avid, Findings(of_avid=True))


def _tables_of(medium: Path) -> list[Table] | None:
    with suppress(Unreadable):  # It cannot be pickled, so the caller meets it again.
        return open_contents(Avid(medium, list_documents=False), Findings()).tables
    return None


class ContextDocument(NamedTuple):
    id: str
    title: str
    files: Sequence[Path]


def context_documents(avid: Avid) -> list[ContextDocument]:
    index = index_if_readable(avid, "contextDocumentationIndex")
    paths = document_paths_by_id(avid)
    documents = []
    for entry in () if index is None else xmlfiles.children(index, "document"):
        document_id = xmlfiles.text(entry, "documentID").strip()
        files = [avid.path / path for path in paths.get(document_id, ())]
        documents.append(ContextDocument(document_id, xmlfiles.text(entry, "documentTitle"), files))
    return documents


class CodebookPage(NamedTuple):
    result: Result
    page: bytes | None
    """The page that `export` would write, compressed. None if it would refuse the AVID."""


def codebook_of(medium: Path, language: Language, *, progress: Progress) -> CodebookPage:
    findings = Findings(hide_values=True, of_avid=True)
    page = None
    try:
        avid = Avid(medium, list_documents=False)
        avid.source.follow(progress)
        contents = open_contents(avid, findings)
        if not contents.is_research_data:
            raise Unreadable(rules.NOT_RESEARCH_DATA, None, format="codebook")
        book = count_codebook(contents, hide_values=False, findings=findings)
        page = None if findings.failed else zlib.compress("".join(render(book, language)).encode(), 1)
    except Unreadable as fault:
        fault.report(findings)
    return CodebookPage(with_cpr_numbers_hidden(Result(medium, findings.all())), page)


class WordMatch(NamedTuple):
    """A text of an AVID that has the words."""

    folder: str
    """The table's folder. Empty if the text is about the study."""
    column: int | None
    name: str
    text: str


class WordIndex(NamedTuple):
    """All that a search goes through in one AVID."""

    medium: Path
    lines: bytes
    """A line for each `WordMatch` that there could be, compressed, since a store may have millions."""
    is_complete: bool

    def matches(self, words: Sequence[str], most: int | None = None) -> list[WordMatch]:
        """The texts that have all the words, which are in lower case."""
        text = zlib.decompress(self.lines).decode()
        folded = text.lower()
        if not all(word in folded for word in words):
            return []
        matches = []
        for line in text.split("\n"):
            folder, column, searched = line.split(_BETWEEN, 2)
            if all(word in searched.lower() for word in words):
                matches.append(WordMatch(folder, int(column) if column else None, *searched.split(_BETWEEN)))
                if len(matches) == most:
                    break
        return matches


def words_in(media: Sequence[Path], *, progress: Progress) -> list[WordIndex]:
    """The titles, variables and labels of each AVID, as far as it can be read."""
    indices = []
    for number, medium in enumerate(media, 1):
        lines = [_line("", None, medium.name, "")]
        try:
            for line in _lines_of(Avid(medium, list_documents=False)):
                lines.append(line)
            is_complete = True
        except (Unreadable, CannotRun, OSError):
            is_complete = False
        indices.append(WordIndex(medium, zlib.compress("\n".join(lines).encode(errors="replace")), is_complete))
        progress(number, len(media))
    return indices


def _lines_of(avid: Avid) -> Iterator[str]:
    if study := study_of(avid):
        yield _line("", None, study.title, " · ".join([*study.creators, study.purpose]))
    contents = open_contents(avid, Findings(of_avid=True))
    for table in contents.code_tables.data_set_tables():
        yield _line(table.folder, None, bare(table.name), table.description)
        code_tables = contents.code_tables.by_column(table)
        for number, column in enumerate(table.columns):
            codes = contents.codes(code_tables[number]) if number in code_tables else []
            labels = [code.label for code in codes if has_label(code)]
            yield _line(table.folder, number, bare(column.name), " · ".join([column.description, *labels]))


def _line(folder: str, column: int | None, name: str, text: str) -> str:
    """One line of the index. It has no CPR number, so that no search can tell whether an AVID has one."""
    texts = (" ".join(names_without_cpr_numbers(part).split()) for part in (name, text))
    return _BETWEEN.join([folder, "" if column is None else str(column), *texts])
