"""What a reader sees in a PDF file is on the page of its TIFF file, or a warning names it."""

import signal
import zlib
from itertools import groupby

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import fd2avid
from fd2avid.documents.making import tiff_maker
from fd2avid.model import limits
from tests.support.machine import NoChildProcess, command, posix_only
from tests.support.packages import contents
from tests.support.packing import ARCHIVE, document, write

WORD = b"BT /F1 12 Tf 20 100 Td (Protokol) Tj ET"
FORM = "/AcroForm<</Fields[6 0 R]/DR<</Font<</F1 5 0 R>>>>/DA(/F1 12 Tf 0 g)%s>>"
ON_THE_WORD = "/Rect[20 98 70 112]/QuadPoints[20 112 70 112 20 98 70 98]"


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


def stream(content, entries=""):
    return b"<<%s/Length %d>>stream\n%s\nendstream" % (entries.encode(), len(content), content)


def typed_pdf(page="", catalog="", content=WORD, resources="", more=()):
    """One page of two by two inches, with a word in its upper half. `more` are the objects from number 6 on."""
    entries = f"/Type/Page/Parent 2 0 R/MediaBox[0 0 144 144]/Contents 4 0 R{page}"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>".encode(),
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<<{entries}/Resources<</Font<</F1 5 0 R>>{resources}>>>>".encode(),
        stream(content),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
        *more,
    ]
    file, places = b"%PDF-1.7\n", b"0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        places += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(objects) + 1
    trailer = b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (size, len(file))
    return file + b"xref\n0 %d\n" % size + places + trailer


def annotated(entries):
    return typed_pdf(f"/Annots[<</Type/Annot{entries}>>]")


def form(answer="Ja tak", shown=None, catalog=FORM % "", flags=4):
    """A field in the page's lower half. `shown` is what its stored appearance shows, if it has one."""
    field = f"/Subtype/Widget/FT/Tx/T(svar)/V({answer})/Rect[20 20 130 50]/F {flags}/P 3 0 R/DA(/F1 12 Tf 0 g)"
    entries = "/Subtype/Form/BBox[0 0 110 30]/Resources<</Font<</F1 5 0 R>>>>"
    appearance = stream(f"BT /F1 12 Tf 2 8 Td ({shown}) Tj ET".encode(), entries)
    field += "" if shown is None else "/AP<</N 7 0 R>>"
    return typed_pdf("/Annots[6 0 R]", catalog, more=[f"<<{field}>>".encode(), appearance, stream(b"<xdp/>")])


def with_picture(data, entries):
    picture = stream(data, f"/Subtype/Image/ColorSpace/DeviceGray{entries}")
    return typed_pdf(content=b"144 0 0 144 0 0 cm /I Do", resources="/XObject<</I 6 0 R>>", more=[picture])


def has_ink_in_lower_half(page):
    return page.convert("L").crop((0, page.height // 2, page.width, page.height)).getextrema()[0] < 128


def lines_down_the_middle(page):
    grey = page.convert("L")
    is_marked = [grey.getpixel((page.width // 2, row)) < 250 for row in range(page.height)]
    return sum(marked for marked, _ in groupby(is_marked))


@pytest.fixture
def no_tiff_child(monkeypatch):
    monkeypatch.setattr(tiff_maker, "ChildProcess", NoChildProcess)


def test_each_page_has_300_dpi_and_only_the_depth_that_it_needs(pack_document):
    content = pdf(text, filled(0.5, 0.5, 0.5), filled(1, 0, 0), lambda canvas: None)
    packed = pack_document(content)
    assert [page.mode for page in packed.pages] == ["1", "L", "RGB", "1"]
    assert {(page.size, page.info["dpi"]) for page in packed.pages} == {((600, 300), (300, 300))}
    assert packed.pages[2].getpixel((100, 200)) == (255, 0, 0)
    assert "4" in packed.finding("blank-pages").message
    assert contents(packed.result.output) == contents(pack_document(content).result.output)


def test_a_turned_page_stays_turned(pack_document):
    assert pack_document(pdf(text).replace(b"/Rotate 0 ", b"/Rotate 90")).pages[0].size == (300, 600)


def test_a_page_with_a_unit_of_its_own_keeps_its_size(pack_document):
    packed = pack_document(typed_pdf("/UserUnit 2.5"))
    assert (packed.pages[0].size, packed.pages[0].info["dpi"], packed.found) == ((1500, 1500), (300, 300), set())


def test_a_huge_page_is_drawn_smaller_with_a_warning(pack_document, no_tiff_child, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_PIXELS", 20_100)
    packed = pack_document(pdf(text))
    assert (packed.pages[0].size, packed.found) == ((200, 100), {"page-made-smaller"})


@pytest.mark.parametrize("dpi", [400, 600, 1200])
def test_a_fine_scan_keeps_its_pixels(dpi, pack_document):
    scan = Image.new("1", (2 * dpi, 2 * dpi), 1)
    for row in range(50, 20 * 31 + 50, 31):
        scan.paste(0, (100, row, 700, row + 1))
    entries = f"/Width {scan.width}/Height {scan.height}/BitsPerComponent 1/Filter/FlateDecode"
    packed = pack_document(with_picture(zlib.compress(scan.tobytes()), entries))
    assert (packed.pages[0].info["dpi"], packed.found) == ((dpi, dpi), set())
    assert packed.pages[0].tobytes() == scan.tobytes()


@pytest.mark.parametrize(
    "line", ["0 w 10 {y} m 130 {y} l S", "0.02 w 10 {y} m 130 {y} l S", "10 {y} 120 0.05 re f"], ids=str
)
def test_no_line_that_is_thinner_than_a_pixel_vanishes(line, pack_document):
    content = "\n".join(line.format(y=10 + 5.03 * number) for number in range(20))
    assert lines_down_the_middle(pack_document(typed_pdf(content=content.encode())).pages[0]) == 20


@pytest.mark.parametrize(
    "content",
    [form(), form(shown="Ja tak"), form(shown="Ja tak", catalog=""), form(catalog=FORM % "/NeedAppearances true")],
    ids=["no appearance", "appearance", "copied out of a form", "appearances are asked for"],
)
def test_the_answer_in_a_form_field_is_drawn(content, pack_document):
    packed = pack_document(content)
    assert (has_ink_in_lower_half(packed.pages[0]), packed.found) == (True, set())


def test_a_form_with_fields_of_every_kind_gets_no_warning(pack_document):
    def fields(canvas):
        canvas.acroForm.textfield(name="svar", value="Blåbær, ja", x=5, y=5, width=80, height=18)
        canvas.acroForm.textfield(name="tomt", x=90, y=5, width=40, height=18)
        canvas.acroForm.checkbox(name="samtykke", checked=True, x=5, y=50)
        canvas.acroForm.checkbox(name="afslag", x=30, y=50)
        canvas.acroForm.choice(name="sted", value="Vest", options=["Nord", "Vest"], x=5, y=27, width=80, height=18)

    assert pack_document(pdf(fields)).found == set()


@pytest.mark.parametrize(
    "content",
    [form("Ja, men kun hvis det ikke regner om onsdagen"), form("Nej", shown="Ja"), form(shown="Ja tak", flags=4 + 32)],
    ids=["too long", "stale appearance", "only in print"],
)
def test_a_field_that_does_not_show_its_whole_answer_is_named(content, pack_document):
    assert "svar" in pack_document(content).finding("pdf-answer-not-shown").message


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (pdf(lambda canvas: (text(canvas), canvas.textAnnotation("Husk"))), "Text (1)"),
        (annotated(f"/Subtype/StrikeOut{ON_THE_WORD}/Contents(Rettet)"), "StrikeOut (1)"),
        (annotated(f"/Subtype/Highlight{ON_THE_WORD}/RC(<p>Vigtigt</p>)"), "Highlight (1)"),
        (annotated("/Subtype/Square/Rect[20 20 70 70]/Contents(Se her)"), "Square (1)"),
        (annotated("/Subtype/Line/Rect[20 20 70 70]/L[20 20 70 70]"), "Line (1)"),
        (annotated("/Subtype/FreeText/Rect[20 20 40 30]/Contents(Udgik efter forsoeget)"), "FreeText (1)"),
        (form(catalog=FORM % "/XFA 8 0 R"), "XFA"),
        (
            typed_pdf(
                catalog="/Names<</EmbeddedFiles<</Names[(tal.csv)<</Type/Filespec/F(tal.csv)/EF<</F 6 0 R>>>>]>>>>",
                more=[stream(b"1;2")],
            ),
            "'tal.csv'",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_part_that_no_page_shows_is_named(content, named, pack_document):
    packed = pack_document(content)
    assert packed.found == {"pdf-parts-left-out"}
    assert named in packed.finding("pdf-parts-left-out").message


@pytest.mark.parametrize("kind", ["Highlight", "Underline", "StrikeOut"])
def test_a_mark_with_no_words_is_drawn_without_a_warning(kind, pack_document):
    packed = pack_document(annotated(f"/Subtype/{kind}{ON_THE_WORD}/C[1 0 0]"))
    assert (packed.pages[0].mode, packed.found) == ("RGB", set())


def test_a_text_box_is_drawn_without_a_warning(pack_document):
    packed = pack_document(annotated("/Subtype/FreeText/Rect[20 20 130 50]/Contents(Udgik)"))
    assert (has_ink_in_lower_half(packed.pages[0]), packed.found) == (True, set())


def test_a_link_is_no_comment(pack_document):
    assert pack_document(annotated("/Subtype/Link/Rect[20 98 70 112]/Contents(Til side 1)")).found == set()


LAYER_TURNED_OFF = typed_pdf(
    catalog="/OCProperties<</OCGs[6 0 R]/D<</OFF[6 0 R]>>>>", more=[b"<</Type/OCG/Name(Stationer)>>"]
)
FONT_NOT_EMBEDDED = typed_pdf(
    content=b"/X Do",
    resources="/XObject<</X 6 0 R>>",
    more=[
        stream(WORD, "/Subtype/Form/BBox[0 0 144 144]/Resources<</Font<</F1 7 0 R>>>>"),
        b"<</Type/Font/Subtype/TrueType/BaseFont/Korttegn/FontDescriptor<</Flags 4/FontName/Korttegn>>>>",
    ],
)


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (pdf(text, encrypt="kodeord"), {"encrypted-source"}),
        (pdf(text, encrypt=StandardEncryption("", "ejer", canModify=0)), set()),
        (pdf(text)[:-200], {"cut-source"}),
        (pdf(text) + b"9 0 obj\n<<" + bytes(9000), {"cut-source"}),
        (pdf(text) + bytes(9000), set()),
        (pdf(text).replace(b"startxref", b"startxxxx"), {"pdf-repaired"}),
        (b"%PDF-1.4\n%%EOF", {"unreadable-source"}),
        (LAYER_TURNED_OFF, {"pdf-layers-left-out"}),
        (FONT_NOT_EMBEDDED, {"pdf-font-missing"}),
        (
            with_picture(b"ikke et billede", "/Width 8/Height 8/BitsPerComponent 8/Filter/JPXDecode"),
            {"pdf-picture-left-out"},
        ),
        (
            with_picture(zlib.compress(bytes(range(256)))[:-90], "/Width 16/Height 16/BitsPerComponent 8/Filter/Fl"),
            {"pdf-repaired"},
        ),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else "".join(value),
)
def test_what_is_wrong_with_a_pdf_is_a_finding_that_names_it(content, found, pack_document):
    packed = pack_document(content)
    assert packed.found - {"blank-pages", "blank-first-page"} == found
    assert all(finding.file.endswith("bilag") for finding in packed.result.findings)


def test_without_a_child_process_the_pages_are_the_same(pack_document, request):
    content = pdf(text, filled(1, 0, 0))
    by_the_child = contents(pack_document(content).result.output)
    request.getfixturevalue("no_tiff_child")
    assert contents(pack_document(content).result.output) == by_the_child


@posix_only
@pytest.mark.parametrize("name", ["SIGKILL", "SIGABRT"])
def test_a_drawing_process_that_dies_is_not_blamed_on_the_file(name, pack_document, signal_children):
    signal_children(getattr(signal, name), before="is_ready")
    with pytest.raises(fd2avid.CannotRun, match="bilag was stopped"):
        pack_document(pdf(text))


def test_no_finalizer_prints_a_traceback(small_data_set, tmp_path):
    """Python 3.13 and later show the errors of a file's finalizer. Earlier releases do in their development mode."""
    parts = [ARCHIVE, small_data_set, document(write(tmp_path / "bilag", pdf(text)))]
    study = write(tmp_path / "study.toml", "\n".join(parts))
    done = command("pack", study, "-o", tmp_path / "out", env={"PYTHONDEVMODE": "1"})
    assert (done.returncode, done.stderr) == (0, b"")
