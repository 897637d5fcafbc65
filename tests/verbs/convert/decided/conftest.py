import pytest

import fd2avid
from tests.support import audit
from tests.support.packages import contents


@pytest.fixture
def settled(package, decide, tmp_path):
    """Converts a case with `--verify`. The AVID must be valid, and must come back the same by way of an FD."""

    def convert(*decisions, **case):
        source = package(**case)
        before = contents(source)
        result = fd2avid.convert(source, tmp_path / "out", verify=True, decisions=decide(*decisions))
        assert result.ok, result.findings
        assert (list(audit.faults(result.output)), contents(source)) == ([], before)
        back = fd2avid.export(result.output, "fd", tmp_path / "back", strict=True).output
        assert contents(fd2avid.convert(back, tmp_path / "again").output) == contents(result.output)
        return result, audit.read(result.output)

    return convert
