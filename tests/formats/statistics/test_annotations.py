"""What a statistics file holds besides its variables is named, and goes into a description where it fits."""

import pytest

from tests.support.readers import needs_pspp
from tests.support.statistics_files import add_characteristics, replace_once, run_pspp

SPSS_DATA = "DATA LIST LIST /tekst (A300) ja nej vaegt (F1).\nBEGIN DATA\na 1 0 2\nEND DATA.\nWEIGHT BY vaegt.\n"


def descriptions(packed):
    return {None: packed.metadata().description} | {name: each.description for name, each in packed.variables.items()}


@pytest.mark.parametrize("suffix", [".sav", ".dta"])
def test_a_note_goes_into_the_data_sets_description(suffix, saved, pack_data):
    if suffix == ".sav":
        file = saved(suffix, {"x": [1.0]}, note=["Målt på", "'stedet'"])
    else:
        file = add_characteristics(saved(suffix, {"x": [1.0]}, version=14), [("_dta", "note1", "Målt på\n'stedet'")])
    packed = pack_data(file)
    assert packed.metadata().description == "Prøvedata. Note i kildefilen: Målt på 'stedet'."
    assert packed.found == {"source-notes-described"}


@pytest.mark.parametrize("note", ["lang " * 300, "a\x01b", "a\ufffdb", "Ring til 241290-4444"])
def test_a_note_that_fits_no_description_is_named_and_refuses_nothing(note, saved, pack_data):
    packed = pack_data(add_characteristics(saved(".dta", {"x": [1.0]}, version=14), [("x", "note1", note)]))
    assert (packed.variables["x"].description, packed.found) == ("Om x", {"source-notes-left-out x"})
    assert "241290" not in str(packed.result.to_json())


@pytest.mark.parametrize(("version", "encoding"), [(10, "cp1252"), (13, "cp1252"), (14, "utf-8")])
def test_statas_languages_notes_and_weight_are_described(version, encoding, saved, pack_data):
    labels = {"sex": {1: "Man"}, "w": {1: "Mand"}}
    file = saved(
        ".dta", {"sex": [1], "w": [1]}, version=version, column_labels=["Sex", "Weight"], variable_value_labels=labels
    )
    characteristics = [
        ("_dta", "_lang_list", "en da"),
        ("_dta", "_lang_v_da", "Årets måling"),
        ("_dta", "_svy_wvar", "w"),
        ("_dta", "_svy_strata1", "sex"),
        ("sex", "_lang_v_da", "Køn"),
        ("sex", "_lang_l_da", "w1"),
        ("w", "_lang_v_da", ""),
        ("w", "note10", "Sidst"),
        ("w", "note2", "Først"),
        ("w", "note0", "10"),
        ("w", "destring", "Characters removed were:"),
        ("w", "enhed", "personer"),
    ]
    packed = pack_data(add_characteristics(file, characteristics, encoding), encoding=encoding)
    assert descriptions(packed) == {
        None: "Prøvedata. Label på sproget da: Årets måling. Attribut _svy_strata1 i kildefilen: sex.",
        "sex": "Sex. Label på sproget da: Køn. Værdilabels på sproget da: 1 = Mand.",
        "w": "Weight. Kildefilen bruger variablen som vægt. Attribut enhed i kildefilen: personer. "
        "Note i kildefilen: Først. Note i kildefilen: Sidst.",
    }
    assert packed.found == {"other-language-described", "source-notes-described", "weight-described w"}


def test_value_labels_that_no_variable_uses_are_named(saved, pack_data):
    file = saved(".dta", {"x": [1]}, version=14, variable_value_labels={"x": {1: "Ja"}})
    packed = pack_data(replace_once(file, b"<value_label_names>x0", b"<value_label_names>\0\0"))
    assert packed.finding("unused-labels-left-out").examples[0].value == "x0: Ja"


@needs_pspp
def test_the_weight_attributes_and_sets_of_spss_are_described(pack_data, tmp_path):
    job = """VARIABLE ATTRIBUTE VARIABLES=ja ATTRIBUTE=Kilde('Skema (side 2): a/b') Ord[1]('én') Ord[2]('to').
DATAFILE ATTRIBUTE ATTRIBUTE=Version('2').
VARIABLE ROLE /TARGET nej.
MRSETS /MDGROUP NAME=$svar LABEL='Alle svar' VARIABLES=ja nej VALUE=1.
SAVE OUTFILE='data.sav'."""
    run_pspp(tmp_path, SPSS_DATA + job)
    packed = pack_data(tmp_path / "data.sav")
    assert descriptions(packed) == {
        None: "Prøvedata. Attribut Version i kildefilen: 2. "
        "Multiple response-sæt svar i kildefilen: Alle svar; ja, nej; talt værdi 1.",
        "tekst": "Om tekst",
        "ja": "Om ja. Attribut Kilde i kildefilen: Skema (side 2): a/b. Attribut Ord i kildefilen: én; to.",
        "nej": "Om nej",
        "vaegt": "Om vaegt. Kildefilen bruger variablen som vægt.",
    }
    assert packed.found == {"source-notes-described", "weight-described vaegt"}


@needs_pspp
def test_the_weight_of_a_portable_file_is_described(pack_data, tmp_path):
    run_pspp(tmp_path, SPSS_DATA + "EXPORT OUTFILE='data.por' /DROP=tekst.")
    assert pack_data(tmp_path / "data.por").found == {"weight-described VAEGT"}
