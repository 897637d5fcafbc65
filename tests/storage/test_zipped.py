import os
import random
import zipfile
import zlib
from contextlib import closing

import inflate64
import pytest

import fd2avid
from fd2avid.model import limits
from fd2avid.storage.zipped import Zipped
from tests.support.packages import SAMPLE, contents, rules_of

DEFLATE64 = 9
METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, DEFLATE64, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]


def write_deflate64(archive, name, data):
    """zipfile cannot, so the packed bytes are stored, and the headers are then made to say what they are."""
    deflater = inflate64.Deflater()
    archive.writestr(name, deflater.deflate(data) + deflater.flush())
    info, end = archive.getinfo(name), archive.fp.tell()
    info.compress_type, info.CRC, info.file_size = DEFLATE64, zlib.crc32(data), len(data)
    archive.fp.seek(info.header_offset)
    archive.fp.write(info.FileHeader())
    archive.fp.seek(end)


def zipped(folder, prefix="FD.18999/", extra=(), method=zipfile.ZIP_DEFLATED, source=SAMPLE):
    path = folder / "FD.18999.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in [*((prefix + name, data) for name, data in sorted(contents(source).items())), *extra]:
            if method == DEFLATE64:
                write_deflate64(archive, name, data)
            else:
                archive.writestr(name, data, method)
    return path


@pytest.mark.parametrize("prefix", ["FD.18999/", "", "FD.18999\\", "Aflevering/2024/FD.18999/"])
def test_a_zip_file_gives_the_same_avid_as_its_folder(prefix, avid, tmp_path):
    result = fd2avid.convert(
        zipped(tmp_path, prefix, [("__MACOSX/._x", b"x"), ("/", b"")]), tmp_path, strict=True, verify=True
    )
    assert contents(result.output) == contents(avid)


def link(name):
    info = zipfile.ZipInfo(name)
    info.external_attr = 0o120777 << 16
    return info


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("FD.18999/../outside.txt", "unsafe-zip-path"),
        ("/outside.txt", "unsafe-zip-path"),
        ("C:\\outside.txt", "unsafe-zip-path"),
        ("FD.18999/./Data/table1/table1.csv", "unsafe-zip-path"),
        ("FD.18999/Data/table1/table1.csv/x", "unsafe-zip-path"),
        (link("FD.18999/link"), "link-or-special-file"),
    ],
)
def test_a_zip_path_that_could_mislead_is_refused(name, rule, tmp_path):
    assert rules_of(fd2avid.convert(zipped(tmp_path, extra=[(name, b"x")]), tmp_path / "out")) == {rule}
    assert [path.name for path in tmp_path.iterdir()] == ["FD.18999.zip"]


def test_a_zip_file_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ZIP_FREE_BYTES", 1 << 20)
    assert rules_of(fd2avid.check(zipped(tmp_path, extra=[("FD.18999/zeros", bytes(20 << 20))]))) == {"zip-too-large"}


def test_what_lies_beside_the_package_in_a_zip_file_is_named(tmp_path):
    beside = [("Aflevering/brev.pdf", b"x"), ("Aflevering/.DS_Store", b"x"), ("Bilag/1/a.txt", b"x")]
    result = fd2avid.check(zipped(tmp_path, "Aflevering/FD.18999/", beside))
    named = [finding.details["name"] for finding in result.findings if finding.rule == "stray-file"]
    assert (result.ok, named) == (True, ["Aflevering/brev.pdf", "Bilag"])


def test_a_zip_file_with_two_packages_is_not_taken_for_one(tmp_path):
    other = [(f"FD.19000/{name}", data) for name, data in contents(SAMPLE).items()]
    assert rules_of(fd2avid.check(zipped(tmp_path, extra=other))) == {"not-a-package"}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_of_compression_gives_the_same_avid(method, package, tmp_path):
    rng = random.Random(0)
    source = package(cells=[rng.randbytes(rng.randint(1, 200)).hex() for _ in range(500)] * 30)
    result = fd2avid.convert(zipped(tmp_path, method=method, source=source), tmp_path / "a", verify=True)
    assert contents(result.output) == contents(fd2avid.convert(source, tmp_path / "b").output)


@pytest.mark.parametrize("method", METHODS)
def test_a_member_can_be_read_in_any_order_as_a_recording_is(method, tmp_path):
    data = random.Random(0).randbytes(200_000)
    path = zipped(tmp_path, extra=[("FD.18999/film", data)], method=method)
    with closing(Zipped(path)) as source, source.open("film") as file:
        for start in (150_000, 7, 199_990, 60_000):
            file.seek(start)
            assert file.read(20_000) == data[start : start + 20_000]


@pytest.mark.parametrize("method", METHODS)
def test_a_damaged_member_is_a_finding_whatever_its_compression(method, tmp_path):
    path = zipped(tmp_path, method=method)
    data = bytearray(path.read_bytes())
    data[data.index(b"table1.csv") + 60] ^= 0xFF
    path.write_bytes(data)
    result = fd2avid.convert(path, tmp_path / "out")
    assert [(f.rule, f.file) for f in result.findings if f.severity == "error"] == [
        ("damaged-zip", "Data/table1/table1.csv")
    ]


def test_why_a_file_is_no_zip_file_is_said_in_danish(tmp_path):
    path = tmp_path / "FD.18999.zip"
    path.write_text("Siden blev ikke fundet")
    (finding,) = fd2avid.check(path).findings
    assert "ikke en zip-fil" in finding.text("da")


def test_a_zip_file_that_is_cut_off_is_a_finding(tmp_path):
    path = zipped(tmp_path)
    path.write_bytes(path.read_bytes()[:500])
    assert rules_of(fd2avid.convert(path, tmp_path / "out")) == {"damaged-zip"}


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 20))))
def test_random_damage_to_a_zip_file_gives_a_finding_or_the_same_avid(seed, package, tmp_path):
    rng, source = random.Random(seed), package()
    path = zipped(tmp_path, method=METHODS[seed % len(METHODS)], source=source)
    data = bytearray(path.read_bytes())
    start = rng.choice([0, data.index(b"PK\x01\x02")])  # The directory at the end is a small part of the file.
    data[rng.randrange(start, len(data))] ^= rng.randint(1, 255)
    path.write_bytes(data)
    result = fd2avid.convert(path, tmp_path / "a", strict=True)
    assert not result.ok or contents(result.output) == contents(fd2avid.convert(source, tmp_path / "b").output)
