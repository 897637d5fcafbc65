import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

import fd2avid
from fd2avid.report.terminal import Terminal
from fd2avid.report.words import Words
from fd2avid.storage import executors
from tests.support import audit
from tests.support.decisions import AS_TEXT, added_document, entry, on_variable, uncommented
from tests.support.packages import contents, rules_of, write_package

SERIAL_KEYS = "[options]\nserial_keys = true\n"


@pytest.fixture(autouse=True)
def inbox(tmp_path, monkeypatch):
    """FD.1 needs an option, and FD.2 converts either way, but loses a zero without its decision."""
    monkeypatch.chdir(tmp_path)
    for number, case in enumerate([{"csv": "id;v\n1;a\n1;b\n"}, {"notation": "f4", "cells": ["0800"]}], 1):
        renumber = {"file": "Indices/archiveIndex.xml", "old": "18999", "new": str(number)}
        write_package(case | {"folder": f"FD.{number}", "edits": [renumber]}, tmp_path / "inbox")
    (tmp_path / "ours").mkdir()
    (tmp_path / "ours/FD.1.decisions.toml").write_text(SERIAL_KEYS)
    (tmp_path / "ours/FD.2.decisions.toml").write_text(on_variable(AS_TEXT), encoding="utf-8")


@pytest.fixture
def run(monkeypatch):
    """A batch on threads, which starts quickly."""
    monkeypatch.setattr(executors, "local_processes", lambda jobs: lambda: ThreadPoolExecutor(jobs))

    def statuses(**more):
        statuses.result = fd2avid.batch("inbox", "out", **more)
        return [item.status for item in statuses.result.packages]

    return statuses


def postcode(tmp_path):
    return audit.read(tmp_path / "out/AVID.SA.2.1")["T"]["rows"][0][1]


def test_a_package_is_converted_again_only_when_its_own_decisions_change(run, tmp_path):
    assert run(decisions="ours") == ["converted", "converted"]
    first = run.result
    assert run(decisions="ours") == ["skipped", "skipped"]
    assert [item.result for item in run.result.packages] == [item.result for item in first.packages]
    (tmp_path / "ours/FD.2.decisions.toml").write_text(on_variable('notation = "a4"'), encoding="utf-8")
    assert run(decisions="ours") == ["skipped", "converted"]


def test_a_batch_without_decisions_undoes_none_unless_it_is_forced(run, tmp_path):
    run(decisions="ours")
    assert (run(), run.result.exit_status, postcode(tmp_path)) == (["failed", "failed"], 2, "0800")
    assert "--decisions" in run.result.packages[1].error
    assert (run(force=True), postcode(tmp_path)) == (["refused", "converted"], "800")


def test_a_file_that_is_lost_undoes_nothing_but_one_that_is_emptied_does(run, tmp_path):
    def printed():
        return "\n".join(Terminal(Words("en"), quiet=False, everything=False, wrap=False).lines("batch", run.result))

    run(decisions="ours")
    assert "Decided: the notation is string" in printed()
    (tmp_path / "ours/FD.2.decisions.toml").unlink()
    assert (run(decisions="ours"), postcode(tmp_path)) == (["skipped", "failed"], "0800")
    (tmp_path / "ours/FD.2.decisions.toml").touch()
    assert (run(decisions="ours"), postcode(tmp_path)) == (["skipped", "converted"], "800")
    assert "Decided" not in printed()


def test_a_file_that_cannot_be_understood_fails_only_its_own_package(run, tmp_path):
    (tmp_path / "ours/FD.1.decisions.toml").write_text("[option]")
    assert (run(decisions="ours"), run.result.exit_status) == (["failed", "converted"], 2)
    assert "FD.1.decisions.toml, line 1" in run.result.packages[0].error


def test_one_file_is_for_the_package_that_it_is_named_after_or_else_for_all(run, tmp_path):
    assert run(decisions="ours/FD.2.decisions.toml") == ["refused", "converted"]
    assert run(decisions="ours/FD.1.decisions.toml") == ["converted", "failed"]
    file = (tmp_path / "ours/FD.1.decisions.toml").rename(tmp_path / "all.toml")
    assert run(decisions=file) == ["skipped", "converted"]
    with pytest.raises(fd2avid.CannotRun, match="not in the inbox"):
        run(decisions=file.rename(tmp_path / "FD.3.decisions.toml"))


def test_a_file_is_for_one_package_also_when_its_name_has_more_than_the_number(run, tmp_path):
    (tmp_path / "inbox/FD.1").rename(tmp_path / "inbox/FD.1_v2")
    file = (tmp_path / "ours/FD.2.decisions.toml").rename(tmp_path / "FD.1_v2.decisions.toml")
    assert (run(decisions=file)[1], postcode(tmp_path)) == ("converted", "800")
    with pytest.raises(fd2avid.CannotRun, match="not in the inbox"):
        run(decisions=file.rename(tmp_path / "FD.2 - Kopi.decisions.toml"))


def test_a_copy_that_notepad_saved_beside_the_file_is_not_passed_over(run, tmp_path):
    run(decisions="ours")
    (tmp_path / "ours/FD.1.decisions.toml.txt").write_text(on_variable(AS_TEXT), encoding="utf-8")
    assert run(decisions="ours") == ["failed", "skipped"]
    with pytest.raises(fd2avid.CannotRun, match=r"FD\.1\.decisions\.toml\.txt"):
        fd2avid.check("inbox/FD.1", decisions="ours")


def test_an_index_in_a_code_page_that_only_the_decisions_name_is_known_again(run, tmp_path):
    index = tmp_path / "inbox/FD.1/Indices/archiveIndex.xml"
    index.write_bytes(index.read_text(encoding="utf-8").replace("ø", "é").encode("cp1252"))
    (tmp_path / "ours/FD.1.decisions.toml").write_text(SERIAL_KEYS + 'encoding = "cp1252"')
    assert [run(decisions="ours")[0] for _ in range(2)] == ["converted", "skipped"]


def test_a_receipt_from_before_there_were_decisions_still_accounts_for_its_avid(run, tmp_path):
    run()
    path = tmp_path / "out/AVID.SA.2.receipt.json"
    receipt = json.loads(path.read_bytes())
    assert not {"decisions", "decisions_file"} & receipt.keys()
    assert run()[1] == "skipped" and run.result.packages[1].result.findings[0].settled_by == "notation"
    receipt["findings"][0]["message"] = "As it was worded then."
    path.write_text(json.dumps(receipt))
    assert (run()[1], rules_of(run.result.packages[1].result)) == ("skipped", {"leading-zeros"})
    assert (run(decisions="ours")[1], postcode(tmp_path)) == ("converted", "0800")


def test_workers_in_other_processes_follow_the_decisions(tmp_path):
    assert (fd2avid.batch("inbox", "out", decisions="ours", jobs=1).ok, postcode(tmp_path)) == (True, "0800")


def test_a_cluster_follows_the_decisions(tmp_path):
    distributed = pytest.importorskip("distributed")
    Image.new("L", (9, 9)).save(tmp_path / "ours/noter.png")
    decisions = on_variable(AS_TEXT) + on_variable('missing = ["0800"]') + added_document("noter.png")
    (tmp_path / "ours/FD.2.decisions.toml").write_text(decisions, encoding="utf-8")
    settings = {"n_workers": 1, "processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(local_directory=tmp_path, **settings) as cluster:
        result = fd2avid.batch("inbox", "out", decisions="ours", scheduler=cluster.scheduler_address)
    assert (result.ok, postcode(tmp_path)) == (True, "0800")
    alone = fd2avid.convert("inbox/FD.2", "alone", decisions="ours").output
    assert contents(alone) == contents(tmp_path / "out/AVID.SA.2.1")


def test_a_package_is_converted_again_when_an_added_document_changes(run, tmp_path):
    (tmp_path / "ours/FD.2.decisions.toml").write_text(added_document("noter.png"), encoding="utf-8")
    statuses = []
    for shade in (0, 0, 1):
        Image.new("L", (9, 9), shade).save(tmp_path / "ours/noter.png")
        statuses.append(run(decisions="ours")[1])
    (tmp_path / "ours/noter.png").unlink()
    assert (statuses, run(decisions="ours")) == (["converted", "skipped", "converted"], ["skipped", "failed"])


def test_a_batch_goes_by_a_decided_id(run, tmp_path):
    (tmp_path / "inbox/FD.2").rename(tmp_path / "inbox/FD.3")
    (tmp_path / "ours/FD.3.decisions.toml").write_text(entry('id = "AVID.SA.3"'), encoding="utf-8")
    assert [run(decisions="ours")[1] for _ in range(2)] == ["converted", "skipped"]
    assert run.result.packages[1].id == "AVID.SA.3"


def test_each_refused_package_gets_a_draft_and_none_is_replaced(run, tmp_path):
    draft = tmp_path / "drafts/FD.1.decisions.toml"
    assert run(draft_decisions="drafts", draft_language="da") == ["refused", "converted"]
    assert list(draft.parent.iterdir()) == [draft] == [item.result.draft for item in run.result.packages[:1]]
    assert str(draft) in "".join(
        Terminal(Words("en"), quiet=False, everything=False, wrap=False).lines("batch", run.result)
    )
    taken = uncommented(draft)
    draft.write_text("# Begyndt", encoding="utf-8")
    assert run(draft_decisions="drafts")[0] == "refused" and draft.read_text(encoding="utf-8") == "# Begyndt"
    assert "draft-not-written" in rules_of(run.result.packages[0].result, notes=True)
    draft.write_text(taken, encoding="utf-8")
    assert run(draft_decisions="drafts", decisions="drafts") == ["converted", "skipped"] and "Beslutninger" in taken


@pytest.mark.parametrize(
    ("folder", "says"), [("inbox/FD.1/x", "inside the package"), ("ours/FD.1.decisions.toml", "not a folder")]
)
def test_drafts_need_a_folder_outside_the_packages(folder, says, run):
    with pytest.raises(fd2avid.CannotRun, match=says):
        run(draft_decisions=folder)
