"""Seeded random tests. FD2AVID_SEEDS=20000 runs them for long, as a fuzzer."""

import os
import random
import shutil

import pytest

import fd2avid
from fd2avid.avid import table_writer
from fd2avid.fd.records import framing
from fd2avid.transform.values import forms
from tests.support import audit, studies
from tests.support.packages import SAMPLE, contents, rules_of

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))


@SEEDS
def test_random_legal_values_arrive_as_the_model_says_and_survive_the_way_back(seed, package, tmp_path):
    case, rows = studies.study(seed)
    result = fd2avid.convert(package(**case), tmp_path, verify=True)
    assert rules_of(result) <= {"leading-zeros", "rounded-by-a-spreadsheet"}  # Random digits can look like either.
    assert audit.read(result.output)["T"]["rows"] == rows
    assert list(audit.faults(result.output)) == []
    back = fd2avid.export(result.output, "fd", tmp_path / "back", strict=True).output
    assert contents(fd2avid.convert(back, tmp_path / "again").output) == contents(result.output)


@SEEDS
def test_where_a_block_ends_changes_neither_tables_nor_findings(seed, package, tmp_path, monkeypatch):
    rng = random.Random(seed)
    case, _ = studies.study(seed)
    if seed % 2:
        case = {"cells": [studies.text(rng, studies.LETTERS + "\r\n\n")[0] for _ in range(12)]}
    source = package(**case)
    if seed % 4 > 1:
        data = source / "Data/table1/table1.csv"
        data.write_bytes(studies.damaged(data.read_bytes(), rng))
    whole = fd2avid.convert(source, tmp_path / "whole")
    monkeypatch.setattr(framing, "PIECE_BYTES", rng.randint(1, 40) if seed % 2 else rng.randint(50, 900))
    monkeypatch.setattr(table_writer, "SLICE", rng.randint(1, 50))
    monkeypatch.setattr(forms, "MANY", 1)
    monkeypatch.setattr(forms, "is_repetitive", lambda text: seed % 3 == 0)
    cut = fd2avid.convert(source, tmp_path / "cut")
    assert set(cut.findings) == set(whole.findings)
    assert contents(tmp_path / "cut/AVID.SA.18999.1") == contents(tmp_path / "whole/AVID.SA.18999.1")


@SEEDS
@pytest.mark.parametrize("extension", ["csv", "txt"])
def test_random_damage_gives_a_finding_or_a_valid_avid(seed, extension, tmp_path):
    rng = random.Random(seed)
    source, number = shutil.copytree(SAMPLE, tmp_path / SAMPLE.name), rng.randint(1, 3)
    file = source / f"Data/table{number}/table{number}.{extension}"
    file.write_bytes(studies.damaged(file.read_bytes(), rng))
    result = fd2avid.convert(source, tmp_path / "out", verify=True)
    assert not rules_of(result) & {"verification-failed", "invalid-result"}
    assert all(finding.message.isprintable() for finding in result.findings)
    assert result.ok == bool(result.output)
    if result.ok:
        assert rules_of(fd2avid.validate(result.output)) <= {"short-description"} & rules_of(result)


@SEEDS
def test_a_damaged_file_breaks_its_checksum_and_crashes_no_reader(seed, avid, tmp_path):
    rng, intact = random.Random(seed), shutil.copytree(avid, tmp_path / "intact" / avid.name)
    file = rng.choice([*sorted(avid.glob("Tables/table[168]/*")), *sorted(avid.glob("Indices/[tr]*")) * 3])
    before = file.read_bytes()
    file.write_bytes(studies.damaged(before, rng))
    unchanged = file.read_bytes() == before
    assert fd2avid.validate(avid).ok == unchanged
    assert fd2avid.compare(intact, avid).ok or not unchanged
    assert fd2avid.export(avid, rng.choice(["fd", "fgs", "parquet", "spss", "stata"]), tmp_path).output or not unchanged
