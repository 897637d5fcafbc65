"""The study file's key `rows`, and the warnings that propose it, for CSV files and sheets alike."""

import csv
import io
import tomllib

import openpyxl
import pytest

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, ReaderCache, RowNumbers
from fd2avid.formats.input_formats import require_format
from fd2avid.formats.sheets.grid import SAMPLE_ROWS
from fd2avid.model.arguments import NamedFile
from tests.support.packing import write

RECORDS = "1;250\n2;300\n3;410\n"
COLUMNS = {"nr": ["1", "2", "3"], "vægt": ["250", "300", "410"]}
IMPORT_IDS = '"{""ImportId"":""id""}";"{""ImportId"":""QID1""}"\n'


class Read:
    """What a format gives for one file."""

    def __init__(self, path, **rows):
        request = DataRequest(NamedFile(path, path.name), rows=RowNumbers(**rows))
        findings = Findings()
        self.columns = self.proposed = None
        try:
            with ReaderCache() as cache, require_format(request).open(request, cache, findings) as grid:
                self.proposed = grid.proposed_rows
                self.labels = [variable.label for variable in grid.variables]
                chunks = list(grid.chunks())
            self.columns = {
                variable.name: [cell for chunk in chunks for cell in chunk.columns[number]]
                for number, variable in enumerate(grid.variables)
            }
        except Unreadable as fault:
            fault.report(findings)
        self.findings = {finding.rule: finding for finding in findings.all()}

    def advice(self, rule):
        return tomllib.loads(f"rows = {self.findings[rule].details['rows']}")["rows"]


@pytest.fixture
def read_csv(tmp_path):
    return lambda text, **rows: Read(write(tmp_path / "data.csv", text), **rows)


@pytest.fixture(params=["csv", "xlsx"])
def read(request, read_csv, tmp_path):
    def read_sheet(text, **rows):
        book = openpyxl.Workbook()
        for cells in csv.reader(io.StringIO(text), delimiter=";"):
            book.active.append([cell or None for cell in cells])
        book.save(tmp_path / "data.xlsx")
        return Read(tmp_path / "data.xlsx", **rows)

    return read_csv if request.param == "csv" else read_sheet


@pytest.mark.parametrize(
    ("text", "rows", "left_out"),
    [
        ("Fangst\n\nnr;vægt\n" + RECORDS, {"names": 3}, [1]),
        ("Fangst\nnr;vægt\n;g\n\n" + RECORDS, {"first": 5}, [1, 3]),
        ("nr;vægt\n" + RECORDS + "\nI alt;960;x;y\nKilde\n", {"last": 4}, [6, 7]),
        ("a,b,c;d;e;f;g\n" * 40 + "nr;vægt\n" + RECORDS, {"names": 41}, list(range(1, 41))),
        ("nr;vægt\n" + "x,y,z\n" * 1100 + RECORDS, {"first": 1102, "last": 1104}, list(range(2, 1102))),
        ("nr;vægt\n" + RECORDS, {"names": 1, "first": 2, "last": 4}, []),
    ],
    ids=range(6),
)
def test_rows_that_are_left_out_are_counted_and_decide_nothing(text, rows, left_out, read):
    table = read(text, **rows)
    assert table.columns == COLUMNS and table.proposed is None
    assert set(table.findings) == ({"rows-left-out"} if left_out else set())
    for note in table.findings.values():
        assert (note.severity, note.count) == ("note", len(left_out))
        assert [line for line, _ in note.examples] == left_out[:5]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("nr;vægt\nNummer;Vægt i gram\n", {"descriptions": 2}),
        ("Nummer;Vægt i gram\nnr;vægt\n", {"descriptions": 1}),
        ("Nummer;Vægt i gram\n\nnr;vægt\n", {"names": 3, "descriptions": 1}),
    ],
)
def test_descriptions_stand_above_or_below_the_names(header, rows, read):
    table = read(header + RECORDS, **rows)
    assert (table.columns, table.labels, table.findings) == (COLUMNS, ["Nummer", "Vægt i gram"], {})


def test_names_that_are_given_may_be_numbers(read):
    assert read("2019;2020\n1;2\n").advice("source-without-header") == {"names": 1}
    assert read("2019;2020\n1;2\n", names=1).columns == {"2019": ["1"], "2020": ["2"]}


def test_a_lone_column_has_missing_values_only_from_the_first_record(read):
    assert read("vægt\n\n\n5\n\n7\n", first=3).columns == {"vægt": ["", "5", "", "7"]}


def test_a_lone_columns_empty_rows_up_to_the_last_are_not_lost_without_a_word(read):
    assert read("vægt\n5\n\n\nSum\n", last=4).findings["empty-rows-left-out"].count == 2


def test_rows_have_excels_numbers_and_findings_have_lines(read_csv):
    table = read_csv('sep=;\n"To\nlinjer"\n\nnr;vægt\n' + RECORDS + "I alt;960\n", names=3, last=6)
    assert table.columns == COLUMNS
    assert [line for line, _ in table.findings["rows-left-out"].examples] == [2, 9]
    assert read_csv('sep=;\nnr;ord\n1;"a\nb"\n2;c\nSum;3\n').advice("total-as-record") == {"last": 3}


def test_quotes_count_only_in_the_rows_that_are_read(read_csv):
    table = read_csv('"Fisk" i 2019\nnr;vægt\n' + RECORDS + 'Målt med 5" net\n', first=3, last=5)
    assert (table.columns, set(table.findings)) == (COLUMNS, {"rows-left-out"})
    assert "undoubled-quote" in read_csv('Fisk\nnr;"v"ægt\n' + RECORDS, first=3).findings


def test_descriptions_must_stand_under_their_names(read_csv):
    assert "long-row" in read_csv("nr;vægt\nNummer; løbende;\n" + RECORDS, descriptions=2).findings
    assert "value-outside-columns" in read_csv("nr;;vægt\n;Vægt i gram;\n1;;2\n", descriptions=2).findings


@pytest.mark.parametrize(("count", "is_many"), [(5, False), (6, True)])
def test_many_rows_after_the_last_give_a_warning(count, is_many, read):
    table = read("nr;vægt\n" + RECORDS + "4;1\n\n" * count, last=4)
    assert table.columns == COLUMNS and ("many-rows-after-the-last" in table.findings) == is_many


@pytest.mark.parametrize(
    ("rows", "rule"),
    [
        *(({key: 6}, "row-past-the-end") for key in RowNumbers._fields),
        ({"last": 2**63}, "row-past-the-end"),
        ({"first": 2**70}, "row-past-the-end"),
        ({"names": 2}, "given-row-is-empty"),
        ({"descriptions": 2}, "given-row-is-empty"),
        ({"first": 1}, "no-row-for-the-names"),
    ],
)
def test_a_number_that_cannot_be_right_is_an_error(rows, rule, read):
    table = read("nr;vægt\n\n" + RECORDS + "\n\n", **rows)
    assert table.columns is None and table.findings[rule].severity == "error"


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ("nr;vægt\nResponse ID;What does it weigh?\n" + IMPORT_IDS, {"names": 1, "descriptions": 2, "first": 4}),
        ("nr;vægt\n;g\n", {"names": 1, "first": 3}),
        ("nr;vægt\nLøbenummer;Fiskens vægt\n-;(gram)\n", {"names": 1, "descriptions": 2, "first": 4}),
        ("Fangst\n\nnr;vægt\n;kg\n", {"names": 3, "first": 5}),
    ],
    ids=range(4),
)
def test_more_rows_of_header_get_a_warning_whose_advice_mends_it(header, advice, read):
    table = read(header + RECORDS)
    assert table.advice("header-as-record") == advice and table.proposed == RowNumbers(**advice)
    mended = read(header + RECORDS, **advice)
    assert mended.columns == COLUMNS and set(mended.findings) <= {"rows-left-out"}


@pytest.mark.parametrize(
    "text",
    [
        "id;Q1\nResponse ID;Your name\n" + IMPORT_IDS + "R_a;Anna\n",
        "id;Hvem er du?\n;Open-Ended Response\n11;Anna\n12;Bo\n",
        "id;Hvilke dyr har du?;\n;Hund;Kat\n11;Hund;\n12;;Kat\n",
        "navn;alder\nPersonen;Alder, fyldt\nAnna;34\nBo;51\n",
    ],
)
def test_more_header_is_also_found_among_texts(text, read_csv):
    assert "header-as-record" in read_csv(text).findings
    assert not read_csv(text, first=2).findings


@pytest.mark.parametrize(
    "first_record",
    ["NA;NA", "ukendt;ikke målt", "ca. 30;<50", "syg;syg", "tredive;50", "-;n/a", ";"],
)
def test_a_first_record_that_lacks_its_numbers_is_no_header(first_record, read_csv):
    table = read_csv(f"navn;alder;vægt\nAnna;{first_record}\nBo;51;80\nCarl;28;75\n")
    assert (table.findings, table.proposed) == ({}, None)


@pytest.mark.parametrize(
    "end", ["I alt;960\n", "\nTotal:;960\n\nMålt i maj\n", "SUM;960\nGennemsnit;320\n", "Kilde: Egne tal;\n"]
)
def test_a_total_gets_a_warning_whose_advice_mends_it(end, read):
    table = read("nr;vægt\n" + RECORDS + end)
    assert table.advice("total-as-record") == {"last": 4} and table.proposed == RowNumbers(last=4)
    assert set(read("nr;vægt\n" + RECORDS + end, last=4).findings) == {"rows-left-out"}


def test_a_row_above_the_described_names_is_proposed_as_descriptions(pack_csv):
    packed = pack_csv("Fiskens nummer;Dens vægt\nnr;vægt\n" + RECORDS, descriptions={"nr": "Nummer", "vægt": "Gram"})
    assert packed.finding("title-left-out").message.endswith("rows = { names = 2, descriptions = 1 }")


def test_a_total_is_found_after_the_sample(read):
    table = read("Fangst\nnr;vægt\n" + "1;2\n" * SAMPLE_ROWS + "I alt;2000\n")
    assert table.proposed == RowNumbers(names=2) and table.advice("title-left-out") == {"names": 2}
    assert table.advice("total-as-record") == {"names": 2, "last": SAMPLE_ROWS + 2}


@pytest.mark.parametrize(
    "records", ["Mænd;1\nI alt;3\nMænd;2\nI alt;4\n", "Jern;1\nTotal kolesterol;5\n", "a;b\nSum;c\n", "Sum;1\nb;2\n"]
)
def test_a_category_is_no_total(records, read_csv):
    assert not read_csv("hvad;tal\n" + records).findings


def test_a_survey_is_packed_with_its_questions_as_descriptions(pack_csv):
    text = "id;Q1\nResponse ID;How old are you?\n" + IMPORT_IDS + RECORDS + "I alt;960\n"
    warning = pack_csv(text).finding("header-as-record")
    assert warning.message.endswith("rows = { names = 1, descriptions = 2, first = 4, last = 6 }")
    packed = pack_csv(text, descriptions={"id": "Nummer"}, rows={"descriptions": 2, "first": 4, "last": 6})
    assert (packed.columns["Q1"], packed.found) == (COLUMNS["vægt"], {"rows-left-out"})
    assert [variable.description for variable in packed.variables.values()] == ["Nummer", "How old are you?"]
