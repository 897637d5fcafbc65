"""Writing the folder `ContextDocumentation`. A file goes by its content, whatever its name says."""

from contextlib import closing

from fd2avid.documents.folders import COLLECTION_SIZE, FOLDER
from fd2avid.documents.making.tiff_maker import TiffMaker
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.storage.sink import Sink

_IN_PLACE_OF_WHAT_ASTA_REFUSES = {"jp2": signatures.TIFF, "wav": signatures.MP3}


def write_documents(study: StudyFile, sink: Sink, meter: PackProgress, findings: Findings) -> dict[str, NamedFile]:
    """Write the documents that can be read, and return their sources by their folders in the package."""
    written = {}
    assert sink.root
    with closing(TiffMaker(needed_by="pack")) as maker:
        for position, entry in enumerate(study.documents):
            if entry.id is None or entry.file is None:
                continue
            folder = f"{FOLDER}/docCollection{position // COLLECTION_SIZE + 1}/{entry.id}"
            meter.begin_file(entry.file.path)
            sink.make_folder(folder)
            # A damaged file that is copied fails the check of the package.
            if extension := maker.copy_or_write(entry.file, sink.root / folder, meter.move, findings):
                written[folder] = entry.file
                if other := _IN_PLACE_OF_WHAT_ASTA_REFUSES.get(extension):
                    findings.add(rules.ASTA_REFUSES_DOCUMENT, entry.file.name, extension=extension, other=other)
    return written
