"""Every page of a TIFF file is baseline, is whole, and can be decoded (5.E)."""

from contextlib import closing

from fd2avid.documents.damage import Damaged, Extent
from fd2avid.documents.images import libtiff
from fd2avid.documents.images.decoder import Decoded, Decoder
from fd2avid.documents.images.pillow_process import PillowDecoder
from fd2avid.documents.images.tiff_pages import TiffPage, has_unlinked_page, read_pages, strips_of
from fd2avid.documents.images.tiff_strips import check_zero_runs
from fd2avid.documents.images.tiff_tags import check_tags
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.storage.memory import require_memory


def check_tiff(extent: Extent, path: str, findings: Findings) -> None:
    """Report on the file's pages, up to the first that is damaged or not permitted."""
    sound_pages: list[TiffPage] = []
    decodings: list[Decoded | None] = []
    try:
        with closing(_decoder(extent, path)) as decoder:
            for number, page in enumerate(read_pages(extent), 1):
                if not check_tags(page, number, path, findings):
                    return
                decoded = _decode(page, extent, decoder)
                if number == 1 and decoded and decoded.is_blank:
                    findings.add(rules.BLANK_FIRST_PAGE, path)
                decodings.append(decoded)
                sound_pages.append(page)
        if has_unlinked_page(extent, sound_pages):
            findings.add(rules.TIFF_UNLINKED_PAGE, path, page=len(sound_pages))
    except Damaged as damage:
        findings.add(rules.UNREADABLE_IMAGE, path, page=len(sound_pages) + 1, reason=damage)
        return
    for page, decoded in zip(sound_pages, decodings, strict=True):
        _add_notes(page, decoded, path, findings)


def _decoder(extent: Extent, path: str) -> Decoder:
    library = libtiff.load()
    return libtiff.LibtiffDecoder(library, extent) if library else PillowDecoder(extent, path)


def _decode(page: TiffPage, extent: Extent, decoder: Decoder) -> Decoded | None:
    strips = strips_of(page, extent)
    for strip in strips:
        check_zero_runs(page, strip, extent.read(strip.start, strip.length))
    if page.width * page.height > limits.PAGE_PIXELS:
        return None
    try:
        return decoder.decode(page, strips)
    except Damaged:
        require_memory(page.row_bytes * strips[0].rows)
        raise


def _add_notes(page: TiffPage, decoded: Decoded | None, path: str, findings: Findings) -> None:
    for tag in page.broken_tags:
        findings.add(rules.FLAW_BESIDE_PIXELS, path, reason=f"the value of tag {tag} reaches outside the file")
    if decoded is None:
        findings.add(rules.PAGE_NOT_DECODED, path)
    elif decoded.remark:
        findings.add(rules.FLAW_BESIDE_PIXELS, path, reason=decoded.remark)
