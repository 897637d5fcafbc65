import pytest

import fd2avid
from tests.support import audit
from tests.support.machine import command
from tests.support.packages import SAMPLE, contents, summary

EXPECTED = SAMPLE.with_name("AVID.SA.18999.1")


def test_the_sample_gives_the_expected_avid(tmp_path):
    result = fd2avid.convert(SAMPLE, tmp_path, verify=True, strict=True, expect=EXPECTED)
    assert summary(result.findings) == ["measurement:2 depth x4", "scale:3 tilgroning x3"]
    assert result.differences == ()
    ours, expected = contents(result.output), contents(EXPECTED)
    # The expected AVID has no Schemas, and its fileIndex.xml names whichever were in use when it was made.
    same = {path for path in ours if not path.startswith("Schemas/") and path != "Indices/fileIndex.xml"}
    assert {path: ours[path] for path in same} == {path: expected[path] for path in same}
    assert list(audit.faults(result.output)) == []


def test_the_sample_comes_back_as_the_same_avid(avid, tmp_path):
    back = fd2avid.export(avid, "fd", tmp_path, strict=True).output
    assert contents(fd2avid.convert(back, tmp_path / "again", strict=True).output) == contents(avid)


@pytest.mark.parametrize(
    "environment",
    [
        {"TZ": "Pacific/Kiritimati", "LC_ALL": "da_DK.UTF-8", "POLARS_MAX_THREADS": "1", "PYTHONHASHSEED": "1"},
        {"TZ": "America/St_Johns", "LC_ALL": "C", "PYTHONUTF8": "0", "POLARS_MAX_THREADS": "7", "PYTHONHASHSEED": "2"},
    ],
)
def test_zone_locale_threads_and_hash_seed_change_no_byte(environment, avid, tmp_path):
    assert command("convert", SAMPLE, "-o", tmp_path, env=environment).returncode == 0
    assert contents(tmp_path / avid.name) == contents(avid)
