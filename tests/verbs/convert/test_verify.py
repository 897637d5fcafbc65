"""`--verify` must catch a fault in the first reading, and must find none where there is none."""

import random
import subprocess
import sys

import pytest

import fd2avid
from fd2avid.columnar import parallel
from fd2avid.fd.records import records
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.transform.values import forms_by_kind
from fd2avid.transform.values.forms import TEXT, Form
from fd2avid.verbs.convert import assembly
from fd2avid.verification import csv_records, values
from tests.support.packages import SAMPLE


@pytest.mark.parametrize(
    ("kind", "fault", "variable"),
    [
        (Kind.INTEGER, Form("23", TEXT + "0"), "depth"),
        (Kind.DECIMAL, Form("12,50", TEXT.str.replace(",50", ".5")), "areal"),
        (Kind.DATE, Form("1987/05/14", TEXT.str.replace("/05/14", "-05-15")), "fredet"),
        (Kind.TEXT, Form("Øksemose", TEXT.str.to_lowercase()), "navn"),
    ],
)
def test_a_value_changed_in_the_fast_path_is_caught(kind, fault, variable, tmp_path, monkeypatch):
    monkeypatch.setitem(forms_by_kind.USUAL, kind, (fault, *forms_by_kind.USUAL[kind]))
    assert fd2avid.convert(SAMPLE, tmp_path / "unverified").ok
    result = fd2avid.convert(SAMPLE, tmp_path / "out", verify=True)
    assert [(f.rule, f.variable.strip('"')) for f in result.findings if f.severity == "error"] == [
        ("verification-failed", variable)
    ]
    assert list((tmp_path / "out").iterdir()) == []


def errors(result):
    failed = [finding for finding in result.findings if finding.severity == "error"]
    return [(f.variable, f.line, f.examples[0].value, f.details["value_written"]) for f in failed]


def test_a_lost_row_is_caught(package, tmp_path, monkeypatch):
    monkeypatch.setattr(records, "_rows_up_to_last_value", lambda cells, width: len(cells) // width - 1)
    result = fd2avid.convert(package(cells=["a", "b"]), tmp_path, verify=True)
    assert errors(result) == [("<rows>", None, "2", "1"), ("id", 3, "2", "-"), ("v", 3, "b", "-")]


def test_a_wrong_number_of_rows_in_the_index_is_caught(package, tmp_path, monkeypatch):
    table_index = assembly.index_writer.table_index
    monkeypatch.setattr(
        assembly.index_writer, "table_index", lambda *a: table_index(*a).replace(b"<rows>2", b"<rows>3")
    )
    assert errors(fd2avid.convert(package(cells=["a", "b"]), tmp_path, verify=True)) == [("<rows>", None, "2", "3")]


@pytest.fixture
def long_source(package):
    """Every third record takes three lines, and one has a quote that opens nothing."""
    cells = ['"a\n\nb ""c"""' if n % 3 == 0 else f"x{n}" for n in range(30)]
    cells[7] = '5" rør'
    return lambda line_end: package(
        csv=line_end.join(["v", *cells]).replace("\n\n", line_end * 2), variables=["v string"]
    )


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("size", [1, 2, 23, 10_000])
def test_a_fault_has_its_line_wherever_the_file_is_cut(size, line_end, long_source, tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "CORES", 1)
    monkeypatch.setattr(csv_records, "STRETCH_CHARACTERS", size)
    assert fd2avid.convert(long_source(line_end), tmp_path / "sound", verify=True).ok
    monkeypatch.setitem(forms_by_kind.USUAL, Kind.TEXT, (Form("x29", TEXT + "!"), *forms_by_kind.USUAL[Kind.TEXT]))
    assert errors(fd2avid.convert(long_source(line_end), tmp_path, verify=True)) == [("v", 51, "x29", "x29!")]


@pytest.fixture
def many_stretches(long_source, monkeypatch):
    monkeypatch.setattr(parallel, "CORES", 2)
    monkeypatch.setattr(csv_records, "STRETCH_CHARACTERS", 20)
    return long_source("\n")


def test_child_processes_find_the_same_and_are_gone_afterwards(many_stretches, children, tmp_path, monkeypatch):
    monkeypatch.setitem(forms_by_kind.USUAL, Kind.TEXT, (Form("x29", TEXT + "!"), *forms_by_kind.USUAL[Kind.TEXT]))
    assert errors(fd2avid.convert(many_stretches, tmp_path, verify=True)) == [("v", 51, "x29", "x29!")]
    assert children
    assert all(child.poll() is not None for child in children)


def test_a_child_that_dies_delivers_nothing(many_stretches, tmp_path, dying_children):
    with pytest.raises(fd2avid.CannotRun, match="csv died"):
        fd2avid.convert(many_stretches, tmp_path / "out", verify=True)
    assert not list(tmp_path.glob("out/*"))


def test_the_second_reading_loads_neither_polars_nor_the_first_reading():
    program = "import sys, fd2avid.verification.csv_records; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "csv" in loaded
    assert not [name for name in loaded if name.startswith(("polars", "fd2avid.fd", "fd2avid.transform"))]


USUAL_FIELDS = {
    Kind.INTEGER: ["0", "-7", "120"],
    Kind.DECIMAL: ["0,50", "-0.010", "10", "-3,0"],
    Kind.DATE: ["2019/02/28", "2020-02-29"],
    Kind.TIME: ["00:00:00", "23:59:59"],
    Kind.TIMESTAMP: ["2019-02-28 10:00:59", "2020-02-29T23:00:00"],
}


@pytest.mark.parametrize("kind", USUAL_FIELDS)
def test_a_column_that_is_read_at_once_has_the_values_of_its_fields_one_by_one(kind):
    rng = random.Random(0)
    read = values.value_reader(Variable("v", notation="", kind=kind), data_set=None)
    taken_at_once = 0
    for _ in range(5000):
        field = rng.choice(USUAL_FIELDS[kind])
        place = rng.randrange(len(field) + 1)
        changed = field[:place] + rng.choice(["", *"0139-+.,/: T\n٣"]) + field[place + rng.randint(0, 1) :]
        fields = [field, changed, " "]
        if at_once := values._in_usual_spelling(fields, kind):
            taken_at_once += 1
            assert at_once == [read(field.strip(WHITE_SPACE)) for field in fields]
    assert 100 < taken_at_once < 4000


@pytest.mark.parametrize("csv", ['v\n""\na\n', "v\na\n\nb\n", "v\n"])
def test_missing_values_and_serial_numbers_agree_in_a_table_of_one_variable(csv, package, tmp_path, monkeypatch):
    monkeypatch.setattr(parallel, "CORES", 1)
    monkeypatch.setattr(csv_records, "STRETCH_CHARACTERS", 0)  # One line at a time.
    result = fd2avid.convert(package(variables=["v string"], csv=csv), tmp_path, verify=True)
    assert result.ok, result.findings
