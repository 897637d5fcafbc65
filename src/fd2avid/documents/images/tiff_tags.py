"""What a page's tags must say: baseline TIFF, with a permitted compression and bit depth (5.E)."""

from fd2avid.documents.images.tiff_pages import GROUP_3, GROUP_4, HUFFMAN, LZW, PACKBITS, Tag, TiffPage
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings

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


def check_tags(page: TiffPage, number: int, path: str, findings: Findings) -> bool:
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
