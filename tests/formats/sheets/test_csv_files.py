"""CSV files as people save them."""

import os
import random

import pytest

import fd2avid
from fd2avid.formats.sheets import grid
from tests.support.damaged_csv import damaged_file, no_reader_could_tell, sound_file
from tests.support.packages import rules_of

TABLE = "nr;sted;vægt\n1;Køge;2.5\n2;Århus;\n"
COLUMNS = {"nr": ["1", "2"], "sted": ["Køge", "Århus"], "vægt": ["2.5", ""]}


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (TABLE.replace(";", ","), set()),
        (TABLE.replace(";", "\t").encode("utf-16"), set()),
        ("\ufeff" + TABLE.replace("\n", "\r").replace(".", ","), set()),
        ("sep=|\r\n" + TABLE.replace(";", "|") + "\n\n\x1a", set()),
        (TABLE.replace("\n", ";;\n"), set()),
        (TABLE.encode("cp850"), {"source-encoding-guessed"}),
        ("Fangst, 2019;;\n;;\n" + TABLE, {"title-left-out"}),
        ("Udtrukket;2019-11-15\n" + TABLE, {"title-left-out"}),
        (TABLE.replace("\n2", "\n;;\n\n2"), {"empty-rows-left-out"}),
        (TABLE + ";;\n", {"empty-rows-left-out"}),
        (TABLE.replace("\n", "\r\r\n"), set()),
        (TABLE.replace("Køge", " Køge\xa0"), {"values-trimmed sted"}),
    ],
)
def test_each_way_of_saving_gives_the_same_table(content, found, pack_csv):
    packed = pack_csv(content)
    assert (packed.columns, packed.found) == (COLUMNS, found)


def test_a_column_gets_the_narrowest_type_that_loses_nothing(pack_csv, monkeypatch):
    cases = [
        ("1 -2", "int", None),
        ("1 2,50", "decimal", "1 2.50"),
        ("1.234 2.5", "decimal", None),
        (".5 -0.0", "decimal", "0.5 0.0"),
        ("1e+05 2", "int", "100000 2"),
        ("2020/02/29 2021-01-02", "date", "2020-02-29 2021-01-02"),
        ("8:10:23 23:59:59", "time", "08:10:23 23:59:59"),
        ("2020-01-02T03:04:05.6 2020-01-02T03:04:05", "ymdhms21.1", None),
        ("2020-01-02T03:04 2020-01-02T03:04:05", "datetime", "2020-01-02T03:04:00 2020-01-02T03:04:05"),
        *((cells, "string", None) for cells in ("8000 0800", "1.234 5", "1 NA", "01-02-2019 03-04-2019", "1,5 2.5")),
        *((cells, "string", None) for cells in ("+45 1", "1E5 2E3", "2021-01-02 2021-02-29", "1 -0", "1,234 2.5")),
    ]
    monkeypatch.setattr(grid, "CHUNK_CELLS", 1)
    names = [f"v{number}" for number in range(len(cases))]
    rows = [names, *zip(*(cells.split() for cells, _, _ in cases), strict=True)]
    packed = pack_csv("".join(";".join(row) + "\n" for row in rows))
    for name, (cells, notation, rewritten) in zip(names, cases, strict=True):
        assert (packed.variables[name].notation, packed.columns[name]) == (notation, (rewritten or cells).split())
        assert (f"text-without-a-guess {name}" in packed.found) == (notation == "string"), cells
    assert "exponent v4" in packed.found


def test_a_notation_settles_what_would_be_a_guess(pack_csv):
    packed = pack_csv("a;b;c\n1.234;NA;8000\n5;7;9000\n", notations={"a": "decimal", "b": "int", "c": "string"})
    assert packed.columns == {"a": ["1.234", "5"], "b": ["", "7"], "c": ["8000", "9000"]}
    assert [variable.notation for variable in packed.variables.values()] == ["decimal", "int", "string"]
    assert packed.found == {"word-for-missing b"}


def test_a_notation_that_would_lose_something_is_refused_at_its_line(pack_csv):
    finding = pack_csv("Titel\n\na;b\n8000;x\n0800;y\n", notations={"a": "int"}).finding("notation-does-not-fit")
    assert (finding.variable, finding.examples) == ("a", ((5, "0800"),))


def test_a_lone_column_keeps_its_decimal_commas_and_its_missing_values(pack_csv):
    packed = pack_csv("vægt\n2,5\n\n3,25\n\n")
    assert packed.columns == {"vægt": ["2.5", "", "3.25"]}
    assert packed.found == {"blank-line-as-record", "empty-rows-left-out"}


def test_doubled_carriage_returns_add_no_rows_to_a_lone_column(pack_csv):
    assert pack_csv("v\r\r\n5\r\r\n\r\r\n7\r\r\n").columns == {"v": ["5", "", "7"]}


def test_a_hint_may_name_any_separator(pack_csv):
    assert pack_csv('sep=§\na§b\nx;y§"1§2"\n').columns == {"a": ["x;y"], "b": ["1§2"]}


def test_a_lone_quotation_mark_is_kept_with_the_warning_of_conversion(pack_csv):
    packed = pack_csv('a;b\n1;24"\n')
    assert (packed.columns["b"], packed.found) == (['24"'], {"unquoted-quote"})


def test_prose_with_commas_over_several_lines_is_not_taken_for_rows(pack_csv):
    packed = pack_csv('id,svar\nP1,"Kære Bo\nTak, det var fint"\nP2,nej\n')
    assert packed.columns["svar"] == ["Kære Bo Tak, det var fint", "nej"]


def test_long_numbers_are_judged_as_in_conversion(pack_csv):
    packed = pack_csv("by_chance;cut\n1234567890123450;1.23456789012345e+18\n")
    assert packed.columns == {"by_chance": ["1234567890123450"], "cut": ["1234567890123450000.0"]}
    assert packed.found == {"exponent cut", "long-numbers-as-decimals cut", "integers-declared-as-decimals by_chance"}


@pytest.mark.parametrize(
    ("header", "names"), [("a,b,,,", "kolonne_3 kolonne_4 kolonne_5"), ("a,b,b,b,b", "b_2 b_3 b_4")]
)
def test_the_described_row_is_the_header_also_if_most_of_its_names_are_given_by_pack(header, names, pack_csv):
    descriptions = {name: f"Om {name}" for name in ["a", "b", *names.split()]}
    packed = pack_csv(f"{header}\n,Hund,Kat,Fisk,Fugl\n1,Hund,,,Fugl\n", descriptions=descriptions)
    assert packed.columns["a"] == ["", "1"]


def test_a_header_that_lacks_half_its_names_is_no_title(pack_csv):
    assert pack_csv('"","a"\n"1",5\n').columns == {"kolonne_1": ["1"], "a": ["5"]}


def test_the_described_names_show_which_row_is_the_header(pack_csv):
    packed = pack_csv("navn\nHansen, Ole\nJensen, Bo\n", descriptions={"navn": "Navnet"})
    assert packed.columns == {"navn": ["Hansen, Ole", "Jensen, Bo"]}


def test_names_are_made_legal_and_the_description_has_the_original(pack_csv):
    packed = pack_csv(';vægt (kg);vægt_kg;1. svar;x;x;X;date;REFERENCE;"to\nlinjer"\n' + "1;" * 9 + '"a\r\nb"\n')
    assert " ".join(packed.columns) == "kolonne_1 vægt_kg_2 vægt_kg v1_svar x x_2 X_3 date REFERENCE_ to_linjer"
    assert packed.variables["vægt_kg_2"].description == "Om vægt (kg). Oprindeligt navn: vægt (kg)."
    assert {"name-made-legal x_2", "line-breaks-replaced to linjer"} <= packed.found
    assert packed.columns["to_linjer"] == ["a b"]


def test_the_study_file_names_a_code_page_that_the_letters_do_not_show(pack_csv):
    content = "by;land\nGenève;CH\n".encode("cp1252")
    descriptions = {"by": "Byen", "land": "Landet"}
    assert pack_csv(content, descriptions=descriptions).found == {"source-encoding-wrong"}
    assert pack_csv(content, descriptions=descriptions, encoding="ANSI").columns["by"] == ["Genève"]


@pytest.mark.parametrize(
    ("content", "rule", "line"),
    [
        ("", "source-without-rows", None),
        ("a;b\n;\n", "source-without-rows", None),
        ("1;2\n3;4\n", "source-without-header", 1),
        ("a;b\n1;2\n3", "short-row", 3),
        ("a;b\n1;2\n3;4\n5;6;\n", "long-row", 4),
        ('a;b\n1;"x\n', "unclosed-quote", 2),
        ('a;b\n1;"x"y\n', "undoubled-quote", 2),
        ('a;b\n1;"x\n2;y"\n', "quote-spans-records", 2),
        ('a,b\n1,"eg\n2,ask\n3,el\n4,birk"\n5,lind\n', "quote-spans-records", 2),
        ('a;b\n1;x\n2; "y"\n', "ambiguous-quotes", 3),
        ('"a,b"\n"1,2"\n', "quoted-line", 1),
        ("a;b\n\n1;x\x01\n", "forbidden-character", 3),
        ("a;b\n1;x\ufffd\n", "replacement-character", 2),
        ("a;b\n1;2\na;b\n", "repeated-header", 3),
        ("a;b;\n" + "1;2;\n" * 1000 + "1;2;3\n", "value-outside-columns", 1002),
        (b"PK\x03\x04", "not-a-text-file", None),
    ],
    ids=lambda value: value if isinstance(value, str) and "-" in value else "",
)
def test_a_faulty_file_is_refused_with_its_cause_and_its_own_line(content, rule, line, pack_csv):
    finding = pack_csv(content, descriptions={"a": "Om a", "b": "Om b"}).finding(rule)
    assert (finding.severity, finding.line, finding.file.endswith("data.csv")) == ("error", line, True)


def test_a_lone_column_keeps_the_quoted_missing_values_at_its_end(pack_csv):
    assert pack_csv('vægt\n2\n""\n""\n\n').columns == {"vægt": ["2", "", ""]}


def test_a_quoted_empty_row_under_a_header_that_ends_in_a_separator_is_not_lost_without_a_word(pack_csv):
    packed = pack_csv('vægt;\n2;\n""\n')
    assert (packed.columns, packed.found) == ({"vægt": ["2"]}, {"empty-rows-left-out"})


ON_ROWS = {"blank-line", "blank-line-as-record", "empty-records-at-end", "empty-rows-at-end", "empty-rows-left-out"}
ON_ROWS |= {"line-break-in-value", "line-breaks-replaced", "title-left-out"}


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))
def test_neither_pack_nor_convert_changes_the_number_of_rows_without_a_finding(seed, pack_csv, package, new_folder):
    rng = random.Random(seed)
    variables, rows = sound_file(rng)
    text = damaged_file(rng, variables, rows)
    packed = pack_csv(text, descriptions={name: f"Om {name}" for name in variables}).result
    source = package(variables=[" ".join(pair) for pair in variables.items()], csv=text)
    converted = fd2avid.convert(source, new_folder("out"))
    for result in (packed, converted):
        if result.ok and result.tables[0].rows != len(rows):
            has_a_finding = any(finding.rule in ON_ROWS for finding in result.findings)
            assert has_a_finding or no_reader_could_tell(text, len(variables), result.tables[0].rows), text
    if rules_of(converted) & {"ambiguous-quotes", "undoubled-quote", "unclosed-quote"}:
        assert not packed.ok, text


@pytest.mark.parametrize(
    ("name", "content", "columns"),
    [
        ("data.txt", TABLE.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"), COLUMNS),
        ("data.txt", TABLE, COLUMNS),
        ("data.tsv", TABLE, COLUMNS),
        ("data.TSV", "nr\tby;land\n1\tKøge;DK\n", {"nr": ["1"], "by_land": ["Køge;DK"]}),
    ],
)
def test_other_suffixes_are_read_alike_but_a_tsv_file_prefers_the_tab(name, content, columns, pack_data, tmp_path):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    assert pack_data(tmp_path / name).columns == columns
