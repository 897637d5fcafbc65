"""`labels`, `missing` and `leave_out`, and how a dictionary's codes meet the others."""

import openpyxl
import pytest

from tests.support import r_files as r
from tests.support.packing import data_set, document, write

SMOKERS = "nr;ryger\n1;1\n2;99\n3;2\n"
LABELS = {"1": "Ja", "2": "Nej", "99": "Uoplyst"}


def mistake(packed):
    finding = packed.finding("study-mistake")
    return finding.text("en")


def test_a_csv_file_gets_labels_and_user_codes_with_no_finding(pack_csv):
    packed = pack_csv(SMOKERS, labels={"RYGER": LABELS}, missing={"ryger": [99]})
    assert (packed.codes("ryger"), packed.variables["ryger"].user_codes) == (LABELS, ("99",))
    assert packed.result.findings == ()


def test_the_study_file_goes_before_the_dictionary_and_that_before_the_source(pack_data, saved, tmp_path):
    own = {1: "Kilde 1", 2: "Kilde 2", 3: "Kilde 3", 9: "Kilde 9"}
    columns = {"a": [1, 2, 3, 9], "b": [1, 2, 3, 9], "c": [1, 1, 1, 1]}
    labels = {"column_labels": ["Kildens a", "Kildens b", "Kildens c"], "variable_value_labels": {"a": own, "b": own}}
    file = saved(".sav", columns, missing_ranges={"a": [9]}, **labels)
    book = "variable;description;code;label;missing\na;Bogens a;2;Bog 2;\n;;3;Bog 3;\n;;8;Bog 8;x\nb;Bogens b;;;\n"
    keys = {"labels": {"a": {"3": "Studie 3", "7": "Studie 7"}}, "missing": {"a": ["7"]}}
    packed = pack_data(file, dictionary=write(tmp_path / "bog.csv", book), descriptions={"b": "Studiets b"}, **keys)
    assert list(packed.codes("a").values()) == ["Kilde 1", "Bog 2", "Studie 3", "Kilde 9", "Bog 8", "Studie 7"]
    assert packed.variables["a"].user_codes == ("9", "8", "7")
    assert packed.codes("b") == {str(code): label for code, label in own.items()}
    assert [each.description for each in packed.variables.values()] == ["Bogens a", "Studiets b", "Kildens c"]
    assert {(each.rule, each.severity) for each in packed.result.findings} == {("label-replaced", "note")}


@pytest.mark.parametrize(
    ("values", "given", "notation", "listed"),
    [
        (["1.0", "2.0"], ["1", "2"], "decimal", ["1", "2"]),
        (["1", "2"], ["01", "+2.0"], "int", ["1", "2"]),
        (["0,5", "2"], ["0.50", "2"], "decimal", ["0.50", "2"]),
        (["1", "2"], ["1", "2", "1,5"], "decimal", ["1", "2", "1.5"]),
        (["01", "02"], ["01", "02"], "string", ["01", "02"]),
        (["", ""], ["1", "2"], "string", ["1", "2"]),
    ],
)
def test_a_code_finds_its_value_however_the_number_is_spelt(pack_csv, values, given, notation, listed):
    content = "nr;x\n" + "".join(f"{number};{value}\n" for number, value in enumerate(values))
    packed = pack_csv(content, labels={"x": {code: f"Kode {code}" for code in given}})
    assert (packed.variables["x"].notation, list(packed.codes("x"))) == (notation, listed)
    assert packed.found <= {"text-without-a-guess x"}


def test_a_code_that_is_no_number_keeps_a_column_of_numbers_as_text(pack_csv):
    packed = pack_csv(SMOKERS, labels={"ryger": LABELS | {"UNK": "Ukendt"}})
    assert packed.variables["ryger"].notation == "string"
    assert (packed.found, packed.finding("text-for-a-code").examples[0].value) == ({"text-for-a-code ryger"}, "UNK")


def test_one_code_in_two_spellings_cannot_have_two_labels(pack_csv):
    assert pack_csv(SMOKERS, labels={"ryger": LABELS | {"01": "Måske"}}).found == {"code-written-two-ways ryger"}


def test_a_code_that_the_type_cannot_have_is_an_error_at_its_line(pack_csv, pack_data, saved, tmp_path):
    packed = pack_csv("nr;dag\n1;2020-01-01\n", missing={"dag": ["2020-01-01"]})
    finding = packed.finding("code-does-not-fit")
    assert (finding.clause, finding.variable, packed.result.ok) == ("9.I.5.b", "dag", False)
    assert (tmp_path / "study.toml").read_text("utf-8").splitlines()[finding.line - 1].startswith("missing")
    numbers = saved(".sav", {"x": [1.0], "y": [2.0]})
    assert pack_data(numbers, labels={"x": {"1": "Et", "ukendt": "Ukendt"}}).found == {"code-does-not-fit x"}


def test_such_a_code_in_a_dictionary_is_left_out_with_a_warning(pack_csv, tmp_path):
    book = write(tmp_path / "bog.csv", "variable;code;label\ndag;99;Uoplyst\n")
    packed = pack_csv("nr;dag\n1;2020-01-01\n", dictionary=book)
    assert (packed.found, packed.variables["dag"].notation) == ({"dictionary-code-left-out dag"}, "date")


def test_a_dictionary_that_cannot_be_read_is_the_only_error(pack_csv, tmp_path):
    packed = pack_csv(SMOKERS, dictionary=write(tmp_path / "bog.csv", "a;b\n1;2\n"), descriptions={})
    assert [each.file for each in packed.result.findings if each.severity == "error"] == [str(tmp_path / "bog.csv")]


def test_a_user_code_of_a_measurement_makes_no_scale_of_it(pack_csv):
    keys = {"labels": {"alder": {"999": "Uoplyst"}}, "missing": {"alder": ["999"]}}
    packed = pack_csv("nr;alder\n1;34\n2;999\n", **keys)
    assert (packed.found, packed.variables["alder"].description) == (set(), "Om alder")


def test_a_user_code_needs_no_label_and_does_not_explain_the_other_codes(pack_csv):
    packed = pack_csv(SMOKERS + "4;2\n", missing={"ryger": ["99"]})
    found = {(each.rule, each.severity) for each in packed.result.findings}
    assert found == {("given-code-without-label", "note"), ("codes-not-explained", "note")}
    assert packed.codes("ryger") == {"99": "Ingen kodebeskrivelse"}


def test_the_decimal_mark_reads_a_typed_code_but_not_a_sheets_own_number(pack_csv, tmp_path):
    book = openpyxl.Workbook()
    for row in [["variable", "code", "label", "missing"], ["x", 9.999, "Tal", "x"], ["x", "8.888", "Tekst", "x"]]:
        book.active.append(row)
    book.save(tmp_path / "bog.xlsx")
    packed = pack_csv("nr;x\n1;1,5\n2;9,999\n3;8.888\n", dictionary=tmp_path / "bog.xlsx", decimal_mark=",")
    assert packed.variables["x"].user_codes == ("9.999", "8888") == tuple(packed.columns["x"][1:])
    [on_a_code] = [each for each in packed.result.findings if "bog.xlsx" in each.file]
    assert (on_a_code.rule, on_a_code.examples[0].value) == ("numbers-read", "8.888")


def test_a_label_for_a_special_code_makes_no_scale_of_a_measurement(pack_data, saved):
    file = saved(".dta", {"nr": [1, 2], "x": [1.5, "a"]}, missing_user_values={"x": ["a"]})
    assert pack_data(file, labels={"x": {".a": "Uoplyst"}}).found == set()


def test_a_special_code_gets_a_label_and_is_no_user_code(pack_data, saved):
    file = saved(".dta", {"nr": [1, 2], "x": [1.0, "a"]}, missing_user_values={"x": ["a"]})
    packed = pack_data(file, labels={"x": {".a": "Uoplyst", "1": "Ja"}}, missing={"x": [".a"]})
    assert (packed.codes("x"), packed.variables["x"].user_codes) == ({".a": "Uoplyst", "1": "Ja"}, ())


def test_data_that_has_the_labels_in_place_of_the_codes_is_told_so(pack_csv):
    assert pack_csv("nr;ryger\n1;Ja\n2;Nej\n", labels={"ryger": LABELS}).found == {"labels-as-values ryger"}


def test_a_few_small_whole_numbers_that_repeat_get_a_note_unless_they_are_a_key_or_labelled(pack_csv):
    rows = [f"{row};{row % 2};{row % 3 + 1};{row % 2};{2000 + row % 2};{20 + row % 5};7" for row in range(12)]
    content = "\n".join(["nr;køn;runde;ja;år;alder;fast", *rows])
    packed = pack_csv(content, key=["nr", "runde"], labels={"ja": {"0": "Nej", "1": "Ja"}})
    [note] = packed.result.findings
    assert (note.rule, note.clause, note.variable) == ("codes-not-explained", "9.I.5.c", "køn")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"labels": {"rygre": LABELS}}, "Did you mean 'ryger'?"),
        ({"missing": {"rygre": ["9"]}}, "Did you mean 'ryger'?"),
        ({"replace": {"rygre": {"9": ""}}}, "Did you mean 'ryger'?"),
        ({"dates": {"rygre": "day-first"}}, "Did you mean 'ryger'?"),
        ({"leave_out": ["rygre"]}, "Did you mean 'ryger'?"),
        ({"dates": "dayfirst"}, "Did you mean 'day-first'?"),
        ({"decimal_mark": True}, "Write 'decimal_mark' as in"),
        ({"labels": LABELS}, "Write 'labels' as in"),
        ({"labels": {"ryger": {"1": ""}}}, "is empty"),
        ({"labels": {"ryger": {"1": "…"}}}, "is empty"),
        ({"descriptions": {"leave_out": ["nr"]}}, "belongs right under a line [[data_set]]"),
        ({"descriptions": {"dates": "day-first"}}, "belongs right under a line [[data_set]]"),
        ({"labels": {"ryger": {"": "Tom"}}}, "cannot be a code"),
        ({"labels": {"ryger": {"1": "Ja", "1 ": "Jo"}}}, "differ only in the white space"),
        ({"labels": {"ryger": {"1": "Ja"}, "Ryger": {"2": "Nej"}}}, "twice"),
        ({"missing": ["99"]}, "Write 'missing' as in"),
        ({"missing": {"ryger": [9.9]}}, '["98", "99"]'),
        ({"dictionary": "findes-ikke.csv"}, "There is no file"),
        ({"dictionary": {"sheet": "Kodebog"}}, "Write 'dictionary' as in"),
        ({"leave_out": ["nr"], "key": ["nr"]}, "keeps out of the package"),
        ({"leave_out": ["nr", "ryger"]}, "names every variable"),
    ],
)
def test_a_mistake_in_a_key_is_told_at_its_line(pack_csv, keys, words):
    packed = pack_csv(SMOKERS, **keys)
    assert words in mistake(packed) and packed.finding("study-mistake").line and not packed.result.ok


def test_a_name_with_a_dot_needs_no_quotation_marks(pack, tmp_path):
    entry = data_set(write(tmp_path / "a.csv", "nr;svar.1\n1;1\n")) + 'labels = { svar.1 = { 1 = "Ja" } }\n'
    assert pack(document(), entry).codes("svar_1") == {"1": "Ja"}


def test_a_variable_that_is_left_out_leaves_no_value_in_the_package_or_the_findings(pack, tmp_path):
    persons = write(tmp_path / "a.csv", 'navn;nr;cpr\n" Hemmeligsen\x01";1;010180-1037\nSkjult;2;010180-1045\n')
    visits = write(tmp_path / "b.csv", "note;dag;person\nSkjult;2020-01-01;2\n")
    reference = {"variables": ["person"], "data_set": "T", "key": ["nr"]}
    packed = pack(
        document(),
        data_set(persons, leave_out=["NAVN", "cpr"], key=["nr"], descriptions={"nr": "Nummer"}),
        data_set(visits, name="Besøg", leave_out="note", references=[reference]),
    )
    assert (packed.columns, packed.found) == ({"nr": ["1", "2"]}, {"variables-left-out"})
    assert packed.metadata().description.endswith("udeladt: navn, cpr.") and packed.metadata().key == (0,)
    assert packed.metadata(2).references[0].local == ("person",)
    files = [path.read_text("utf-8") for path in packed.result.output.glob("Data/*/*")]
    assert not any("Skjult" in text or "Hemmelig" in text for text in [*files, str(packed.result.to_json())])


def test_the_reader_says_nothing_of_a_variable_that_is_left_out(pack_data, saved):
    file = saved(".sav", {"nr": [1, 2], "x": [1, 95], "y": [1, 2]}, missing_ranges={"x": [{"lo": 90, "hi": 99}]})
    assert "range-listed x" in pack_data(file).found
    assert pack_data(file, leave_out=["x"]).found == {"variables-left-out"}


def test_a_data_sets_key_under_a_document_is_told_where_it_belongs(pack, small_data_set):
    assert "belongs right under a line [[data_set]]" in mistake(pack(document(leave_out=["nr"]), small_data_set))


def test_an_example_that_is_left_as_it_was_is_not_archived(pack, small_data_set):
    packed = pack(document(description="…", date="…", authors=[{"name": "…", "institution": "…"}]), small_data_set)
    assert "…" not in (packed.result.output / "Indices/contextDocumentationIndex.xml").read_text("utf-8")


def factor(*values):
    levels = sorted(set(values))
    return r.integers(*(levels.index(value) + 1 for value in values), levels=r.texts(*levels), class_="factor")


def test_a_factors_values_are_named_by_their_levels_or_else_their_codes(pack_data, tmp_path):
    frame = r.data_frame({"nr": r.integers(11, 12, 13, 14), "x": factor("12", "2", "7", "99")}, 4)
    keys = {"labels": {"x": {"2": "Bestået", "1": "Tolv"}}, "missing": {"x": ["99"]}, "replace": {"x": {"7": "12"}}}
    packed = pack_data(r.write_r(tmp_path / "data.rds", frame), **keys)
    assert packed.codes("x") == {"1": "Tolv", "2": "Bestået", "3": "7", "4": "99"}
    assert (packed.variables["x"].user_codes, packed.columns["x"]) == (("4",), ["1", "2", "1", "4"])


@pytest.mark.parametrize(
    ("key", "referring", "is_sound"),
    [
        (factor("Julsø", "Mossø"), factor("Mossø", "Julsø"), True),
        (factor("Julsø", "Mossø"), factor("Julsø", "Julsø"), True),
        (r.integers(1, 2), factor("2", "1"), True),
        (factor("Julsø", "Mossø"), factor("Mossø", "Mossø"), False),
        (r.texts("Julsø", "Mossø"), factor("Mossø", "Julsø"), False),
        (r.integers(1, 2), factor("2", "2"), False),
        (factor("2", "3"), r.integers(2, 2), False),
    ],
    ids=range(7),
)
def test_a_reference_by_a_factor_is_refused_if_it_would_join_the_wrong_rows(pack, tmp_path, key, referring, is_sound):
    lakes, fish = (
        r.write_r(tmp_path / f"{number}.rds", r.data_frame({"sø": column, "nr": r.integers(11, 12)}, 2))
        for number, column in enumerate([key, referring])
    )
    reference = {"variables": ["sø"], "data_set": "T", "key": ["sø"]}
    packed = pack(document(), data_set(lakes, key=["sø"]), data_set(fish, name="Fisk", references=[reference]))
    assert packed.found == (set() if is_sound else {"reference-by-factor sø"})
