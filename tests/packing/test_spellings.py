"""`dates`, `decimal_mark` and `replace` in a study file."""

from datetime import date

import openpyxl
import pytest

from fd2avid.formats.sheets import grid


@pytest.fixture
def pack_column(pack_csv):
    def run(values, **keys):
        return pack_csv("nr;x\n" + "".join(f"{number};{value}\n" for number, value in enumerate(values)), **keys)

    return run


def outcome(packed):
    return packed.variables["x"].notation, packed.columns["x"]


@pytest.mark.parametrize(
    ("keys", "values", "notation", "written"),
    [
        ({"dates": "day-first"}, ["14-02-2023", "5.1.2019", ""], "date", ["2023-02-14", "2019-01-05", ""]),
        ({"dates": "day-first"}, ["05-OCT-2019", "2020-02-29"], "date", ["2019-10-05", "2020-02-29"]),
        ({"dates": {"x": "month-first"}}, ["02/14/2023", "1/5/2019"], "date", ["2023-02-14", "2019-01-05"]),
        ({"dates": "day-first"}, ["14-02-2023 8:05", "1-2-2023T10:15:30"], "datetime", None),
        ({"decimal_mark": ","}, ["1.234,75", "-2,5", "1,250", "7"], "decimal", ["1234.75", "-2.5", "1.250", "7"]),
        ({"decimal_mark": ","}, ["1.250", "12"], "int", ["1250", "12"]),
        ({"decimal_mark": ","}, ["1 250,5", "12\u00a0000", "1 250,"], "decimal", ["1250.5", "12000", "1250"]),
        ({"decimal_mark": {"x": "."}}, ["1,250", "1.250"], "decimal", ["1250", "1.250"]),
        ({"dates": "day-first", "decimal_mark": ","}, ["5.1.2019"], "date", ["2019-01-05"]),
    ],
)
def test_a_column_that_is_all_dates_or_numbers_by_the_keys_gets_that_type(pack_column, keys, values, notation, written):
    packed = pack_column(values, **keys)
    assert outcome(packed) == (notation, written or ["2023-02-14T08:05:00", "2023-02-01T10:15:30"])
    [note] = packed.result.findings
    assert (note.rule in ("dates-read", "numbers-read"), note.severity) == (True, "note")
    assert "er læst" in packed.variables["x"].description


@pytest.mark.parametrize(
    "values",
    [
        ["14-02-2023", "02-14-2023"],
        ["29-02-2023"],
        ["14-02-23"],
        ["14-02-2023 25:00"],
        ["1.234,5", "1.5"],
        ["1.234,5", "1,234,567"],
        ["1.250", "0800"],
        ["+4512345678"],
        ["1.250", "+45 123 456"],
        ["1.250", "12 34 56 78"],
        ["1.250", "14-02-2023"],
    ],
)
def test_any_other_column_stays_as_it_is_written(pack_column, values):
    packed = pack_column(values, dates="day-first", decimal_mark=",")
    assert (outcome(packed), packed.found) == (("string", values), {"text-without-a-guess x"})
    assert packed.variables["x"].description == "Om x"


def test_a_value_that_does_not_fit_in_a_later_chunk_leaves_the_earlier_ones_as_written(pack_column, monkeypatch):
    monkeypatch.setattr(grid, "CHUNK_CELLS", 4)
    values = ["1.250", "2,5", "3", "4", "ukendt", "1.250", "7"]
    assert outcome(pack_column(values, decimal_mark=",")) == ("string", values)


def test_a_variable_that_the_key_names_gets_a_warning_if_it_stays_text(pack_column):
    packed = pack_column(["14-02-2023", "ukendt"], dates={"x": "day-first"})
    assert packed.finding("spelling-does-not-fit").examples == ((3, "ukendt"),)


def test_only_a_notation_lets_a_number_lose_its_leading_zero(pack_column):
    packed = pack_column(["0800", "+45", "1.250"], decimal_mark=",", notations={"x": "int"})
    assert outcome(packed) == ("int", ["800", "45", "1250"])
    assert packed.found == {"numbers-shortened x", "numbers-read x"}
    assert pack_column(["0800"], notations={"x": "int"}).found == {"notation-does-not-fit x"}


def test_a_sheets_own_numbers_and_dates_are_not_read_by_the_keys(pack_data, tmp_path):
    book = openpyxl.Workbook()
    for row in [["x", "dag"], [1.234, date(2023, 2, 1)], ["1.234", "03-02-2023"], [2.5, None], [7.125, None]]:
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    packed = pack_data(tmp_path / "data.xlsx", dates="day-first", decimal_mark=",", replace={"x": {"7.125": "7.000"}})
    assert packed.columns == {"x": ["1.234", "1234", "2.5", "7000"], "dag": ["2023-02-01", "2023-02-03", "", ""]}


def test_a_text_variable_of_a_statistics_file_gets_the_type_and_its_codes_follow(pack_data, saved):
    columns = {"dag": ["14-02-2023"], "beløb": ["1.250"], "postnr": ["0800"], "tal": [1.234], "tom": [""]}
    file = saved(".sav", columns, variable_value_labels={"beløb": {"1.250": "Loftet"}})
    packed = pack_data(file, dates="day-first", decimal_mark=",")
    assert [cells[0] for cells in packed.columns.values()] == ["2023-02-14", "1250", "0800", "1.234", ""]
    assert packed.codes("beløb") == {"1250": "Loftet"} and packed.variables["tom"].notation == "a1"
    assert packed.found == {"dates-read dag", "numbers-read beløb", "text-given-a-type dag", "text-given-a-type beløb"}


def test_a_time_without_seconds_is_one_only_if_it_is_declared(pack_column):
    values = ["10:15", "8:05", "8:05:09"]
    assert outcome(pack_column(values)) == ("string", values)
    assert outcome(pack_column(values, notations={"x": "time"})) == ("time", ["10:15:00", "08:05:00", "08:05:09"])
    assert pack_column(["24:00"], notations={"x": "time"}).found == {"notation-does-not-fit x"}


def test_values_are_replaced_once_before_the_type_is_chosen_and_are_never_quoted(pack_column):
    packed = pack_column([" Hemmeligsen", "11", "22", ""], replace={"x": {"Hemmeligsen": "", "11": "22", "22": "11"}})
    assert outcome(packed) == ("int", ["", "22", "11", ""])
    assert packed.variables["x"].description == "Om x. 3 værdier i kildefilen er erstattet."
    assert (packed.found, packed.finding("values-replaced").count) == ({"values-replaced x"}, 3)
    assert "Hemmeligsen" not in str(packed.result.to_json())


def test_a_stored_value_is_replaced_by_its_spelling_and_the_new_one_is_read_as_any_other(pack_data, saved):
    file = saved(".sav", {"x": [-99.0, 98.0, 2.5], "dag": [date(9999, 12, 31), date(2020, 1, 1), None]})
    replace = {"x": {"-99": "", "98": "01,5"}, "dag": {"9999-12-31": "31-12-2020"}}
    packed = pack_data(file, replace=replace, dates="day-first")
    assert packed.columns == {"x": ["", "1.5", "2.5"], "dag": ["2020-12-31", "2020-01-01", ""]}
    assert packed.found == {"values-replaced x", "values-replaced dag"}


def test_dates_among_time_stamps_take_a_notation(pack_column):
    values = ["14.02.2023 0:00", "1.2.2023"]
    assert outcome(pack_column(values, dates="day-first")) == ("string", values)
    as_dates, as_stamps = (pack_column(values, dates="day-first", notations={"x": n}) for n in ("date", "datetime"))
    assert as_dates.columns["x"] == ["2023-02-14", "2023-02-01"]
    assert as_stamps.columns["x"] == ["2023-02-14T00:00:00", "2023-02-01T00:00:00"]
    assert not pack_column(["14.02.2023 8:05"], dates="day-first", notations={"x": "date"}).result.ok


def test_a_replacement_that_meets_no_value_is_a_warning(pack_column):
    assert pack_column(["Ukendt"], replace={"x": {"ukendt": ""}}).found == {"nothing-replaced x"}
    partly = pack_column(["Ukendt", "-"], replace={"x": {"ukendt": "", "-": ""}})
    assert partly.finding("replacement-unused").examples == ((None, "ukendt"),)


@pytest.mark.parametrize(
    ("values", "keys", "is_warned"),
    [
        (["1,2", "3", "1,10"], {}, True),
        (["1,2", "3", "1,10"], {"decimal_mark": ","}, False),
        (["1,2", "3,1"], {}, False),
        (["1,2", "0,7"], {}, False),
        (["1,5", "2,5"], {}, False),
    ],
)
def test_decimals_that_could_be_lists_of_choices_get_a_warning_among_commas(pack_csv, values, keys, is_warned):
    content = "nr,x\n" + "".join(f'{number},"{value}"\n' for number, value in enumerate(values))
    assert pack_csv(content, **keys).found == ({"choices-as-decimals x"} if is_warned else set())
    assert pack_csv(content.replace(',"', ';"').replace("nr,", "nr;"), **keys).found == set()
