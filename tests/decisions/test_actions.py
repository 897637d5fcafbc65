"""What every action in the registry must have. A new action needs a line in `EXAMPLES`."""

import json

import pytest

import fd2avid
from fd2avid.decisions.action import Decision, Scope
from fd2avid.decisions.actions import ACTIONS
from fd2avid.model.remarks import HEADING
from tests.support import audit
from tests.support.decisions import (
    AS_TEXT,
    COMMA,
    DAY_FIRST,
    REASON,
    UNKNOWN_IS_MISSING,
    added_document,
    entry,
    on_table,
    on_variable,
    with_a_png_document,
)
from tests.support.documents import DOCUMENT
from tests.support.packages import ROOT, SKELETON, contents

EXAMPLES = {
    "accept": ("decided-acceptance", on_variable('accept = "padding"'), {"cells": ["a "]}),
    "dates": ("decided-dates", on_variable(DAY_FIRST), {"notation": "date", "cells": ["01-02-2019"]}),
    "decimal_mark": ("decided-decimal-mark", on_variable(COMMA), {"notation": "int", "cells": ["1.250"]}),
    "notation": ("decided-notation", on_variable(AS_TEXT), {"notation": "f4", "cells": ["0800"]}),
    "description": ("decided-description", on_variable('description = "Vægt i kg"'), {}),
    "replace": ("decided-replacement", on_variable(UNKNOWN_IS_MISSING), {"notation": "int", "cells": ["ukendt"]}),
    "labels": ("decided-labels", on_table('labels = { A = "Uoplyst" }'), {"notation": "int", "cells": ["A", "7"]}),
    "missing": ("decided-user-codes", on_variable('missing = ["999"]'), {"notation": "int", "cells": ["999", "7"]}),
    "system": ("decided-system", on_table('system = "SAS"'), {}),
    "quotes": ("decided-quotes", on_table('quotes = "as-written"'), {"csv": 'id;v\n1;"a\n2;b\n3;c"\n'}),
    "id": ("decided-id", entry('id = "AVID.SA.18999"'), {"folder": "FD.18990"}),
    "documents": ("decided-conversion", entry('documents = "convert"'), {"edits": with_a_png_document()}),
    "document": ("decided-document", added_document(SKELETON / f"{DOCUMENT}.tif"), {}),
    "key": ("decided-key", on_table('key = ["v"]'), {}),
    "header": ("decided-header", on_table('header = ["v", "id"]'), {"csv": "a;1\n"}),
    "archive": ("decided-archive-element", entry("archive = { cprNum = true }"), {}),
}
"""For each action: the rule of its note, a decision, and the keys of a package that the decision applies to.

tests/cases/README.md explains those keys. With the decision, the package must convert without a warning.
"""


@pytest.mark.parametrize("key", ACTIONS)
def test_an_action_leaves_its_remark_its_note_and_its_value_in_the_receipt(key, package, decide, tmp_path):
    rule, decision, case = EXAMPLES[key]
    source = package(**case)
    result = fd2avid.convert(source, tmp_path / "out", decisions=decide(decision), strict=True, verify=True)
    assert result.ok, result.findings

    avid = contents(result.output)
    if ACTIONS[key].changes_the_avid:
        assert any(f"{HEADING} ".encode() in data for data in avid.values())
        assert not any(f"{HEADING} {nothing} ".encode() in data for data in avid.values() for nothing in ("", None))
    else:
        assert avid == contents(fd2avid.convert(source, tmp_path / "plain").output)

    [note] = [finding for finding in result.findings if finding.rule == rule]
    assert note.severity == "note" and note.text("en").endswith(REASON) and note.text("da").endswith(REASON)

    [recorded] = json.loads(result.receipt.read_bytes())["decisions"]
    assert (recorded["action"], recorded["reason"]) == (key, REASON) and recorded["value"]


def test_a_change_of_metadata_gets_its_remark_even_if_the_action_counts_no_value(
    package, decide, tmp_path, monkeypatch
):
    monkeypatch.setattr(ACTIONS["notation"], "count", lambda *_: None)
    rule, decision, case = EXAMPLES["notation"]
    result = fd2avid.convert(package(**case), tmp_path / "out", decisions=decide(decision))
    assert rule in {finding.rule for finding in result.findings}
    assert HEADING in (result.output / "Indices/tableIndex.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize("key", ACTIONS)
def test_an_action_has_its_row_and_its_section_in_the_docs(key):
    page = (ROOT / "docs/decisions.md").read_text(encoding="utf-8")
    assert f"\n| [`{key} = " in page and f"\n### {key}\n" in page


def test_every_module_among_the_actions_is_registered():
    modules = (ROOT / "src/fd2avid/decisions/actions").glob("[a-z]*.py")
    assert {module.stem for module in modules} == set(ACTIONS)


def test_an_action_that_lacks_a_part_cannot_be_used():
    with pytest.raises(TypeError, match="lacks scopes, change_variable or"):

        class WithoutAHook(Decision):
            key = "without_a_hook"

    class WithoutARemark(Decision):
        key = "without_a_remark"
        scopes = (Scope.DATA_SET,)

        def change_data_set(self, data_set, report):
            return data_set._replace(system="SAS")

    with pytest.raises(TypeError, match="remark"):
        WithoutARemark("SAS", None, None)


def test_all_actions_together_give_a_valid_avid_and_the_same_bytes_twice(package, decide, tmp_path):
    source = package(
        folder="FD.18990",
        edits=with_a_png_document(),
        variables=["id int", "dag date", "antal int", "svar int", "post f4", "tekst string"],
        csv='1;01-02-2019;1 250;A;0800;"a\n2;;3;4;5;b\n3;;3;4;5;c"\n1;24-12-2019;ukendt;999;2100; d\n',
    )
    decisions = decide(
        on_table('header = ["id", "dag", "antal", "svar", "post", "tekst"]'),
        *map(on_table, (DAY_FIRST, COMMA, 'key = ["dag"]', 'system = "SAS"', 'quotes = "as-written"')),
        on_table('labels = { A = "Nægtet", "999" = "Uoplyst" }'),
        on_table('variable = ["antal", "svar"]\nmissing = ["999"]'),
        on_variable('replace = { "ukendt" = "999" }', "antal"),
        on_variable(AS_TEXT, "post"),
        on_variable('description = "Postnummer"', "post"),
        entry('accept = ["padding", "both-kinds-of-missing-code"]'),
        *(EXAMPLES[key][1] for key in ("archive", "id", "documents", "document")),
    )
    before = contents(source)
    first, second = (
        fd2avid.convert(source, tmp_path / name, decisions=decisions, strict=True, verify=True) for name in "ab"
    )
    assert first.ok, first.findings
    assert {rule for rule, _, _ in EXAMPLES.values()} <= {finding.rule for finding in first.findings}
    assert contents(first.output) == contents(second.output) and contents(source) == before
    assert fd2avid.validate(first.output, strict=True).ok
    assert audit.read(first.output)["T"]["rows"] == [
        ["1", "2019-02-01", "1250", "A", "0800", "a\n2;;3;4;5;b\n3;;3;4;5;c"],
        ["1", "2019-12-24", "999", "999", "2100", "d"],
    ]
