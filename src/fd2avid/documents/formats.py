"""Is a document file what its extension says, and is it whole (5.E, 5.F)?"""

import re
from typing import IO

from fd2avid.documents.damage import SizedFile
from fd2avid.documents.images.jpeg_2000 import check_jpeg_2000
from fd2avid.documents.images.tiff import check_tiff
from fd2avid.documents.recordings.mp3 import check_mp3
from fd2avid.documents.recordings.video import check_video
from fd2avid.documents.recordings.wave import check_wave
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding, has_error
from fd2avid.findings.rules import CATALOGUE
from fd2avid.order import signatures
from fd2avid.storage.source import Source

FORMATS = {  # 4.G.8
    "tif": signatures.TIFF,
    "jp2": signatures.JPEG_2000,
    "mp3": signatures.MP3,
    "wav": signatures.WAVE,
    "mpg": signatures.MPEG,
}
_CHECKS = {"tif": check_tiff, "jp2": check_jpeg_2000, "mp3": check_mp3, "wav": check_wave, "mpg": check_video}
_CLAUSES_OF_RECORDINGS = {"mp3": "5.F.1", "wav": "5.F.2", "mpg": "5.F.3"}
_TO_CONVERT = ("PDF", "PNG", "JPEG", "GIF", "BMP", "WebP", "AVIF", "BigTIFF")
"""The formats of a depositor's documents that a decision can make TIFF files of."""
_EXTENSIONS_TO_CONVERT = ("pdf", "png", "jpg", "jpeg", "gif", "bmp", "webp", "avif")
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
_START_OF_XML = re.compile(rb"(\xef\xbb\xbf)?\s*<")


def check_format(source: Source, path: str, extension: str, findings: Findings) -> None:
    """Report what is wrong with one file. Several threads may do so at once, each with its own `findings`."""
    is_image = extension not in _CLAUSES_OF_RECORDINGS
    # A recording steps back only a few times, so it needs no unpacked copy of a zip file's member.
    open_file = source.open_seekable if is_image else source.open
    with open_file(path) as opened:
        file = SizedFile(opened, source.listing[path].size)
        found = signatures.identify(opened.read(signatures.HEAD_BYTES))
        if found == FORMATS[extension]:
            _CHECKS[extension](file, path, findings)
        else:
            rule = rules.NOT_AN_IMAGE if is_image else rules.NOT_AUDIO_OR_VIDEO.under(_CLAUSES_OF_RECORDINGS[extension])
            findings.add(rule, path, extension=extension, found=signatures.described(found, is_empty=not file.size))


def format_of(head: bytes) -> str | None:
    """The format of a document that starts with these bytes. A PDF file may have other bytes before its own."""
    return signatures.identify(head) or ("PDF" if b"%PDF-" in head else None)


def faults_of_encoding(tiff: IO[bytes], size: int) -> list[Finding]:
    """The faults of a TIFF file that saving it again would mend, such as having no compression."""
    faults = Findings()
    check_tiff(SizedFile(tiff, size), "", faults)
    return [finding for finding in faults.all() if finding.rule in _SETTLED_BY_SAVING_AGAIN]


def format_to_convert(source: Source, path: str) -> str | None:
    """The format of a PDF file, or of a picture that 5.E forbids. None for any other file, whatever its name."""
    found = format_of(source.head(path, signatures.HEAD_BYTES))
    if found == signatures.TIFF:
        with source.open_seekable(path) as opened:
            return found if has_error(faults_of_encoding(opened, source.listing[path].size)) else None
    return found if found in _TO_CONVERT else None


def is_settled_by_converting(finding: Finding) -> bool:
    """Whether a finding is on a file that `format_to_convert` is likely to take."""
    if finding.rule == rules.DOCUMENT_FORMAT.name:
        return finding.details["extension"] in _EXTENSIONS_TO_CONVERT
    if finding.rule == rules.NOT_AN_IMAGE.name:
        return finding.details["found"] in _TO_CONVERT
    return finding.rule in _SETTLED_BY_SAVING_AGAIN and CATALOGUE[finding.rule].severity == "error"


def check_starts_as_xml(source: Source, path: str, extension: str, findings: Findings) -> None:
    """Report a GML file or its schema that does not start as XML. No more is asked of them."""
    head = source.head(path, signatures.HEAD_BYTES)
    if not _START_OF_XML.match(head):
        found = signatures.identify(head, binary_only=True)
        findings.add(rules.NOT_GEODATA, path, extension=extension, found=signatures.described(found, is_empty=not head))
