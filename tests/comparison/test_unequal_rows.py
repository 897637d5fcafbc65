"""Leaving out the rows that have equal bytes must not change what `compare` says."""

import os
import random
import re
import shutil

import pytest

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.avid.table_reader import TableReader
from fd2avid.comparison import reading, rows
from fd2avid.storage.source import Folder
from tests.support.packages import replace_in

TABLE = "Tables/table1/table1.xml"
ROW = re.compile(rb"\s*<row>.*?</row>", re.DOTALL)
CHANGES = [
    lambda row: row.replace(b"<c2>", b"<c2>x"),
    lambda row: re.sub(rb"<c2>.*</c2>", b'<c2 xsi:nil="true"/>', row, flags=re.DOTALL),
    lambda row: row.replace(b"<c1>", b"<c1>900"),
    lambda row: row.replace(b"a", b"&#97;").replace(b"\r\n ", b"\n"),
    lambda row: b"",
    lambda row: row + row.replace(b"<c1>", b"<c1>800"),
    lambda row: row.replace(b"</row>", b"</row >"),
    lambda row: b"<!-- </row> -->" + row,
    lambda row: row.replace(b"c2", b"c3"),
    lambda row: row.replace(b"</c1>", b"</c2>"),
]


@pytest.fixture
def pair(converted, tmp_path, monkeypatch):
    """Two AVIDs of sixty rows, which are read in many pieces."""
    expected = converted(cells=[f'"a{n}\nb"' if n % 7 == 0 else f"a{n}" for n in range(60)])
    chunks = Folder.chunks
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)
    monkeypatch.setattr(Folder, "chunks", lambda folder, path, size=500: chunks(folder, path, size))
    return expected, shutil.copytree(expected, tmp_path / expected.name)


def by_reading_every_row(expected, actual):
    def give_up(*files):
        raise reading.ReadEveryRow

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rows, "unequal_rows", give_up)
        return fd2avid.compare(expected, actual)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 30))))
def test_random_changes_give_the_same_result_either_way(seed, pair):
    rng = random.Random(seed)
    expected, actual = pair

    def change(match):
        return rng.choice(changes)(match[0]) if rng.random() < 0.08 else match[0]

    changes = rng.sample(CHANGES, 2)
    (actual / TABLE).write_bytes(ROW.sub(change, (expected / TABLE).read_bytes()))
    for first, second in ((expected, actual), (actual, expected)):
        assert fd2avid.compare(first, second).to_json() == by_reading_every_row(first, second).to_json()


def test_only_the_rows_that_differ_are_cut_into_cells(pair, monkeypatch):
    expected, actual = pair
    replace_in(actual / TABLE, ">a44<", ">changed<")
    pieces = []
    read = TableReader.read
    monkeypatch.setattr(TableReader, "read", lambda reader, piece: pieces.append(piece) or read(reader, piece))
    (difference,) = fd2avid.compare(expected, actual).differences
    assert (difference.row, difference.expected, difference.actual) == (45, "a44", "changed")
    assert [piece.data.count(b"<row>") for piece in pieces] == [1, 1]


@pytest.mark.parametrize("one_by_one", [0, 100])
def test_a_misshapen_row_is_reported_once_and_on_its_line(one_by_one, pair, monkeypatch):
    monkeypatch.setattr(reading, "_MOST_ROWS_ONE_BY_ONE", one_by_one)
    expected, actual = pair
    replace_in(actual / TABLE, "<c2>a44</c2>", "<c9>a44</c9>")
    text = (actual / TABLE).read_text(encoding="utf-8")
    (finding,) = fd2avid.compare(expected, actual).findings
    assert (finding.rule, finding.count) == ("row-structure", 1)
    assert finding.line == text[: text.index("<c9>")].count("\n") - 1


def test_equal_bytes_under_other_namespaces_are_not_taken_for_equal(converted, tmp_path):
    expected = converted(cells=["a", ""])
    actual = shutil.copytree(expected, tmp_path / expected.name)
    replace_in(actual / TABLE, "2001/XMLSchema-instance", "something-else")
    assert [finding.rule for finding in fd2avid.compare(expected, actual).findings] == ["row-structure"]


def test_files_that_are_both_cut_short_are_not_taken_for_whole(pair):
    expected, actual = pair
    for avid in pair:
        replace_in(avid / TABLE, "</table>", "")
    replace_in(actual / TABLE, ">a44<", ">&#97;44<")
    assert [finding.rule for finding in fd2avid.compare(expected, actual).findings] == ["malformed-table"] * 2
