"""What a batch takes from an inbox, what it passes over, and what it names."""

import errno
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import fd2avid
from fd2avid.storage import executors
from tests.support.machine import command, posix_only
from tests.support.packages import renumbered_sample


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    monkeypatch.setattr(executors, "local_processes", lambda jobs: lambda: ThreadPoolExecutor(jobs))
    renumbered_sample(tmp_path / "inbox", 1)
    return tmp_path / "inbox"


def outcome(inbox, **more):
    result = fd2avid.batch(inbox, inbox.parent / "out", **more)
    return result.exit_status, len(result.packages), [(finding.rule, finding.file) for finding in result.findings]


def test_bins_snapshots_and_a_servers_own_folders_are_passed_over(inbox):
    for name in ("#recycle", "$RECYCLE.BIN/S-1-5", "@Recycle", "~snapshot/hourly.0", "marts/@eaDir", "Papirkurv"):
        renumbered_sample(inbox / name, 1)
    (inbox / "FD.1/Data/table1/@eaDir/table1.csv").mkdir(parents=True)
    assert outcome(inbox, strict=True) == (0, 1, [])


@pytest.mark.parametrize("name", ["FD.2.7z", "FD_2.zip", "fd 2.tar.gz", "FD.2.zip.part", "FD.2"])
def test_a_file_named_as_a_package_fails_the_batch(name, inbox):
    (inbox / name).write_bytes(b"x")
    assert outcome(inbox) == (1, 1, [("package-not-taken", name)])


def test_a_package_under_another_name_or_with_a_folder_missing_fails_the_batch(inbox, tmp_path):
    source = renumbered_sample(tmp_path, 2)
    shutil.make_archive(inbox / "Aflevering", "zip", tmp_path, source.name)
    shutil.make_archive(inbox / "Breve", "zip", source / "ContextDocumentation")
    shutil.copytree(source, inbox / "marts/pakke", ignore=shutil.ignore_patterns("Data"))
    assert outcome(inbox) == (1, 1, [("package-not-taken", "Aflevering.zip"), ("package-not-taken", "marts/pakke")])


def test_the_same_package_in_another_form_and_papers_fail_nothing(inbox):
    (inbox / "FD.1").rename(inbox / "udpakket")
    for name in ("FD.1.7z", "FD.1.pdf", "FD.2.pdf", "fd2avid.exe"):
        (inbox / name).write_bytes(b"x")
    assert outcome(inbox) == (0, 1, [("package-in-another-form", "FD.1.7z")])


@posix_only
def test_a_link_that_is_not_followed_is_named(inbox, tmp_path):
    (inbox / "genvej").symlink_to(renumbered_sample(tmp_path / "andet", 2).parent)
    assert outcome(inbox) == (0, 1, [("link-not-searched", "genvej")])


def test_a_folder_that_cannot_be_read_stops_nothing_else(inbox, monkeypatch):
    listdir = os.listdir

    def denying(path):
        if str(path).rstrip("/").endswith(("A lukket", "FD.3")):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return listdir(path)

    for name in ("A lukket", "FD.3"):
        (inbox / name).mkdir()
    monkeypatch.setattr(os, "listdir", denying)
    assert outcome(inbox) == (2, 2, [("folder-not-searched", "A lukket")])
    assert (inbox.parent / "out/AVID.SA.1.1").is_dir()


def test_an_inbox_with_nothing_to_take_names_what_it_has(inbox):
    shutil.rmtree(inbox / "FD.1")
    (inbox / "FD.1.7z").write_bytes(b"x")
    with pytest.raises(fd2avid.CannotRun, match=r"FD\.1\.7z"):
        outcome(inbox)


@posix_only
def test_what_was_not_taken_is_in_the_text_and_the_report(inbox, tmp_path):
    (inbox / "FD.2 <b>.7z").write_bytes(b"x")
    done = command("batch", inbox, "-o", tmp_path / "out", "--quiet", "--report", tmp_path / "r.html")
    assert (done.returncode, b"FD.2 <b>.7z" in done.stdout, b"1 not taken" in done.stdout) == (1, True, True)
    assert "FD.2 &lt;b&gt;.7z" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_batch_in_which_nothing_has_changed_lists_each_folder_of_avids_once(inbox, tmp_path, monkeypatch):
    for number in range(2, 6):
        renumbered_sample(inbox, number)
    outcome(inbox)
    out, expected = tmp_path / "out", shutil.copytree(tmp_path / "out", tmp_path / "expected")
    listdir, listed = os.listdir, []
    monkeypatch.setattr(os, "listdir", lambda path: listed.append(str(path)) or listdir(path))
    assert outcome(inbox, expect=expected) == (0, 5, [])
    assert (listed.count(str(out)), listed.count(str(expected))) == (1, 1)
