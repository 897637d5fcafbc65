"""The wrong kind of input is one finding that names the right command, and a package in a folder is found."""

import shutil

import pytest

import fd2avid
from tests.support.packages import SAMPLE, contents, rules_of, summary


def verbs_for_an_avid(out):
    return [
        fd2avid.validate,
        lambda path: fd2avid.export(path, "parquet", out),
        lambda path: fd2avid.compare(SAMPLE.with_name("AVID.SA.18999.1"), path),
    ]


def verbs_for_an_fd(out):
    return [fd2avid.check, lambda path: fd2avid.convert(path, out)]


def only_finding(result):
    (finding,) = result.findings
    assert not result.ok
    return finding


def test_an_fd_for_an_avid(tmp_path):
    inside = shutil.copytree(SAMPLE, tmp_path / "inbox/FD.18999")
    zipped = shutil.make_archive(tmp_path / "aflevering", "zip", inside)
    for path in (SAMPLE, inside.parent, zipped):
        for verb in verbs_for_an_avid(tmp_path / "out"):
            finding = only_finding(verb(path))
            assert finding.rule == "fd-for-an-avid" and "'fd2avid check'" in finding.message


def test_an_avid_for_an_fd(avid, tmp_path):
    zipped = shutil.make_archive(tmp_path / "arkiv", "zip", avid)
    later_medium = shutil.copytree(avid / "Tables", tmp_path / "AVID.SA.18999.2/Tables").parent
    for path in (avid, avid.parent, zipped, later_medium):
        for verb in verbs_for_an_fd(tmp_path / "out"):
            finding = only_finding(verb(path))
            assert finding.rule == "avid-for-an-fd" and "'fd2avid validate'" in finding.message


@pytest.mark.parametrize("name", ["svar.sav", "Svar.XLSX"])
def test_a_data_file_for_either(name, tmp_path):
    (tmp_path / name).write_bytes(b"")
    for verb in verbs_for_an_fd(tmp_path / "out") + verbs_for_an_avid(tmp_path / "out"):
        finding = only_finding(verb(tmp_path / name))
        assert finding.rule == "data-file-for-a-package" and "fd2avid pack" in finding.message


def test_a_package_with_a_part_of_the_other_kind_is_still_judged(avid, tmp_path):
    package = shutil.copytree(SAMPLE, tmp_path / "FD.18999")
    (package / "Data").rename(package / "Tables")
    assert "missing-folder" in rules_of(fd2avid.check(package))
    (avid / "Data").mkdir()
    assert rules_of(fd2avid.validate(avid)) == {"misplaced-in-avid"}


def test_a_zipped_avid_must_be_unpacked(avid, tmp_path):
    with pytest.raises(fd2avid.CannotRun, match="Unpack it"):
        fd2avid.validate(shutil.make_archive(tmp_path / avid.name, "zip", avid))


@pytest.mark.parametrize("way_down", ["FD.18999", "Aflevering/FD.18999"])
def test_a_package_further_down_gives_the_same_avid(way_down, avid, tmp_path):
    shutil.copytree(SAMPLE, tmp_path / "FD.18999" / way_down)
    (tmp_path / "FD.18999/__MACOSX/FD.18999/Data").mkdir(parents=True)
    result = fd2avid.convert(tmp_path / "FD.18999", tmp_path / "out", strict=True)
    assert contents(result.output) == contents(avid)


def test_what_lies_beside_it_is_named_and_two_packages_are_not_chosen_between(tmp_path):
    shutil.copytree(SAMPLE, tmp_path / "FD.18999")
    (tmp_path / "følgebrev.pdf").touch()
    (stray,) = [finding for finding in fd2avid.check(tmp_path).findings if finding.severity != "note"]
    assert (stray.rule, stray.details) == ("stray-file", {"name": "følgebrev.pdf"})
    shutil.copytree(SAMPLE, tmp_path / "FD.19001")
    assert summary(fd2avid.check(tmp_path).findings) == ["not-a-package"]


@pytest.mark.parametrize(("given", "between"), [("AVID.SA.18999.1", "."), ("hentet", "arkiv")])
def test_an_avid_further_down_is_found(given, between, avid, tmp_path):
    shutil.copytree(avid, tmp_path / given / between / avid.name)
    assert fd2avid.validate(tmp_path / given).ok
