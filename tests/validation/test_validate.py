"""Each rule of `validate`, by damaging the sample's AVID in that one way."""

import os
import re
import shutil
import sys

import pytest

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.validation import small_tables, tables
from tests.support.avids import ARCHIVE, FILES, INDEX, RESEARCH, add_documents, found, move, relist
from tests.support.machine import SHARED, needs_shared, posix_only
from tests.support.packages import replace_in, rules_of, summary

LAKES, VISITS, CATCHES = (f"Tables/table{n}/table{n}.xml" for n in (1, 6, 8))
NAMED = "<description>Søens navn</description>"
BOTTOM = "<description>Fremherskende bundtype</description>"


def function(name):
    return f"<functionalDescription>{name}</functionalDescription>"


EDITS = [
    ("malformed-table", LAKES, "</table>", ""),
    ("malformed-table", LAKES, "Øksemose", "&#1;"),
    ("doctype", LAKES, "<table ", '<!DOCTYPE table [<!ENTITY e SYSTEM "../../Indices/archiveIndex.xml">]><table '),
    ("table-declaration", LAKES, '<?xml version="1.0" encoding="utf-8"?>', ""),
    ("table-root", LAKES, 'xmlns="http://www.sa.dk/xmlns/siard/1.0/schema0/', 'xmlns="http://www.sa.dk/'),
    ("table-root-attribute", LAKES, "<table ", '<table rows="5" '),
    ("row-structure", LAKES, "<c2>Øksemose</c2>", ""),
    ("row-structure", LAKES, "<c2>", '<c2 lang="da">'),
    ("row-structure", LAKES, "<c2>Øksemose</c2>", "<c2><b>Øksemose</b></c2>"),
    ("row-structure", LAKES, "<c2>Øksemose</c2>", '<c2 xsi:nil="true">Øksemose</c2>'),
    ("row-structure", LAKES, "<c2>Øksemose</c2>", "<c2>Øksemose</c2>text"),
    ("cdata", LAKES, "Øksemose", "<![CDATA[Øksemose]]>"),
    ("raw-control-character", LAKES, "Øksemose", "Ø\x85mose"),
    ("forbidden-character", LAKES, "Øksemose", "&#xE000;"),
    ("wrong-type", LAKES, "12.50", "12,50"),
    ("wrong-type", LAKES, "2020-02-29", "2021-02-29"),
    ("wrong-type", LAKES, "<c5>23</c5>", "<c5/>"),
    ("null-not-allowed", LAKES, "<c2>Øksemose</c2>", '<c2 xsi:nil="true"/>'),
    ("value-too-long", LAKES, "Øksemose", "😀" * 7),
    ("padded-value", LAKES, "Øksemose", "Øksemose\u00a0"),
    ("padded-key", CATCHES, "<c10>1<", "<c10> 1<"),
    ("repeated-key", CATCHES, "<c10>1<", "<c10>2<"),
    ("missing-key", CATCHES, "<c10>1</c10>", '<c10 xsi:nil="true"/>'),
    ("orphan", LAKES, "<c3>JY<", "<c3>BO<"),
    ("orphan", CATCHES, "<c2>1<", "<c2>3<"),
    ("row-count", INDEX, "<rows>5<", "<rows>4<"),
    ("row-count", INDEX, "<rows>5<", "<rows>-0<"),
    ("orphan foreign-key-spelling", LAKES, "<c1>5<", "<c1>05<"),
    ("xml-version", LAKES, 'version="1.0"', 'version="1.1"'),
    ("schema-violation", INDEX, "<version>1.0", "<version>2.0"),
    ("malformed-xml", INDEX, "</siardDiark>", ""),
    ("index-encoding", INDEX, "utf-8", "ISO-8859-1"),
    ("repeated-name", INDEX, "<name>navn<", "<name>areal<"),
    ("repeated-name", INDEX, "PK_Besøg<", "PK_Søer<"),
    ("repeated-name", INDEX, "<column>Løbenummer</column>", "<column>Løbenummer</column>" * 2),
    ("table-schema-differs", "Tables/table1/table1.xsd", "xs:date", "xs:nope"),
    ("reserved-name", INDEX, '<name>"depth"', "<name>depth"),
    ("short-description", INDEX, NAMED, "<description>Sø</description>"),
    ("unknown-key-column", INDEX, "<column>Løbenummer<", "<column>nr<"),
    ("unknown-key-column", INDEX, "<referenced>Kode<", "<referenced>kode<"),
    ("unknown-parent-table", INDEX, "<referencedTable>Søer<", "<referencedTable>søer<"),
    ("foreign-key-to-non-key", INDEX, "<referenced>Kode<", "<referenced>Kodeforklaring<"),
    ("foreign-key-types", INDEX, "<referencedTable>Søer_bund<", "<referencedTable>Søer_landsdel<"),
    ("function-without-flag functions-in-use", INDEX, NAMED, NAMED + function("Sagstitel")),
    ("storage-form functions-in-use", INDEX, BOTTOM, BOTTOM + function("Lagringsform")),
    ("no-original-type", INDEX, "<tables>", "<databaseProduct>x</databaseProduct><tables>"),
    ("table-folder-name unlisted-table", INDEX, "<folder>table3<", "<folder>tableX<"),
    ("table-folder-name unlisted-table schema-violation", INDEX, "<folder>table3<", "<folder>../../x<"),
    ("unknown-main-table", RESEARCH, "table6", "table66"),
    ("unknown-research-column", RESEARCH, "<columnID>c5<", "<columnID>c55<"),
    ("special-numeric", RESEARCH, "<specialNumeric>true", "<specialNumeric>false"),
    ("package-id-differs", ARCHIVE, "18999", "18998"),
    ("period-ends-before-start", ARCHIVE, "<creationPeriodEnd>2022", "<creationPeriodEnd>2012"),
    ("flag-without-content", ARCHIVE, "<systemFileConcept>false", "<systemFileConcept>true"),
    ("table-schema-differs", "Tables/table1/table1.xsd", "xs:date", "xs:time"),
    ("altered-schema", "Schemas/standard/fileIndex.xsd", "written for fd2avid", "changed"),
]


def test_a_sound_avid_has_only_the_acceptance_tests_statistics(avid):
    relist(avid)
    assert rules_of(fd2avid.validate(avid), notes=True) == {"date-range", "unrelated-tables"}


@pytest.mark.parametrize(("rules", "file", "old", "new"), EDITS, ids=[edit[0] for edit in EDITS])
def test_one_edit_is_reported_as_just_that(rules, file, old, new, avid):
    replace_in(avid / file, old, new)
    relist(avid)
    assert found(avid) == set(rules.split())


def test_column_ids_must_count_from_one_and_a_key_may_not_be_nullable(converted):
    avid = converted()
    (avid / "Tables/table1/table1.xsd").unlink()
    replace_in(avid / INDEX, "c2", "c3")
    replace_in(avid / LAKES, "c2", "c3", 2)
    replace_in(avid / INDEX, "<nullable>false", "<nullable>true")
    relist(avid)
    assert found(avid) == {"column-ids", "nullable-key"}


def test_table_folders_must_have_no_gap(avid):
    (avid / "Tables/table9").rename(folder := avid / "Tables/table10")
    (folder / "table9.xsd").unlink()
    replace_in((folder / "table9.xml").rename(folder / "table10.xml"), "table9", "table10", 9)
    replace_in(avid / INDEX, "table9", "table10")
    relist(avid)
    assert found(avid) == {"table-folder-numbers"}


CHANGES = [
    ("missing-folder", lambda avid: shutil.rmtree(avid / "ContextDocumentation")),
    ("missing-schema", lambda avid: (avid / "Schemas/localShared").rmdir()),
    ("missing-schema", lambda avid: (avid / "Schemas/standard/docIndex.xsd").unlink()),
    ("foreign-schema", lambda avid: (avid / "Schemas/standard/gml.xsd").touch()),
    ("missing-index", lambda avid: (avid / RESEARCH).unlink()),
    ("missing-table", lambda avid: (avid / LAKES).unlink()),
    ("unlisted-table", lambda avid: shutil.copytree(avid / "Tables/table2", avid / "Tables/table10")),
    ("foreign-table-file", lambda avid: (avid / "Tables/table2/table3.xml").touch()),
    ("misplaced-in-avid tables-on-media", lambda avid: (avid.with_suffix(".2") / "Indices").mkdir(parents=True)),
    ("missing-medium tables-on-media", lambda a: move(a / "Tables/table2", a.with_suffix(".3") / "Tables/table2")),
    ("document-missing", lambda avid: shutil.rmtree(avid / "ContextDocumentation/docCollection1/1")),
    ("not-an-image", lambda avid: (avid / "ContextDocumentation/docCollection1/1/1.tif").write_text("x")),
    ("foreign-table-file", lambda avid: (avid / "Tables/table2/table2.XML").write_text("junk")),
    ("empty-medium tables-on-media", lambda avid: avid.with_suffix(".2").mkdir()),
    ("local-schema-numbers", lambda avid: (avid / "Schemas/localShared/localSchema2.xsd").write_text("<schema/>")),
    ("not-geodata", lambda avid: (avid / "Schemas/localShared/localSchema1.xsd").write_text("%PDF-1.4")),
    ("foreign-schema", lambda avid: (avid / "Schemas/localShared/table1.xsd").write_text("<schema/>")),
    ("foreign-schema", lambda avid: (avid / "Schemas/localShared/localSchema1.xsd").mkdir()),
]


@pytest.mark.parametrize(("rules", "change"), CHANGES, ids=[change[0] for change in CHANGES])
def test_one_change_to_the_folders_is_reported_as_just_that(rules, change, avid):
    change(avid)
    relist(avid)
    assert found(avid) == set(rules.split())


def test_missing_unlisted_and_altered_files_are_told_apart(avid):
    (avid / "Tables/table2/table2.xsd").unlink()
    shutil.copyfile(avid / "Schemas/standard/docIndex.xsd", avid / "Schemas/localShared/localSchema1.xsd")
    replace_in(avid / LAKES, "Øksemose", "Øksesø")
    assert {(f.rule, f.file) for f in fd2avid.validate(avid).findings if f.severity != "note"} == {
        ("listed-file-missing", "Tables/table2/table2.xsd"),
        ("unlisted-file", "Schemas/localShared/localSchema1.xsd"),
        ("altered-file", LAKES),
    }


@pytest.mark.parametrize(
    ("rules", "old", "new"),
    [
        ("file-listed-twice unlisted-file", "contextDocumentationIndex.xml", "archiveIndex.xml"),
        ("path-outside-package", "AVID.SA.18999.1\\Indices", "AVID.SA.18998.1\\Indices"),
        ("path-outside-package schema-violation unlisted-file", ".1\\Indices", ".1\\..\\.."),
    ],
)
def test_a_wrong_entry_in_the_file_index_is_never_followed(rules, old, new, avid):
    replace_in(avid / FILES, old, new)
    assert found(avid) == set(rules.split())


@posix_only
def test_a_link_is_never_followed(avid, tmp_path):
    (avid / "Tables/table2/table2.xsd").rename(tmp_path / "outside")
    (avid / "Tables/table2/table2.xsd").symlink_to(tmp_path / "outside")
    assert found(avid) == {"link-or-special-file"}


def test_a_folder_that_is_no_medium_is_said_to_be_so(avid, tmp_path):
    assert found(tmp_path) == {"not-an-avid"}
    assert found(avid.rename(avid.with_name("copy"))) == {"medium-name"}


def test_a_row_without_end_is_given_up(converted, monkeypatch):
    monkeypatch.setattr(table_reader.ROWS, "longest", 1 << 20)
    assert found(converted(cells=["x" * (4 << 20)])) == {"row-too-long"}


def test_a_foreign_key_to_a_large_table_is_checked_too(avid, monkeypatch):
    monkeypatch.setattr(tables, "_SMALL_PARENT", 0)
    monkeypatch.setattr(small_tables, "SMALL_FILE", 0)
    replace_in(avid / VISITS, "<c1>5<", "<c1>6<")
    relist(avid)
    assert summary(f for f in fd2avid.validate(avid).findings if f.severity == "error") == ["orphan:63 sø_id"]


@needs_shared
@pytest.mark.untrusted
@pytest.mark.parametrize(
    ("name", "rows", "own"),
    [
        ("AVID.HEX.1000.1", [10], {"table-root", "value-too-long", "unrelated-tables"}),
        ("AVID.SA.18001.3", [22710, 15, 42], {"listed-file-missing", "tables-on-media", "views-not-examined"}),
    ],
)
def test_avids_under_the_older_order_are_read_in_full(name, rows, own):
    result = fd2avid.validate(SHARED / "avid" / name)
    assert rules_of(result, notes=True) == own | {"older-order", "missing-folder", "missing-index", "missing-schema"}
    assert [table.rows for table in result.tables] == rows


def test_the_file_index_cannot_list_itself(avid):
    entry = f"<f><foN>{avid.name}\\Indices</foN><fiN>fileIndex.xml</fiN><md5>{'0' * 32}</md5></f>"
    replace_in(avid / FILES, "<f>", entry + "<f>")
    assert found(avid) == {"file-index-lists-itself"}


def test_an_md5_has_one_kind_of_letters(avid):
    listed = (avid / FILES).read_text(encoding="utf-8")
    md5 = next(md5 for md5 in re.findall("<md5>(.*?)<", listed) if re.search("[A-F]", md5[:16]) and md5[16:].isupper())
    replace_in(avid / FILES, md5, md5.lower())
    assert found(avid) == set()
    replace_in(avid / FILES, md5.lower(), md5[:16].lower() + md5[16:])
    assert found(avid) == {"md5-in-mixed-case"}


def test_only_the_file_index_shows_that_the_last_medium_is_lost(avid):
    move(avid / "Tables/table2", avid.with_suffix(".2") / "Tables/table2")
    relist(avid)
    shutil.rmtree(avid.with_suffix(".2"))
    assert found(avid) == {"missing-medium", "missing-table", "listed-file-missing"}


def test_a_case_concept_needs_documents(avid):
    replace_in(avid / INDEX, NAMED, NAMED + function("Sagstitel"))
    replace_in(avid / ARCHIVE, "<systemFileConcept>false", "<systemFileConcept>true")
    relist(avid)
    assert found(avid) == {"cases-without-documents", "functions-in-use"}


@posix_only
def test_a_link_in_the_place_of_a_medium_is_named(avid, tmp_path):
    avid.with_suffix(".2").symlink_to(tmp_path)
    assert found(avid) == {"link-or-special-file"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems take only Unicode names")
@pytest.mark.parametrize("folder", [".", "Tables/table1", "Schemas/localShared", "Documents/docCollection1/1"])
def test_a_name_that_is_not_utf_8_is_a_finding(folder, avid):
    add_documents(avid, [1])
    relist(avid)
    (avid / folder / os.fsdecode(b"\xe6.xsd")).touch()
    assert "unlisted-file" in found(avid)
