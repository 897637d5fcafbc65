"""PDF files, pictures and recordings as context documents."""

import io
import wave

import numpy as np
import pytest
from PIL import Image, ImageSequence
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from fd2avid.model import limits
from tests.support.packages import contents
from tests.support.packing import SOUND_TIFF, document, write

FOLDER = "ContextDocumentation/docCollection1/1"


@pytest.fixture
def pack_document(pack, small_data_set, tmp_path):
    return lambda content: pack(document(write(tmp_path / "bilag", content)), small_data_set)


def pages_of(packed):
    assert packed.result.ok, packed.result.findings
    with Image.open(packed.result.output / FOLDER / "1.tif") as tiff:
        return [page.copy() for page in ImageSequence.Iterator(tiff)]


def pdf(*drawings, **options):
    """A page of two inches by one for each function."""
    canvas = Canvas(None, pagesize=(144, 72), **options)
    for draw in drawings:
        draw(canvas)
        canvas.showPage()
    return canvas.getpdfdata()


def text(canvas):
    canvas.drawString(10, 30, "Protokol")


def filled(*colour):
    return lambda canvas: (canvas.setFillColorRGB(*colour), canvas.rect(10, 10, 50, 30, fill=True))


def saved(image, file_format, **options):
    buffer = io.BytesIO()
    image.save(buffer, file_format, **options)
    return buffer.getvalue()


def noise(mode="RGB"):
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (20, 30, 3), dtype=np.uint8)).convert(mode)


def test_each_page_of_a_pdf_has_300_dpi_and_only_the_depth_that_it_needs(pack_document):
    content = pdf(text, filled(0.5, 0.5, 0.5), filled(1, 0, 0), lambda canvas: None)
    packed = pack_document(content)
    pages = pages_of(packed)
    assert [page.mode for page in pages] == ["1", "L", "RGB", "1"]
    assert {(page.size, page.info["dpi"]) for page in pages} == {((600, 300), (300, 300))}
    assert pages[2].getpixel((100, 200)) == (255, 0, 0)
    assert "4" in packed.finding("blank-pages").message
    assert contents(packed.result.output) == contents(pack_document(content).result.output)


def test_a_turned_page_stays_turned(pack_document):
    assert pages_of(pack_document(pdf(text).replace(b"/Rotate 0 ", b"/Rotate 90")))[0].size == (300, 600)


def test_a_huge_page_is_drawn_smaller_with_a_warning(pack_document, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_PIXELS", 20_100)
    packed = pack_document(pdf(text))
    assert (pages_of(packed)[0].size, packed.found) == ((200, 100), {"page-made-smaller"})


def test_the_answers_in_a_form_are_drawn(pack_document):
    def form(value):
        return pdf(lambda canvas: canvas.acroForm.textfield(name="svar", value=value, x=5, y=5))

    assert pages_of(pack_document(form("Ja")))[0].tobytes() != pages_of(pack_document(form("")))[0].tobytes()


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (pdf(text, encrypt="kodeord"), {"encrypted-source"}),
        (pdf(text, encrypt=StandardEncryption("", "ejer", canModify=0)), set()),
        (pdf(text)[:-200], {"cut-source"}),
        (pdf(text).replace(b"startxref", b"startxxxx"), {"pdf-repaired"}),
        (pdf(lambda canvas: (text(canvas), canvas.textAnnotation("Husk"))), {"pdf-parts-left-out"}),
        (b"%PDF-1.4\n%%EOF", {"unreadable-source"}),
        (saved(noise(), "PNG")[:-300], {"unreadable-source"}),
        (saved(noise(), "JPEG")[:-100], {"unreadable-source"}),
        (saved(noise(), "TIFF")[:-100], {"unreadable-source"}),
        (saved(noise(), "TIFF", save_all=True, append_images=[noise()])[:1960], {"unreadable-source"}),
        (saved(noise(), "TIFF", compression="tiff_lzw")[:-100], {"unreadable-image"}),
        (b"PK\x03\x04 et Word-dokument", {"unknown-document-format"}),
        (b"", {"cut-source"}),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else "".join(value),
)
def test_what_is_wrong_with_a_document_is_a_finding_that_names_it(content, found, pack_document):
    packed = pack_document(content)
    assert packed.found == found
    assert all(finding.file.endswith("bilag") for finding in packed.result.findings)


@pytest.mark.parametrize(
    ("mode", "file_format", "kept_as"),
    [("RGBA", "PNG", "RGB"), ("P", "GIF", "RGB"), ("1", "BMP", "1"), ("L", "TIFF", "L"), ("CMYK", "TIFF", "CMYK")],
)
def test_a_picture_keeps_its_pixels(mode, file_format, kept_as, pack_document):
    packed = pack_document(saved(noise(mode), file_format))
    (page,) = pages_of(packed)
    assert (page.mode, page.info["dpi"], packed.found) == (kept_as, (300, 300), set())
    assert page.tobytes() == noise(mode).convert(kept_as).tobytes()


def test_what_is_transparent_becomes_white(pack_document):
    image = Image.new("RGBA", (2, 1))
    image.putpixel((1, 0), (255, 0, 0, 255))
    packed = pack_document(saved(image, "PNG"))
    assert (pages_of(packed)[0].tobytes(), packed.found) == (b"\xff\xff\xff\xff\0\0", {"transparency-made-white"})


def test_a_photograph_is_turned_as_the_camera_was_held(pack_document):
    exif = Image.Exif()
    exif[0x0112] = 6
    content = saved(noise(), "JPEG", exif=exif)
    upright = Image.open(io.BytesIO(content)).transpose(Image.Transpose.ROTATE_270)
    assert pages_of(pack_document(content))[0].tobytes() == upright.tobytes()


@pytest.mark.parametrize("file_format", ["PNG", "TIFF"])
def test_sixteen_bits_are_scaled_and_not_cut_off(file_format, pack_document):
    packed = pack_document(saved(Image.fromarray(np.array([[0, 257 * 100, 65535]], dtype=np.uint16)), file_format))
    assert (list(pages_of(packed)[0].tobytes()), packed.found) == ([0, 100, 255], {"depth-reduced"})


def test_every_frame_becomes_a_page_and_the_pixels_of_a_fax_keep_their_shape(pack_document):
    pages = pages_of(pack_document(saved(noise(), "TIFF", save_all=True, append_images=[noise("1")], dpi=(200, 100))))
    assert [(page.mode, page.info["dpi"]) for page in pages] == [("RGB", (300, 150)), ("1", (300, 150))]


def test_a_file_in_a_permitted_format_is_copied(pack_document):
    sound = io.BytesIO()
    with wave.open(sound, "wb") as recording:
        recording.setparams((1, 2, 44_100, 0, "NONE", ""))
        recording.writeframes(bytes(100))
    files = {"1.tif": SOUND_TIFF.read_bytes(), "1.jp2": saved(noise(), "JPEG2000"), "1.wav": sound.getvalue()}
    for name, content in files.items():
        assert contents(pack_document(content).result.output / FOLDER) == {name: content}
