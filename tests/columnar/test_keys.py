import pytest

import fd2avid
from fd2avid.columnar import keys
from fd2avid.fd.records import framing
from tests.support.packages import summary


@pytest.fixture(params=[keys.BUDGET, 20_000], ids=["in memory", "spilled"])
def budget(request, monkeypatch):
    monkeypatch.setattr(keys, "BUDGET", request.param)
    monkeypatch.setattr(keys, "_BUCKETS", 8)
    monkeypatch.setattr(framing, "PIECE_BYTES", 5000)


def test_keys_that_repeat_far_apart_are_found(budget, package):
    csv = "id;v\n" + "".join(f"{n};x\n" for n in [*range(5000), 4321, 7, 7])
    (finding,) = fd2avid.check(package(csv=csv)).findings
    assert summary([finding]) == ["repeated-key:5002 id x3"]
    assert "'4321' is already used on line 4323" in finding.message


def test_one_key_in_every_row_is_counted_across_batches(budget, package):
    assert summary(fd2avid.check(package(csv="id;v\n" + "1;x\n" * 5000)).findings) == ["repeated-key:3 id x4999"]


def test_several_large_tables_share_one_budget(budget, package):
    linked = {"notation": "int", "cells": [str(n) for n in range(1, 3001)], "references": ["T 'id' 'v'"]}
    result = fd2avid.check(package(cells=["x"] * 3000, more=[linked | {"table": name} for name in "UVW"]))
    assert (result.findings, [len(table.foreign_keys) for table in result.tables]) == ((), [0, 1, 1, 1])


def test_orphans_are_found_among_many_parents(budget, package):
    cells = [str(n) for n in range(5003, 0, -1)]
    source = package(
        notation="int", cells=cells, references=["P 'id' 'v'"], more=[{"table": "P", "cells": ["x"] * 5000}]
    )
    (finding,) = fd2avid.check(source).findings
    assert (finding.rule, finding.examples) == ("reference-with-orphans", ((2, "5003"), (3, "5002"), (4, "5001")))
