"""What becomes of each kind of column in R."""

from math import inf, nan

import pytest

from tests.support import r_files as r

POSIXCT = ("POSIXct", "POSIXt")
LABELLED = ("haven_labelled_spss", "haven_labelled", "vctrs_vctr", "double")
END_OF_SUMMER_2021 = 1_635_642_000


@pytest.fixture
def pack_column(pack_data, tmp_path):
    """Packs a column as `x`, beside one that numbers the rows."""

    def run(column, rows, **keys):
        frame = r.data_frame({"nr": r.sequence(rows, start=101, label="Nummer"), "x": column}, rows)
        return pack_data(r.write_r(tmp_path / "data.rds", frame), **keys)

    return run


def on_x(packed):
    return {finding.rule for finding in packed.result.findings if finding.variable == "x"}


@pytest.mark.parametrize(
    ("column", "notation", "values"),
    [
        (r.integers(1000, None, -2147483647), "int", ["1000", "", "-2147483647"]),
        (r.doubles(0.1 + 0.2, None, 1e-7), "decimal", ["0.30000000000000004", "", "0.0000001"]),
        (r.doubles(1.5, r.tagged_na("\1")), "decimal", ["1.5", ""]),
        (r.texts("NA", None, "Ærø;", class_="AsIs"), "string", ["NA", "", "Ærø;"]),
        (r.texts("a", ""), "string", ["a", ""]),
        (r.doubles(18748, None, -25569, class_="Date"), "date", ["2021-05-01", "", "1899-12-30"]),
        (r.integers(0, None, class_=("IDate", "Date")), "date", ["1970-01-01", ""]),
        (r.doubles(3661, None, class_=("hms", "difftime"), units="secs"), "time", ["01:01:01", ""]),
        (r.integers(86399, class_="ITime"), "time", ["23:59:59"]),
        (r.sequence(3, start=500, step=-1), "int", ["500", "499", "498"]),
        (r.wrapped(r.doubles(1, None), class_="Date"), "date", ["1970-01-02", ""]),
        (r.deferred_texts(r.integers(100000, None)), "string", ["100000", ""]),
        (r.deferred_texts(r.doubles(0.1 + 0.2, None, nan, -inf, 1200)), "string", ["0.3", "", "NaN", "-Inf", "1200"]),
        (r.doubles(1.5, dim=r.integers(1), format__spss="F8.2", display_width=r.integers(9)), "decimal", ["1.5"]),
    ],
)
def test_a_sound_column_is_packed_without_a_word(column, notation, values, pack_column):
    packed = pack_column(column, len(values))
    assert (packed.columns["x"], packed.variables["x"].notation) == (values, notation)
    assert (on_x(packed), packed.variables["x"].description) == (set(), "Om x")


def test_numbers_that_r_makes_texts_of_have_an_exponent_where_that_is_shorter(pack_column):
    column = r.deferred_texts(r.doubles(1e-4, 0.001, -1.5e-7, 1 / 3))
    assert pack_column(column, 4).columns["x"] == ["1e-04", "0.001", "-1.5e-07", "0.333333333333333"]


def test_a_factor_has_every_level_as_a_label(pack_column):
    factor = r.integers(1, 3, None, levels=("lav", "ubrugt", None), class_=("ordered", "factor"), label="Niveau")
    packed = pack_column(factor, 3)
    assert (packed.columns["x"], packed.codes("x")) == (["1", "3", ""], {"1": "lav", "2": "ubrugt", "3": "<NA>"})
    assert packed.variables["x"].description == "Niveau. Kategorierne er ordnede, og koderne følger deres orden."


def test_a_logical_is_1_and_0(pack_column):
    packed = pack_column(r.logicals(True, None, False), 3)
    assert (packed.columns["x"], packed.codes("x")) == (["1", "", "0"], {"0": "FALSE", "1": "TRUE"})


def test_labels_and_missing_values_are_as_from_spss(pack_column):
    labels = r.doubles(1, -1, 97, 99, names=("Ja", "Sprunget over", "Nægter", "Uoplyst"))
    codes = {"labels": labels, "na_values": r.doubles(-1), "na_range": r.doubles(90, inf)}
    packed = pack_column(r.doubles(1, 97, None, class_=LABELLED, **codes), 3)
    assert packed.codes("x") == {"1": "Ja", "-1": "Sprunget over", "97": "Nægter", "99": "Uoplyst"}
    assert (packed.variables["x"].user_codes, on_x(packed)) == (("-1", "97", "99"), {"range-listed"})


def test_texts_can_have_labels_and_missing_values(pack_column):
    packed = pack_column(r.texts("m", "u", labels=r.texts("m", "u", names=("Mand", "Uoplyst")), na_values="u"), 2)
    assert (packed.codes("x"), packed.variables["x"].user_codes) == ({"m": "Mand", "u": "Uoplyst"}, ("u",))


def test_the_labels_that_foreign_reads_have_their_codes_as_texts(pack_column):
    packed = pack_column(r.doubles(1, value__labels=r.texts("2", "1", names=("Kvinde", "Mand"))), 1)
    assert packed.codes("x") == {"2": "Kvinde", "1": "Mand"}


def test_a_tagged_na_is_a_special_code(pack_column):
    labels = r.doubles(1, r.tagged_na("a"), names=("Ja", "Nægter"))
    packed = pack_column(r.doubles(1, r.tagged_na("a"), r.tagged_na("z"), None, labels=labels), 4)
    assert packed.columns["x"] == ["1", ".a", ".z", ""]
    assert packed.codes("x") == {"1": "Ja", ".a": "Nægter", ".z": "Ingen kodebeskrivelse"}
    assert pack_column(r.doubles(1.5, r.tagged_na("b")), 2).columns["x"] == ["1.5", ".b"]


def test_integer64_keeps_every_digit(pack_column):
    packed = pack_column(r.integer64(2**63 - 1, None, -1, 0), 4)
    assert packed.columns["x"] == ["9223372036854775807", "", "-1", "0"]


@pytest.mark.parametrize(
    ("column", "values", "rule", "remark"),
    [
        (r.doubles(1.5, nan, None), ["1.5", "", ""], "nan-as-missing", "er NaN og ikke NA: 1."),
        (r.doubles(0, nan, class_="Date"), ["1970-01-01", ""], "nan-as-missing", "er NaN og ikke NA: 1."),
        (r.doubles(1.5, -inf), ["1.5", "-inf"], "type-widened", "skrevet som tekst"),
        (r.texts("a", "", None), ["a", "", ""], "empty-text-as-missing", "en tom tekst og ikke NA: 1."),
        (r.doubles(0.5, class_="Date"), ["1970-01-01T12:00:00"], "type-widened", ""),
        (r.doubles(90000, class_=("hms", "difftime"), units="secs"), ["25:00:00"], "type-widened", "som tekst"),
        (r.doubles(2021.25, class_="yearqtr"), ["2021.25"], "r-class-unknown", "class i kildefilen: yearqtr."),
        (r.doubles(700, format__stata="%tm"), ["700"], "period-kept-as-number", "måneder siden januar 1960"),
        (r.doubles(1.5, names="Anna"), ["1.5"], "source-notes-left-out", ""),
        (r.doubles(0, class_=POSIXCT), ["1970-01-01T00:00:00"], "time-zone-missing", "Tidszone: UTC."),
        (r.doubles(0, class_=POSIXCT, tzone=""), ["1970-01-01T00:00:00"], "time-zone-missing", "ingen tidszone"),
        (r.doubles(0, class_=POSIXCT, tzone="CEST"), ["1970-01-01T00:00:00"], "time-zone-unknown", "CEST"),
        (r.doubles(0, class_=POSIXCT, tzone="Europe"), ["1970-01-01T00:00:00"], "time-zone-unknown", "UTC"),
    ],
)
def test_what_a_package_cannot_hold_is_reported(column, values, rule, remark, pack_column):
    packed = pack_column(column, len(values))
    assert (packed.columns["x"], on_x(packed)) == (values, {rule})
    assert remark in packed.variables["x"].description and "Anna" not in packed.variables["x"].description


@pytest.mark.parametrize(
    ("attributes", "remark"),
    [
        ({"class_": "difftime", "units": "days"}, "Varighed i dage."),
        ({"class_": "labelled", "units": "kg"}, "Attribut units i kildefilen: kg."),
        ({"class_": "ts", "tsp": r.doubles(2020, 2020, 12)}, "Attribut tsp i kildefilen: 2020, 2020, 12."),
        (
            {"class_": "units", "units": r.r_list(r.texts("m"), r.texts("s", "s"), names=("numerator", "denominator"))},
            "Attribut units i kildefilen: numerator = m, denominator = (s, s).",
        ),
        ({"comment": "Målt to gange"}, "Note i kildefilen: Målt to gange."),
        ({"labels": r.doubles(1, 1, names=("Ja", "Jo"))}, "Attribut labels i kildefilen: Ja = 1, Jo = 1."),
        ({"format__sas": "MONYY"}, "Tallet står for en dato eller en tid (SAS-format MONYY)."),
    ],
)
def test_what_a_number_means_goes_into_its_description(attributes, remark, pack_column):
    packed = pack_column(r.doubles(2.5, **attributes), 1)
    assert (packed.columns["x"], packed.variables["x"].description) == (["2.5"], f"Om x. {remark}")


def test_a_moment_is_the_clock_time_in_its_zone(pack_column):
    moments = r.doubles(1625133600.123456, 1609457400.1, -0.25, None, class_=POSIXCT, tzone="Europe/Copenhagen")
    packed = pack_column(moments, 4)
    clocks = ["2021-07-01T12:00:00.123456", "2021-01-01T00:30:00.1", "1970-01-01T00:59:59.75", ""]
    assert [text.rstrip("0") for text in packed.columns["x"]] == clocks
    assert packed.variables["x"].description == "Om x. Tidszone: Europe/Copenhagen."


def test_a_moment_beyond_pythons_calendar_is_text(pack_column):
    packed = pack_column(r.doubles(inf, 253402300800, class_=POSIXCT, tzone="UTC"), 2)
    assert packed.columns["x"] == ["inf", "10000-01-01T00:00:00"]


def test_times_in_the_hour_that_repeats_get_a_warning(pack_column):
    moments = [END_OF_SUMMER_2021 + seconds for seconds in (-3601, -3600, 3599, 3600)]
    packed = pack_column(r.doubles(*moments, class_=POSIXCT, tzone="Europe/Copenhagen"), 4)
    assert [text[11:] for text in packed.columns["x"]] == ["01:59:59", "02:00:00", "02:59:59", "03:00:00"]
    assert [example.line for example in packed.finding("time-in-repeated-hour").examples] == [2, 3]


@pytest.mark.parametrize(
    ("column", "kind"),
    [
        (r.r_list(r.doubles(1), r.texts("a"), class_="AsIs"), "list"),
        (r.doubles(1, 2, 3, 4, dim=r.integers(2, 2)), "matrix"),
        (r.data_frame({"y": r.doubles(1, 2)}, 2), "data.frame"),
        (r.r_list(r.doubles(0, 0), class_=("POSIXlt", "POSIXt")), "POSIXlt"),
        (r.complex_numbers(1j, 2), "complex"),
        (r.raw(b"ab"), "raw"),
        (r.doubles(0, 0, class_=r.texts("Period", package="lubridate"), day=r.doubles(1, 2)), "Period"),
    ],
)
def test_a_column_that_is_not_plain_is_an_error_on_that_variable(column, kind, pack_column):
    packed = pack_column(column, 2)
    (error,) = [finding for finding in packed.result.findings if finding.severity == "error"]
    assert (error.rule, error.variable, error.details["kind"]) == ("r-column-not-plain", "x", kind)


def test_a_column_that_is_not_plain_can_be_left_out(pack_column):
    packed = pack_column(r.r_list(r.doubles(1), r.texts("a")), 2, leave_out=["x"], descriptions={})
    assert (packed.columns, on_x(packed)) == ({"nr": ["101", "102"]}, set())
