"""Word and OpenDocument texts as context documents. Most tests have a script in place of LibreOffice."""

import io
import os
import signal
import subprocess
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import pypdfium2
import pytest
from reportlab.pdfgen.canvas import Canvas
from xlwt.CompoundDoc import XlsDoc

from fd2avid.documents.making import libreoffice
from fd2avid.documents.making.libreoffice import as_pdf, find_libreoffice, report_if_not_convertible
from fd2avid.documents.making.word_files import word_format_of
from fd2avid.findings.collector import Findings
from fd2avid.model.arguments import NamedFile
from tests.support.documents import letter, saved
from tests.support.machine import posix_only
from tests.support.packing import write

needs_libreoffice = pytest.mark.skipif(not find_libreoffice(), reason="LibreOffice is not installed")
OOXML = "http://schemas.openxmlformats.org"
ODF = "urn:oasis:names:tc:opendocument:xmlns"
ODT_TYPE = "application/vnd.oasis.opendocument.text"
RTF = rb"{\rtf1\ansi S\'f8 \{ {\field{\*\fldinst {\ltrch\fcs0  DATE \\@ yyyy}}{\fldrslt 1999}}\par}"


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def docx(body="<w:r><w:t>Mossø</w:t></w:r>", kind="wordprocessingml.document"):
    namespaces = f'xmlns:w="{OOXML}/wordprocessingml/2006/main"'
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{OOXML}/package/2006/content-types">'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Override PartName="/word/document.xml" '
            f'ContentType="application/vnd.openxmlformats-officedocument.{kind}.main+xml"/></Types>',
            "_rels/.rels": f'<Relationships xmlns="{OOXML}/package/2006/relationships"><Relationship Id="r" '
            f'Type="{OOXML}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/>'
            "</Relationships>",
            "word/document.xml": f"<w:document {namespaces}><w:body><w:p>{body}</w:p></w:body></w:document>",
        }
    )


def odt(body="Mossø", kind=ODT_TYPE, about_content="", picture=""):
    namespaces = " ".join(f'xmlns:{name}="{ODF}:{name}:1.0"' for name in ("office", "text", "drawing"))
    if picture:
        body += (
            '<drawing:frame text:anchor-type="as-char"><drawing:image xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'xlink:href="{picture}"/></drawing:frame>'
        )
    return zipped(
        {
            "mimetype": kind,
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{ODF}:manifest:1.0">'
            f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{kind}"/>'
            f'<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml">{about_content}'
            "</manifest:file-entry></manifest:manifest>",
            "content.xml": f"<office:document-content {namespaces}><office:body><office:text><text:p>{body}</text:p>"
            "</office:text></office:body></office:document-content>",
        }
    )


def ole(stream_name, flags=0):
    """A container with one stream, which has these flags where a .doc file has its own."""
    content = io.BytesIO()
    XlsDoc().save(content, bytes(11) + bytes([flags]))
    name = (stream_name + "\0").encode("utf-16-le")
    before, _, after = content.getvalue().partition("Workbook".encode("utf-16-le").ljust(64, b"\0") + b"\x12")
    return before + name.ljust(64, b"\0") + bytes([len(name)]) + after


def with_one_more_sector_in_use(container):
    end_of_chain, free = b"\xfe\xff\xff\xff", b"\xff\xff\xff\xff"
    return container.replace(end_of_chain + free * 100, end_of_chain * 2 + free * 99)


@pytest.fixture
def temporary_folder(monkeypatch, new_folder):
    folder = new_folder("temporary files æ")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def no_libreoffice(monkeypatch, new_folder):
    """Returns the only folder on PATH."""
    folder = new_folder("bin")
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr(libreoffice, "sys", type("sys", (), {"platform": "linux"}))
    return folder


@pytest.fixture
def fake_soffice(no_libreoffice, temporary_folder):
    """Installs a script of these lines. In it, `$text` is the file to convert, and `$page` is a PDF file."""
    canvas = Canvas(None, pagesize=(72, 72))
    canvas.drawString(10, 10, "Side")
    page = write(no_libreoffice / "page.pdf", canvas.getpdfdata())

    def install(lines):
        start = f"#!/bin/sh\nPATH=/usr/bin:/bin; page='{page}'; for text; do :; done\n"
        write(no_libreoffice / "soffice", start + lines).chmod(0o755)

    return install


def found_by_draft(content, tmp_path):
    findings = Findings()
    report_if_not_convertible(NamedFile(write(tmp_path / "bilag", content), "bilag"), findings)
    assert all(finding.file == "bilag" for finding in findings.all())
    return {finding.rule for finding in findings.all()}


def text_and_pictures(path):
    file = NamedFile(path, path.name)
    with as_pdf(file, word_format_of(file)) as pdf, closing(pypdfium2.PdfDocument(pdf.path)) as document:
        pictures = document[0].get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        return document[0].get_textpage().get_text_range(), [picture.get_px_size() for picture in pictures]


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (docx(), {"text-needs-libreoffice"}),
        (docx(kind="wordprocessingml.template"), {"text-needs-libreoffice"}),
        (odt(), {"text-needs-libreoffice"}),
        (ole("WordDocument"), {"text-needs-libreoffice"}),
        (RTF, {"text-needs-libreoffice"}),
        (docx(kind="spreadsheetml.sheet"), set()),
        (docx(kind="presentationml.presentation"), set()),
        (odt(kind="application/vnd.oasis.opendocument.spreadsheet"), set()),
        (zipped({"bilag.docx": docx()}), set()),
        (ole("Workbook"), set()),
        (b"%PDF-1.4", set()),
        (b"", set()),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else "".join(value),
)
def test_a_text_is_known_by_its_content(content, found, no_libreoffice, tmp_path):
    assert found_by_draft(content, tmp_path) == found


@posix_only
@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (docx()[:-100], "cut-source"),
        (odt()[:200], "cut-source"),
        (RTF[:-1], "cut-source"),
        (rb"{\rtf1 {\pict\bin2 }}}", "cut-source"),
        (with_one_more_sector_in_use(ole("WordDocument")), "cut-source"),
        (ole("WordDocument")[:2000], "unreadable-source"),
        (ole("WordDocument"), "unreadable-source"),
        (docx().replace(b"Moss", b"Mass"), "unreadable-source"),
        (docx("<w:r>"), "unreadable-source"),
        (ole("WordDocument", flags=1), "encrypted-source"),
        (ole("EncryptedPackage"), "encrypted-source"),
        (odt(about_content="<manifest:encryption-data/>"), "encrypted-source"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value,
)
def test_damage_and_passwords_are_found_without_running_libreoffice(content, rule, fake_soffice, tmp_path):
    fake_soffice("exit 1")
    assert found_by_draft(content, tmp_path) == {rule}


def test_without_libreoffice_pack_says_to_save_the_text_as_pdf(no_libreoffice, pack_document):
    packed = pack_document(docx())
    assert packed.found == {"text-needs-libreoffice"}
    assert "save it as PDF" in packed.finding("text-needs-libreoffice").message


@posix_only
def test_a_text_becomes_pages_with_a_warning_and_leaves_nothing(fake_soffice, temporary_folder, pack_document):
    fake_soffice('touch "$text.lock" "$TMPDIR/own"; cp "$page" "${text%.docx}.pdf"')
    packed = pack_document(docx())
    assert (packed.found, len(packed.pages)) == ({"text-converted"}, 1)
    original = Path(packed.finding("text-converted").file)
    assert original.name == "bilag" and not list(original.parent.glob("*lock"))
    assert not list(temporary_folder.iterdir())


@posix_only
@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("exit 0", "could not open"),
        ('cp "$page" "${text%.docx}.pdf"; exit 3', "status 3"),
        ("sleep 60", "had not finished"),
    ],
)
def test_when_libreoffice_fails(script, reason, fake_soffice, temporary_folder, pack_document, monkeypatch):
    if "sleep" in script:
        monkeypatch.setattr(libreoffice, "_MOST_SECONDS", 0.1)
    fake_soffice(script)
    packed = pack_document(docx())
    finding = packed.finding("text-not-converted")
    assert packed.found == {finding.rule} and reason in finding.message and finding.file.endswith("bilag")
    assert not list(temporary_folder.iterdir())


@posix_only
def test_ctrl_c_ends_libreoffice_and_what_it_started(fake_soffice, temporary_folder, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    pipe = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    fake_soffice(f"exec >'{tmp_path}/pipe'; (sleep 60; echo survived) & kill -{signal.SIGINT:d} {os.getpid()}; wait")
    with pytest.raises(KeyboardInterrupt):
        text_and_pictures(write(tmp_path / "bilag", RTF))
    os.set_blocking(pipe, True)
    with open(pipe) as reader:
        assert not reader.read()
    assert not list(temporary_folder.iterdir())


@pytest.mark.parametrize(
    ("platform", "variable", "place"),
    [
        ("linux", "PATH", "libreoffice"),
        ("win32", "ProgramFiles", "LibreOffice/program/soffice.exe"),
        ("win32", "ProgramFiles(x86)", "LibreOffice/program/soffice.exe"),
        ("darwin", "HOME", "Applications/LibreOffice.app/Contents/MacOS/soffice"),
    ],
)
@pytest.mark.skipif(sys.platform != "linux", reason="a real installation would be found first")
def test_libreoffice_is_found_in_its_usual_places(platform, variable, place, no_libreoffice, tmp_path, monkeypatch):
    libreoffice.sys.platform = platform
    monkeypatch.setenv(variable, str(tmp_path))
    assert not find_libreoffice()
    (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / place).touch(0o755)
    assert find_libreoffice() == str(tmp_path / place)


@needs_libreoffice
def test_libreoffice_shows_a_docx_file_as_it_was_saved(temporary_folder, tmp_path):
    body = (
        '<w:r><w:t>Ærø:</w:t></w:r><w:fldSimple w:instr=" DATE "><w:r><w:t>1999</w:t></w:r></w:fldSimple>'
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>skjult</w:t></w:r>"
    )
    assert text_and_pictures(write(tmp_path / "bilag", docx(body))) == ("Ærø:1999", [])
    assert not list(temporary_folder.iterdir()) and os.listdir(tmp_path) == ["bilag"]


@needs_libreoffice
def test_libreoffice_fetches_no_picture_and_fills_no_field_of_an_odt_file(tmp_path):
    picture = write(tmp_path / "brev.png", saved(letter(), "PNG"))
    content = odt('<text:file-name text:display="full">gammel</text:file-name>', picture=picture.as_uri())
    text, pictures = text_and_pictures(write(tmp_path / "bilag", content))
    assert text.startswith("gammel") and letter().size not in pictures


@needs_libreoffice
def test_libreoffice_fills_no_field_of_rtf_or_of_a_doc_file(tmp_path):
    rtf = write(tmp_path / "gammel.rtf", RTF)
    assert text_and_pictures(rtf) == ("Sø { 1999", [])
    write(rtf, RTF.replace(rb"DATE \\@ yyyy", b"FILENAME"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run([find_libreoffice(), profile, "--headless", "--convert-to", "doc", rtf], cwd=tmp_path, timeout=120)
    assert text_and_pictures(tmp_path / "gammel.doc") == ("Sø { gammel.rtf", [])
