"""The verdict of a comparison: `same_data`, and the sentences that say it."""

import shutil

import pytest
from click import unstyle
from lxml import html

import fd2avid
from fd2avid.report.comparison import sentences_on_comparison
from fd2avid.report.html import render
from fd2avid.report.terminal import Terminal
from fd2avid.report.words import Words
from tests.support.packages import SAMPLE, renumbered_sample, replace_in

INDEX, LAKES = "Indices/tableIndex.xml", "Tables/table1/table1.xml"
ALL_SAME = "All 200 cells in 9 tables are the same"
INCOMPLETE = "Not all of the data could be compared"
ONE_FILE = "Outside the tables, there are differences in 1 file"


@pytest.fixture
def copy(avid, tmp_path):
    return shutil.copytree(avid, tmp_path / avid.name)


def verdict(expected, actual, language="en"):
    result = fd2avid.compare(expected, actual)
    assert result.to_json()["same_data"] is result.same_data
    return result.same_data, *sentences_on_comparison(result, Words(language))


def screen(verb, result, **options):
    terminal = Terminal(Words("en"), **{"quiet": False, "everything": False, "wrap": False} | options)
    return unstyle("\n".join(terminal.lines(verb, result)))


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        (LAKES, "Ø", "&#216;", (True, ALL_SAME)),
        (INDEX, "DECIMAL", "REAL", (True, ALL_SAME, "The declarations differ in 1 place")),
        (INDEX, "<rows>5", "<rows>6", (True, ALL_SAME, "The declarations differ in 1 place")),
        (INDEX, "<column>Løbenummer", "<column>glas", (True, ALL_SAME, "The declarations differ in 1 place")),
        ("Indices/archiveIndex.xml", ">false<", ">true<", (True, ALL_SAME, ONE_FILE)),
        (LAKES, '<c10 xsi:nil="true" />', "<c10/>", (False, "The data differs in 1 table: 1 of 200 cells changed")),
        (INDEX, "<name>navn", "<name>nyt", (False, "The data differs in 1 table: 1 column missing, 1 column added")),
        (LAKES, "</table>", "", (None, INCOMPLETE)),
        (INDEX, "</tables>", "", (None, "The data could not be compared")),
    ],
)
def test_one_change_and_its_verdict(file, old, new, said, avid, copy):
    replace_in(copy / file, old, new)
    assert verdict(avid, copy) == said


def test_a_document_is_no_declaration(avid, copy):
    (copy / "ContextDocumentation/docCollection1/2/2.tif").unlink()
    assert verdict(avid, copy) == (True, ALL_SAME, ONE_FILE)


def test_a_difference_is_certain_though_another_table_cannot_be_read(avid, copy):
    replace_in(copy / LAKES, "12.50", "12.5")
    (copy / "Tables/table2/table2.xml").unlink()
    same_data, first, second = verdict(avid, copy)
    assert (same_data, second) == (False, INCOMPLETE) and first.startswith("The data differs in 1 table: 1 of")


@pytest.mark.parametrize("folder", ["1/Tables/table77", "2/Tables/table1"])
def test_a_table_file_that_is_not_read_as_a_table_leaves_it_open(folder, avid, copy):
    stray = copy.parent / f"{copy.stem}.{folder}"
    stray.mkdir(parents=True)
    shutil.copy(copy / LAKES, stray / f"{stray.name}.xml")
    assert verdict(avid, copy) == (None, INCOMPLETE, ONE_FILE)


def test_equal_bytes_are_other_cells_where_two_columns_have_changed_places(converted):
    first = converted(variables=["id int", "a int", "b int"], csv="id;a;b\n1;2;3\n")
    second = converted(variables=["id int", "b int", "a int"], csv="id;b;a\n1;2;3\n")
    assert (first / LAKES).read_bytes() == (second / LAKES).read_bytes()
    assert verdict(first, second)[:2] == (False, "The data differs in 1 table: 2 of 3 cells changed")


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        (LAKES, "</table>", "", (None, INCOMPLETE)),
        (INDEX, "<rows>5", "<rows>500", (True, ALL_SAME)),
        (INDEX, "<rows>5", "<rows>fem", (True, ALL_SAME)),
    ],
)
def test_equal_bytes_are_not_counted_as_declared_if_both_are_plainly_wrong(file, old, new, said, avid, copy):
    for medium in (avid, copy):
        replace_in(medium / file, old, new)
    assert verdict(avid, copy) == said


def test_rows_and_columns_in_another_order_are_the_same_data(converted):
    first = converted(variables=["id int", "a int"], csv="id;a\n1;2\n3;4\n")
    descriptions = ["a 'Om variabel 2'", "id 'Om variabel 1'"]
    second = converted(variables=["a int", "id int"], descriptions=descriptions, csv="a;id\n4;3\n2;1\n")
    assert verdict(first, second, "da") == (
        True,
        "Alle 4 celler i 1 tabel er ens",
        "Rækkefølgen af rækker er en anden i 1 tabel",
        "Tabellernes metadata afviger 1 sted",
    )


def test_how_much_differs_is_counted_beyond_the_examples(converted):
    first = converted(cells=["a"] * 1002)
    second = converted(cells=["b"] * 1000, more=[{"table": "U"}])
    assert verdict(first, second, "da") == (
        False,
        "Data er forskellige i 2 tabeller: 1.000 af 2.000 celler ændret, 2 rækker mangler, 1 tabel tilføjet",
    )


def test_a_table_with_one_cell_or_none(converted):
    one = converted(variables=["id int"], csv="id\n1\n")
    empty = converted(variables=["id int"], csv="id\n1\n")
    assert verdict(one, empty) == (True, "The data is the same: 1 cell in 1 table")
    (empty / LAKES).write_bytes(b"<table/>")
    assert verdict(one, empty) == (False, "The data differs in 1 table: 1 row missing")
    assert verdict(empty, empty) == (True, "The data is the same: 0 cells in 1 table")


def test_bytes_say_nothing_of_the_data(avid, copy):
    result = fd2avid.compare(avid, copy, exact=True)
    assert result.to_json()["same_data"] is None
    assert screen("compare", result) == "The two are the same."


def test_a_conversion_says_that_it_compared_only_if_it_did(avid, tmp_path):
    result = fd2avid.convert(SAMPLE, tmp_path / "a", expect=avid)
    assert result.to_json()["same_data"] is True
    assert f"{ALL_SAME}.\nConverted, and as expected (" in screen("convert", result)
    assert html.fromstring(render("convert", result, Words("en"))).findtext(".//h1") == ALL_SAME
    assert "same_data" not in fd2avid.convert(SAMPLE, tmp_path / "b").to_json()
    (avid / LAKES).unlink()
    result = fd2avid.convert(SAMPLE, tmp_path / "c", expect=avid)
    assert f"{INCOMPLETE}.\nConverted, but not compared in full (" in screen("convert", result)


def test_a_batch_has_a_verdict_for_each_package_and_for_the_whole(tmp_path):
    for number in (1, 2, 3):
        fd2avid.convert(renumbered_sample(tmp_path / "inbox", number), tmp_path / "expected")
    shutil.move(tmp_path / "inbox/FD.3", tmp_path)
    replace_in(tmp_path / "inbox/FD.2/Data/table1/table1.csv", "12,50", "12,51")
    result = fd2avid.batch(tmp_path / "inbox", tmp_path / "out", expect=tmp_path / "expected", jobs=1)
    assert sentences_on_comparison(result, Words("en")) == [
        "The data differs in 1 of 2 packages: 1 of 200 cells changed",
        "1 expected AVID came from no package",
        "The data is the same in 1 of 2 packages: 200 cells in 9 tables",
    ]
    for text in (screen("batch", result), html.fromstring(render("batch", result, Words("en"))).text_content()):
        assert ALL_SAME in text and "The data differs in 1 table" in text and "The data differs in 1 of 2" in text
        assert "Expected, but not made" in text and "not taken" not in text.lower()
    assert ALL_SAME not in screen("batch", result, quiet=True)
