"""Every page of a TIFF file is baseline, has a permitted compression and depth, is whole, and can be decoded (5.E).

`tiff_pages.py` reads the tags. `libtiff.py` decodes the pixels, or `pillow_process.py` where libtiff cannot be called.
"""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

from fd2avid.documents.damage import Damaged, SizedFile, lost_data
from fd2avid.documents.images import libtiff
from fd2avid.documents.images.pillow_process import decode_in_child, sharing_a_child
from fd2avid.documents.images.tiff_pages import (
    GROUP_3,
    GROUP_4,
    HUFFMAN,
    LZW,
    PACKBITS,
    Decoded,
    Strip,
    Tag,
    TiffPage,
    has_unlinked_page,
    read_pages,
    strips_of,
)
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.storage.requirements import require_memory

_Decoder = Callable[[TiffPage, list[Strip]], Decoded | None]
"""Decodes a page of one file, or raises `Damaged` with libtiff's complaint. None means it was not tried."""

_TILE_TAGS = frozenset({322, 323, 324, 325})
_LAST_BASELINE_TAG = 33432
_PALETTE, _CMYK = 3, 5
_SAMPLES_OF_COLOUR_MODEL = {0: (1,), 1: (1,), 2: (3, 4), _PALETTE: (1,), 4: (1,), _CMYK: (4, 5)}
_OTHER_COLOUR_MODELS = {6: "YCbCr", 8: "CIELab", 9: "ICCLab", 10: "ITULab"}
_UNSIGNED, _UNDEFINED = 1, 4
_COMPRESSION_NAMES = {
    1: "none",
    HUFFMAN: "tiff_ccitt",
    GROUP_3: "group3",
    GROUP_4: "group4",
    6: "tiff_jpeg",
    7: "jpeg",
    8: "tiff_adobe_deflate",
    32946: "tiff_deflate",
    34661: "jbig",
    34712: "jpeg2000",
    34925: "lzma",
    50000: "zstd",
    50001: "webp",
}

_IMPOSSIBLE_RUNS = {
    GROUP_4: bytes(4),  # No code has more than eleven zero bits.
    HUFFMAN: bytes(4),
    GROUP_3: bytes(256),  # A fax may fill a line with zeros, but for no more than 40 ms.
    LZW: bytes(32),  # After two codes for a zero, there is a code for two zeros.
    PACKBITS: bytes(256),  # A literal run has at most 128 bytes.
}
_END_OF_FAX_BLOCK = "000000000001" * 2


def check_tiff(file: SizedFile, path: str, findings: Findings) -> None:
    """Report on the file's pages, up to the first that is damaged or not permitted."""
    sound_pages: list[TiffPage] = []
    decodings: list[Decoded | None] = []
    try:
        with _decoder(file, path) as decoder:
            for number, page in enumerate(read_pages(file), 1):
                if not _check_tags(page, number, path, findings):
                    return
                decoded = _decode(page, file, decoder)
                if number == 1 and decoded and decoded.is_blank:
                    findings.add(rules.BLANK_FIRST_PAGE, path)
                decodings.append(decoded)
                sound_pages.append(page)
        if has_unlinked_page(file, sound_pages):
            findings.add(rules.TIFF_UNLINKED_PAGE, path, page=len(sound_pages))
    except Damaged as damage:
        findings.add(rules.UNREADABLE_IMAGE, path, page=len(sound_pages) + 1, reason=damage)
        return
    for page, decoded in zip(sound_pages, decodings, strict=True):
        _add_notes(page, decoded, path, findings)


@contextmanager
def _decoder(file: SizedFile, path: str) -> Iterator[_Decoder]:
    if library := libtiff.load():
        with closing(libtiff.LibtiffDecoder(library, file)) as decoder:
            yield decoder.decode
    else:
        with sharing_a_child() as child:
            yield partial(decode_in_child, child, file, path)


def _decode(page: TiffPage, file: SizedFile, decoder: _Decoder) -> Decoded | None:
    strips = strips_of(page, file)
    for strip in strips:
        _check_zero_runs(page, strip, file.read(strip.start, strip.length))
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


def _check_tags(page: TiffPage, number: int, path: str, findings: Findings) -> bool:
    """Report what the tags show, and say whether the page is permitted."""
    faults = findings.faults
    is_fax = _is_fax(page)
    if page.compression not in (LZW, PACKBITS) and not (is_fax and page.bits == (1,)):
        name = _COMPRESSION_NAMES.get(page.compression, page.compression)
        findings.add(rules.TIFF_COMPRESSION, path, page=number, found=name)
    elif not is_fax and page.value(Tag.FillOrder) == 2:
        findings.add(rules.TIFF_FILL_ORDER, path, page=number)
    if not _has_permitted_depth(page):
        findings.add(rules.TIFF_BIT_DEPTH, path, page=number, found="+".join(map(str, page.bits)))
    elif extension := _outside_baseline(page):
        findings.add(rules.TIFF_NOT_BASELINE, path, page=number, found=extension)
    elif missing := _missing_tag(page):
        findings.add(rules.TIFF_TAG_MISSING, path, page=number, tag=f"{missing.name} ({missing.value})")
    if page.planes > 1:
        findings.add(rules.TIFF_SEPARATE_PLANES, path)
    if not page.has_square_pixels:
        findings.add(rules.TIFF_RESOLUTION, path)
    if max(page.tags) > _LAST_BASELINE_TAG:
        findings.add(rules.TIFF_PRIVATE_TAGS, path)
    return findings.faults == faults


def _is_fax(page: TiffPage) -> bool:
    if page.compression == GROUP_3:
        is_two_dimensional = page.value(Tag.T4Options) & 1
        return not is_two_dimensional
    return page.compression in (HUFFMAN, GROUP_4)


def _has_permitted_depth(page: TiffPage) -> bool:  # 5.E.3, 5.E.4
    colours = 4 if page.value(Tag.PhotometricInterpretation) == _CMYK else 3
    return page.bits in ((1,), (2,), (4,), (8,), (8,) * colours, (8,) * (colours + 1))


def _outside_baseline(page: TiffPage) -> str | None:
    """The tag, with its value, that a reader of baseline TIFF need not understand."""
    if page.tags & _TILE_TAGS:
        return "tiles"
    if page.value(Tag.SampleFormat, _UNSIGNED) not in (_UNSIGNED, _UNDEFINED):
        return f"SampleFormat {page.value(Tag.SampleFormat)}"
    if Tag.PhotometricInterpretation not in page.values:
        return None
    model = page.value(Tag.PhotometricInterpretation)
    if model not in _SAMPLES_OF_COLOUR_MODEL:
        return _OTHER_COLOUR_MODELS.get(model, f"PhotometricInterpretation {model}")
    if len(page.bits) not in _SAMPLES_OF_COLOUR_MODEL[model]:
        return f"PhotometricInterpretation {model}, SamplesPerPixel {len(page.bits)}"
    return None


def _missing_tag(page: TiffPage) -> Tag | None:
    """A tag that has no default, and without which the pixels have no colours."""
    if Tag.PhotometricInterpretation not in page.values:
        return Tag.PhotometricInterpretation
    if page.value(Tag.PhotometricInterpretation) == _PALETTE:
        colour_map = page.values.get(Tag.ColorMap, ())
        if len(colour_map) < 3 * 2 ** page.bits[0]:
            return Tag.ColorMap
    return None


def _check_zero_runs(page: TiffPage, strip: Strip, content: bytes) -> None:
    """Raise `Damaged` at zeros that are no padding. A decoder may take a lost sector for pixels, or the strip's end."""
    run = _IMPOSSIBLE_RUNS.get(page.compression)
    place = content.find(run) if run else -1
    if place < 0:
        return
    if page.compression == GROUP_4:
        is_padding = _has_end_of_block(content[:place], page)
    else:
        # If these zeros stand for lost data, the decoder runs out of it.
        is_padding = content.count(0, place) == len(content) - place
    if not is_padding:
        raise lost_data(strip.start + place)


def _has_end_of_block(content: bytes, page: TiffPage) -> bool:
    step = -1 if page.value(Tag.FillOrder) == 2 else 1
    bits = "".join(f"{byte:08b}"[::step] for byte in content)
    return _END_OF_FAX_BLOCK in bits
