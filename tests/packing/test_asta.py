"""What ASTA refuses is written in another way, or gets a warning with its error number."""

import pytest

from fd2avid.findings.collector import Findings
from fd2avid.packing.asta import report_refused_package
from fd2avid.packing.names import legal_names
from tests.support.packing import ARCHIVE, data_set, document, write


def lines_of(packed):
    return (packed.result.output / "Data/table1/table1.csv").read_text(encoding="utf-8").splitlines()[1:]


def test_an_integer_beyond_32_bits_is_declared_a_decimal_with_the_same_digits(pack_csv):
    row = "2147483647;-2147483648;2147483648;-2147483649;123456789012345678901;4500000000"
    packed = pack_csv(f"a;b;c;d;e;f\n{row}\n", notations={"f": "int"})
    assert [each.notation for each in packed.variables.values()] == ["int"] * 2 + ["decimal"] * 4
    assert lines_of(packed) == [row]
    assert {(each.rule, each.severity) for each in packed.result.findings} == {
        ("integers-declared-as-decimals", "note")
    }


@pytest.mark.parametrize(("suffix", "notation"), [(".sav", "f10.0"), (".dta", "decimal"), (".xpt", "f10.0")])
def test_that_holds_in_each_programs_notation(pack_data, saved, suffix, notation):
    packed = pack_data(saved(suffix, {"nr": [1.0], "x": [4500000000.0]}))
    assert (packed.variables["x"].notation, packed.columns["x"]) == (notation, ["4500000000"])


def test_both_ends_of_a_reference_become_decimals(pack, tmp_path):
    reference = {"variables": ["id"], "data_set": "T", "key": ["id"]}
    packed = pack(
        document(),
        data_set(write(tmp_path / "a.csv", "id;x\n4500000000;a\n7;b\n"), key=["id"]),
        data_set(write(tmp_path / "b.csv", "id;x\n7;a\n"), name="B", references=[reference]),
    )
    assert [packed.metadata(number).variables[0].notation for number in (1, 2)] == ["decimal", "decimal"]


def test_cpr_numbers_are_still_seen_when_they_are_declared_decimals(pack_csv):
    rows = "".join(f"{day};{day}01801037\n" for day in range(10, 32))
    assert "undeclared-cpr-numbers id" in pack_csv(f"nr;id\n{rows}").found


@pytest.mark.parametrize(
    ("given", "fraction", "notation"),
    [
        (None, ".25", "ymdhms22.2"),
        (None, "", "datetime"),
        ("datetime", ".25", "ymdhms22.2"),
        ("ymdhms19.0", "", "datetime"),
        ("datetime20", "", "datetime20"),
        ("e8601dt25.6", ".25", "e8601dt25.6"),
    ],
)
def test_time_stamps_get_one_form_and_a_notation_that_asta_takes(pack_csv, given, fraction, notation):
    content = f"nr;x\n1;2020-01-01 10:00:00{fraction}\n2;2020-01-01T10:00:01\n"
    packed = pack_csv(content, notations={"x": given or ""})
    assert packed.columns["x"] == [f"2020-01-01T10:00:00{fraction}", "2020-01-01T10:00:01"]
    assert packed.variables["x"].notation == notation
    assert packed.found == ({"notation-exchanged x"} if given not in (None, notation) else set())


def test_the_width_of_a_sas_time_stamp_does_not_count_the_point(pack_data, saved):
    file = saved(".xpt", {"nr": [1.0], "x": [0.25]}, variable_format={"x": "DATETIME22.2"})
    assert pack_data(file).variables["x"].notation == "e8601dt21.2"


@pytest.mark.parametrize(("first", "empty"), [("x", '""'), ("7", " "), ("2020-01-01", " ")])
def test_a_row_with_a_quoted_semicolon_does_not_start_with_an_empty_field(pack_csv, first, empty):
    packed = pack_csv(f'a;b;c\n;"x;y";z\n;x;z\n{first};"x;y";z\n;;"x;y"\n')
    assert lines_of(packed) == [f'{empty};"x;y";z', ";x;z", f'{first};"x;y";z', f'{empty};;"x;y"']


@pytest.mark.parametrize(
    ("original", "name"),
    [
        *[
            ("_merge", "merge"),
            ("_1", "v1"),
            ("Größe", "Grösse"),
            ("müsli", "musli"),
            ("m²", "m2"),
            ("α", "v"),
            ("µg/l", "ug_l"),
        ],
        *[("a\u030ar", "år"), ("Constraints", "Constraints_"), ("reference", "reference_"), ("café_", "café_")],
    ],
)
def test_a_name_gets_the_letters_that_asta_knows(original, name):
    assert legal_names([original], of_variables=True) == [name]


def test_a_data_set_may_be_named_like_a_tag_in_other_case():
    assert legal_names(["Kodeliste", "KODELISTE_", "_a"]) == ["Kodeliste", "KODELISTE_", "a"]


@pytest.mark.parametrize(
    ("refused", "taken", "number"),
    [
        ("0." + "1" * 30, "0." + "1" * 29, "15711"),
        ("1" * 30, "1" * 29, "15711"),
        ("-" + "8" * 29, "7" * 29, "15747"),
        ("0099-12-31", "0100-01-01", "15736"),
        ("0099-12-31 10:00:00", "0100-01-01 10:00:00", "15735"),
        ("2021-03-28 02:30:00", "2021-03-27 02:30:00", "15735"),
    ],
)
def test_a_value_that_asta_refuses_is_kept_with_a_warning(pack_csv, refused, taken, number):
    packed = pack_csv(f"nr;x\n1;{taken}\n2;{refused}\n")
    finding = packed.finding("asta-refuses-value")
    assert (finding.variable, finding.line, finding.count, packed.result.ok) == ("x", 3, 1, True)
    assert number in finding.text("en") and number in finding.text("da")


def test_a_data_set_of_one_variable_gets_a_warning(pack_csv):
    assert "15505" in pack_csv("svar\n11\n").finding("asta-refuses-one-variable").text("en")
    assert pack_csv("nr;svar\n1;11\n").result.findings == ()


def test_codes_that_asta_refuses_get_a_warning(pack_csv):
    labels = {"a b": "Et", "a  b": "To", "don't": "Ved ikke", "it's": "Jo"}
    packed = pack_csv("nr;x\n1;a b\n", labels={"x": labels}, missing={"x": ["don't"]})
    found = {(each.rule, each.details["number"], each.examples[0].value) for each in packed.result.findings}
    assert found == {("asta-refuses-code", "15420", "don't"), ("asta-refuses-code", "15416", "a  b")}


def test_a_short_serial_number_or_too_many_documents_gets_a_warning(pack, small_data_set):
    packed = pack(document(), small_data_set, archive=ARCHIVE.replace("18999", "9999"))
    assert packed.finding("asta-refuses-package").details["number"] == "15100"
    findings = Findings()
    report_refused_package("AVID.SA.18999", 10_001, "study.toml", findings)
    assert [each.details["number"] for each in findings.all()] == ["15119"]


@pytest.mark.parametrize(("top", "carriage_returns"), [("", True), ('line_ends = "lf"\n', False)])
def test_the_metadata_file_has_the_line_ends_of_the_testers_computer(pack, small_data_set, top, carriage_returns):
    metadata = pack(document(), small_data_set, archive=top + ARCHIVE).result.output / "Data/table1/table1.txt"
    content = metadata.read_bytes()
    assert content.count(b"\r\n") == (content.count(b"\n") if carriage_returns else 0)


def test_the_description_has_the_whole_original_name(pack_csv):
    packed = pack_csv("nr;Acid.Conc.\n1;80\n", descriptions={"nr": "Nummer", "Acid.Conc.": "Syre"})
    assert packed.variables["Acid_Conc"].description == "Syre. Oprindeligt navn: Acid.Conc.."
