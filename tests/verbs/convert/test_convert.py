import hashlib
import json
from pathlib import Path

import pytest

import fd2avid
from fd2avid.fd.records import framing
from fd2avid.order import schemas
from fd2avid.verbs import receipts
from fd2avid.verbs.convert import assembly
from tests.support.packages import SAMPLE, contents, renumbered_sample, rules_of, summary


def test_an_index_that_breaks_its_schema_is_not_delivered(tmp_path, monkeypatch):
    research_index = assembly.index_writer.research_index
    monkeypatch.setattr(assembly.index_writer, "research_index", lambda t: research_index(t).replace(b"source", b"x"))
    result = fd2avid.convert(SAMPLE, tmp_path)
    assert (rules_of(result), list(tmp_path.iterdir())) == ({"invalid-result"}, [])


def test_bad_cells_in_many_blocks_give_one_finding_with_the_true_count(package, monkeypatch):
    monkeypatch.setattr(framing, "PIECE_BYTES", 4000)
    (finding,) = fd2avid.check(package(notation="date", cells=["2019-12-31", *["31-12-2019"] * 9999])).findings
    assert (finding.rule, finding.line, finding.count) == ("year-not-first", 3, 9999)
    assert [example.line for example in finding.examples] == [3, 4, 5, 6, 7]


def test_hidden_values_are_in_no_finding_and_no_receipt(package, tmp_path):
    source = package(
        variables=["id string", "a int L.", "b string"],
        codes=["L", "'1' 'Ja'"],
        csv='Jensen\nid;a;b\n Jensen;7654;5" Jensen\n',
    )
    shown, hidden = (fd2avid.convert(source, tmp_path / str(hide), hide_values=hide) for hide in (False, True))
    assert summary(hidden.findings) == summary(shown.findings)
    for secret in ("Jensen", "7654"):
        assert secret in shown.receipt.read_text(encoding="utf-8")
        assert secret not in hidden.receipt.read_text(encoding="utf-8") + json.dumps(hidden.to_json("da")["findings"])


def test_the_receipt_accounts_for_input_output_and_changes(package, tmp_path):
    source = package(notation="decimal", cells=["1,5", " 2", "1e1", "3"], edits=[{"file": "noter.txt", "text": "x"}])
    result = fd2avid.convert(source, tmp_path, encoding="latin1")
    receipt = json.loads((tmp_path / "AVID.SA.18999.receipt.json").read_text(encoding="utf-8"))
    file_index = (result.output / "Indices/fileIndex.xml").read_bytes()
    assert {entry["path"]: entry["sha256"] for entry in receipt["inputs"]} == {
        path: hashlib.sha256(data).hexdigest() for path, data in contents(source).items()
    }
    assert receipt["file_index_md5"] == hashlib.md5(file_index).hexdigest().upper()
    assert receipt["tables"] == [{"folder": "table1", "name": "T", "rows": 4}]
    assert receipt["changes"][1] == {"table": "T", "variable": "v", "normalised": 1, "trimmed": 1, "repaired": 1}
    assert (receipt["options"]["encoding"], receipt["schemas"]["md5"]) == ("iso8859-1", schemas.OFFICIAL)
    assert tuple(map(fd2avid.Finding.from_json, receipt["findings"])) == result.findings


def test_a_receipt_of_format_1_still_opens():
    receipt = receipts.read(Path(__file__).with_name("receipt-format-1.json"))
    assert (receipt["id"], len(receipt["file_index_md5"])) == ("AVID.SA.18999", 32)
    assert "2, 3, 4" in fd2avid.Finding.from_json(receipt["findings"][-1]).message


def big_tables(package):
    cells = ["x" * 100] * 1000
    return package(cells=cells, more=[{"table": "U", "cells": cells}, {"table": "V", "cells": cells}, {"table": "W"}])


def test_tables_are_spread_over_media_that_hold_them(package, tmp_path):
    source = big_tables(package)
    result = fd2avid.convert(source, tmp_path, medium_size="200kB", verify=True)
    assert [medium.name for medium in result.media] == [f"AVID.SA.18999.{n}" for n in (1, 2, 3, 4)]
    assert all(sum(map(len, contents(medium).values())) <= 200_000 for medium in result.media)
    assert all([path.name for path in medium.iterdir()] == ["Tables"] for medium in result.media[1:])
    assert rules_of(fd2avid.validate(result.media[2]), notes=True) == {"tables-on-media", "unrelated-tables"}
    assert fd2avid.compare(result.output, fd2avid.convert(source, tmp_path / "one").output).ok
    fd2avid.convert(source, tmp_path, force=True)
    assert [path.name for path in tmp_path.glob("AVID.SA.18999.?")] == ["AVID.SA.18999.1"]


def test_a_table_that_fits_no_medium_is_refused(package, tmp_path):
    source = big_tables(package)
    result = fd2avid.convert(source, tmp_path, medium_size=140_000)
    assert [(f.rule, f.file) for f in result.findings] == [("fits-no-medium", f"Tables/table{n}") for n in (1, 2, 3)]
    assert fd2avid.check(source, medium_size=140_000).findings == result.findings


@pytest.mark.parametrize(
    ("more", "says"),
    [({}, "--force"), ({"medium_size": "big"}, "not a size"), ({"encoding": "zip"}, "not a known encoding")],
)
def test_a_run_that_cannot_take_place_raises_and_changes_nothing(more, says, avid):
    before = contents(avid.parent)
    with pytest.raises(fd2avid.CannotRun, match=says):
        fd2avid.convert(SAMPLE, avid.parent, **more)
    assert contents(avid.parent) == before


def test_the_expected_avid_is_never_replaced_by_the_result(avid):
    with pytest.raises(fd2avid.CannotRun, match="cannot be replaced"):
        fd2avid.convert(SAMPLE, avid.parent, force=True, expect=avid)


def test_progress_counts_up_to_the_size_of_the_input(tmp_path):
    calls = []
    fd2avid.convert(SAMPLE, tmp_path, progress=lambda done, total: calls.append((done, total)))
    assert calls == sorted(calls)
    assert calls[-1] == (sum(map(len, contents(SAMPLE).values())),) * 2


def test_the_matching_avid_in_a_folder_of_several_is_the_expected_one_and_is_not_replaced(tmp_path):
    for number in (1, 2):
        fd2avid.convert(renumbered_sample(tmp_path, number), tmp_path / "archive")
    assert fd2avid.convert(tmp_path / "FD.2", tmp_path / "out", expect=tmp_path / "archive").same_data
    with pytest.raises(fd2avid.CannotRun, match="is read by this run"):
        fd2avid.convert(tmp_path / "FD.2", tmp_path / "archive", expect=tmp_path / "archive", force=True)
