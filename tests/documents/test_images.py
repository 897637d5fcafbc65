import pytest
from PIL import Image

import fd2avid
from fd2avid.model import limits
from tests.support.packages import rules_of

DOCUMENT = "ContextDocumentation/docCollection1/1/1"


def page(mode):
    return Image.linear_gradient("L").resize((32, 32)).convert(mode)


@pytest.mark.parametrize(
    ("mode", "options", "found"),
    [
        ("1", {"compression": "group3"}, set()),
        ("1", {"compression": "packbits"}, set()),
        ("L", {"compression": "tiff_lzw"}, set()),
        ("P", {"compression": "tiff_lzw"}, set()),
        ("RGB", {"compression": "packbits"}, set()),
        ("RGBA", {"compression": "tiff_lzw"}, set()),
        ("CMYK", {"compression": "tiff_lzw"}, set()),
        ("RGB", {"compression": "jpeg"}, {"tiff-compression"}),
        ("L", {"compression": "tiff_adobe_deflate"}, {"tiff-compression"}),
        ("1", {"compression": "group3", "tiffinfo": {292: 1}}, {"tiff-compression"}),
        ("I;16", {"compression": "tiff_lzw"}, {"tiff-bit-depth"}),
        ("LA", {"compression": "tiff_lzw"}, {"tiff-bit-depth"}),
        ("L", {"compression": "tiff_lzw", "tiffinfo": {266: 2}}, {"tiff-fill-order"}),
        ("1", {"compression": "group4", "dpi": (200, 100)}, {"tiff-resolution"}),
        ("1", {"compression": "group4", "tiffinfo": {40000: "x"}}, {"tiff-private-tags"}),
    ],
)
def test_a_tiff_is_judged_by_its_compression_and_bit_depth(mode, options, found, package):
    source = package()
    page(mode).save(source / f"{DOCUMENT}.tif", **options)
    assert rules_of(fd2avid.check(source), notes=True) == found


def test_every_page_is_examined(package):
    source = package()
    Image.new("1", (8, 8)).save(
        source / f"{DOCUMENT}.tif", compression="tiff_lzw", save_all=True, append_images=[page("I;16")]
    )
    error, note = fd2avid.check(source).findings
    assert (error.rule, error.details["page"], note.rule) == ("tiff-bit-depth", "2", "blank-first-page")


def test_a_page_whose_pixels_are_damaged_is_refused(package):
    path = package() / f"{DOCUMENT}.tif"
    page("RGB").save(path, compression="tiff_lzw")
    path.write_bytes(path.read_bytes()[:12] + b"\xff" * 40 + path.read_bytes()[52:])
    assert rules_of(fd2avid.check(path.parents[3])) == {"unreadable-image"}


def test_a_page_too_large_to_decode_is_said_to_be_so(package, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_PIXELS", 10)
    assert rules_of(fd2avid.check(package()), notes=True) == {"page-not-decoded"}


@pytest.mark.parametrize(("kept", "found"), [(None, set()), (120, {"unreadable-image"})])
def test_jpeg_2000_is_decoded_too(kept, found, package):
    source = package(edits=[{"file": f"{DOCUMENT}.tif", "remove": True}])
    page("RGB").save(path := source / f"{DOCUMENT}.jp2")
    path.write_bytes(path.read_bytes()[:kept])
    assert rules_of(fd2avid.check(source)) == found
