"""The decisions on what the metadata and the index say: `description`, `key`, `header` and `archive`."""

import pytest
from lxml import etree

import fd2avid
from tests.support import audit
from tests.support.decisions import AS_TEXT, COMMA, DAY_FIRST, REASON, UNKNOWN_IS_MISSING, entry, on_table, on_variable
from tests.support.packages import contents, rules_of, summary

INDEX = "Indices/archiveIndex.xml"
HEADER = 'header = ["v", "id"]'
WEIGHT = 'description = "Vægt i kg"'


@pytest.mark.parametrize(
    ("lines", "declared"),
    [
        (["id 'Nummer'"], "ingen angav"),
        (["id 'Nummer'", "v 'x'"], "angav »x«"),
        (["id 'Nummer'", "v 'Vægt'", "v 'Højde'"], "angav »Vægt / Højde«"),
        (["id 'Nummer'", "v 'Vægt' i kg"], "angav »'Vægt' i kg«"),
    ],
)
def test_a_description_takes_the_place_of_a_missing_or_faulty_one(lines, declared, settled):
    result, tables = settled(on_variable(WEIGHT), descriptions=lines)
    remark = f"Arkivets beslutning: Beskrivelsen er arkivets, hvor afleveringen {declared}. Begrundelse: {REASON}"
    assert tables["T"]["descriptions"] == ["Nummer", f"Vægt i kg – {remark}"]
    assert summary(result.findings) == ["decided-description v"]


def test_empty_sections_are_filled_only_as_far_as_decisions_go(package, decide):
    source = package(descriptions=[], edits=[{"file": "txt", "old": "Opdigtede data\n"}])
    decisions = [on_table(WEIGHT), on_variable(WEIGHT)]
    assert rules_of(fd2avid.check(source, decisions=decide(*decisions))) == {"missing-description"}
    assert fd2avid.check(source, decisions=decide(*decisions, on_variable(WEIGHT, "id")), strict=True).ok


@pytest.mark.parametrize(
    ("declared", "decided", "rule"),
    [("Om smerte", "Skala for smerte", "scale"), ("Skala", "Om smerte", "undescribed-codes")],
)
def test_only_the_description_itself_says_whether_a_variable_is_a_scale(
    declared, decided, rule, package, decide, tmp_path
):
    case = {"notation": "int L.", "codes": ["L", "'1' 'Lidt'"], "cells": ["2"]}
    source = package(descriptions=["id 'Nummer'", f"v '{declared}'"], **case)
    assert rule in rules_of(
        fd2avid.check(source, decisions=decide(on_variable(f'description = "{decided}"'))), notes=True
    )


def test_a_remark_that_came_with_the_package_is_noted_kept_and_makes_no_scale(package, decide):
    remark = " – Arkivets beslutning: Noget. Begrundelse: Det er en skala"
    case = {"notation": "int L.", "codes": ["L", "'1' 'Lidt'"], "cells": ["2"]}
    source = package(descriptions=["id 'Nummer'", f"v 'Smerte{remark}'"], **case)
    assert rules_of(fd2avid.check(source), notes=True) == {"earlier-decision", "undescribed-codes"}
    described = fd2avid.check(source, decisions=decide(on_variable(WEIGHT))).tables[0].columns[1].description
    assert described.startswith(f"Vægt i kg{remark} – ") and "angav »Smerte«" in described


def test_a_tables_remark_stands_before_that_on_a_reference(settled):
    child = {"table": "U", "notation": "int", "references": ["T 'id' 'v'"], "cells": ["7"]}
    _, tables = settled(on_table(WEIGHT, "U"), more=[child])
    assert tables["U"]["description"].endswith(
        f"{REASON}\nReference, der ikke er erklæret som fremmednøgle: T 'id' 'v'"
    )


@pytest.mark.parametrize(
    ("declared", "decided", "key"),
    [("id", '["ID", "v"]', ["id", "v"]), ("nr", '["v"]', ["v"]), ("", '["v"]', ["v"]), ("id", "[]", ["Løbenummer"])],
)
def test_a_key_takes_the_place_of_the_declared_one(declared, decided, key, settled):
    result, tables = settled(on_table(f"key = {decided}"), key=declared, csv="id;v\n1;a\n1;b\n")
    assert (tables["T"]["key"], summary(result.findings)) == (key, ["decided-key x2"])
    assert f"(2 rækker). Begrundelse: {REASON}" in tables["T"]["description"]


def test_a_decided_key_that_repeats_is_refused_also_with_serial_keys(package, decide):
    result = fd2avid.check(package(cells=["a", "a"]), decisions=decide(on_table('key = ["v"]')), serial_keys=True)
    assert rules_of(result) == {"repeated-key"}


@pytest.mark.parametrize(
    ("csv", "encoding", "found"),
    [
        ("å;1\nb;2", "utf-8", []),
        ('\ufeff"å";1\r\nb;2\r\n', "utf-8", []),
        ("å;1\nb;2\n", "utf-16", ["other-encoding"]),
        ("å;1\nb;2\n", "cp1252", ["other-encoding"]),
        ("å,1\nb,2\n", "utf-8", ["other-separator:1"]),
        ("å;1;\nb;2;\n", "utf-8", ["trailing-separator:1"]),
        ("\nå;1\nb;2\n", "utf-8", ["blank-line:1"]),
    ],
)
def test_a_file_without_a_header_keeps_its_first_record(csv, encoding, found, settled):
    result, tables = settled(on_table(HEADER), csv=csv, edits=[{"file": "csv", "encoding": encoding}])
    assert tables["T"]["rows"] == [["1", "å"], ["2", "b"]]
    assert summary(result.findings) == sorted(["decided-header x2", *found])


@pytest.mark.parametrize(
    ("action", "csv", "found", "says"),
    [
        (HEADER, "id;V\na;b\n", "header-against-decision:1", "'id;V'"),
        (HEADER, "sep=;\nid;v\na;b\n", "header-against-decision:2", "'id;v'"),
        (HEADER, "id;w\na;b\n", "record-like-a-header:1", "'id;w'"),
        (HEADER, "a;b\nc\n", "short-row:2", "1 of 2"),
        (HEADER, "", "empty-data-file:1", "empty"),
        ('header = ["v"]', "a;b\n", "decided-header-incomplete:1", "lacks: id"),
        ('header = ["v", "idd"]', "a;b\n", "unknown-decided-variable:1", "nearest is 'id'"),
        ('key = ["vv"]', "id;v\na;b\n", "unknown-decided-variable:1", "nearest is 'v'"),
    ],
)
def test_a_header_or_key_that_does_not_fit_is_one_finding(action, csv, found, says, package, decide):
    result = fd2avid.check(package(variables=["id string", "v string"], csv=csv), decisions=decide(on_table(action)))
    faults = [finding for finding in result.findings if finding.severity != "note"]
    assert summary(faults) == [found] and says in faults[0].message


def elements_of(result):
    root = etree.parse(result.output / INDEX).getroot()
    return [(etree.QName(element).localname, element.text) for element in root.iter(etree.Element)]


def test_elements_are_added_changed_and_removed_where_the_schema_has_them(settled):
    creator = '{ creatorName = "A & <B>", creationPeriodStart = 2015, creationPeriodEnd = 2019-12-31 }'
    decisions = (
        entry('archive = { researchSIP = true, cprNum = true, alternativeName = ["Et", "To"], komNum = false }'),
        entry(f"archive = {{ archiveTypeClosedFiles = [], archiveCreatorList = [{creator}, {creator}] }}"),
    )
    result, _ = settled(*decisions, edits=[{"file": INDEX, "old": "<researchSIP>true</researchSIP>"}])
    elements = elements_of(result)
    assert {("researchSIP", "true"), ("cprNum", "true"), ("alternativeName", "To")} <= set(elements)
    assert (elements.count(("creatorName", "A & <B>")), dict(elements).get("archiveTypeClosedFiles")) == (2, None)
    assert [finding.rule for finding in result.findings] == ["decided-archive-element"] * 5
    text = (result.output / INDEX).read_text(encoding="utf-8")
    assert "elementet cprNum. I afleveringen stod »false«. -->\n  <cprNum>true</cprNum>\n  <cvrNum>" in text
    assert REASON not in text and "komNum." not in text


def test_an_old_value_cannot_end_the_comment_that_names_it(settled):
    edits = [{"file": INDEX, "old": "Prøvepakke", "new": "a ---&gt; &lt;x/&gt; &#x85;-"}]
    result, _ = settled(entry('archive = { systemName = "-->" }'), edits=edits)
    [comment] = etree.parse(result.output / INDEX).xpath("//comment()")
    assert "»a -<U+002D>-> <x/> <U+0085>-«" in comment.text
    assert ("systemName", "-->") in elements_of(result)


def test_an_old_value_cannot_look_like_a_cdata_section_in_the_comment(settled):
    edits = [{"file": INDEX, "old": "Prøvepakke", "new": "&lt;![CDATA[Prøve]]&gt;"}]
    result, _ = settled(entry('archive = { systemName = "Prøve" }'), edits=edits)
    assert "»<U+003C>![CDATA[Prøve]]>«" in (result.output / INDEX).read_text(encoding="utf-8")


def test_the_depositors_own_comment_stays_before_its_element(settled):
    edits = [{"file": INDEX, "old": "<cprNum>", "new": "<!-- Ingen numre -->\n  <cprNum>"}]
    result, _ = settled(entry("archive = { cprNum = true }"), edits=edits)
    text = (result.output / INDEX).read_text(encoding="utf-8")
    assert "</komNum>\n  <!-- Ingen numre -->\n  <!-- Arkivets beslutning:" in text


def test_a_decided_element_is_checked_as_any_other(package, decide):
    decisions = decide(entry('archive = { archivePeriodEnd = "2001", archiveApproval = "x" }'))
    assert rules_of(fd2avid.check(package(), decisions=decisions)) == {"period-ends-before-start", "schema-violation"}


def test_all_nine_actions_together_give_the_same_bytes_every_time(package, decide, settled, tmp_path):
    decisions = (
        on_table('header = ["dag", "id", "post", "sum"]'),
        on_table('key = ["id", "dag"]'),
        on_table(DAY_FIRST),
        on_table(COMMA),
        on_table('description = "Betalinger"'),
        on_variable(AS_TEXT, "post"),
        on_variable(UNKNOWN_IS_MISSING, "sum"),
        entry('accept = "padding"'),
        entry("archive = { cprNum = true }"),
    )
    case = {
        "variables": ["id int", "dag date", "post f4", "sum decimal"],
        "csv": "01-02-2019;1;0800 ;1.250,5\n2.2.2019;1;8000;ukendt\n",
    }
    result, tables = settled(*decisions, **case)
    assert tables["T"]["rows"] == [["1", "2019-02-01", "0800", "1250.5"], ["1", "2019-02-02", "8000", None]]
    assert len([finding for finding in result.findings if finding.rule.startswith("decided-")]) == 9
    again = fd2avid.convert(package(**case), tmp_path / "twice", decisions=decide(*decisions), strict=True)
    assert contents(again.output) == contents(result.output)
    assert rules_of(fd2avid.validate(result.output)) == set()


def with_id_in_index(text):
    return [{"file": "Indices/archiveIndex.xml", "old": ">AVID.SA.18999<", "new": f">{text}<"}]


@pytest.mark.parametrize(
    ("folder", "in_index"), [("FD.18990", "AVID.SA.18999"), ("FD.18999", "AVID.SA.18990"), ("FD.18999", "18999")]
)
def test_a_decided_id_names_the_avid_and_the_index_says_what_the_package_had(folder, in_index, settled):
    result, _ = settled(entry('id = "AVID.SA.18999"'), folder=folder, edits=with_id_in_index(in_index))
    index = (result.output / "Indices/archiveIndex.xml").read_text(encoding="utf-8")
    assert result.output.name == "AVID.SA.18999.1" and ">AVID.SA.18999</archiveInformationPackageID>" in index
    assert f"stod »{in_index}« her, og mappen havde løbenummeret {folder[3:]}." in index


@pytest.mark.parametrize(
    ("decided", "in_index", "found"),
    [
        ("AVID.SA.17000", "AVID.SA.18990", {"decided-id-agrees-with-neither", "serial-numbers-differ"}),
        ("AVID.KSA.18999", "AVID.SA.18990", {"decided-id-agrees-with-neither", "serial-numbers-differ"}),
        ("AVID.SA.17000", "AVID.SA.18999", {"decided-id-agrees-with-neither"}),
        ("AVID.SA.18999", "AVID.SA.18999", {"unused-decision"}),
    ],
)
def test_an_id_cannot_be_made_up(decided, in_index, found, package, decide):
    result = fd2avid.check(package(edits=with_id_in_index(in_index)), decisions=decide(entry(f'id = "{decided}"')))
    assert rules_of(result) == found


def test_a_decided_system_fills_an_empty_tag_and_lets_letters_be_special_codes(settled):
    result, tables = settled(on_table('system = "SAS"'), system="", notation="int", cells=["A"])
    assert rules_of(result) == set() and "»SAS«, hvor afleveringen ingen angav" in tables["T"]["description"]
    assert "<source>SAS<" in (result.output / "Indices/researchIndex.xml").read_text(encoding="utf-8")


def test_quotes_as_written_settles_only_the_values_that_look_like_records(package, decide, tmp_path):
    as_written = on_table('quotes = "as-written"')
    source = package(csv='id;v\n1;"a\n2;b\n3;c"\n4;"to\nlinjer"\n')
    result = fd2avid.convert(source, tmp_path, decisions=decide(as_written), verify=True)
    tables = audit.read(result.output)
    assert tables["T"]["rows"] == [["1", "a\n2;b\n3;c"], ["4", "to\nlinjer"]]
    assert rules_of(result) == {"line-break-in-value"} and "linjeskift (1 værdi)" in tables["T"]["description"]
    assert rules_of(fd2avid.check(package(), decisions=decide(as_written))) == {"unused-decision"}
