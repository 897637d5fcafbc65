import pytest
from lxml import etree

import fd2avid
from tests.support.avids import ARCHIVE, RESEARCH, TABLE
from tests.support.decisions import on_variable
from tests.support.machine import PAIRS, SHARED, needs_shared, pair
from tests.support.packages import replace_in, rules_of

NAMESPACES = {"d": "ddi:codebook:2_5"}
CODED = {"notation": "int k.", "codes": ["k", "'1' 'Ja'", "'9' 'Uoplyst'"], "missing": ["v '9' '8'"], "cells": [1, 5]}


class Record:
    def __init__(self, avid, out):
        self.result = fd2avid.export(avid, "ddi", out, force=True)
        self.text = (self.result.output / "ddi.xml").read_text(encoding="utf-8")
        self.root = etree.fromstring(self.text.encode())

    def __getitem__(self, path):
        return self.root.xpath(path, namespaces=NAMESPACES)


def test_the_record_has_the_study_its_access_conditions_and_the_variables(avid, tmp_path):
    replace_in(avid / ARCHIVE, "<personalDataRestrictedInfo>false", "<personalDataRestrictedInfo>true")
    replace_in(
        avid / ARCHIVE, "</archiveApproval>", "</archiveApproval><archiveRestrictions>75 år</archiveRestrictions>"
    )
    record = Record(avid, tmp_path)
    assert record["d:stdyDscr//d:titlStmt/*/text()"] == ["Livet i fem opdigtede søer", "AVID.SA.18999"]
    assert record["//d:AuthEnty/text()"] == ["Prøveinstituttet"]
    assert record["//d:timePrd/@date"] == ["2021-03-03", "2022-05-02"]
    assert record["//d:useStmt/*/text()"][:3] == [
        "75 år",
        "Følsomme personoplysninger: ja",
        "Sensitive personal data: yes",
    ]
    assert record["//d:fileName/text()"] == ["Søer", "Besøg", "Fangster"]
    assert record["//d:dimensns/*/text()"] == ["5", "10", "6", "10", "5", "9"]
    assert [len(record[f"//d:var[@files='F{number}']"]) for number in (1, 2, 3)] == [10, 10, 9]
    assert record["//d:var[@name='depth']/d:labl/text()"] == ["Største dybde i hele meter"]
    assert record["//d:var[@name='temperatur']/d:varFormat/@*"][:2] == ["numeric", "DECIMAL"]
    assert "record-for-publication" in rules_of(record.result, notes=True)


def test_only_labelled_codes_are_given(converted, tmp_path):
    record = Record(converted(**CODED), tmp_path)
    assert record["//d:catgry/*/text()"] == ["1", "Ja", "9", "Uoplyst"]
    assert record["//d:catgry[@missing='Y']/d:catValu/text()"] == ["9"]


def test_the_record_is_the_same_whatever_the_cells_hold(converted, package, decide, tmp_path):
    case = {"variables": ["id int", "v string", "k int k."], "codes": ["k", "'1' 'Ja'"]}
    plain = converted(**case, csv="id;v;k\n1;x;1\n2;y;1\n")
    decided = decide(on_variable('replace = { "hemmelig" = "" }'))
    other = package(**case, csv="id;v;k\n7;hemmelig;A\n8;en lang tekst;44\n")
    avid = fd2avid.convert(other, tmp_path / "other", decisions=decided).output
    (avid / TABLE).write_text("not even XML")
    assert Record(avid, tmp_path).text == Record(plain, tmp_path).text


@pytest.mark.parametrize(
    "remark", ["3 værdier i kildefilen er erstattet.", "Datoer med året sidst er læst med dagen først (3 værdier)."]
)
def test_what_pack_has_counted_is_left_out(remark, converted, tmp_path):
    record = Record(converted(descriptions=["id 'Nummer'", f"v 'Svar. {remark}'"]), tmp_path)
    (description,) = record["//d:var[@name='v']/d:labl/text()"]
    assert description.startswith("Svar.") and "3" not in description


@pytest.mark.parametrize(
    "case",
    [
        {"variables": ["id int k.", "mor int k."], "codes": ["k", "'1' 'Anna'"], "csv": "id;mor\n1;1\n"},
        {"notation": "string $k.", "codes": ["k", "'241290-4444' 'Anna'"], "cells": ["241290-4444"]},
        {"notation": "int k.", "codes": ["k", "'1' 'Anna'", "'2' 'Bo, 241290-4444'"], "cells": [1]},
    ],
    ids=["key", "code", "label"],
)
def test_a_list_of_persons_is_not_published(case, converted, tmp_path):
    record = Record(converted(**case), tmp_path)
    assert "Anna" not in record.text and "codes-not-published" in rules_of(record.result, notes=True)


def test_leaving_a_key_out_does_not_publish_its_list(converted, tmp_path):
    avid = converted(variables=["id int k.", "mor int k."], codes=["k", "'1' 'Anna'"], csv="id;mor\n1;1\n")
    assert b"Anna" not in (fd2avid.export(avid, "ddi", tmp_path, without=["id"]).output / "ddi.xml").read_bytes()


def test_a_cpr_number_in_a_description_is_hidden(converted, tmp_path):
    avid = converted(descriptions=["id 'Nr.'", "v 'Om 241290-4444'"])
    assert Record(avid, tmp_path)["//d:labl/text()"] == ["Nr.", "Om …"]


def test_an_avid_without_research_data_gets_no_codes(converted, tmp_path):
    avid = converted(**CODED)
    (avid / RESEARCH).unlink()
    (avid / ARCHIVE).unlink()
    record = Record(avid, tmp_path)
    assert record["//d:fileName/text()"] == ["T", "T_k"] and "Uoplyst" not in record.text
    assert set(record["//d:titl/text()"]) == {"AVID.SA.18999"}


@needs_shared
def test_every_record_is_valid_ddi(avid, tmp_path):
    schema = etree.XMLSchema(file=str(SHARED / "schemas/ddi-2.5/codebook.xsd"))
    replace_in(avid / ARCHIVE, "</systemName>", "</systemName><alternativeName>Søer</alternativeName>")
    replace_in(
        avid / ARCHIVE, "</archiveApproval>", "</archiveApproval><archiveRestrictions>75 år</archiveRestrictions>"
    )
    for source in [avid, *(pair(name)[1] for name in PAIRS), *SHARED.glob("avid/*.1")]:
        schema.assertValid(Record(source, tmp_path).root)
