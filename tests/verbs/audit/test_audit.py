import errno
import json
import os
import shutil
import subprocess
import sys

import pytest
from lxml import html

import fd2avid
from fd2avid.findings import rules
from fd2avid.storage import source
from fd2avid.validation import fixity
from fd2avid.verbs.audit import audit as audit_module
from tests.support.avids import ARCHIVE, FILES, TABLE, move, put, relist
from tests.support.machine import PAIRS, SHARED, command, needs_shared, posix_only
from tests.support.packages import ROOT, SAMPLE, contents, replace_in

ONE, RECEIPT = "AVID.SA.1.1", "AVID.SA.1.receipt.json"
SOUND = {f"AVID.SA.{number}": "intact" for number in (3, 1, 2, 4)}


def statuses(store, **options):
    return {item.id: item.status for item in fd2avid.audit(store, **options).packages}


def verdict(store, number=1, **options):
    """One AVID's status and findings. All the others must be intact."""
    items = {item.id: item for item in fd2avid.audit(store, **options).packages}
    item = items.pop(f"AVID.SA.{number}")
    assert len(items) == 3 and {other.status for other in items.values()} == {"intact"}
    return item.status, {(finding.rule, finding.file) for finding in item.result.findings}


def test_a_sound_store_is_intact_and_is_listed_with_its_studies(store):
    before = contents(store)
    result = fd2avid.audit(store)
    assert result.ok and result.exit_status == 0 and result.output is None and contents(store) == before
    assert [(item.id, item.status) for item in result.packages] == list(SOUND.items())
    assert [len(item.result.media) for item in result.packages] == [2, 1, 1, 1]
    assert sum(item.size for item in result.packages) == sum(len(data) for n, data in before.items() if "json" not in n)
    assert {item.result.study.title for item in result.packages} == {"Livet i fem opdigtede søer"}
    assert [[f.rule for f in item.result.findings] for item in result.packages] == [[], [], [], ["no-receipt"]]


def test_each_harmed_file_is_named(store):
    replace_in(store / ONE / TABLE, "Øksemose", "Øksesø")
    (store / ONE / "Tables/table2/table2.xsd").unlink()
    put(store / ONE / "Tables/table1/kopi.xml", "<a/>")
    assert verdict(store) == (
        "damaged",
        {
            ("altered-file", TABLE),
            ("listed-file-missing", "Tables/table2/table2.xsd"),
            ("unlisted-file", "Tables/table1/kopi.xml"),
        },
    )


def test_a_document_is_audited_too(store):
    page = "Documents/docCollection1/2/1.tif"
    put(store / "fremmed/AVID.SA.4.1" / page, "x")
    assert verdict(store, 4) == ("damaged", {("altered-file", page), ("no-receipt", None)})


def test_the_receipt_gives_away_a_cell_that_was_changed_with_its_md5(store):
    moved = store / "alene"
    for name in (ONE, RECEIPT):
        move(store / name, moved / name)
    replace_in(moved / ONE / TABLE, "Øksemose", "Øksesø")
    relist(moved / ONE)
    assert verdict(store) == ("rewritten", {("file-index-rewritten", FILES)})
    put(moved / ONE / TABLE, "")
    assert verdict(store) == ("damaged", {("file-index-rewritten", FILES), ("altered-file", TABLE)})


def test_a_receipt_without_its_avid_is_missing(store):
    shutil.rmtree(store / ONE)
    assert verdict(store) == ("missing", {("avid-missing", RECEIPT)})


@pytest.mark.parametrize("text", ["", "{", "[]", '{"format": 1}', '{"format": 2, "file_index_md5": "A"}', "\udcff"])
def test_a_receipt_that_cannot_be_read_is_damage(text, store):
    put(store / RECEIPT, text.encode(errors="surrogateescape"))
    assert verdict(store) == ("damaged", {("unreadable-receipt", f"../{RECEIPT}")})


def test_a_receipt_of_the_first_release_is_understood(store):
    md5_now = json.loads((store / RECEIPT).read_bytes())["file_index_md5"]
    shutil.copyfile(ROOT / "tests/verbs/convert/receipt-format-1.json", store / RECEIPT)
    assert verdict(store) == ("rewritten", {("file-index-rewritten", FILES)})
    replace_in(store / RECEIPT, json.loads((store / RECEIPT).read_bytes())["file_index_md5"], md5_now)
    assert verdict(store) == ("intact", set())


@pytest.mark.parametrize("number", [1, 2])
def test_a_lost_medium_is_named(number, store):
    shutil.rmtree(store / f"2025/AVID.SA.3.{number}")
    item = fd2avid.audit(store / "2025").packages[0]
    assert item.status == "damaged"
    assert [f.details["number"] for f in item.result.findings if f.rule == "missing-medium"] == [str(number)]


def test_a_medium_with_no_file_is_damage(store):
    (store / "AVID.SA.1.2/Tables").mkdir(parents=True)
    assert verdict(store) == ("damaged", {("unlisted-medium", "../AVID.SA.1.2")})


def test_a_file_in_the_place_of_the_first_medium_is_damage(store):
    shutil.rmtree(store / ONE)
    put(store / ONE, "")
    assert verdict(store) == ("damaged", {("missing-medium", None)})


@posix_only
def test_a_link_in_an_avid_is_damage_but_one_to_an_avid_is_followed(store, tmp_path):
    move(store / ONE, tmp_path / "disk" / ONE)
    (store / ONE).symlink_to(tmp_path / "disk" / ONE)
    assert verdict(store) == ("intact", set())
    move(store / ONE / TABLE, tmp_path / "table.xml")
    (store / ONE / TABLE).symlink_to(tmp_path / "table.xml")
    assert verdict(store) == ("damaged", {("link-or-special-file", TABLE)})


def refusing(action, ending, number=errno.EIO):
    def call(path, *more):
        if str(path).endswith(ending.replace("/", os.sep)):
            raise OSError(number, os.strerror(number), str(path))
        return action(path, *more)

    return call


@pytest.mark.parametrize("path", [TABLE, FILES, ARCHIVE])
def test_a_file_that_cannot_be_read_is_named_and_stops_nothing(path, store, monkeypatch):
    monkeypatch.setattr(source, "open_to_read", refusing(source.open_to_read, f"{ONE}/{path}"))
    assert verdict(store) == ("damaged", {("unreadable-file", path)})


def test_a_folder_of_an_avid_that_cannot_be_listed_is_named(store, monkeypatch):
    monkeypatch.setattr(os, "listdir", refusing(os.listdir, f"{ONE}/Tables", errno.EACCES))
    assert verdict(store) == ("damaged", {("unreadable-file", "Tables")})


def test_a_failure_of_the_machine_blames_no_avid(store, monkeypatch):
    monkeypatch.setattr(source, "open_to_read", refusing(source.open_to_read, f"{ONE}/{TABLE}", errno.EMFILE))
    assert verdict(store) == ("failed", set())
    assert fd2avid.audit(store).exit_status == 2


def test_a_worker_that_raises_stops_no_other(store, monkeypatch):
    usual = audit_module.audit_holding
    monkeypatch.setattr(audit_module, "audit_holding", lambda task: 1 / 0 if ONE in task.holding.media else usual(task))
    assert verdict(store) == ("failed", set())


def test_a_file_managers_own_files_are_only_noted(store):
    put(store / ONE / "Tables/Thumbs.db", "x")
    assert verdict(store) == ("intact", {("side-file-not-audited", "Tables/Thumbs.db")})


@pytest.mark.parametrize(("other_md5", "status"), [(False, "intact"), (True, "damaged")])
def test_an_entry_that_stands_twice_is_harm_only_if_its_md5_is_wrong(other_md5, status, store):
    index = store / "fremmed/AVID.SA.4.1" / FILES
    first, entry, *rest = index.read_text(encoding="utf-8").split("\n")
    again = entry.replace("<md5>", "<md5>0") if other_md5 else entry
    put(index, "\n".join([first, entry, again, *rest]))
    assert verdict(store, 4)[0] == status


def test_a_full_audit_validates_what_is_intact(store):
    found = fd2avid.audit(store, full=True).packages
    assert [item.status for item in found] == ["intact", "intact", "intact", "invalid"]
    assert found[3].result.findings[0].severity == "error" and found[3].result.findings[-1].rule == "no-receipt"


@needs_shared
def test_other_peoples_avids_are_intact():
    result = fd2avid.audit(SHARED / "reference")
    assert [item.status for item in result.packages] == ["intact"] * len(PAIRS)
    assert {f.rule for item in result.packages for f in item.result.findings} == {"no-receipt"}


def test_bins_snapshots_and_what_is_set_aside_are_passed_over(store):
    for folder in ("#recycle", ".snapshot/daily", "2025/Papirkurv", "set-aside/AVID.SA.9_2026-03-01"):
        put(store / folder / "AVID.SA.9.receipt.json", "{}")
    result = fd2avid.audit(store)
    assert result.ok and len(result.packages) == 4
    assert [(f.rule, f.file) for f in result.findings] == [("set-aside-not-audited", "set-aside")]
    assert statuses(store / "set-aside") == {"AVID.SA.9": "missing"}


@posix_only
def test_what_is_not_searched_is_named(store, tmp_path, monkeypatch):
    put(store / "AVID.SA.7.1.zip", "")
    (store / "disk").symlink_to(tmp_path / "not mounted")
    assert fd2avid.audit(store).ok
    monkeypatch.setattr(os, "listdir", refusing(os.listdir, "fremmed", errno.EACCES))
    result = fd2avid.audit(store)
    assert result.exit_status == 1 and len(result.packages) == 3
    assert {(f.rule, f.file) for f in result.findings} == {
        ("packed-avid-not-audited", "AVID.SA.7.1.zip"),
        ("link-not-searched", "disk"),
        ("folder-not-searched", "fremmed"),
    }


def test_an_avid_is_found_under_another_name_and_in_a_folder_of_its_own_name(store):
    move(store / "fremmed/AVID.SA.4.1", store / "AVID.SA.4/kopi af 4")
    for name in (ONE, RECEIPT, "2025"):
        move(store / name, store / "x" / name)
    (store / "x").rename(store / ONE)
    assert statuses(store) == SOUND
    assert statuses(store / ONE) == {"AVID.SA.1": "intact", "AVID.SA.3": "intact"}


def test_a_copy_inside_a_medium_does_not_pass_for_it(store, tmp_path):
    move(shutil.copytree(store / ONE, tmp_path / ONE), store / ONE / ONE)
    shutil.rmtree(store / ONE / "Indices")
    assert verdict(store) == ("damaged", {("missing-index", FILES)})


def test_one_medium_can_be_audited_with_what_lies_beside_it(store):
    (item,) = fd2avid.audit(store / "2025/AVID.SA.3.2").packages
    assert (item.status, len(item.result.media), item.result.receipt.name) == ("intact", 2, "AVID.SA.3.receipt.json")


@pytest.mark.parametrize("folder", ["empty", "lacking"])
def test_a_store_with_nothing_in_it_cannot_be_audited(folder, tmp_path):
    shutil.copytree(SAMPLE, tmp_path / "empty/FD.18999")
    with pytest.raises(fd2avid.CannotRun, match=r"neither an AVID nor a receipt|does not exist"):
        fd2avid.audit(tmp_path / folder)


@pytest.mark.parametrize("folder", ["", "fremmed"])
def test_the_progress_ends_at_the_size_of_the_holdings(folder, store):
    calls = []
    result = fd2avid.audit(store / folder, progress=lambda *numbers: calls.append(numbers))
    size = sum(item.size for item in result.packages)
    assert len(calls) > 1 and calls == sorted(calls) and calls[-1] == (size, size)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's flags of os.open")
def test_an_audit_opens_nothing_in_the_store_for_writing(sound_store):
    script = f"""
import os, sys, fd2avid
written = []
changes = ("os.mkdir", "os.rename", "os.remove", "os.utime", "os.chmod")
def watch(event, arguments):
    is_change = event in changes or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR | os.O_CREAT))
    if is_change and {str(sound_store)!r} in str(arguments[0]):
        written.append(event)
sys.addaudithook(watch)
print(fd2avid.audit({str(sound_store / "fremmed")!r}, full=True).packages[0].size > 0, written)
open({str(sound_store / "fremmed/AVID.SA.4.1" / FILES)!r}, "r+").close()
print(written)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split("\n")[:2] == ["True []", "['open']"]


def test_a_sound_avid_is_audited_without_polars(sound_store):
    script = f"import sys, fd2avid; print(fd2avid.audit({str(sound_store / ONE)!r}).ok, 'polars' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["True", "False"]


def test_the_plain_way_finds_a_sound_store_intact_too(store, monkeypatch):
    monkeypatch.setattr(fixity, "_is_just_as_listed", lambda *arguments: False)
    assert statuses(store) == SOUND


def test_the_command_gives_json_a_report_and_status_1(store, tmp_path):
    replace_in(store / ONE / ARCHIVE, "Livet i", "&lt;b&gt;241290-4444 i")
    replace_in(store / ONE / ARCHIVE, "<personalDataRestrictedInfo>false", "<personalDataRestrictedInfo>true")
    shutil.rmtree(store / "AVID.SA.2.1")
    done = command("audit", store, "--json", "--jobs", 2, "--report", tmp_path / "r.html")
    packages = json.loads(done.stdout)["packages"]
    assert done.returncode == 1 and [item["status"] for item in packages] == ["intact", "damaged", "missing", "intact"]
    assert packages[1]["access_flags"] == ["personalDataRestrictedInfo"]
    assert packages[1]["study"]["title"] == "<b>… i fem opdigtede søer" and packages[1]["size"] > 0
    page = html.fromstring((tmp_path / "r.html").read_bytes())
    rows = [" ".join(row.xpath(".//text()")).split() for row in page.xpath("//table[@class='holdings']/tr")]
    assert [row[0] for row in rows] == list(SOUND)
    assert "<b>… i fem opdigtede søer Prøveinstituttet 2021-03-03 – 2022-05-02" in " ".join(rows[1])
    assert " ".join(rows[1]).endswith("kB Sensitive personal data damaged")
    assert ARCHIVE in page.text_content() and rules.NO_RECEIPT.title.en in page.text_content()


def test_the_terminal_lists_only_the_harmed_of_many(store):
    for number in range(30):
        shutil.copytree(store / "2025", store / f"hylde{number}")
    shutil.rmtree(store / ONE)
    printed = command("audit", store, "--lang", "da").stdout.decode()
    assert "hylde" not in printed and "+ 33 til, som er intakte" in printed
    assert "Beholdningen skal ses efter (33 intakte, 1 mangler)." in printed


def test_an_audit_runs_on_a_cluster(store, tmp_path):
    distributed = pytest.importorskip("distributed")
    shutil.rmtree(store / ONE)
    settings = {"n_workers": 1, "processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(local_directory=tmp_path, **settings) as cluster:
        assert statuses(store, scheduler=cluster.scheduler_address) == SOUND | {"AVID.SA.1": "missing"}
