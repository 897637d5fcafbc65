"""The folder Documents and docIndex.xml, by damaging a sound AVID in one way at a time."""

import os
import shutil
import sys

import pytest

import fd2avid
from fd2avid.columnar import keys, parallel
from fd2avid.documents.images import libtiff
from fd2avid.model import limits
from fd2avid.validation import documents
from tests.support.avids import (
    ARCHIVE,
    DOCS,
    INDEX,
    PAGE,
    TABLE,
    add_documents,
    doc,
    faults,
    index_documents,
    mark,
    move,
    put,
    relist,
    rules_broken,
)
from tests.support.documents import letter, saved
from tests.support.machine import posix_only
from tests.support.packages import replace_in, summary

FIRST = "Documents/docCollection1"
GML = '<?xml version="1.0" encoding="UTF-8"?><FeatureCollection/>'
VARIABLES = ["id int", "dokument int", "lagring int", "afleveret int", "dato date"]
HEADER = "id;dokument;lagring;afleveret;dato\n"


@pytest.fixture
def with_rows(converted):
    """Makes an AVID that has documents 1, 2 and 3. A row is a document's ID, its Lagringsform and its Afleveret."""

    def make(*rows, **case):
        csv = HEADER + "".join(f"{number};{row};2017-05-0{number % 9 + 1}\n" for number, row in enumerate(rows, 1))
        avid = converted(variables=VARIABLES, csv=csv, **case)
        for number, function in enumerate(["Dokumentidentifikation", "Lagringsform", "Afleveret", "Dokumentdato"], 2):
            mark(avid, function, number)
        add_documents(avid, [1, 2, 3])
        return avid

    return make


SOUND_ROWS = ("1;1;2", "2;1;2", "3;1;2")


@pytest.fixture
def cases(with_rows):
    return with_rows(*SOUND_ROWS)


def as_geodata(avid, schema="1.xsd"):
    """Document 3 becomes a GML file, with its schema beside it."""
    (avid / FIRST / "3/1.tif").unlink()
    put(avid / FIRST / "3/1.gml", GML)
    put(avid / FIRST / "3/1.xsd", GML)
    index_documents(avid, [doc(1), doc(2), doc(3, extension="gml", schema=schema)])
    replace_in(avid / ARCHIVE, "<containsGeodata>false", "<containsGeodata>true")


def on_two_media(avid, medium=2, collection=2):
    move(avid / FIRST / "3", avid.with_suffix(".2") / f"Documents/docCollection{collection}/3")
    index_documents(avid, [doc(1), doc(2), doc(3, medium=medium, collection=collection)])


def notes(avid):
    relist(avid)
    result = fd2avid.validate(avid, strict=True)
    assert result.ok, result.findings
    return {finding.rule: finding for finding in result.findings}


def test_sound_documents_get_only_the_acceptance_tests_statistics(cases):
    said = notes(cases)
    assert said.keys() == {
        "document-formats",
        "date-range",
        "functions-in-use",
        "functions-not-marked",
        "unrelated-tables",
    }
    assert said["document-formats"].details == {"formats": "3 tif"}
    assert said["functions-not-marked"].details == {"functions": "Dokumenttitel"}
    assert said["date-range"].clause == "6.C.6"


def test_documents_may_be_on_several_media_in_several_formats_and_files(cases):
    on_two_media(cases)
    put(cases / FIRST / "1/2.TIF", PAGE)
    (cases / FIRST / "2/1.tif").unlink()
    put(cases / FIRST / "2/1.jp2", saved(letter("L"), "JPEG2000"))
    replace_in(cases / DOCS, doc(2), doc(2, extension="JP2"))
    said = notes(cases)
    assert said["documents-on-media"].details == {"numbers": "1, 2"}
    assert said["document-formats"].details == {"formats": "1 jp2, 2 tif"}


def test_geodata_has_its_schema_beside_it_or_in_the_shared_folder(cases):
    as_geodata(cases)
    assert "geodata-not-examined" in notes(cases)
    move(cases / FIRST / "3/1.xsd", cases / "Schemas/localShared/localSchema1.xsd")
    replace_in(cases / DOCS, ">1.xsd", ">localSchema1.xsd")
    assert "geodata-not-examined" in notes(cases)


def test_a_document_may_be_reached_through_its_parents(with_rows):
    avid = with_rows("3;1;2")
    index_documents(avid, [doc(1, parent=2), doc(2, parent=3), doc(3)])
    said = notes(avid)
    assert said["documents-with-parent"].details == said["documents-through-parent"].details == {"found": "2"}


def test_a_parent_is_not_reached_through_its_child(with_rows):
    avid = with_rows("1;1;2", "2;1;2")
    index_documents(avid, [doc(1, parent=3), doc(2), doc(3)])
    assert summary(faults(avid)) == ["document-in-no-row:4"]


def edit(file, old, new):
    return lambda avid: replace_in(avid / file, old, new)


def write(path, content=PAGE):
    return lambda avid: put(avid / path, content)


def rename(path, target):
    return lambda avid: move(avid / path, avid / target)


def index(*entries):
    return lambda avid: index_documents(avid, entries)


def both(*changes):
    return lambda avid: [change(avid) for change in changes]


# The rule and its clause, and the damage. fileIndex.xsd has its own say on a wrong name, which is left out here.
DAMAGE = [
    ("foreign-in-documents 4.G.2", write("Documents/læs mig.txt")),
    ("foreign-in-documents 4.G.2", write("Documents/gamle/1/1.tif")),
    ("foreign-in-documents 4.G.5", write(f"{FIRST}/1.tif")),
    ("foreign-in-documents 4.G.5", write(f"{FIRST}/1 - Kopi/1.tif")),
    ("foreign-in-documents 4.G.6", write(f"{FIRST}/1/brev.tif")),
    ("foreign-in-documents 4.G.6", write(f"{FIRST}/1/2/1.tif")),
    ("side-file 4.B.2", write(f"{FIRST}/1/Thumbs.db")),
    ("document-name 4.G.2", rename(FIRST, "Documents/DocCollection01")),
    ("document-name 4.G.5", rename(f"{FIRST}/1", f"{FIRST}/01")),
    ("document-name 4.G.6", rename(f"{FIRST}/1/1.tif", f"{FIRST}/1/01.tiff")),
    ("document-format 4.G.8", rename(f"{FIRST}/1/1.tif", f"{FIRST}/1/1.pdf")),
    ("document-file-numbers 4.G.6", write(f"{FIRST}/1/3.tif")),
    ("document-file-numbers 4.G.6", rename(f"{FIRST}/1/1.tif", f"{FIRST}/1/2.tif")),
    ("mixed-formats 4.G.5", write(f"{FIRST}/1/2.jp2", saved(letter("L"), "JPEG2000"))),
    ("empty-document-folder 4.G.5", lambda avid: (avid / FIRST / "1/1.tif").unlink()),
    ("empty-document-folder 4.G.3", lambda avid: (avid / "Documents/docCollection2").mkdir()),
    ("empty-document-folder 4.G.1", lambda avid: (avid.with_suffix(".2") / "Documents").mkdir(parents=True)),
    ("missing-collection 4.G.2", lambda avid: on_two_media(avid, collection=3)),
    ("repeated-collection 4.G.2", lambda avid: on_two_media(avid, collection=1)),
    ("repeated-document-id 4.G.4", write("Documents/docCollection2/1/1.tif")),
    ("not-an-image 5.E.1", write(f"{FIRST}/1/1.tif", "%PDF-1.4")),
    ("unreadable-image 5.E.1", write(f"{FIRST}/1/1.tif", PAGE[:-90])),
    ("tiff-compression 5.E.2", write(f"{FIRST}/1/1.tif", saved(letter(), "TIFF"))),
    ("missing-index 4.C.1.b", lambda avid: (avid / DOCS).unlink()),
    ("malformed-xml 4.C.1.d", edit(DOCS, "</docIndex>", "")),
    ("indexed-document-missing 4.C.6.a", lambda avid: shutil.rmtree(avid / FIRST / "2")),
    ("unindexed-document 4.C.6.a", write(f"{FIRST}/4/1.tif")),
    ("repeated-document-id 4.C.6.b", index(doc(1), doc(2), doc(3), doc(2))),
    ("doc-index-differs 4.C.6.b", index(doc(1), doc(2), doc(3, extension="jp2"))),
    ("doc-index-differs 4.C.6.b", index(doc(1), doc(2), doc(3, collection=2))),
    ("doc-index-differs 4.C.6.b", lambda avid: on_two_media(avid, medium=1)),
    ("no-original-file-name 4.C.6.b", edit(DOCS, "brev.docx", "")),
    ("unknown-parent-document 4.C.6.b", index(doc(1), doc(2), doc(3, parent=9))),
    ("document-cycle 4.C.6.b", index(doc(1, parent=1), doc(2), doc(3))),
    ("document-cycle 4.C.6.b", index(doc(1, parent=2), doc(2, parent=3), doc(3, parent=1))),
    ("document-in-no-row 4.C.6.a", edit(TABLE, "<c2>3<", "<c2>2<")),
    ("no-document-id-column 6.C.5", edit(INDEX, "Dokumentidentifikation", "Dokumenttitel")),
    (
        "element-needed-with-documents 6.A.1",
        edit(ARCHIVE, "<archiveTypeClosedFiles>false</archiveTypeClosedFiles>", ""),
    ),
    ("period-ends-before-start 6.A.1", edit(ARCHIVE, "<documentPeriodEnd>2019", "<documentPeriodEnd>2009")),
    ("content-without-flag 6.A.1", both(as_geodata, edit(ARCHIVE, "Geodata>true", "Geodata>false"))),
    ("flag-without-content 6.A.1", edit(ARCHIVE, "<containsGeodata>false", "<containsGeodata>true")),
    ("not-geodata 5.G.1", both(as_geodata, write(f"{FIRST}/3/1.gml"))),
    ("several-gml-files 5.G.4", both(as_geodata, write(f"{FIRST}/3/2.gml", GML))),
    ("schema-without-gml 4.G.7", write(f"{FIRST}/3/1.xsd", GML)),
    ("gml-schema-not-named 4.C.6.b", lambda avid: as_geodata(avid, schema=None)),
    ("gml-schema-missing 4.C.6.b", lambda avid: as_geodata(avid, schema="localSchema1.xsd")),
    ("gml-schema-missing 4.C.6.b", both(as_geodata, lambda avid: (avid / FIRST / "3/1.xsd").unlink())),
    ("gml-schema-for-other-format 4.C.6.b", index(doc(1), doc(2), doc(3, schema="1.xsd"))),
]


@pytest.mark.parametrize(("expected", "damage"), DAMAGE, ids=[damage[0] for damage in DAMAGE])
def test_one_damage_is_reported_as_just_that(expected, damage, cases):
    damage(cases)
    of_documents = [f for f in faults(cases) if (f.rule, f.file) != ("schema-violation", "Indices/fileIndex.xml")]
    assert {f"{finding.rule} {finding.clause}" for finding in of_documents} == {expected}


@pytest.mark.parametrize(
    ("rule", "module", "limit", "value", "change"),
    [
        ("too-many-documents", documents, "COLLECTION_SIZE", 2, both()),
        ("too-many-collections", documents, "_MOST_COLLECTIONS", 1, on_two_media),
        ("gml-too-large", limits, "GML_BYTES", len(GML) - 1, as_geodata),
    ],
)
def test_a_limit_of_the_order_is_held(rule, module, limit, value, change, cases, monkeypatch):
    change(cases)
    monkeypatch.setattr(module, limit, value + 1)
    assert rules_broken(cases) == set()
    monkeypatch.setattr(module, limit, value)
    assert rules_broken(cases) == {rule}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("7;2;2", []),
        ("7;3;2", []),
        ("7;1;1", []),
        (";2;2", []),
        (";1;1", []),
        ("1;1;1", []),
        ("7;1;2", ["unknown-document:24 dokument"]),
        ("7;;", ["unknown-document:24 dokument"]),
        ("-1;1;2", ["unknown-document:24 dokument"]),
        ("1;2;2", ["file-for-paper-document:24 dokument"]),
        (";1;2", ["digital-document-without-id:24 dokument"]),
        ("1;4;2", ["storage-form:24 lagring"]),
        ("1;1;3", ["submitted-code:24 afleveret"]),
    ],
)
def test_what_a_row_says_decides_whether_its_document_must_be_there(row, expected, with_rows):
    assert summary(faults(with_rows(*SOUND_ROWS, row))) == expected


def test_a_placeholder_needs_no_document(with_rows):
    assert notes(with_rows(*SOUND_ROWS, "99999991;1;2", "99999993;1;2"))["placeholder-document-ids"].count == 2


def test_another_table_may_repeat_the_id_of_a_document_on_paper(with_rows):
    parties = {"table": "Parter", "variables": ["id int", "dokument int"], "csv": "id;dokument\n1;7\n2;8\n3;1\n"}
    avid = with_rows(*SOUND_ROWS, "7;2;2", more=[parties])
    mark(avid, "Dokumentidentifikation", 2)
    (fault,) = faults(avid)
    assert (fault.rule, fault.file, fault.count) == ("unknown-document", "Tables/table2/table2.xml", 1)
    assert fault.examples[0].value == "8"


@pytest.mark.parametrize(
    ("first", "second", "is_excused"),
    [("7;1;", "7;2;2", False), ("7;1;2", "7;1;1", False), ("7;1;", "7;1;1", True), ("7;;2", "7;2;2", True)],
)
def test_one_row_excuses_another_only_in_what_that_leaves_open(first, second, is_excused, with_rows):
    assert rules_broken(with_rows(*SOUND_ROWS, first, second)) == (set() if is_excused else {"unknown-document"})


def test_a_rows_codes_speak_of_its_own_document_and_not_of_one_that_it_answers(converted):
    csv = "id;svar_på;lagring\n1;5;1\n5;777;2\n"
    avid = converted(variables=["id int", "svar_på int", "lagring int"], csv=csv)
    for number, function in enumerate(["Dokumentidentifikation", "Dokumentidentifikation", "Lagringsform"], 1):
        mark(avid, function, number)
    add_documents(avid, [1])
    assert [(fault.rule, fault.examples) for fault in faults(avid)] == [("unknown-document", ((8, "777"),))]


@pytest.mark.parametrize("budget", [keys.BUDGET, 1], ids=["in memory", "on disk"])
def test_a_table_of_files_is_excused_by_the_table_that_it_points_at(budget, converted, monkeypatch):
    files = {
        "table": "Filer",
        "variables": ["id int", "fil int", "brev int"],
        "references": ["T 'id' 'brev'"],
        "csv": "id;fil;brev\n1;1;10\n2;7;20\n3;8;10\n",
    }
    letters = {"variables": ["id int", "a int", "b int", "afleveret int"], "csv": "id;a;b;afleveret\n10;;;2\n20;;;1\n"}
    avid = converted(**letters, more=[files])
    replace_in(avid / INDEX, "Om variabel 2", "Ikke i brug")
    mark(avid, "Afleveret", 4)
    mark(avid, "Dokumentidentifikation", 2)
    add_documents(avid, [1])
    monkeypatch.setattr(keys, "BUDGET", budget)
    assert [(fault.rule, fault.examples) for fault in faults(avid)] == [("unknown-document", ((13, "8"),))]


def test_ids_and_codes_are_numbers_however_they_are_spelt(with_rows):
    avid = with_rows("1;1;2", "2;1;2", "3;1;2", "7;2;2")
    replace_in(avid / TABLE, "<c2>3<", "<c2>+3<")
    replace_in(avid / TABLE, "<c3>2<", "<c3>02<")
    assert faults(avid) == []


def test_a_table_that_breaks_off_accuses_no_document(cases):
    replace_in(cases / TABLE, "</table>", "")
    relist(cases)
    assert {"malformed-table", "documents-not-examined"} <= {f.rule for f in fd2avid.validate(cases).findings}
    assert rules_broken(cases) == {"malformed-table"}


def test_hidden_values_keep_the_ids_in_rows_out(with_rows):
    avid = with_rows(*SOUND_ROWS, "74711;1;2")
    assert "74711" in str(fd2avid.validate(avid).to_json())
    assert "74711" not in str(fd2avid.validate(avid, hide_values=True).to_json())


@posix_only
def test_a_link_among_the_documents_is_never_followed(cases, tmp_path):
    relist(cases)
    (cases / FIRST / "1/1.tif").rename(tmp_path / "outside")
    (cases / FIRST / "1/1.tif").symlink_to(tmp_path / "outside")
    assert {f.rule for f in fd2avid.validate(cases).findings if f.severity != "note"} == {"link-or-special-file"}


@pytest.fixture
def many(converted, monkeypatch):
    """Sixty documents in twelve bundles. One is no image, one has been altered, one is unlisted and one is lost."""
    numbers = range(1, 61)
    avid = converted(notation="int", cells=numbers)
    mark(avid, "Dokumentidentifikation", 2)
    add_documents(avid, numbers)
    put(avid / FIRST / "9/1.tif", "%PDF-1.4")
    put(avid / FIRST / "50/2.tif", PAGE)
    relist(avid)
    put(avid / FIRST / "10/1.tif", PAGE + b"\0")
    put(avid / FIRST / "40/2.tif", PAGE)
    (avid / FIRST / "50/2.tif").unlink()
    monkeypatch.setattr(documents, "_BUNDLE_ENTRIES", 10)
    monkeypatch.setattr(parallel, "CORES", 2)
    return avid


FAULTS_OF_MANY = {
    ("not-an-image", f"{FIRST}/9/1.tif"),
    ("altered-file", f"{FIRST}/10/1.tif"),
    ("unlisted-file", f"{FIRST}/40/2.tif"),
    ("listed-file-missing", f"{FIRST}/50/2.tif"),
}


def errors_in(result):
    return {(finding.rule, finding.file) for finding in result.findings if finding.severity == "error"}


def test_child_processes_find_what_one_process_does_and_are_gone_afterwards(many, children, monkeypatch):
    side_by_side = fd2avid.validate(many)
    assert len(children) == 2
    assert all(child.poll() is not None for child in children)
    monkeypatch.setattr(parallel, "CORES", 1)
    assert fd2avid.validate(many).findings == side_by_side.findings
    assert len(children) == 2
    assert errors_in(side_by_side) == FAULTS_OF_MANY


def test_where_no_python_can_be_started_the_work_is_done_all_the_same(many, monkeypatch):
    monkeypatch.setattr(sys, "executable", os.devnull)
    assert errors_in(fd2avid.validate(many)) == FAULTS_OF_MANY


def test_a_child_that_dies_ends_the_run_with_no_verdict(many, dying_children):
    with pytest.raises(fd2avid.CannotRun, match="docCollection1/1 to "):
        fd2avid.validate(many)


def test_the_files_are_held_against_their_index_also_when_the_lists_are_on_disk(many, monkeypatch):
    monkeypatch.setattr(keys, "BUDGET", 4_000)
    assert errors_in(fd2avid.validate(many)) == FAULTS_OF_MANY


def test_progress_counts_the_documents_too(many):
    calls = []
    fd2avid.validate(many, progress=lambda done, total: calls.append((done, total)))
    size = sum(path.stat().st_size for path in many.rglob("*") if path.is_file())
    assert calls == sorted(calls)
    assert calls[-1] == (size, size)


def test_past_a_limit_the_files_at_fault_are_counted_and_not_named(many, monkeypatch):
    monkeypatch.setattr(limits, "FAULTS_OF_A_RULE", 5)
    for number in range(11, 31):
        put(many / FIRST / f"{number}/1.tif", "")
    findings = fd2avid.validate(many).findings
    assert sum(finding.rule == "not-an-image" for finding in findings) == 5
    counts = {f.details["name"]: f.details["found"] for f in findings if f.rule == "not-all-listed"}
    assert counts == {"not-an-image": "21", "altered-file": "21"}


def test_without_libtiff_one_decoder_serves_many_files_and_a_new_one_follows_damage(cases, children, monkeypatch):
    monkeypatch.setattr(libtiff, "load", lambda: None)
    assert rules_broken(cases) == set()
    assert len(children) == 2  # One of them is for the context documents.
    children.clear()
    put(cases / FIRST / "2/1.tif", PAGE[:8] + b"\xff" * 20 + PAGE[28:])
    assert [(finding.rule, finding.file) for finding in faults(cases)] == [("unreadable-image", f"{FIRST}/2/1.tif")]
    assert len(children) == 3
    assert all(child.poll() is not None for child in children)
