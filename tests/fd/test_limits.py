import os

import pytest

import fd2avid
from fd2avid.documents import folders
from fd2avid.fd.records import framing
from fd2avid.model import limits
from fd2avid.storage.source import Source
from tests.support import audit
from tests.support.machine import posix_only
from tests.support.packages import SAMPLE, rules_of, summary


def test_the_limits_are_above_real_use():
    assert limits.RECORD_BYTES > 64 * 2**20
    assert limits.VARIABLES >= 50_000
    assert limits.METADATA_BYTES >= 256 * 2**20


def test_a_quote_that_never_closes_is_refused_without_reading_on(package, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 2 << 20)
    source = package(csv='id;v\n1;a\n2;"b\n' + "3;c\n" * 5_000_000)
    read = []
    result = fd2avid.check(source, progress=lambda done, total: read.append(done))
    assert summary(result.findings) == ["record-too-long:3"]
    assert max(read) < 8 << 20


def test_a_record_longer_than_a_block_arrives_whole(package, tmp_path, monkeypatch):
    monkeypatch.setattr(framing, "PIECE_BYTES", 1000)
    value = "æ;&" * 700_000
    result = fd2avid.convert(package(cells=["a", f'"{value}"', "b"]), tmp_path, verify=True)
    assert [row[1] for row in audit.read(result.output)["T"]["rows"]] == ["a", value, "b"]


@pytest.mark.parametrize(
    ("module", "name", "value", "rule"),
    [
        (limits, "VARIABLES", 9, "too-many-variables"),
        (limits, "METADATA_BYTES", 1000, "file-too-large"),
        (limits, "FOLDER_DEPTH", 2, "folders-too-deep"),
        (folders, "COLLECTION_SIZE", 1, "too-many-documents"),
    ],
)
def test_a_package_past_a_limit_is_refused(module, name, value, rule, monkeypatch):
    monkeypatch.setattr(module, name, value)
    assert rule in rules_of(fd2avid.check(SAMPLE))


@posix_only
def test_a_pipe_or_a_linked_folder_is_refused_and_never_opened(package, tmp_path):
    source = package()
    (source / "Data/table1/table1.csv").unlink()
    os.mkfifo(source / "Data/table1/table1.csv")
    (source / "Indices").rename(tmp_path / "Indices")
    (source / "Indices").symlink_to(tmp_path / "Indices")
    assert summary(fd2avid.check(source).findings) == ["link-or-special-file"] * 2


def test_an_input_that_changes_while_it_is_read_is_refused(package, tmp_path, monkeypatch):
    source = package()
    digests = Source.digests

    def meddle(self):
        (source / "Data/table1/table1.csv").write_text("id;v\n1;other\n")
        return digests(self)

    monkeypatch.setattr(Source, "digests", meddle)
    result = fd2avid.convert(source, tmp_path)
    reported = [(finding.rule, finding.file) for finding in result.findings]
    assert reported == [("input-changed", "Data/table1/table1.csv")]
    assert result.output is None
