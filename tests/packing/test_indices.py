"""The caseworker's index files."""

import io
import re
import wave

import pytest
from PIL import Image

import fd2avid
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.arguments import NamedFile
from fd2avid.packing import documents as packed_documents
from fd2avid.packing.indices import documents_in, index_kind, read_given_index
from fd2avid.verbs import pack as verb
from tests.support.packages import SKELETON
from tests.support.packing import ARCHIVE, SOUND_TIFF, Packed, data_set, document, table, write

ARCHIVE_XML = (SKELETON / "Indices/archiveIndex.xml").read_text(encoding="utf-8")
DOCUMENTS_XML = (SKELETON / "Indices/contextDocumentationIndex.xml").read_text(encoding="utf-8")
BOTH = '[indices]\narchive = "a.xml"\ndocuments = "d.xml"\n'
CPR_ROWS = "nr;cpr\n" + "".join(f"{day};{day:02}0180-{1000 + 37 * day}\n" for day in range(1, 28))


def listing(*ids):
    """An index of documents with these IDs, titled `Bilag 1` and so on."""
    one = re.search("<document>.*</document>", DOCUMENTS_XML, re.DOTALL)[0]
    titled = re.sub("(?<=<documentTitle>)[^<]*", "Bilag {0}", one).replace(">1<", ">{0}<")
    return DOCUMENTS_XML.replace(one, "\n".join(map(titled.format, ids)))


def by_id(document_id, file=SOUND_TIFF):
    return table("document", id=document_id, file=file)


def with_flag(name, value="true"):
    return re.sub(f"(?<=<{name}>)[^<]*", value, ARCHIVE_XML)


def line_of(part, text):
    return text[: text.index(part)].count("\n") + 1


@pytest.fixture
def pack_with(tmp_path, new_folder, small_data_set):
    """Packs with these two index files beside the study file."""

    def run(*parts, head=BOTH, archive=ARCHIVE_XML, documents=DOCUMENTS_XML, data=small_data_set, **options):
        write(tmp_path / "a.xml", archive)
        write(tmp_path / "d.xml", documents)
        study = write(tmp_path / "study.toml", "\n".join([head, *(parts or [by_id(1)]), data]))
        result = fd2avid.pack(study, new_folder("out"), **options)
        assert fd2avid.check(result.output).ok if result.ok else result.output is None
        return Packed(result)

    return run


def test_the_files_are_copied_byte_for_byte_and_give_the_id(pack_with):
    archive = ("\ufeff" + ARCHIVE_XML.replace("18999", "77777") + "<!-- Godkendt -->").replace("\n", "\r\n").encode()
    packed = pack_with(archive=archive, strict=True)
    output = packed.result.output
    assert (output.name, packed.found) == ("FD.77777", set())
    assert (output / "Indices/archiveIndex.xml").read_bytes() == archive
    assert (output / "Indices/contextDocumentationIndex.xml").read_bytes() == DOCUMENTS_XML.encode()


def test_either_can_be_given_alone(pack_with):
    assert pack_with(document(), head='[indices]\narchive = "a.xml"\ndocuments = ""', strict=True).result.ok
    assert pack_with(head=ARCHIVE + '[indices]\ndocuments = "d.xml"', strict=True).result.ok


def test_blanks_beside_the_files_are_no_mistake(pack_with):
    blanks = '[archive]\nsystemName = ""\narchiveCreatorList = [{ creatorName = "" }]\n'
    assert pack_with(by_id("1") + 'title = ""\nauthors = [{ name = "" }]', head=blanks + BOTH).result.ok


@pytest.mark.parametrize(
    ("rule", "archive"),
    [
        ("index-encoding", ARCHIVE_XML.replace("UTF-8", "windows-1252").encode("cp1252")),
        ("index-encoding", ARCHIVE_XML.encode("utf-16")),
        ("cdata", with_flag("systemName", "<![CDATA[Søer & åer]]>")),
    ],
    ids=["cp1252", "utf-16", "cdata"],
)
def test_what_5_d_demands_is_changed_as_in_conversion_and_told(rule, archive, pack_with):
    packed = pack_with(archive=archive)
    finding = packed.finding(rule)
    assert (packed.found, finding.severity, finding.file) == ({rule}, "warning", "a.xml")
    assert "copy is changed" in finding.message and fd2avid.check(packed.result.output, strict=True).ok
    assert not pack_with(archive=archive, strict=True).result.ok


@pytest.mark.parametrize(
    ("rule", "archive", "at"),
    [
        ("wrong-index-file", DOCUMENTS_XML, ""),
        ("wrong-index-file", "", ""),
        ("wrong-index-file", "%PDF-1.7", ""),
        ("faulty-index-file", ARCHIVE_XML.replace("</cprNum>", "</cpr>"), "<cprNum>"),
        ("faulty-index-file", ARCHIVE_XML.replace("<archiveIndex", "<!DOCTYPE a>\n<archiveIndex"), "<!DOCTYPE"),
        ("faulty-index-file", with_flag("cprNum", "nej"), "<cprNum>"),
        ("forbidden-character", with_flag("systemName", "Søer \ue000"), "<systemName>"),
        ("flag-without-content", with_flag("containsGeodata"), "<containsGeodata>"),
        ("flag-without-content", with_flag("containsGeodata", "<![CDATA[1]]>").replace(" x", "\n x"), "<containsGeo"),
        ("period-ends-before-start", with_flag("archivePeriodEnd", "1900"), "<archivePeriodEnd>"),
    ],
    ids=lambda given: given[:24],
)
def test_a_fault_is_one_error_at_its_line_that_says_to_ask_the_caseworker(rule, archive, at, pack_with):
    [error] = [finding for finding in pack_with(archive=archive).result.findings if finding.severity == "error"]
    assert (error.rule, error.file, error.line) == (rule, "a.xml", line_of(at, archive))
    assert "caseworker" in error.message and "sagsbehandler" in error.text("da") and "[archive]" not in error.message


def test_an_index_in_no_known_encoding_does_not_propose_an_option_that_pack_lacks(pack_with):
    finding = pack_with(archive=ARCHIVE_XML.encode().replace(b"<systemName>", b"<systemName>\xff")).result.findings[0]
    assert finding.rule == "faulty-index-file" and "UTF-8" in finding.message and "--" not in finding.message


@pytest.mark.parametrize(
    ("rule", "documents"),
    [
        ("faulty-index-file", DOCUMENTS_XML[:-40]),
        ("faulty-index-file", listing("x")),
        ("repeated-document-id", listing(1, 1)),
        ("document-without-category", DOCUMENTS_XML.replace("true", "false")),
    ],
    ids=lambda given: given[:24],
)
def test_a_fault_in_the_index_of_documents_is_the_only_finding(rule, documents, pack_with):
    [error] = pack_with(documents=documents).result.findings
    assert (error.rule, error.file, bool(error.line), "caseworker" in error.message) == (rule, "d.xml", True, True)


def test_cpr_numbers_that_the_file_denies_are_an_error_at_its_flag_unless_accepted(pack_with, tmp_path):
    data = data_set(write(tmp_path / "svar.csv", CPR_ROWS))
    finding = pack_with(data=data).finding("undeclared-cpr-numbers")
    assert (finding.severity, finding.file, finding.variable) == ("error", "a.xml", "cpr")
    assert finding.line == line_of("<cprNum>", ARCHIVE_XML) and "svar.csv" in finding.message
    assert "caseworker" in finding.message and "[archive]" not in finding.message
    assert "If they are not CPR numbers, write" in finding.message
    assert pack_with(data=data + 'accept = "undeclared-cpr-numbers"', strict=True).result.ok


def test_a_warning_on_an_approved_file_stays_a_warning(pack_with):
    archive = with_flag("researchSIP", "false")
    packed = pack_with(archive=archive)
    finding = packed.finding("not-marked-as-research")
    assert packed.result.ok and (finding.severity, finding.file) == ("warning", "a.xml")
    assert "caseworker" in finding.message and not pack_with(archive=archive, strict=True).result.ok
    assert pack_with(archive=archive, head='accept = "not-marked-as-research"\n' + BOTH, strict=True).result.ok


def test_each_listed_document_without_a_file_is_named_by_title_and_id(pack_with):
    blank, absent = sorted(
        pack_with(by_id(1), by_id(2, file=""), documents=listing(1, 2, 3)).result.findings, key=lambda f: f.message
    )
    assert blank.rule == absent.rule == "document-without-file" and (blank.line, absent.line) == (9, None)
    assert "'Bilag 2'" in blank.message and "'Bilag 3'" in absent.message and "id = 3" in absent.message


@pytest.mark.parametrize(
    ("head", "documents", "at", "says"),
    [
        (BOTH, by_id(1) + by_id(2), "id = 2", "no document with the ID 2"),
        (BOTH, by_id(1) + by_id("1"), 'id = "1"', "Another [[document]]"),
        (BOTH, by_id(1) + by_id(True), "id = true", "as in: id = 1"),
        (BOTH, by_id(1) + 'title = "Bilag"', "title", "Remove 'title'"),
        (ARCHIVE, document(id=1), "id = 1", "'documents' under [indices]"),
        (BOTH + "[archive]\nregionNum = false\nkomNum = false", by_id(1), "regionNum", "Remove [archive]"),
        (ARCHIVE + BOTH, by_id(1), "archiveInformationPackageID", "Remove [archive]"),
        (ARCHIVE + BOTH.replace("archive", "arkive"), by_id(1), "arkive", "Did you mean 'archive'?"),
        (BOTH.replace("a.xml", "b.xml"), by_id(1), "b.xml", "There is no file"),
        (BOTH.replace("d.xml", "b.xml"), by_id(1), "b.xml", "There is no file"),
        ('indices = "Indices"', by_id(1), "indices", "[indices]"),
    ],
    ids=lambda given: given[-16:],
)
def test_a_mistake_is_the_only_finding_and_has_its_line(head, documents, at, says, pack_with):
    [finding] = pack_with(documents, head=head).result.findings
    assert (finding.rule, finding.line) == ("study-mistake", line_of(at, f"{head}\n{documents}"))
    assert says in finding.message


def test_each_file_goes_to_the_folder_of_its_id_and_collections_fill_in_order(pack_with, tmp_path, monkeypatch):
    monkeypatch.setattr(packed_documents, "COLLECTION_SIZE", 2)
    Image.new("1", (7, 7)).save(tmp_path / "7.png")
    packed = pack_with(by_id(20_000), by_id(7, "7.png"), by_id(3), documents=listing(7, 20_000, 3))
    folder = packed.result.output / "ContextDocumentation"
    assert {file.parent.relative_to(folder).as_posix() for file in folder.rglob("1.tif")} == {
        "docCollection1/3",
        "docCollection1/7",
        "docCollection2/20000",
    }
    with Image.open(folder / "docCollection1/7/1.tif") as page:
        assert page.size == (7, 7)


@pytest.mark.parametrize(
    ("ids", "old", "new", "number"),
    [
        ((2, 1), "", "", None),
        ((2, 3), "", "", "151XA/151XB"),
        ((1, 3), "", "", "151XB"),
        ((1,), r"\s+(?=<documentID>)", "", "15136"),
        ((1,), "(?=<documentID>)", "<!-- Bilag -->", "15136"),
    ],
)
def test_an_index_that_asta_refuses_gets_a_warning_with_its_number(ids, old, new, number, pack_with):
    result = pack_with(*map(by_id, ids), documents=re.sub(old, new, listing(*ids))).result
    found = [(finding.rule, finding.file, finding.details["number"]) for finding in result.findings]
    assert result.ok and found == ([("asta-refuses-index", "d.xml", number)] if number else [])


def test_a_document_that_asta_refuses_gets_a_warning_with_its_number(pack_document):
    picture, sound = io.BytesIO(), io.BytesIO()
    Image.new("L", (64, 64)).save(picture, "JPEG2000")
    with wave.open(sound, "wb") as recording:
        recording.setparams((1, 2, 48_000, 0, "NONE", ""))
        recording.writeframes(bytes(960))
    for content, instead in ((picture, "TIFF"), (sound, "MP3")):
        packed = pack_document(content.getvalue())
        finding = packed.finding("asta-refuses-document")
        assert packed.result.ok and finding.severity == "warning" and finding.file.endswith("bilag")
        assert "15151" in finding.message and instead in finding.message


def test_an_index_file_that_changes_meanwhile_is_refused(pack_with, tmp_path, monkeypatch):
    write_indices = verb.write_indices
    monkeypatch.setattr(verb, "write_indices", lambda *given: (write(tmp_path / "d.xml", ""), write_indices(*given)))
    assert pack_with().found == {"input-changed"}


def test_force_never_replaces_the_package_that_holds_the_index_files(pack_with, small_data_set, tmp_path):
    package = pack_with().result.output
    head = f"[indices]\narchive = '{package / 'Indices/archiveIndex.xml'}'\n"
    with pytest.raises(fd2avid.CannotRun, match="is read by this run"):
        fd2avid.pack(write(tmp_path / "s.toml", head + document() + small_data_set), package.parent, force=True)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (ARCHIVE_XML.encode("utf-16"), "archive"),
        ("\n" + ARCHIVE_XML[:300], "archive"),
        ('<!-- <archiveIndex> --><a:contextDocumentationIndex xmlns:a="a">', "documents"),
        ("<fileIndex><archiveIndex/></fileIndex>", None),
        ("a;b\n1;2\n", None),
        (SOUND_TIFF.read_bytes(), None),
    ],
    ids=range(6),
)
def test_an_index_file_is_known_by_its_first_tag(content, kind, tmp_path):
    assert index_kind(NamedFile(write(tmp_path / "fil", content), "fil")) == kind


def test_the_documents_of_an_index_are_listed_unless_it_is_damaged(tmp_path):
    file = NamedFile(write(tmp_path / "fil", listing(9, 2).replace("Bilag ", "Bilag\n  ")), "fil")
    assert documents_in(read_given_index(file, "documents", Findings())) == [(9, "Bilag 9"), (2, "Bilag 2")]
    write(file.path, DOCUMENTS_XML[:-40])
    with pytest.raises(Unreadable, match="faulty-index-file"):
        read_given_index(file, "documents", Findings())
