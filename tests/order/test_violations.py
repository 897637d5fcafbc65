"""Why an index file breaks its schema: all of it in one run, in plain words and in both languages."""

import re

import pytest

import fd2avid
from fd2avid.order import schema_violations
from tests.support.packages import SKELETON

ARCHIVE = "Indices/archiveIndex.xml"
CONTEXT = "Indices/contextDocumentationIndex.xml"


@pytest.fixture
def violations_after(package):
    def check(*replacements, file=ARCHIVE):
        edits = [{"file": file, "old": old, "new": new} for old, new in replacements]
        return [f for f in fd2avid.check(package(edits=edits)).findings if f.rule == "schema-violation"]

    return check


def whole(name):
    return re.search(f"<{name}>.*?</{name}>", (SKELETON / ARCHIVE).read_text(encoding="utf-8"))[0]


def test_every_missing_element_is_named_in_one_run(violations_after):
    names = ["creatorName", "systemName", "cprNum", "cvrNum", "researchSIP", "archiveApproval"]
    found = violations_after(*((whole(name), "") for name in names))
    assert sorted(f.details["reason"] for f in found) == sorted(f"The element {name} is missing." for name in names)


@pytest.mark.parametrize(
    ("old", "new", "english", "danish"),
    [
        ("cprNum>", "CPRnum>", "CPRnum should probably be cprNum", "skal formentlig være cprNum"),
        ("<cprNum>", "<farve/><cprNum>", "no element farve here", "et element farve her"),
        ("<cprNum>", "<cprNum>true</cprNum><cprNum>", "cprNum is repeated or out of order", "er gentaget"),
        ("</archiveIndex>", "<cprNum>true</cprNum></archiveIndex>", "Nothing more can come", "ikke stå mere"),
        ("<cprNum>", '<cprNum farve="rød">', "no attribute farve", "attributten farve"),
        ("</systemName>", "<b>!</b></systemName>", "only text", "kun rumme tekst"),
        ("</cprNum>", "</cprNum>nej", "no text between them", "ikke tekst mellem dem"),
        ("<cprNum>false", "<cprNum>nej", "true or false, and not 'nej'", "true eller false og ikke 'nej'"),
        ("<cprNum>false", "<cprNum>", "must not be empty", "må ikke være tomt"),
        ("<archivePeriodEnd>", "<archivePeriodEnd>31-", "is not a year, a month or a day", "er ikke et år"),
        ("<archiveApproval>SA", "<archiveApproval>sa", "does not have the form", "har ikke formen"),
        (
            "<archiveInformationPacketType>",
            "<documentPeriodStart>2015</documentPeriodStart><archiveInformationPacketType>",
            "documentPeriodEnd is missing",
            "documentPeriodEnd mangler",
        ),
        (
            "</archiveCreatorList>",
            "<creatorName>B</creatorName><creationPeriodStart>2015</creationPeriodStart></archiveCreatorList>",
            "creationPeriodEnd is missing",
            "creationPeriodEnd mangler",
        ),
    ],
)
def test_one_fault_is_one_plain_reason(old, new, english, danish, violations_after):
    (finding,) = violations_after((old, new))
    assert english in finding.text("en")
    assert danish in finding.text("da")
    assert finding.to_json("da")["details"] == finding.to_json("en")["details"]


def test_a_large_file_gets_the_same_reasons(violations_after, monkeypatch):
    index = (SKELETON / CONTEXT).read_text(encoding="utf-8")
    entry = re.search("(?s)<document>.*</document>", index)[0]
    faulty = re.sub("<(documentID|documentTitle)>.*?</\\1>", "", entry)
    edit = (entry, entry + faulty + entry + faulty)
    in_a_small_file = violations_after(edit, file=CONTEXT)
    assert len(in_a_small_file) == 4
    monkeypatch.setattr(schema_violations, "_MOST_ELEMENTS_EXPLAINED", entry.count("</") + 2)
    assert violations_after(edit, file=CONTEXT) == in_a_small_file
