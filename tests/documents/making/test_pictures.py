"""Pictures and recordings as context documents."""

import io
import struct
import wave
import zlib

import numpy as np
import pytest
from PIL import Image

from tests.support.documents import group_4_strip, letter, saved, scrambled, tiff
from tests.support.packages import contents
from tests.support.packing import DOCUMENT_FOLDER, SOUND_TIFF


def noise(mode="RGB"):
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (20, 30, 3), dtype=np.uint8)).convert(mode)


def png(width, height, bits, colour_type, rows):
    def chunk(kind, content):
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    header = struct.pack(">IIBBBBB", width, height, bits, colour_type, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def in_one_tile(data):
    return tiff(data, {273: None, 279: None, 322: 603, 323: 400, 324: 8, 325: len(data)})


def row_of_samples(order, code, samples, changes):
    """A TIFF file of one row, without compression. `code` is the type of its samples, as for `struct`."""
    tags = {256: len(samples), 257: 1, 258: 8 * struct.calcsize(code), 259: 1} | changes
    return tiff(struct.pack(f"{order}{len(samples)}{code}", *samples), tags, order)


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (saved(noise(), "PNG")[:-300], {"unreadable-source"}),
        (saved(noise(), "JPEG")[:-100], {"unreadable-source"}),
        (saved(noise(), "TIFF")[:-100], {"unreadable-source"}),
        (saved(noise(), "TIFF", save_all=True, append_images=[noise()])[:1960], {"unreadable-source"}),
        (saved(noise(), "TIFF", compression="tiff_lzw")[:-100], {"unreadable-image"}),
        (in_one_tile(group_4_strip()), set()),
        (in_one_tile(scrambled(group_4_strip(), 2000)), {"picture-faulty"}),
        (saved(letter(), "TIFF", tiffinfo={32932: b"Godkendt"}), {"picture-parts-left-out"}),
        (row_of_samples("<", "d", [0.5, 1], {339: 3}), {"picture-not-supported"}),
        (row_of_samples("<", "B", [1, 2], {259: 50002}), {"picture-not-supported"}),
        (png(30_000, 30_000, 1, 0, b""), {"picture-too-large"}),
        (b"PK\x03\x04 et Word-dokument", {"unknown-document-format"}),
        (b"", {"cut-source"}),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else "".join(value),
)
def test_what_is_wrong_with_a_picture_is_a_finding_that_names_it(content, found, pack_document):
    packed = pack_document(content)
    assert packed.found == found
    assert all(finding.file.endswith("bilag") for finding in packed.result.findings)


def test_a_picture_of_more_pixels_than_pillow_trusts_is_packed(pack_document):
    packed = pack_document(png(14_000, 13_000, 1, 0, (b"\0" + b"\xff" * 1749 + b"\0") * 13_000))
    assert (packed.result.ok, packed.found) == (True, {"page-not-decoded"})


@pytest.mark.parametrize(
    ("mode", "file_format", "kept_as"),
    [("RGBA", "PNG", "RGB"), ("P", "GIF", "RGB"), ("1", "BMP", "1"), ("L", "TIFF", "L"), ("CMYK", "TIFF", "CMYK")],
)
def test_a_picture_keeps_its_pixels(mode, file_format, kept_as, pack_document):
    packed = pack_document(saved(noise(mode), file_format))
    (page,) = packed.pages
    assert (page.mode, page.info["dpi"], packed.found) == (kept_as, (300, 300), set())
    assert page.tobytes() == noise(mode).convert(kept_as).tobytes()


def test_what_is_transparent_becomes_white(pack_document):
    image = Image.new("RGBA", (2, 1))
    image.putpixel((1, 0), (255, 0, 0, 255))
    packed = pack_document(saved(image, "PNG"))
    assert (packed.pages[0].tobytes(), packed.found) == (b"\xff\xff\xff\xff\0\0", {"transparency-made-white"})


def test_a_photograph_is_turned_as_the_camera_was_held(pack_document):
    exif = Image.Exif()
    exif[0x0112] = 6
    content = saved(noise(), "JPEG", exif=exif)
    upright = Image.open(io.BytesIO(content)).transpose(Image.Transpose.ROTATE_270)
    assert pack_document(content).pages[0].tobytes() == upright.tobytes()


DEEP_GREYS = [0, 257 * 100, 65535]
DEEP_COLOURS = struct.pack(">9H", *[grey for grey in DEEP_GREYS for _ in "RGB"])


@pytest.mark.parametrize(
    "content",
    [
        png(3, 1, 16, 0, struct.pack(">B3H", 0, *DEEP_GREYS)),
        png(3, 1, 16, 2, b"\0" + DEEP_COLOURS),
        b"P6 3 1 65535\n" + DEEP_COLOURS,
        row_of_samples("<", "H", DEEP_GREYS, {}),
        row_of_samples(">", "H", DEEP_GREYS, {}),
        row_of_samples(">", "f", [0, 100 / 255, 1], {339: 3}),
    ],
    ids=["grey PNG", "PNG in colour", "PPM", "TIFF", "big-endian TIFF", "TIFF of fractions"],
)
def test_more_than_8_bits_are_scaled_with_a_warning(content, pack_document):
    packed = pack_document(content)
    assert (list(packed.pages[0].tobytes()), packed.found) == ([0, 100, 255], {"depth-reduced"})


@pytest.mark.parametrize(
    ("order", "code", "samples", "changes"),
    [
        ("<", "B", [0, 100, 255], {}),
        ("<", "H", DEEP_GREYS, {}),
        (">", "H", DEEP_GREYS, {}),
        ("<", "f", [0, 100 / 255, 1], {339: 3}),
    ],
)
def test_a_scan_where_white_is_zero_does_not_become_a_negative(order, code, samples, changes, pack_document):
    (page,) = pack_document(row_of_samples(order, code, samples, {262: 0} | changes)).pages
    assert list(page.tobytes()) == [255, 155, 0]


@pytest.mark.parametrize(
    ("file_format", "stated", "kept"),
    [("PNG", (600, 600), (600, 600)), ("TIFF", (200, 100), (200, 100)), ("JPEG", (72, 72), (300, 300))],
    ids=["scan", "fax", "camera"],
)
def test_a_scan_keeps_its_size_on_paper(file_format, stated, kept, pack_document):
    assert pack_document(saved(noise(), file_format, dpi=stated)).pages[0].info["dpi"] == kept


def test_every_frame_becomes_a_page(pack_document):
    pages = pack_document(saved(noise(), "TIFF", save_all=True, append_images=[noise("1")])).pages
    assert [page.tobytes() for page in pages] == [noise().tobytes(), noise("1").tobytes()]


def test_a_file_in_a_permitted_format_is_copied(pack_document):
    sound = io.BytesIO()
    with wave.open(sound, "wb") as recording:
        recording.setparams((1, 2, 44_100, 0, "NONE", ""))
        recording.writeframes(bytes(100))
    files = {"1.tif": SOUND_TIFF.read_bytes(), "1.jp2": saved(noise(), "JPEG2000"), "1.wav": sound.getvalue()}
    for name, content in files.items():
        assert contents(pack_document(content).result.output / DOCUMENT_FOLDER) == {name: content}
