import pytest

import fd2avid
from tests.support.packages import replace_in, summary

INDEX, TABLE = "Indices/tableIndex.xml", "Tables/table1/table1.xml"


@pytest.mark.parametrize(
    ("file", "old", "new", "found"),
    [
        (TABLE, "<c2>x</c2>", "<c2/>", ["empty-text-as-null:3 v", "exported-file-altered"]),
        (TABLE, "</table>", "", ["malformed-table:7"]),
        (INDEX, "<name>v<", "<name>id<", ["repeated-name"]),
        (INDEX, "VARCHAR(1)", "DATE", ["export-departs:2 v"]),
        (INDEX, "<rows>1", "<rows>2", ["row-count"]),
        (INDEX, "Om variabel 2", " ", ["export-departs:17 v"]),
    ],
)
def test_damage_or_loss_is_never_passed_on_in_silence(file, old, new, found, converted, tmp_path):
    avid = converted()
    replace_in(avid / file, old, new)
    result = fd2avid.export(avid, "fd", tmp_path, strict=True)
    assert (summary(result.findings), list(tmp_path.iterdir())) == (found, [])
