"""Which schemas an AVID is judged by. None that is unknown is trusted without a finding."""

import hashlib
import re
import shutil
from codecs import BOM_UTF8

import pytest

import fd2avid
from fd2avid.findings.errors import Unreadable
from fd2avid.order.schemas import SchemaSet, stand_ins
from fd2avid.order.xmlfiles import XSD
from fd2avid.validation.schemas import OLDER_EDITIONS
from tests.support.avids import ARCHIVE, INDEX, RESEARCH, faults, found, put, relist, rules_broken
from tests.support.machine import SHARED, needs_shared
from tests.support.packages import replace_in

STANDARD = "Schemas/standard"
ONLY_IN_ORDER_128 = "(archiveTypeClosedFiles|containsGeodata|containsResearchData|researchSIP|documentsDisposal)"


def anything(root, version="1.0"):
    """A schema that every file with this root meets."""
    return (
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.sa.dk/xmlns/diark/1.0"'
        f' version="{version}"><!-- archiveApproval --><element name="{root}"/></schema>'
    )


def without_research(avid):
    (avid / RESEARCH).unlink()
    (avid / STANDARD / "researchIndex.xsd").unlink()
    archive_index = (avid / ARCHIVE).read_text(encoding="utf-8")
    put(avid / ARCHIVE, re.sub(f"<{ONLY_IN_ORDER_128}>.*?</\\1>", "", archive_index))


@pytest.fixture
def older(avid, monkeypatch):
    """An AVID under Order 1007. Its schemas are made from the stand-ins, and pass for the archive's."""
    without_research(avid)
    for name, edition in OLDER_EDITIONS.items():
        schema = (avid / STANDARD / name).read_text(encoding="utf-8").replace("written for fd2avid", "of 2010")
        put(avid / STANDARD / name, re.sub(f'<element name="{ONLY_IN_ORDER_128}".*?/>', "", schema))
        md5 = hashlib.md5((avid / STANDARD / name).read_bytes()).hexdigest().upper()
        monkeypatch.setitem(OLDER_EDITIONS, name, edition._replace(md5=md5))
    relist(avid)
    return avid


def test_an_older_avid_is_known_by_its_checksums_and_judged_by_its_schemas(older):
    assert found(older) == {"older-order"}
    replace_in(older / ARCHIVE, "<cprNum>false</cprNum>", "")
    assert rules_broken(older) == {"schema-violation"}


def resave(avid, change):
    for schema in (avid / STANDARD).iterdir():
        put(schema, change(schema.read_bytes().replace(b"\r\n", b"\n")))


RESAVED = {
    "CRLF": lambda data: data.replace(b"\n", b"\r\n"),
    "CR": lambda data: data.replace(b"\n", b"\r"),
    "doubled CR": lambda data: data.replace(b"\n", b"\r\r\n"),
    "byte order mark": lambda data: BOM_UTF8 + data,
    "one more line end": lambda data: data + b"\n",
}


@pytest.mark.parametrize("change", RESAVED)
def test_older_schemas_that_were_saved_anew_are_a_warning_and_still_used(change, older):
    resave(older, RESAVED[change])
    assert rules_broken(older) == {"unknown-schema"}
    replace_in(older / ARCHIVE, "<cprNum>false</cprNum>", "")
    assert rules_broken(older) == {"unknown-schema", "schema-violation"}


@pytest.mark.parametrize(("version", "rule"), [("0.8.1", "unknown-schema"), ("0.9.9", "altered-schema")])
def test_an_avid_with_no_known_schema_is_older_by_what_its_schemas_declare(version, rule, older):
    for name in OLDER_EDITIONS:
        schema = (older / STANDARD / name).read_text(encoding="utf-8").replace("research", "other")
        put(older / STANDARD / name, schema.replace("<schema ", f'<schema version="{version}" '))
    relist(older)
    assert found(older) == {"older-order", rule}


def test_an_older_avid_may_carry_the_present_schema_for_documents(older):
    put(older / STANDARD / "docIndex.xsd", stand_ins().files["docIndex.xsd"])
    relist(older)
    assert found(older) == {"older-order"}


@pytest.mark.parametrize(("version", "rule"), [("Id: 2004", "unknown-schema"), ("1.0", "altered-schema")])
def test_an_older_avid_may_carry_another_edition_of_the_schema_for_schemas(version, rule, older):
    put(older / STANDARD / "XMLSchema.xsd", f'<schema xmlns="{XSD}" targetNamespace="{XSD}" version="{version}"/>')
    assert rules_broken(older) == {rule}


@needs_shared
@pytest.mark.untrusted
@pytest.mark.parametrize("change", [bytes, *RESAVED.values()], ids=["LF", *RESAVED])
@pytest.mark.parametrize(
    ("schemas", "rules"),
    [
        ("avid/AVID.SA.18001.1/Schemas/standard", {"older-order", "unknown-schema"}),
        ("schemas/order-128", {"altered-schema", "schema-violation"}),
    ],
)
def test_the_archives_own_schemas_show_their_order_however_they_were_saved(schemas, rules, change, avid):
    without_research(avid)
    for schema in (avid / STANDARD).iterdir():
        put(schema, (SHARED / schemas / schema.name).read_bytes())
    context = avid / "Indices/contextDocumentationIndex.xml"
    category = "<systemInformation><systemPurpose>true</systemPurpose></systemInformation>"
    put(context, re.sub("(?s)(?<=<documentCategory>).*?(?=</documentCategory>)", category, context.read_text("utf-8")))
    resave(avid, change)
    relist(avid)
    assert found(avid) == rules


def test_present_schemas_that_were_saved_anew_make_no_avid_an_older_one(avid):
    without_research(avid)
    resave(avid, lambda data: data.replace(b"written for fd2avid", b"of 2020").replace(b"\n", b"\r\n"))
    relist(avid)
    assert found(avid) == {"altered-schema", "schema-violation"}


@pytest.mark.parametrize("version", ["0.1", "1.0"])
def test_home_made_schemas_make_no_avid_an_older_one(version, avid):
    without_research(avid)
    for name in OLDER_EDITIONS:
        put(avid / STANDARD / name, anything(name.removesuffix(".xsd"), version))
    relist(avid)
    assert found(avid) == {"altered-schema", "schema-violation"}


def test_one_older_schema_among_the_present_ones_is_an_altered_one(older, converted):
    present = converted()
    without_research(present)
    shutil.copyfile(older / STANDARD / "archiveIndex.xsd", present / STANDARD / "archiveIndex.xsd")
    relist(present)
    assert found(present) == {"altered-schema", "schema-violation"}


@pytest.mark.parametrize(("version", "rule"), [("0.9.3", "altered-schema"), ("0.9.2", "unknown-schema")])
def test_an_unknown_schema_in_an_older_avid_is_reported_and_not_used(version, rule, older):
    put(older / STANDARD / "tableIndex.xsd", anything("siardDiark", version))
    assert [(finding.rule, finding.clause) for finding in faults(older)] == [(rule, "4.F.3")]
    replace_in(older / INDEX, "<version>1.0", "<version>2.0")
    assert rules_broken(older) == {rule, "schema-violation"}


def test_an_unknown_schema_for_the_archive_index_is_replaced_by_one_that_fits_the_older_order(older):
    put(older / STANDARD / "archiveIndex.xsd", anything("archiveIndex", version="0.1"))
    assert rules_broken(older) == {"unknown-schema"}
    replace_in(older / ARCHIVE, "<cprNum>false</cprNum>", "")
    assert rules_broken(older) == {"unknown-schema", "schema-violation"}


def test_what_is_no_schema_is_not_an_earlier_edition(older):
    put(older / STANDARD / "tableIndex.xsd", '<html version="0.1"/>')
    assert rules_broken(older) == {"altered-schema"}


@pytest.mark.untrusted
def test_what_is_no_schema_is_no_stand_in(avid):
    assert rules_broken(avid) == {"stand-in-schemas"}
    put(avid / STANDARD / "tableIndex.xsd", "written for fd2avid")
    assert rules_broken(avid) == {"stand-in-schemas", "altered-schema"}


def test_official_schemas_in_the_avid_go_before_unknown_ones_that_were_given(avid, tmp_path):
    lenient = shutil.copytree(avid / STANDARD, tmp_path / "lenient")
    put(lenient / "tableIndex.xsd", anything("siardDiark"))
    replace_in(avid / INDEX, "<version>1.0", "<version>2.0")
    assert "schema-violation" in {finding.rule for finding in fd2avid.validate(avid, schemas=lenient).findings}


def test_a_schema_that_points_elsewhere_is_not_used():
    schema = b'<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="../../x.xsd"/></schema>'
    with pytest.raises(Unreadable, match="unusable-schema"):
        SchemaSet({"tableIndex.xsd": schema}, origin="").validator("tableIndex")
