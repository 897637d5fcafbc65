"""Writing the folder `ContextDocumentation`. A file goes by its content, whatever its name says."""

from contextlib import closing
from functools import partial

from fd2avid.documents.damage import SizedFile
from fd2avid.documents.folders import COLLECTION_SIZE, FOLDER
from fd2avid.documents.formats import FORMATS
from fd2avid.documents.images.tiff import check_tiff
from fd2avid.documents.making.tiff_maker import TiffMaker
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.storage.sink import Sink
from fd2avid.storage.source import CHUNK
from fd2avid.storage.system import open_to_read

_EXTENSIONS = {found: extension for extension, found in FORMATS.items()}
_IN_PLACE_OF_WHAT_ASTA_REFUSES = {signatures.JPEG_2000: signatures.TIFF, signatures.WAVE: signatures.MP3}
_SETTLED_BY_SAVING_AGAIN = {
    rule.name
    for rule in (
        rules.TIFF_COMPRESSION,
        rules.TIFF_BIT_DEPTH,
        rules.TIFF_FILL_ORDER,
        rules.TIFF_NOT_BASELINE,
        rules.TIFF_SEPARATE_PLANES,
    )
}


def write_documents(study: StudyFile, sink: Sink, meter: PackProgress, findings: Findings) -> dict[str, NamedFile]:
    """Write the documents that can be read, and return their sources by their folders in the package."""
    written = {}
    with closing(TiffMaker()) as maker:
        for position, entry in enumerate(study.documents):
            if entry.id is None or entry.file is None:
                continue
            folder = f"{FOLDER}/docCollection{position // COLLECTION_SIZE + 1}/{entry.id}"
            meter.begin_file(entry.file.path)
            if _write_document(entry.file, folder, sink, maker, meter, findings):
                written[folder] = entry.file
    return written


def _write_document(
    file: NamedFile, folder: str, sink: Sink, maker: TiffMaker, meter: PackProgress, findings: Findings
) -> bool:
    """Write a document, and say whether it could be. A damaged file that is copied fails the check of the package."""
    with open_to_read(file.path) as opened:
        head = opened.read(signatures.HEAD_BYTES)
    if not head:
        findings.add(rules.CUT_SOURCE, file.name)
        return False
    found = signatures.identify(head) or ("PDF" if b"%PDF-" in head else None)
    if found in _EXTENSIONS and not (found == signatures.TIFF and _must_be_saved_again(file)):
        _copy(file, f"{folder}/1.{_EXTENSIONS[found]}", sink)
        if other := _IN_PLACE_OF_WHAT_ASTA_REFUSES.get(found):
            findings.add(rules.ASTA_REFUSES_DOCUMENT, file.name, extension=_EXTENSIONS[found], other=other)
        return True
    assert sink.root
    sink.make_folder(folder)
    return maker.write(file, found, sink.root / folder, meter.move, findings)


def _must_be_saved_again(tiff: NamedFile) -> bool:
    """Whether a TIFF file is of a kind that 5.E does not permit, such as one without compression."""
    faults = Findings()
    with open_to_read(tiff.path) as opened:
        check_tiff(SizedFile(opened, tiff.path.stat().st_size), tiff.name, faults)
    return any(finding.rule in _SETTLED_BY_SAVING_AGAIN for finding in faults.all())


def _copy(file: NamedFile, path: str, sink: Sink) -> None:
    with open_to_read(file.path) as opened, sink.stream(path) as write:
        for chunk in iter(partial(opened.read, CHUNK), b""):
            write(chunk)
