"""Is a document file what its extension says, and is it whole (5.E, 5.F)?"""

import re
from collections.abc import Callable

from fd2avid.documents.damage import SizedFile
from fd2avid.documents.images.jpeg_2000 import check_jpeg_2000
from fd2avid.documents.images.tiff import check_tiff
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order import signatures
from fd2avid.storage.source import Source

FORMATS = {  # 4.G.8
    "tif": signatures.TIFF,
    "jp2": signatures.JPEG_2000,
    "mp3": signatures.MP3,
    "wav": signatures.WAVE,
    "mpg": signatures.MPEG,
}
_CLAUSES = {"mp3": "5.F.1", "wav": "5.F.2", "mpg": "5.F.3"}
_Check = Callable[[SizedFile, str, Findings], None]
_CHECKS_OF_IMAGES: dict[str, _Check] = {"tif": check_tiff, "jp2": check_jpeg_2000}
_START_OF_XML = re.compile(rb"(\xef\xbb\xbf)?\s*<")


def check_format(source: Source, path: str, extension: str, findings: Findings) -> None:
    """Report what is wrong with one file. Several threads may do so at once, each with its own `findings`."""
    is_image = extension in _CHECKS_OF_IMAGES
    # A recording steps back only a few times, so it needs no unpacked copy of a zip file's member.
    open_file = source.open_seekable if is_image else source.open
    with open_file(path) as opened:
        file = SizedFile(opened, source.listing[path].size)
        found = signatures.identify(opened.read(signatures.HEAD_BYTES))
        if found == FORMATS[extension]:
            check = _CHECKS_OF_IMAGES[extension] if is_image else _check_of_recording(extension)
            check(file, path, findings)
        else:
            rule = rules.NOT_AN_IMAGE if is_image else rules.NOT_AUDIO_OR_VIDEO.under(_CLAUSES[extension])
            findings.add(rule, path, extension=extension, found=signatures.described(found, is_empty=not file.size))


def _check_of_recording(extension: str) -> _Check:
    from fd2avid.documents.recordings import (
        mp3,  # For speed: few packages have any.
        video,  # For speed: few packages have any.
        wave,  # For speed: few packages have any.
    )

    checks: dict[str, _Check] = {"mp3": mp3.check_mp3, "wav": wave.check_wave, "mpg": video.check_video}
    return checks[extension]


def check_starts_as_xml(source: Source, path: str, extension: str, findings: Findings) -> None:
    """Report a GML file or its schema that does not start as XML. No more is asked of them."""
    head = source.head(path, signatures.HEAD_BYTES)
    if not _START_OF_XML.match(head):
        found = signatures.identify(head, binary_only=True)
        findings.add(rules.NOT_GEODATA, path, extension=extension, found=signatures.described(found, is_empty=not head))
