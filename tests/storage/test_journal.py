import json

import pytest

from fd2avid.storage.delivery import recover
from tests.support.packages import contents

STAGING = ".A.staging"
BEFORE_THE_ANCHOR = {
    f"{STAGING}/old/A.1/x": b"old",
    f"{STAGING}/old/receipt": b"old",
    "A.2/x": b"new",
    f"{STAGING}/new/A.1/x": b"new",
    f"{STAGING}/new/receipt": b"new",
}
AFTER_THE_ANCHOR = {
    f"{STAGING}/old/A.1/x": b"old",
    f"{STAGING}/old/receipt": b"old",
    "A.2/x": b"new",
    "A.1/x": b"new",
    f"{STAGING}/new/receipt": b"new",
}


@pytest.mark.parametrize(
    ("left", "recovered"),
    [
        (BEFORE_THE_ANCHOR, {"A.1/x": b"old", "receipt": b"old"}),
        (AFTER_THE_ANCHOR, {"A.1/x": b"new", "A.2/x": b"new", "receipt": b"new"}),
    ],
    ids=["undone", "finished"],
)
def test_a_journal_as_every_release_writes_it_is_recovered(left, recovered, tmp_path):
    for path, data in left.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(data)
    journal = {"anchor": "A.1", "inode": 1, "in": ["A.2", "A.1", "receipt"], "out": ["A.1", "receipt"]}
    (tmp_path / STAGING / "journal").write_text(json.dumps(journal))
    assert recover(tmp_path, "A")
    assert contents(tmp_path) == recovered
