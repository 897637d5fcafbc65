"""The actions `document` and `documents`."""

import hashlib
import json
import sys
import tempfile
import zipfile

import pytest
from PIL import Image

import fd2avid
from fd2avid.report.depositor import render
from fd2avid.verbs.convert import documents
from tests.documents.making.test_pdf_files import pdf
from tests.documents.making.test_word_files import docx, needs_libreoffice
from tests.support import audit
from tests.support.decisions import REASON, added_document, entry
from tests.support.documents import DOCUMENT, letter, saved
from tests.support.packages import SKELETON, contents, rules_of

CONVERT = entry('documents = "convert"')
INDEX = "Indices/contextDocumentationIndex.xml"
COLLECTION = "ContextDocumentation/docCollection1"
PDF = pdf(lambda canvas: canvas.drawString(10, 30, "Testnoter"))
PNG = saved(letter("L"), "PNG")
SOUND_TIFF = (SKELETON / f"{DOCUMENT}.tif").read_bytes()


@pytest.fixture
def own(tmp_path):
    """Writes one of the archive's own files."""

    def write(name, content):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


def with_files(files):
    """The edits that give a case's document these files, by their names."""
    folder = DOCUMENT.removesuffix("/1")
    new = [{"file": f"{folder}/{name}", "hex": content.hex()} for name, content in files.items()]
    return [{"file": f"{DOCUMENT}.tif", "remove": True}, *new]


def described(result):
    return audit.texts(audit.parse(result.output / INDEX), "document/documentDescription")


def test_documents_are_added_under_the_next_ids_and_described(settled, own):
    keys = {"description": "Om <testen>", "date": "2026-03", "authors": [{"institution": "Arkivet"}]}
    notes, scan = own("noter.pdf", PDF), own("skan", SOUND_TIFF)
    result, _ = settled(added_document(notes, **keys), added_document(scan, title="Skan", category="archivistNotes"))
    index = audit.parse(result.output / INDEX)
    assert audit.texts(index, "document/documentID") == ["1", "2", "3"]
    assert audit.texts(index, "document/documentCategory/ingestInformation/archivalTestNotes") == ["true"]
    remark = (
        f"Arkivets beslutning: Dokumentet er tilføjet af arkivet og var ikke med i afleveringen. Begrundelse: {REASON}"
    )
    assert described(result)[-2:] == [f"Om <testen> – {remark}", remark]
    with Image.open(result.output / COLLECTION / "2/1.tif") as page:
        assert page.size == (600, 300)
    assert (result.output / COLLECTION / "3/1.tif").read_bytes() == SOUND_TIFF
    assert fd2avid.validate(result.output, strict=True).ok
    first, _ = json.loads(result.receipt.read_bytes())["decisions"]
    assert first["value"]["sha256"] == hashlib.sha256(PDF).hexdigest()


def test_a_path_starts_in_the_folder_of_the_decisions_file(package, decide):
    decisions = decide(added_document("bilag/noter.png"))
    (decisions.parent / "bilag").mkdir()
    (decisions.parent / "bilag/noter.png").write_bytes(PNG)
    assert rules_of(fd2avid.check(package(), decisions=decisions), notes=True) == {"decided-document"}


def test_an_added_document_comes_after_the_highest_id_and_in_a_collection_with_room(settled, own, monkeypatch):
    monkeypatch.setattr(documents, "COLLECTION_SIZE", 1)
    edits = [{"file": f"{COLLECTION}/1", "rename": "7"}, {"file": INDEX, "old": "ID>1<", "new": "ID>7<"}]
    result, _ = settled(added_document(own("a.png", PNG)), edits=edits)
    assert (result.output / "ContextDocumentation/docCollection2/8/1.tif").exists()


@needs_libreoffice
def test_notes_in_word_give_the_same_bytes_twice(package, decide, own, tmp_path):
    source, decisions = package(), decide(added_document(own("noter.docx", docx())))
    first, second = (fd2avid.convert(source, tmp_path / name, decisions=decisions) for name in "ab")
    assert rules_of(first) == {"text-converted"} and contents(first.output) == contents(second.output)


@pytest.mark.parametrize(
    ("content", "rule"),
    [
        (PDF[:300], "cut-source"),
        (b"", "cut-source"),
        (SOUND_TIFF[:-40], "unreadable-image"),
        (b"Noter", "unknown-document-format"),
    ],
    ids=["PDF", "empty", "TIFF", "text"],
)
def test_a_damaged_document_of_the_archives_is_named_and_not_laid_at_the_depositors_door(
    content, rule, package, decide, own, tmp_path
):
    notes = own("noter", content)
    result = fd2avid.convert(package(), tmp_path / "out", decisions=decide(added_document(notes)))
    assert [(found.rule, found.file) for found in result.findings if found.severity != "note"] == [(rule, str(notes))]
    assert not contents(tmp_path / "out") and "has not finished its test" in render(result, "en")


def test_a_document_that_changes_after_its_checksum_was_taken_is_refused(package, decide, own, monkeypatch):
    monkeypatch.setattr(documents, "chunks_of", lambda path: [PNG + b"\0"])
    assert rules_of(fd2avid.check(package(), decisions=decide(added_document(own("a.png", PNG))))) == {"input-changed"}


@pytest.mark.parametrize("action", ["document", "documents"])
def test_a_missing_extra_gives_the_command_that_installs_it(action, package, decide, own, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    decision = CONVERT if action == "documents" else added_document(own("noter.pdf", PDF))
    source = package(edits=with_files({"1.pdf": PDF}) if action == "documents" else [])
    with pytest.raises(fd2avid.CannotRun, match=rf'^{action} needs the extra "pack".*pip install'):
        fd2avid.check(source, decisions=decide(decision))


@pytest.mark.parametrize(
    ("files", "formats"),
    [
        ({"1.pdf": PDF}, "PDF"),
        ({"1.tif": PDF}, "PDF"),
        ({"protokol.PDF": PDF}, "PDF"),
        ({"1.tif": saved(letter("L"), "TIFF")}, "TIFF"),
        ({"1.png": PNG, "2.tif": SOUND_TIFF, "3.jpg": saved(letter("L"), "JPEG")}, "PNG, JPEG"),
    ],
    ids=["PDF", "PDF named tif", "unnumbered", "uncompressed", "three files"],
)
def test_a_depositors_document_is_converted_and_its_entry_says_so(files, formats, settled, package):
    assert fd2avid.check(package(edits=with_files(files))).findings[0].settled_by == "documents"
    result, _ = settled(CONVERT, edits=with_files(files))
    made = contents(result.output / COLLECTION / "1")
    assert sorted(made) == [f"{number}.tif" for number in range(1, len(files) + 1)]
    assert made.get("2.tif", SOUND_TIFF) == SOUND_TIFF and rules_of(result) == set()
    assert f"Dokumentet var afleveret som {formats} og er konverteret til TIFF" in described(result)[0]


def test_a_converted_picture_keeps_its_pixels_also_from_a_zip_file(package, decide, tmp_path):
    with zipfile.ZipFile(tmp_path / "FD.18999.zip", "w") as zipped:
        for path, content in contents(package(edits=with_files({"1.png": PNG}))).items():
            zipped.writestr(f"FD.18999/{path}", content)
    result = fd2avid.convert(tmp_path / "FD.18999.zip", tmp_path / "out", decisions=decide(CONVERT))
    with Image.open(result.output / f"{DOCUMENT}.tif") as page:
        assert page.convert("L").tobytes() == letter("L").tobytes()


@pytest.mark.parametrize(
    ("files", "rule"),
    [
        ({"1.tif": SOUND_TIFF}, "unused-decision"),
        ({"1.pdf": PDF[:300]}, "cut-source"),
        ({"1.docx": docx()}, "document-format"),
        ({"1.pdf": PDF, "1.tif": SOUND_TIFF}, "document-file-numbers"),
    ],
    ids=["sound", "damaged", "Word", "two first files"],
)
def test_what_converting_cannot_settle_is_still_reported(files, rule, package, decide):
    result = fd2avid.check(package(edits=with_files(files)), decisions=decide(CONVERT))
    assert rules_of(result) == {rule} and (result.ok or rule in render(result, "da"))


def test_check_leaves_no_page_behind(package, decide, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert fd2avid.check(package(edits=with_files({"1.png": PNG})), decisions=decide(CONVERT)).ok
    assert not list(tmp_path.iterdir())
