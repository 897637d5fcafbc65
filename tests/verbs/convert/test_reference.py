"""Against the AVIDs that ASTA 2.2.2 made, with the official schemas."""

import subprocess
import sys

import pytest

import fd2avid
from tests.support.machine import OFFICIAL, PAIRS, SHARED, needs_shared, pair
from tests.support.packages import contents

pytestmark = [needs_shared, pytest.mark.untrusted, pytest.mark.parametrize("name", PAIRS)]
NOT_NULLABLE = {"residence", "start_date", "sport", "doctor_visit", "heart_exam_time"}


@pytest.fixture
def ours(name, tmp_path):
    return fd2avid.convert(pair(name)[0], tmp_path, schemas=OFFICIAL, verify=True).output


def test_every_table_has_astas_bytes_and_the_audit_finds_nothing(name, ours):
    tables = {path: data for path, data in contents(ours / "Tables").items() if path.endswith(".xml")}
    assert tables == contents(pair(name)[1] / "Tables")
    audit = subprocess.run([sys.executable, "-B", SHARED / "tools/audit.py", ours], capture_output=True, text=True)
    assert audit.stdout.strip() == "0 faults"


def test_compare_and_validate_find_just_astas_known_faults(name, ours):
    theirs = pair(name)[1]
    columns = NOT_NULLABLE if name in ("r-user-codes", "r-two-tables") else set()
    differences = {("property-differs", "nullable", column) for column in columns}
    faults = {("null-not-allowed", column) for column in columns} | {("missing-schema", None)}  # Git drops localShared.
    if name == "r-two-tables":
        differences |= {("only-in-expected", "foreignKey", None), ("only-in-actual", "foreignKey", None)}
        faults |= {("foreign-key-to-non-key", None)}
    assert {(d.kind, d.aspect, d.column) for d in fd2avid.compare(theirs, ours).differences} == differences
    assert {(f.rule, f.variable) for f in fd2avid.validate(theirs).findings if f.severity != "note"} == faults
    assert fd2avid.validate(ours, strict=True).ok


@pytest.mark.parametrize("writer", ["fd2avid", "ASTA"])
def test_the_way_back_gives_our_avid_again(name, writer, ours, tmp_path):
    back = fd2avid.export(ours if writer == "fd2avid" else pair(name)[1], "fd", tmp_path / "back", strict=True)
    assert contents(fd2avid.convert(back.output, tmp_path / "again", schemas=OFFICIAL).output) == contents(ours)
