"""A sound data file, damaged in a few places at once, is refused or keeps its number of rows."""

import csv
import io
import os
import random
import re

import pytest

import fd2avid
from fd2avid.fd.records.records import Records
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order.notations import read_notation
from tests.support.packages import rules_of

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))
FILES_FOR_A_SEED = 25
TEXTS = ["Ja", "Nej", "Ved ikke", "Køge", "Skærm på 24", "3 gange", "", '"sagde ""nej"""', '"ja; måske"']
DRAWS = {
    "int": lambda rng: rng.choice([str(rng.randint(-9, 300)), str(rng.randint(1, 5)), ""]),
    "decimal": lambda rng: f"{rng.randint(0, 99)},{rng.randint(0, 9)}",
    "date": lambda rng: f"2020-0{rng.randint(1, 9)}-1{rng.randint(0, 9)}",
    "datetime20": lambda rng: f"1{rng.randint(0, 9)}-NOV-2019 08:10:23",
    "string": lambda rng: rng.choice(TEXTS),
}


def sound_file(rng):
    """The notation of each variable by name, and the rows."""
    notations = rng.choices(list(DRAWS), weights=[2, 1, 1, 1, 5], k=rng.randint(0, 6))
    notations.insert(rng.randint(0, len(notations)), "string")
    variables = {f"v{number}": notation for number, notation in enumerate(notations)}
    rows = [[DRAWS[notation](rng) for notation in notations] for _ in range(rng.choice([3, 6, 12, 40]))]
    if len(variables) == 1 or rng.random() < 0.7:
        return {"id": "int"} | variables, [[str(number), *row] for number, row in enumerate(rows, 1)]
    return variables, rows


def with_a_pair_of_quotes(rng, variables, rows):
    """Chance alone would seldom put two quotes where they close each other."""
    place = rng.choice([place for place, notation in enumerate(variables.values()) if notation == "string"])
    first = rng.randrange(len(rows) - 1)
    last = min(first + rng.choice([1, 1, 2, 3, 30]), len(rows) - 1)
    rows = [list(row) for row in rows]
    rows[first][place] = '"' + rows[first][place]
    rows[last][place] += '"'
    return rows


def with_one_fault(rng, text, end):
    mark = rng.choice(['"', ";", end])
    places = [match.start() for match in re.finditer(mark, text)]
    how = rng.choice(["add", "remove", "double", "replace"]) if places else "add"
    if how == "add":
        place = rng.randrange(len(text) + 1)
        return text[:place] + mark + text[place:]
    place = rng.choice(places)
    new = {"remove": "", "double": mark * 2, "replace": rng.choice(['"', ";", end])}[how]
    return text[:place] + new + text[place + len(mark) :]


def damaged_file(rng, variables, rows):
    end = rng.choice(["\n", "\r\n", "\r"])
    faults = rng.randint(2, 3)
    if rng.random() < 0.6:
        rows = with_a_pair_of_quotes(rng, variables, rows)
        faults -= 2
    text = "".join(";".join(row) + end for row in [variables, *rows])
    for _ in range(faults):
        text = with_one_fault(rng, text, end)
    return text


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


def no_reader_could_tell(text, width, rows):
    """The two exceptions in docs/conversion.md: the damage made a sound file, or a value that may well be prose."""
    records = [record for record in csv.reader(io.StringIO(text, newline=""), delimiter=";") if record][1:]
    if len(records) != rows or any(len(record) != width for record in records):
        return False
    over_lines = [value for record in records for value in record if re.search("[\r\n]", value.strip())]
    return all(len(re.findall(";(?! [a-zæøå])", value)) < 2 for value in over_lines)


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
