"""Files of SPSS, Stata and SAS that are made here. test_real_files.py has those that the programs wrote."""

import math
import random
import shutil
import struct
from contextlib import closing

import numpy as np
import polars as pl
import pytest

from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.formats.input_formats import INPUT_FORMATS
from fd2avid.formats.spelling import number_text, number_texts
from fd2avid.formats.statistics import pyreadstat_reading, statistics_file, stored_variable
from fd2avid.formats.statistics.input_format import Display
from fd2avid.formats.statistics.stored_variable import moment_text, moment_texts
from fd2avid.model.arguments import NamedFile
from tests.support.packing import write
from tests.support.readers import needs_pspp
from tests.support.statistics_files import WRITERS, run_pspp

FORMATS_BY_SYSTEM = {each.system: each for each in INPUT_FORMATS}

NEW_YEAR_2020 = 13_797_216_000.0  # As SPSS counts it.


def test_a_number_keeps_every_digit_and_its_notation_is_measured(saved, pack_data):
    columns = {"x": [3.14159, -1e-7, None], "n": [1e21, -0.0, 12.0], "u": [math.inf, 1.5, 2.0]}
    packed = pack_data(saved(".sav", columns, variable_format={"x": "F6.2"}))
    assert packed.columns == {
        "x": ["3.14159", "-0.0000001", ""],
        "n": ["1" + "0" * 21, "0", "12"],
        "u": ["inf", "1.5", "2"],
    }
    assert [variable.notation for variable in packed.variables.values()] == ["f10.7", "f22.0", "a3"]
    assert packed.found == {"type-widened u", "integers-declared-as-decimals n"}


def test_long_numbers_that_seem_rounded_are_warned_of_and_not_refused(saved, pack_data):
    packed = pack_data(saved(".sav", {"x": [1.23456789012345e18, 7.0], "y": [1234567890123450.0, 1234567890123451.0]}))
    assert packed.columns == {"x": ["1234567890123450000.0", "7"], "y": ["1234567890123450", "1234567890123451"]}
    assert packed.found == {"long-numbers-as-decimals x", "integers-declared-as-decimals y"}


def test_the_quick_spelling_of_many_values_is_that_of_each_alone():
    rng = random.Random(1)
    numbers = [struct.unpack("d", rng.randbytes(8))[0] for _ in range(500)]
    numbers = [number for number in numbers if not math.isnan(number)] + [2.0**53, 0.1 + 0.2, 5e-324]
    assert number_texts(pl.Series(numbers)).to_list() == list(map(number_text, numbers))
    moments = [round(rng.uniform(-1, 1) * 10 ** rng.randint(1, 14), rng.choice([0, 0, 3, 5])) for _ in range(1000)]
    for display_format, system in [("DATE9", "SAS"), ("TIME8", "SPSS"), ("DATETIME20", "SPSS"), ("%tc", "Stata")]:
        calendar = FORMATS_BY_SYSTEM[system].calendar_of(Display(display_format))
        texts = moment_texts(pl.Series([*moments, None]), calendar).to_list()
        assert texts == [*(moment_text(number, calendar) for number in moments), None]


def test_a_32_bit_float_gains_no_digits_and_an_identifier_loses_none():
    numbers = pl.Series(np.array([5.1, 123456792, 3e10], dtype=np.float32)).cast(pl.Float64)
    assert number_texts(numbers, is_single=True).to_list() == ["5.1", "123456792", "30000000000"]


def test_a_date_or_a_time_gets_the_nearest_type_that_holds_it(saved, pack_data):
    cases = {
        "dag": ("DATE11", [NEW_YEAR_2020, 0.0], "sdate10", "2020-01-01 1582-10-14"),
        "fin": ("DATETIME24.3", [NEW_YEAR_2020 + 0.123] * 2, "ymdhms23.3", "2020-01-01T00:00:00.123 " * 2),
        "ubrugt": ("DATE11", [NEW_YEAR_2020] * 2, "sdate10", "2020-01-01 " * 2),
        "med_tid": (
            "DATE11",
            [NEW_YEAR_2020 + 1, NEW_YEAR_2020],
            "ymdhms19",
            "2020-01-01T00:00:01 2020-01-01T00:00:00",
        ),
        "varighed": ("TIME11.2", [90_000.0, -60.25], "a12", "25:00:00 -00:01:00.25"),
        "fjern": ("DATE11", [NEW_YEAR_2020 + 20 * 146_097 * 86_400] * 2, "a11", "10020-01-01 " * 2),
        "kodet": ("DATE11", [NEW_YEAR_2020, 99.0], "a10", "2020-01-01 99"),
    }
    file = saved(
        ".sav",
        {name: numbers for name, (_, numbers, _, _) in cases.items()},
        variable_format={name: case[0] for name, case in cases.items()},
        missing_ranges={"kodet": [99], "ubrugt": [99]},
    )
    packed = pack_data(file)
    for name, (_, _, notation, texts) in cases.items():
        assert (packed.variables[name].notation, packed.columns[name]) == (notation, texts.split())
    assert {"text-for-the-codes kodet", "code-left-out ubrugt"} <= packed.found
    assert {f"type-widened {name}" for name in ("med_tid", "varighed", "fjern")} <= packed.found
    assert packed.variables["kodet"].user_codes == ("99",)


def test_stata_keeps_a_day_that_its_format_hides_and_a_period_stays_a_number(saved, pack_data):
    display_formats = {"klokken": "%tcHH:MM", "skjult": "%tcHH:MM", "mdr": "%tm"}
    packed = pack_data(
        saved(".dta", {"klokken": [1000.0], "skjult": [9e7], "mdr": [720.0]}, variable_format=display_formats)
    )
    assert packed.columns == {"klokken": ["00:00:01"], "skjult": ["1960-01-02T01:00:00"], "mdr": ["720"]}
    assert packed.found == {"type-widened skjult", "period-kept-as-number mdr"}
    assert "måneder siden januar 1960" in packed.variables["mdr"].description


def test_codes_are_listed_as_schedule_9_demands(saved, pack_data):
    file = saved(
        ".sav",
        {"skala": [1.0, 3.0, -2.5], "alder": [40.0, 999.0, 41.0], "svar": ["ja", "X", "nej"]},
        column_labels=["Hvor\nglad?", "Alder", "Svar"],
        variable_value_labels={"skala": {1: " Ked ", 5: "Glad", -9: "Uoplyst"}},
        missing_ranges={"skala": [{"lo": -9, "hi": -1}], "alder": [999], "svar": ["X"]},
    )
    packed = pack_data(file)
    assert packed.codes("skala") == {"-9": "Uoplyst", "1": "Ked", "5": "Glad", "-2.5": "Ingen kodebeskrivelse"}
    assert [variable.user_codes for variable in packed.variables.values()] == [("-9", "-2.5"), ("999",), ("X",)]
    assert packed.variables["skala"].description == "Hvor glad? Skala anvendt. Ikke alle koder har kodebeskrivelse."
    assert packed.variables["alder"].description == "Alder"
    assert {"range-listed skala", "label-tidied skala", "values-without-label skala"} <= packed.found
    assert "code-without-label alder" in packed.found


def test_a_range_with_too_many_values_is_refused(saved, pack_data, monkeypatch):
    monkeypatch.setattr(stored_variable, "_MOST_IN_A_RANGE", 1)
    file = saved(".sav", {"x": [1.0, 2.0]}, missing_ranges={"x": [{"lo": 0, "hi": 9}]})
    assert pack_data(file).found == {"range-too-full x"}


def test_a_label_that_would_be_read_as_two_is_refused(saved, pack_data):
    file = saved(".sav", {"x": [1.0]}, variable_value_labels={"x": {1: "a' '2' 'b", 2: "Barnet's 'mor'"}})
    finding = pack_data(file).finding("unwritable-code")
    assert (finding.variable, finding.count) == ("x", 1)


def test_a_control_character_in_a_label_is_told_by_its_variable(saved, pack_data):
    file = saved(
        ".sav", {"x": [1.0], "y": [1.0]}, column_labels=["a\x01b", "Om y"], variable_value_labels={"y": {1: "\x01"}}
    )
    assert pack_data(file).found == {"forbidden-character x", "forbidden-character y"}


def test_an_old_stata_file_that_is_cut_before_its_labels_is_warned_of(saved, pack_data):
    file = saved(".dta", {"x": [1]}, version=12, variable_value_labels={"x": {1: "Ja"}})
    assert pack_data(file).codes("x") == {"1": "Ja"}
    data = file.read_bytes()
    assert "labels-not-in-file x" in pack_data(write(file, data[: data.rindex(b"x0") - 4])).found


def test_an_spss_file_that_does_not_count_its_rows_is_read_to_its_end(saved, pack_data, monkeypatch):
    monkeypatch.setattr(statistics_file, "CHUNK_BYTES", 400)
    file = saved(".sav", {"x": [float(number) for number in range(30)]}, row_compress=True)
    data = file.read_bytes()
    write(file, data[:80] + struct.pack("<i", -1) + data[84:].replace(struct.pack("<q", 30), struct.pack("<q", -1)))
    assert pack_data(file).columns["x"] == list(map(str, range(30)))


@needs_pspp
def test_a_portable_file_keeps_its_user_missing_values(saved, pack_data, tmp_path):
    saved(".sav", {"x": [1.1, 9.0, 0.3, 123456.789, 0.07]}, missing_ranges={"x": [9]})
    run_pspp(tmp_path, "GET FILE='data.sav'.\nEXPORT OUTFILE='data.por'.")
    packed = pack_data(tmp_path / "data.por")
    assert (packed.columns["X"], packed.variables["X"].user_codes) == (
        ["1.1", "9", "0.3", "123456.789", "0.07"],
        ("9",),
    )


def test_a_transport_file_keeps_its_lettered_missing_values(saved, pack_data):
    file = saved(".xpt", {"x": [1.0, None], "y": [2.0, 3.0]}, variable_format={"y": "EGET."})
    packed = pack_data(write(file, file.read_bytes().replace(b"." + bytes(7), b"B" + bytes(7))))
    assert (packed.columns["x"], packed.found) == (["1", "B"], {"format-not-in-catalog y"})


@pytest.mark.parametrize(("encoding", "found"), [("utf-8", set()), ("cp1252", {"source-encoding-guessed"})])
def test_an_old_stata_file_is_read_by_its_letters(encoding, found, saved, pack_data):
    file = saved(".dta", {"x": ["p__"]}, version=13)
    packed = pack_data(write(file, file.read_bytes().replace(b"p__", "på".encode(encoding).ljust(3, b"\0"))))
    assert (packed.columns, packed.found) == ({"x": ["på"]}, found)


@pytest.mark.filterwarnings("ignore:column 'abc' is duplicated")
def test_a_name_that_a_file_has_twice_is_not_changed_without_a_word(saved, pack_data):
    file = saved(".dta", {"abc": [1], "abd": [2]})
    packed = pack_data(write(file, file.read_bytes().replace(b"abd", b"abc")))
    assert (list(packed.columns.values()), packed.found) == ([["1"], ["2"]], {"name-made-legal abc_duplicated1"})


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_file_read_in_chunks_keeps_every_row_and_a_cut_one_is_refused(suffix, saved, pack_data, monkeypatch):
    monkeypatch.setattr(statistics_file, "CHUNK_BYTES", 900)
    file = saved(suffix, {"X": [*range(59), 0.5], "S": [f"tekst nr {number}" for number in range(60)]})
    assert pack_data(file).columns["X"] == [*map(str, range(59)), "0.5"]
    assert pack_data(write(file, file.read_bytes()[:-160])).found in ({"cut-source"}, {"unreadable-source"})


@pytest.mark.parametrize(
    ("suffix", "damage", "rule"),
    [
        (".sav", lambda data: b"\x1c" + bytes(7) + b"ENCRYPTEDSAV" + data, "encrypted-source"),
        (".sav", lambda _: b"a;b\n" * 100, "unreadable-source"),
        (".xpt", lambda data: data + data[240:], "several-data-sets-in-file"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_its_cause(suffix, damage, rule, saved, pack_data):
    file = saved(suffix, {"x": [1.0]})
    assert pack_data(write(file, damage(file.read_bytes()))).finding(rule).file == str(file)


@pytest.fixture
def failing_library(child_process, tmp_path, monkeypatch):
    """Gives the next child process a pyreadstat that runs this line when it is asked to read."""

    def fail_by(line):
        folder = tmp_path / "failing/pyreadstat"
        folder.mkdir(parents=True)
        write(folder / "__init__.py", "")
        write(folder / "_readstat_parser.py", f"import os\ndef parser_entry_point(**_):\n    {line}\n")
        monkeypatch.syspath_prepend(folder.parent)
        return folder

    return fail_by


def test_a_crash_of_the_library_is_a_finding_and_the_next_file_is_read(saved, failing_library):
    request = pyreadstat_reading.ReadRequest(
        NamedFile(saved(".sav", {"x": [1.0]}), "data.sav"), "sav/zsav", rows=range(5)
    )
    folder = failing_library("os.abort()")
    with closing(pyreadstat_reading.Pyreadstat()) as reader:
        with pytest.raises(Unreadable, match="unreadable-source"):
            reader.read(request)
        shutil.rmtree(folder)
        assert reader.read(request).about["number_rows"] == 1


@pytest.mark.parametrize(
    ("line", "cause"), [("os.kill(os.getpid(), 9)", "data.sav was stopped"), ("raise MemoryError", "not enough memory")]
)
def test_a_reader_that_the_machine_stops_is_not_the_files_fault(line, cause, saved, pack_data, failing_library):
    file = saved(".sav", {"x": [1.0]})
    failing_library(line)
    with pytest.raises(CannotRun, match=cause):
        pack_data(file, descriptions={"x": "Om x"})


def test_sas_has_no_leap_day_in_the_years_4000_and_8000(saved, pack_data):
    days = {745_153: "4000-02-28", 745_154: "4000-03-01", 2_206_122: "8000-02-28", 2_206_123: "8000-03-01"}
    days |= {2_936_547: "9999-12-31", -1: "1959-12-31"}
    columns = {"dag": list(days) * 200, "tid": [day * 86_400 + 86_399.5 for day in days] * 200}
    packed = pack_data(saved(".xpt", columns, variable_format={"dag": "DATE9.", "tid": "DATETIME22.1"}))
    assert packed.columns["dag"] == list(days.values()) * 200
    assert packed.columns["tid"] == [f"{day}T23:59:59.5" for day in days.values()] * 200
    assert moment_text(2_936_547, FORMATS_BY_SYSTEM["Stata"].calendar_of(Display("%td"))) == "9999-12-29"


def test_part_of_a_letter_at_the_end_of_a_text_is_not_left_out_without_a_word(saved, pack_data):
    file = saved(".sav", {"x": ["gul", "bl_"], "y": [1.0, 1.0]}, variable_value_labels={"y": {1: "gr_"}})
    write(file, file.read_bytes().replace(b"bl_", b"bl\xe5").replace(b"gr_", b"gr\xe5"))
    packed = pack_data(file)
    assert (packed.columns["x"], packed.found) == (["gul", "bl"], {"cut-letter-left-out x", "cut-letter-left-out y"})
    packed = pack_data(file, encoding="cp1252")
    assert (packed.columns["x"], packed.codes("y"), packed.found) == (["gul", "blå"], {"1": "grå"}, set())


def test_long_texts_and_names_in_utf8_are_whole(saved, pack_data):
    texts = ["å…à" * 200, "Å"]
    packed = pack_data(saved(".sav", {"blåbærgrød": texts}))
    assert (packed.columns, packed.found) == ({"blåbærgrød": texts}, set())


@pytest.mark.parametrize("suffix", [".sav", ".dta"])
def test_a_code_page_in_the_study_file_does_not_garble_a_file_in_utf8(suffix, saved, pack_data):
    packed = pack_data(saved(suffix, {"x": ["blå"]}), encoding="cp1252")
    assert (packed.columns, packed.found) == ({"x": ["blå"]}, set())


@pytest.mark.parametrize(("suffix", "display_format"), [(".sav", "N4"), (".xpt", "Z4."), (".dta", "%04.0f")])
def test_leading_zeros_that_a_format_shows_are_not_lost_without_a_word(suffix, display_format, saved, pack_data):
    packed = pack_data(saved(suffix, {"postnr": [800.0]}, variable_format={"postnr": display_format}))
    assert (packed.columns, packed.found) == ({"postnr": ["800"]}, {"leading-zeros-not-kept postnr"})
    assert "foranstillede nuller" in packed.variables["postnr"].description
