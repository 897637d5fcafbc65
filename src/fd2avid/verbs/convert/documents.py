"""The context documents as decided: the depositor's that are made into TIFF files, and the archive's own.

Their files are made in a temporary folder, before any data is read, and `assemble` copies them into the AVID. Each is
made from a copy whose checksum is known, so the receipt names the very bytes that were used.
"""

import hashlib
import posixpath
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from fd2avid.decisions.action import Decision, Effect
from fd2avid.decisions.decided_index import add_note, with_decided_documents
from fd2avid.documents.folders import COLLECTION_SIZE, FOLDER, DocumentFile
from fd2avid.documents.formats import check_format
from fd2avid.fd.package import CONTEXT_INDEX
from fd2avid.findings import rules
from fd2avid.findings.printable import visible
from fd2avid.model.arguments import NamedFile
from fd2avid.order.context_index import DocumentEntry
from fd2avid.storage.source import Folder, chunks_of
from fd2avid.storage.system import temporary_folder
from fd2avid.verbs.convert.conversion import Conversion

if TYPE_CHECKING:
    from fd2avid.documents.making.tiff_maker import TiffMaker


class DecidedDocuments(NamedTuple):
    """All the context documents of the AVID."""

    files: dict[str, str | Path]
    """By its path in the AVID, each file's path in the package, or the file on disk that was made for it."""
    new_index: bytes | None = None
    """The new `contextDocumentationIndex.xml`. None if the package's own will do."""
    decisions: tuple[Decision, ...] = ()
    """The decisions that have changed or added a document."""


@contextmanager
def decided_documents(conversion: Conversion, scratch: Path | None) -> Iterator[DecidedDocuments]:
    """Make the documents, under `scratch` or else among the system's temporary files, and remove them afterwards."""
    documents = conversion.package.documents
    adding = [decision for decision in conversion.decisions.in_order if decision.added_document()]
    if not adding and not any(file.format_to_convert for file in documents):
        yield DecidedDocuments({file.target: file.path for file in documents})
        return
    from fd2avid.documents.making.tiff_maker import TiffMaker  # For speed: few runs need Pillow's writers.

    with temporary_folder(scratch) as folder:
        with closing(TiffMaker(needed_by="document" if adding else "documents")) as maker:
            gatherer = _DocumentGatherer(conversion, folder, maker)
            for target, files in groupby(documents, key=lambda file: posixpath.dirname(file.target)):
                gatherer.take(target, list(files))
            for decision in adding:
                gatherer.add(decision)
        yield gatherer.documents()


class _DocumentGatherer:
    """Gathers the files of one package's documents, and the effect of each decision on them."""

    def __init__(self, conversion: Conversion, folder: Path, maker: "TiffMaker") -> None:
        self._conversion = conversion
        self._findings = conversion.findings
        self._folder = folder
        self._maker = maker
        self._made_count = 0
        self._files: dict[str, str | Path] = {}
        self._collections: list[list[int]] = [[]]
        """The IDs of the documents in each collection."""
        self._added: list[DocumentEntry] = []
        self._effects: list[Effect] = []

    def take(self, target: str, files: list[DocumentFile]) -> None:
        """Take over one of the depositor's documents, whose folder in the AVID is `target`."""
        _, collection, document_id = target.split("/")
        if collection != f"docCollection{len(self._collections)}":
            self._collections.append([])
        self._collections[-1].append(int(document_id))
        formats = dict.fromkeys(file.format_to_convert for file in files if file.format_to_convert)
        if not formats:
            self._files |= {file.target: file.path for file in files}
            return
        self._put_in(target, "tif", [tiff for file in files for tiff in self._as_tiff(file)])
        decision = next(decision for decision in self._conversion.decisions.in_order if decision.converts_documents())
        effect = Effect(decision, element=document_id, declared=", ".join(formats))
        self._record(effect, posixpath.dirname(files[0].path))

    def add(self, decision: Decision) -> None:
        """Add the decision's document after all the others."""
        added = decision.added_document()
        assert added and added.entry.file
        name = visible(added.entry.file.name)
        copy, sha256 = self._copy(chunks_of(added.entry.file.path), name)
        if sha256 != added.sha256:
            self._findings.add(rules.INPUT_CHANGED, name)
            return
        folder = self._new_folder()
        extension = self._maker.copy_or_write(copy, folder, _no_progress, self._findings)
        if not extension:
            return
        document_id = max((number for ids in self._collections for number in ids), default=0) + 1
        if len(self._collections[-1]) >= COLLECTION_SIZE:
            self._collections.append([])
        self._collections[-1].append(document_id)
        target = f"{FOLDER}/docCollection{len(self._collections)}/{document_id}"
        self._put_in(target, extension, self._checked(folder, extension, name))
        self._added.append(added.entry._replace(id=document_id))
        self._record(Effect(decision, element=str(document_id)), self._conversion.decisions.file)

    def documents(self) -> DecidedDocuments:
        decisions = tuple(effect.decision for effect in self._effects)
        index = self._conversion.package.indices.get(CONTEXT_INDEX)
        if not index or self._findings.faults:
            return DecidedDocuments(self._files, None, decisions)
        return DecidedDocuments(self._files, with_decided_documents(index, self._added, self._effects), decisions)

    def _as_tiff(self, file: DocumentFile) -> list[str] | list[Path]:
        """The TIFF files that take a file's place. A very long PDF file gives more than one."""
        if not file.format_to_convert:
            return [file.path]
        copy, _ = self._copy(self._conversion.package.source.chunks(file.path), file.path)
        folder = self._new_folder()
        is_written = self._maker.write(copy, file.format_to_convert, folder, _no_progress, self._findings)
        copy.path.unlink()
        return self._checked(folder, "tif", file.path) if is_written else []

    def _checked(self, folder: Path, extension: str, name: str) -> list[Path]:
        """The files in `folder` in their order, after reporting their faults as those of the file `name`."""
        made = Folder(folder, name)
        names = [f"{number}.{extension}" for number in range(1, len(made.entries()) + 1)]
        faults = self._findings.fresh()
        for file_name in names:
            check_format(made, file_name, extension, faults)
        self._findings.extend(replace(finding, file=visible(name)) for finding in faults.all())
        return [folder / file_name for file_name in names]

    def _copy(self, chunks: Iterable[bytes], name: str) -> tuple[NamedFile, str]:
        """A file with these bytes, which findings call `name`, and its SHA-256."""
        path = self._new_folder() / "document"
        digest = hashlib.sha256()
        with path.open("wb") as copy:
            for chunk in chunks:
                digest.update(chunk)
                copy.write(chunk)
        return NamedFile(path, name), digest.hexdigest()

    def _new_folder(self) -> Path:
        self._made_count += 1
        folder = self._folder / str(self._made_count)
        folder.mkdir()
        return folder

    def _put_in(self, target: str, extension: str, files: Iterable[str | Path]) -> None:
        for number, file in enumerate(files, 1):
            self._files[f"{target}/{number}.{extension}"] = file

    def _record(self, effect: Effect, file: str) -> None:
        self._effects.append(effect)
        add_note(effect, file, self._findings)


def _no_progress(share: float) -> None:
    """The progress bar follows the package's bytes alone."""
