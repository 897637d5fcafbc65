import tomllib

import pytest

import fd2avid
from fd2avid.decisions.reading import read_decisions
from tests.support.decisions import filled_in, on_table, on_variable, uncommented
from tests.support.packages import load_cases, write_package

INDEX = "Indices/archiveIndex.xml"


def take_every_decision(draft):
    """Edit the draft as its first lines say."""
    draft.write_text(filled_in(uncommented(draft)), encoding="utf-8")


def drafted(source, tmp_path, **options):
    """The decisions that a package's draft proposes, without their reasons."""
    draft = fd2avid.check(source, draft_decisions=tmp_path / "draft.toml", **options).draft
    decisions = tomllib.loads(uncommented(draft)).get("decision", [])
    return [{key: value for key, value in decision.items() if key != "reason"} for decision in decisions]


def columns(declarations, *rows, **case):
    """A case with a key, and with variables named a, b and so on."""
    names = "abcdefgh"[: len(declarations)]
    lines = [";".join(["id", *names]), *(f"{number};{row}" for number, row in enumerate(rows, 1))]
    variables = ["id int", *map(" ".join, zip(names, declarations, strict=True))]
    return {"variables": variables, "csv": "\n".join(lines) + "\n", **case}


@pytest.mark.parametrize(
    ("case", "action"),
    [
        ({"notation": "date", "cells": ["24-12-2019"]}, "dates"),
        ({"notation": "date", "cells": ["1/2/2019", "12/24/2019"]}, "dates"),
        ({"notation": "int", "cells": ["1.250"]}, "decimal_mark"),
        ({"notation": "decimal", "cells": ["1,234,567.5"]}, "decimal_mark"),
        ({"notation": "int", "cells": ["1 250"]}, "decimal_mark"),
        ({"notation": "int", "cells": ["1'250"]}, "notation"),
        ({"notation": "int", "cells": ["7", "ukendt", "a", '"b"" \\"']}, "missing"),
        ({"notation": "int", "cells": ["12 kg"]}, "replace"),
        ({"notation": "int", "cells": ["A", "7"]}, "labels"),
        ({"missing": ["v 'x'"]}, "labels"),
        ({"system": ""}, "system"),
        ({"folder": "FD.1"}, "id"),
        ({"csv": 'id;v\n1;"a\n2;b\n3;c"\n'}, "quotes"),
        ({"notation": "int", "cells": ["1,5"]}, "notation"),
        ({"notation": "f4", "cells": ["0800"]}, "notation"),
        ({"notation": "varchar"}, "notation"),
        ({"notation": ""}, "notation"),
        ({"notation": "date", "cells": ["24dec2019"]}, "notation"),
        ({"descriptions": ["id 'Nummer'", "v 'Vægt i"]}, "description"),
        ({"variables": ["v string"], "csv": "Anna\nBo\n"}, "header"),
        ({"descriptions": ["id 'Nummer'"]}, "description"),
        ({"descriptions": []}, "description"),
        ({"edits": [{"file": "txt", "old": "Opdigtede data\n"}]}, "description"),
        ({"csv": "1;a\n"}, "header"),
        ({"key": "nr"}, "key"),
        ({"cells": ["a "]}, "accept"),
        ({"edits": [{"file": "noter.txt", "text": "x"}]}, "accept"),
        ({"edits": [{"file": INDEX, "old": "<researchSIP>true</researchSIP>"}]}, "archive"),
        ({"edits": [{"file": INDEX, "old": "Prøvepakke"}]}, "archive"),
        ({"edits": [{"file": INDEX, "old": "<containsGeodata>false", "new": "<containsGeodata>true"}]}, "archive"),
    ],
)
def test_a_draft_decides_nothing_until_it_is_filled_in_and_then_settles_the_finding(case, action, package, tmp_path):
    source, draft = package(**case), tmp_path / "new" / "draft.toml"
    result = fd2avid.check(source, strict=True, draft_decisions=draft)
    assert (result.draft, result.findings[0].settled_by) == (draft, action)
    assert all("check --draft-decisions" in result.findings[0].text(language) for language in ("en", "da"))
    assert fd2avid.check(source, strict=True, decisions=draft).findings == result.findings
    take_every_decision(draft)
    assert fd2avid.check(source, strict=True, decisions=draft).ok


LETTERS = ["l", "'1' 'Ja'", "'A' 'Død'"]


@pytest.mark.parametrize(
    ("case", "proposed"),
    [
        (columns(["date", "date"], "24-12-2019;01-02-2019"), [{"dates": "day-first"}]),
        (columns(["date", "date"], "01-02-2019;03-04-2019"), [{"dates": ""}]),
        (columns(["date"], "24-12-2019", "12-24-2019"), [{"variable": "a", "dates": ""}]),
        (
            columns(["date"] * 3, "24-12-2019;12/24/2019;25-12-2019"),
            [{"variable": ["a", "c"], "dates": "day-first"}, {"variable": "b", "dates": "month-first"}],
        ),
        (columns(["int", "decimal"], "1.250;1.234,5"), [{"decimal_mark": ","}]),
        # For the whole data set, it would make 1250 of the sound 1.250.
        (columns(["int", "int", "f5.3"], "1.250;2.500.000;1.250"), [{"variable": ["a", "b"], "decimal_mark": ","}]),
        (columns(["int"], "25.000"), [{"variable": "a", "decimal_mark": ""}]),
        (columns(["decimal"], "1,250", "2.5"), [{"variable": "a", "decimal_mark": "."}]),
        (columns(["int", "int"], "A;.b"), [{"labels": {".b": "", "A": ""}}]),
        # For the whole data set, it would replace the label that c has for A.
        (
            columns(["int", "int", "int l."], "A;A;A", "B;1;1", codes=LETTERS),
            [{"variable": ["a", "b"], "labels": {"A": ""}}, {"labels": {"B": ""}}],
        ),
        (
            columns(["int", "int"], "ukendt;ukendt", "-;-", "7;?", "7;7"),
            [{"variable": ["a", "b"], "missing": ["ukendt", "-"]}, {"variable": "b", "missing": ["?"]}],
        ),
        (columns(["int"], "ja", "nej"), [{"variable": "a", "notation": "string"}]),
        (
            columns(["int"], "7", '"ved\nikke"'),
            [{"variable": "a", "notation": "string"}, {"variable": "a", "accept": "line-break-in-value"}],
        ),
        (columns(["date"], ".a"), [{"variable": "a", "notation": "string"}, {"variable": "a", "missing": [".a"]}]),
        # As text, 0999 would not be the user code, NA would not be NULL, and 1 would not be the code 01.
        (columns(["int"], "0800", "NA"), [{"variable": "a", "notation": ""}]),
        (
            columns(["int l."], "0800", "0999", missing=["a '999'"], codes=["l", "'999' 'Uoplyst'"]),
            [{"variable": "a", "notation": ""}],
        ),
        (columns(["int l."], "1", "1'000", codes=["l", "'01' 'Ja'"]), [{"variable": "a", "notation": ""}]),
        (
            columns(["int"], "0800", references=["U 'id' 'a'"], more=[{"table": "U", "csv": "id;v\n800;x\n"}]),
            [{"variable": "a", "notation": ""}],
        ),
        (
            columns(["int"], "1.125", "0.500"),
            [{"variable": "a", "decimal_mark": "."}, {"variable": "a", "notation": "decimal"}],
        ),
        (columns(["decimal"], "1,5", missing=["a '9,999'"]), [{"labels": {"9,999": ""}}]),
        (
            columns(["string $l."], "nej", codes=["l", "'nej' 'Nej'"], missing=["a 'nej, aldrig'"]),
            [{"variable": "a", "labels": {"nej, aldrig": ""}}],
        ),
        (
            columns(["int", "int"], "1x;1x", "2x;2"),
            [{"variable": ["a", "b"], "replace": {"1x": "1x"}}, {"variable": "a", "replace": {"2x": "2x"}}],
        ),
        (
            columns(["int"] * 4, "1;2;3;4", descriptions=["id 'Nummer'", *(f"{name} 'n.a.'" for name in "abcd")]),
            [{"accept": "empty-description"}],
        ),
        (columns(["date"], "ukendt", "24-12-2019"), [{"variable": "a", "notation": "string"}]),
        (columns(["date"], "2019-02-30"), [{"variable": "a", "replace": {"2019-02-30": "2019-02-30"}}]),
        (columns(["int"], *(f"{kilos} kg" for kilos in range(1, 22))), [{"variable": "a", "notation": "string"}]),
        (
            columns(["f4"], "0800", "A", "1,5", system="SAS"),
            [{"variable": "a", "notation": "string"}, {"variable": "a", "missing": ["A"]}],
        ),
        (columns(["string", "string"], " x; y"), [{"accept": "padding"}]),
        ({"csv": "1;a\n"}, [{"header": []}]),
        ({"csv": "id;v\nA;a\nA;b\n", "system": "SAS"}, [{"key": []}]),
    ],
)
def test_a_cause_gets_one_decision_that_loses_nothing_and_guesses_nothing(case, proposed, package, tmp_path):
    assert drafted(package(**case), tmp_path) == [{"data_set": "T"} | decision for decision in proposed]


def test_text_is_not_made_a_number_to_match_the_other_end_of_its_reference(package, tmp_path):
    case = {"cells": ["01"], "references": ["U 'id' 'v'"], "more": [{"table": "U"}]}
    assert drafted(package(**case), tmp_path) == [{"data_set": "U", "variable": "id", "notation": ""}]


def test_errors_come_first_and_a_warning_in_several_data_sets_is_one_decision(package, tmp_path):
    source = package(cells=["a "], more=[{"table": "U", "notation": "date", "cells": ["24-12-2019 "]}])
    assert [list(decision)[-1] for decision in drafted(source, tmp_path, strict=True)] == ["dates", "accept"]
    errors, warnings = (tmp_path / "draft.toml").read_text(encoding="utf-8").split("## WARNINGS")
    assert "padding" not in errors and "data_set" not in warnings


def test_what_an_option_settles_is_drafted_under_options(package, tmp_path):
    source, draft = package(cells=["é"], edits=[{"file": "csv", "encoding": "cp1252"}]), tmp_path / "draft.toml"
    assert not fd2avid.check(source, draft_decisions=draft).ok
    take_every_decision(draft)
    assert read_decisions(draft).options and fd2avid.check(source, decisions=draft).ok


def test_the_draft_on_a_package_with_many_faults_decides_nothing_twice(tmp_path):
    cases = [
        case for case in load_cases() if case["verdict"] == "refuse" and not {"edits", "more", "folder"} & set(case)
    ]
    data_sets = [case | {"table": f"T{number}"} for number, case in enumerate(cases)]
    source = write_package(data_sets[0] | {"more": data_sets[1:]}, tmp_path)
    draft = tmp_path / "draft.toml"
    fd2avid.check(source, draft_decisions=draft, draft_language="da")
    assert read_decisions(draft).in_order == () and "Beslutninger om FD.18999" in draft.read_text(encoding="utf-8")
    take_every_decision(draft)
    assert len(read_decisions(draft).in_order) > 10


def test_a_finding_that_no_decision_can_settle_gets_no_advice(package, tmp_path):
    result = fd2avid.check(package(csv="id;v\n1\n"), draft_decisions=tmp_path / "draft.toml")
    assert [(finding.rule, finding.settled_by) for finding in result.findings] == [("short-row", None)]
    assert "no finding that a decision could settle" in result.draft.read_text(encoding="utf-8")


def test_hidden_values_stay_out_of_the_draft(package, tmp_path):
    result = fd2avid.check(
        package(notation="int", cells=["hemmelig"]), hide_values=True, draft_decisions=tmp_path / "d"
    )
    text = result.draft.read_text(encoding="utf-8")
    assert "hemmelig" not in text and '# replace = { "…" = "…" }' in text


def test_a_second_draft_can_be_added_to_the_first(package, decide, tmp_path):
    source = package(notation="date", cells=["2019-02-30", "2019-02-31"])
    first = on_variable('replace = { "2019-02-30" = "" }')
    draft = fd2avid.check(source, decisions=decide(first), draft_decisions=tmp_path / "d").draft
    result = fd2avid.check(source, decisions=decide(first, filled_in(uncommented(draft))))
    assert [finding.details["values"] for finding in result.findings] == ["'2019-02-30' → NULL", "'2019-02-31' → NULL"]


def test_a_wrong_decimal_mark_is_drafted_anew(package, decide, tmp_path):
    decisions = decide(on_variable('decimal_mark = "."'))
    [decision] = drafted(package(notation="decimal", cells=["1 250,5"]), tmp_path, decisions=decisions)
    assert decision["decimal_mark"] == "," and "Correct that decision" in (tmp_path / "draft.toml").read_text("utf-8")


def test_a_blank_element_is_explained_by_its_question(package, tmp_path):
    drafted(package(edits=[{"file": INDEX, "old": "<documentsDisposal>false</documentsDisposal>"}]), tmp_path)
    assert "documentsDisposal: Have documents" in (tmp_path / "draft.toml").read_text("utf-8").replace("\n## ", " ")


def test_cpr_numbers_stay_out_of_the_draft(package, tmp_path):
    cells = [*(f"{day}. maj" for day in range(1, 7)), "010203-4567"]
    [decision] = drafted(package(notation="int", cells=cells), tmp_path)
    assert list(decision["replace"])[-2:] == ["6. maj", "…"]


def test_a_draft_replaces_no_file_and_is_never_put_in_the_package(package, tmp_path):
    source = package()
    (tmp_path / "ours.toml").write_text("# Vores")
    with pytest.raises(fd2avid.CannotRun, match="replaces no file"):
        fd2avid.check(source, draft_decisions=tmp_path / "ours.toml")
    with pytest.raises(fd2avid.CannotRun, match="inside the package"):
        fd2avid.check(source, draft_decisions=source / "draft.toml")
    assert ((tmp_path / "ours.toml").read_text(), (source / "draft.toml").exists()) == ("# Vores", False)


def test_a_decided_key_that_repeats_is_not_drafted_again(package, decide, tmp_path):
    decisions = decide(on_table('key = ["v"]'))
    result = fd2avid.check(package(cells=["a", "a"]), decisions=decisions, draft_decisions=tmp_path / "d")
    text = result.draft.read_text(encoding="utf-8")
    assert "# key = []" in text and "Line 1 of FD.18999.decisions.toml has decided this otherwise" in text


def test_a_replacement_that_is_refused_is_drafted_by_the_value_that_it_replaced(package, decide, tmp_path):
    source, decisions = package(notation="int", cells=["tolv"]), decide(on_variable('replace = { "tolv" = "l2" }'))
    result = fd2avid.check(source, decisions=decisions, draft_decisions=tmp_path / "d")
    assert '# replace = { "tolv" = "tolv" }' in result.draft.read_text(encoding="utf-8")


def test_the_draft_explains_what_stands_for_a_value_that_it_cannot_show(package, tmp_path):
    result = fd2avid.check(package(notation="int", cells=["ved ikke " * 10]), draft_decisions=tmp_path / "d")
    assert '## "…" stands for a value' in result.draft.read_text(encoding="utf-8")


def test_a_draft_that_is_taken_as_it_is_loses_no_value_with_digits(package, tmp_path):
    source = package(notation="date", cells=["01-02-19", "2019-02-01"])
    draft = fd2avid.check(source, draft_decisions=tmp_path / "udkast.toml").draft
    draft.write_text(uncommented(draft), encoding="utf-8")
    errors = [finding for finding in fd2avid.check(source, decisions=draft).findings if finding.severity == "error"]
    assert [example.value for finding in errors for example in finding.examples] == ["01-02-19"]
