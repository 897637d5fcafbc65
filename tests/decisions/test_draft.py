import re

import pytest

import fd2avid
from fd2avid.decisions.reading import read_decisions
from tests.support.decisions import on_table, on_variable
from tests.support.packages import load_cases, write_package

INDEX = "Indices/archiveIndex.xml"


def take_every_decision(draft):
    """Edit the draft as its first lines say."""
    text = re.sub("(?m)^# ", "", draft.read_text(encoding="utf-8"))
    text = re.sub(r'\b(reason|description|systemName) = ""', r'\1 = "Udfyldt"', text)
    draft.write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("case", "action"),
    [
        ({"notation": "date", "cells": ["24-12-2019"]}, "dates"),
        ({"notation": "date", "cells": ["1/2/2019", "12/24/2019"]}, "dates"),
        ({"notation": "int", "cells": ["1.250"]}, "decimal_mark"),
        ({"notation": "decimal", "cells": ["1,234,567.5"]}, "decimal_mark"),
        ({"notation": "int", "cells": ["1 250"]}, "notation"),
        ({"notation": "int", "cells": ["ukendt", "a", '"b"" \\"']}, "replace"),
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


@pytest.mark.parametrize(
    "case", [{"csv": "id;v\n1;a\n1;b\n"}, {"cells": ["é"], "edits": [{"file": "csv", "encoding": "cp1252"}]}]
)
def test_what_an_option_settles_is_drafted_under_options(case, package, tmp_path):
    source, draft = package(**case), tmp_path / "draft.toml"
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
    assert "hemmelig" not in text and '# replace = { "…" = "" }' in text


def test_a_draft_replaces_no_file_and_is_never_put_in_the_package(package, tmp_path):
    source = package()
    (tmp_path / "ours.toml").write_text("# Vores")
    with pytest.raises(fd2avid.CannotRun, match="replaces no file"):
        fd2avid.check(source, draft_decisions=tmp_path / "ours.toml")
    with pytest.raises(fd2avid.CannotRun, match="inside the package"):
        fd2avid.check(source, draft_decisions=source / "draft.toml")
    assert ((tmp_path / "ours.toml").read_text(), (source / "draft.toml").exists()) == ("# Vores", False)


def test_serial_keys_are_not_drafted_for_a_decided_key(package, decide, tmp_path):
    decisions = decide(on_table('key = ["v"]'))
    result = fd2avid.check(package(cells=["a", "a"]), decisions=decisions, draft_decisions=tmp_path / "d")
    text = result.draft.read_text(encoding="utf-8")
    assert '# key = ["v"]' in text and "serial_keys" not in text


def test_a_replacement_that_is_refused_is_drafted_by_the_value_that_it_replaced(package, decide, tmp_path):
    source, decisions = package(notation="int", cells=["tolv"]), decide(on_variable('replace = { "tolv" = "l2" }'))
    result = fd2avid.check(source, decisions=decisions, draft_decisions=tmp_path / "d")
    assert '# replace = { "tolv" = "" }' in result.draft.read_text(encoding="utf-8")


def test_the_draft_explains_what_stands_for_a_value_that_it_cannot_show(package, tmp_path):
    result = fd2avid.check(package(notation="int", cells=["ved\tikke"]), draft_decisions=tmp_path / "d")
    assert '## "…" stands for a value' in result.draft.read_text(encoding="utf-8")


def test_a_draft_that_is_taken_as_it_is_loses_no_value_with_digits(package, tmp_path):
    source = package(notation="date", cells=["01-02-19", "ukendt"])
    draft = fd2avid.check(source, draft_decisions=tmp_path / "udkast.toml").draft
    uncommented = re.sub("(?m)^# ", "", draft.read_text(encoding="utf-8")).replace('reason = ""', 'reason = "Set"')
    draft.write_text(uncommented, encoding="utf-8")
    errors = [finding for finding in fd2avid.check(source, decisions=draft).findings if finding.severity == "error"]
    assert [example.value for finding in errors for example in finding.examples] == ["01-02-19"]
