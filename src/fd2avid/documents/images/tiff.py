"""Every page of a TIFF file is baseline, is whole, and can be decoded (5.E)."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

from fd2avid.documents.damage import Damaged, Extent
from fd2avid.documents.images import libtiff
from fd2avid.documents.images.pillow_process import decode_in_child, sharing_a_child
from fd2avid.documents.images.tiff_pages import Decoded, Strip, TiffPage, has_unlinked_page, read_pages, strips_of
from fd2avid.documents.images.tiff_strips import check_zero_runs
from fd2avid.documents.images.tiff_tags import check_tags
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.storage.memory import require_memory

_Decoder = Callable[[TiffPage, list[Strip]], Decoded | None]
"""Decodes a page of one file, or raises `Damaged` with libtiff's complaint. None: the page could not be tried."""


def check_tiff(extent: Extent, path: str, findings: Findings) -> None:
    """Report on the file's pages, up to the first that is damaged or not permitted."""
    sound_pages: list[TiffPage] = []
    decodings: list[Decoded | None] = []
    try:
        with _decoder(extent, path) as decoder:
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


@contextmanager
def _decoder(extent: Extent, path: str) -> Iterator[_Decoder]:
    if library := libtiff.load():
        with closing(libtiff.LibtiffDecoder(library, extent)) as decoder:
            yield decoder.decode
    else:
        with sharing_a_child() as child:
            yield partial(decode_in_child, child, extent, path)


def _decode(page: TiffPage, extent: Extent, decoder: _Decoder) -> Decoded | None:
    strips = strips_of(page, extent)
    for strip in strips:
        check_zero_runs(page, strip, extent.read(strip.start, strip.length))
    if page.width * page.height > limits.PAGE_PIXELS:
        return None
    try:
        return decoder(page, strips)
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
