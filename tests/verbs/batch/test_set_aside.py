import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import fd2avid
from fd2avid.report.terminal import Terminal
from fd2avid.report.words import Words
from fd2avid.storage import executors, system
from fd2avid.verbs.convert import steps
from tests.support.machine import posix_only
from tests.support.packages import contents, renumbered_sample, replace_in

MEDIUM = "AVID.SA.1.1"
ADDED = f"{MEDIUM}/ContextDocumentation/notat.txt"
TABLE = f"{MEDIUM}/Tables/table1/table1.xml"


@pytest.fixture
def out(tmp_path, monkeypatch):
    """The output folder of a batch that has been run once."""
    monkeypatch.setattr(executors, "local_processes", lambda jobs: lambda: ThreadPoolExecutor(jobs))
    renumbered_sample(tmp_path / "inbox", 1)
    assert fd2avid.batch(tmp_path / "inbox", tmp_path / "out").ok
    return tmp_path / "out"


def again(out, **more):
    return fd2avid.batch(out.parent / "inbox", out, **more)


def named(result):
    return [finding.file for finding in result.packages[0].result.findings if finding.rule == "avid-set-aside"]


def kept(out):
    return [contents(folder) for folder in sorted(out.glob("set-aside/*"))]


def test_an_avid_with_added_and_altered_files_is_kept_whole_and_each_is_named(out):
    calm = contents(out / MEDIUM)
    (out / ADDED).write_text("Arkivets notat")
    replace_in(out / TABLE, "Øksemose", "Øksesø")
    before = contents(out)
    assert named(again(out)) == [ADDED, TABLE]
    assert (kept(out), contents(out / MEDIUM)) == ([before], calm)
    assert [item.status for item in again(out).packages] == ["skipped"]


def test_the_terminal_names_every_file_however_many(out):
    for number in range(30):
        (out / MEDIUM / f"notat{number}.txt").touch()
    lines = Terminal(Words("en"), quiet=False, everything=False, wrap=False).lines("batch", again(out))
    shown = "\n".join(lines)
    assert all(f"notat{number}.txt" in shown for number in range(30))
    assert "set-aside/AVID.SA.1_" in shown


def test_no_later_run_touches_what_was_set_aside(out):
    for text in ("første", "anden"):
        (out / ADDED).write_text(text, encoding="utf-8")
        again(out)
    again(out, force=True, serial_keys=True)
    assert [files[ADDED].decode() for files in kept(out)] == ["første", "anden"]


def test_what_was_set_aside_is_not_taken_for_the_avid(out):
    (out / ADDED).touch()
    again(out)
    shutil.rmtree(out / MEDIUM)
    assert [finding.rule for finding in fd2avid.validate(out).findings] == ["not-an-avid"]
    assert [item.status for item in fd2avid.batch(out.parent, out).packages] == ["converted"]


def test_nothing_is_set_aside_where_nothing_is_lost(out):
    (out / TABLE).unlink()
    assert named(again(out)) == []
    (out / "AVID.SA.1.receipt.json").unlink()
    assert named(again(out, force=True)) == []
    assert not (out / "set-aside").exists()


def test_force_keeps_an_avid_from_elsewhere(out):
    (out / "AVID.SA.1.receipt.json").unlink()
    replace_in(out / MEDIUM / "Indices/fileIndex.xml", "<fileIndex", "<!-- rettet --><fileIndex")
    before = contents(out)
    assert (named(again(out, force=True)), kept(out)) == ([f"{MEDIUM}/Indices/fileIndex.xml"], [before])


@posix_only
def test_a_link_and_what_only_has_a_mediums_name_are_kept(out):
    os.symlink("andetsteds", out / ADDED)
    (out / "AVID.SA.1.2").write_text("ingen mappe")
    (out / "AVID.SA.1.3").mkdir()
    (out / "AVID.SA.1.3/brev.txt").touch()
    assert named(again(out)) == [ADDED, "AVID.SA.1.2", "AVID.SA.1.3/brev.txt"]
    (folder,) = out.glob("set-aside/*")
    assert (os.readlink(folder / ADDED), (folder / "AVID.SA.1.2").read_text()) == ("andetsteds", "ingen mappe")


def test_a_file_that_is_added_during_the_conversion_is_kept(out, monkeypatch):
    assemble = steps.assemble
    monkeypatch.setattr(steps, "assemble", lambda *more: (out / ADDED).touch() or assemble(*more))
    assert named(again(out, serial_keys=True)) == [ADDED]


def test_a_refused_package_leaves_the_earlier_avid_in_place(out):
    (out / ADDED).touch()
    before = contents(out)
    replace_in(out.parent / "inbox/FD.1/Data/table1/table1.csv", "1987/05/14", "14-05-1987")
    assert (named(again(out)), contents(out)) == ([], before)


@pytest.mark.parametrize("renames", range(1, 6))
def test_a_run_that_fails_at_any_move_loses_no_added_file(renames, out, monkeypatch):
    (out / ADDED).write_text("notat")
    rename, made = system.rename, []

    def failing(source, target):
        if len(made) == renames:
            raise OSError("Disken svigter")
        made.append(rename(source, target))

    with monkeypatch.context() as patch:
        patch.setattr(system, "rename", failing)
        assert again(out).exit_status == 2
    assert again(out).ok
    assert [files[ADDED] for files in kept(out)] == [b"notat"]
