"""A sound data file, damaged in a few places at once, is refused or keeps its number of rows."""

import os
import random

import pytest

import fd2avid
from fd2avid.fd.records import framing
from fd2avid.fd.records.records import Records
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order.notations import read_notation
from fd2avid.verification import csv_records
from tests.support.damaged_csv import damaged_file, no_reader_could_tell, sound_file
from tests.support.packages import rules_of, summary

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))
FILES_FOR_A_SEED = 25


def rows_read(variables, text):
    """By the reader of records alone, which is quick. None if it refuses."""
    typed = tuple(Variable(name, notation, read_notation(notation).kind) for name, notation in variables.items())
    data_set = DataSet("T", "SPSS", "", typed, key=(), references=(), code_lists={}, data_file="table1.csv")
    findings = Findings()
    try:
        records = Records([text.encode()], data_set, keyed="id" in variables, findings=findings)
        rows = sum(block.row_count for block in records)
    except Unreadable:
        return None
    return None if findings.failed else rows


@SEEDS
def test_damage_in_several_places_never_changes_the_number_of_rows(seed, package, tmp_path):
    rng = random.Random(seed)
    for attempt in range(FILES_FOR_A_SEED):
        variables, rows = sound_file(rng)
        text = damaged_file(rng, variables, rows)
        # A whole conversion is slow, so most files get one only if the reader of records has lost count.
        if attempt and rows_read(variables, text) in (None, len(rows)):
            continue
        source = package(variables=[f"{name} {notation}" for name, notation in variables.items()], csv=text)
        result = fd2avid.convert(source, tmp_path / str(attempt), verify=True)
        assert "verification-failed" not in rules_of(result), text
        if result.ok and result.tables[0].rows != len(rows):
            assert no_reader_could_tell(text, len(variables), result.tables[0].rows), text


PROSE = [
    "Første linje\nanden linje",
    "Vestergade 1\n8000 Aarhus C",
    "Hansen; Peter\nVestergade 1\n8000 Aarhus C",
    "Han kom; hun gik\nog så blev det aften; alle sov\nSlut",
    "Indkøb:\n\n1. æbler;\n2. pærer;\n3. blommer",
    "Symptomer: hoste; feber; træthed; hovedpine\nBehandling: ro; væske",
    "Besøg 2020-01-03; ingen ændring\nBesøg 2020-02-07; bedre\n\nAfsluttet",
]


@pytest.mark.parametrize("prose", PROSE)
@pytest.mark.parametrize("before, after", [(0, 0), (1, 0), (0, 1), (2, 2)])
def test_prose_over_several_lines_converts_with_its_warning(prose, before, after, package):
    names = ["id", *(f"v{number}" for number in range(before + 1 + after))]
    record = ["1", *["x"] * before, f'"{prose}"', *["y"] * after]
    variables = ["id int", *(f"{name} string" for name in names[1:])]
    result = fd2avid.check(package(variables=variables, csv=f"{';'.join(names)}\n{';'.join(record)}\n"))
    assert rules_of(result) == {"line-break-in-value"}


@pytest.mark.parametrize("piece_bytes", [2, 3, 4, 1000])
def test_doubled_carriage_returns_add_no_records_to_a_lone_variable(piece_bytes, package, tmp_path, monkeypatch):
    monkeypatch.setattr(framing, "PIECE_BYTES", piece_bytes)
    monkeypatch.setattr(csv_records, "STRETCH_CHARACTERS", piece_bytes)
    source = package(variables=["v int"], csv="v\r\r\n5\r\r\n\r\r\n70\r\r\n8\r\r\n")
    result = fd2avid.convert(source, tmp_path, verify=True)
    assert (result.ok, result.tables[0].rows) == (True, 4)
    assert {"blank-line:2 x5", "blank-line-as-record:5"} <= set(summary(result.findings))
