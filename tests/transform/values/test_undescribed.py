import pytest

import fd2avid
from fd2avid.fd.records import framing
from tests.support import audit
from tests.support.packages import summary


@pytest.mark.parametrize("piece", [60, 5_000, framing.PIECE_BYTES])
def test_a_scale_keeps_a_late_value_when_the_measurement_beside_it_is_no_longer_tracked(
    piece, package, tmp_path, monkeypatch
):
    monkeypatch.setattr(framing, "PIECE_BYTES", piece)
    rows = [f"{n};{n + 10};{3 if n == 999 else 2}" for n in range(1000)]
    source = package(
        variables=["id int", "height int L.", "mood int L."],
        codes=["L", "'1' 'Lidt'", "'5' 'Meget'"],
        csv="\n".join(["id;height;mood", *rows]),
    )
    result = fd2avid.convert(source, tmp_path)
    assert summary(result.findings) == ["mostly-undescribed:2 height x1000", "undescribed-codes:2 mood x1000"]
    assert [row[0] for row in audit.read(result.output)["T_L"]["rows"]] == ["1", "5", "2", "3"]
