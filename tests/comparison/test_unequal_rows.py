"""Leaving out the rows that have equal bytes must not change what `compare` says, nor make its verdict untrue."""

import os
import random
import re
import shutil
from collections import Counter

import pytest
from lxml import etree

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.avid.table_reader import TableReader
from fd2avid.comparison import reading, rows
from fd2avid.storage.source import Folder
from tests.support.packages import replace_in

INDEX, TABLE = "Indices/tableIndex.xml", "Tables/table1/table1.xml"
ROW = re.compile(rb"\s*<row>.*?</row>", re.DOTALL)


def repeated(row):
    return row * 2


CHANGES = [
    lambda row: row.replace(b"<c2>", b"<c2>x"),
    lambda row: re.sub(rb"<c2>.*</c2>", b'<c2 xsi:nil="true"/>', row, flags=re.DOTALL),
    lambda row: row.replace(b"<c1>", b"<c1>900"),
    lambda row: row.replace(b"a", b"&#97;").replace(b"\r\n ", b"\n"),
    lambda row: b"",
    repeated,
    lambda row: row + row.replace(b"<c1>", b"<c1>800"),
    lambda row: row.replace(b"</row>", b"</row >"),
    lambda row: b"<!-- </row> -->" + row,
    lambda row: row.replace(b"c2", b"c3"),
    lambda row: row.replace(b"</c1>", b"</c2>"),
]
INDEX_CHANGES = [
    lambda index: index,
    lambda index: index.replace(b">INTEGER<", b">VARCHAR(9)<"),
    lambda index: index.replace(b"<rows>60", b"<rows>7"),
    lambda index: index.replace(b"<column>id<", b"<column>v<"),
    lambda index: index.replace(b"<name>v<", b"<name>w<"),
    lambda index: re.sub(b"<name>(id|v)<", lambda name: b"<name>v<" if name[1] == b"id" else b"<name>id<", index),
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


def key_and_rows(avid):
    """The key's name and each row as a dictionary, by lxml alone. The rows are None if the file is damaged."""
    index = etree.parse(avid / INDEX)
    names = [name.text for name in index.iterfind(".//{*}columns/{*}column/{*}name")]
    key = index.findtext(".//{*}primaryKey/{*}column")
    try:
        elements = etree.parse(avid / TABLE).findall("{*}row")
    except etree.XMLSyntaxError:
        return key, None
    if any([etree.QName(cell).localname for cell in row] != ["c1", "c2"] for row in elements):
        return key, None
    return key, [dict(zip(names, (cell.text for cell in row), strict=True)) for row in elements]


def true_verdict(expected, actual):
    """Whether the data is the same, and how many cells both have."""
    (key, expected_rows), (actual_key, actual_rows) = key_and_rows(expected), key_and_rows(actual)
    is_renamed = any(b"<name>w<" in (avid / INDEX).read_bytes() for avid in (expected, actual))
    if expected_rows is None or actual_rows is None:
        return False if is_renamed else None, 0
    if key != actual_key:  # Only their positions can pair the rows.
        return expected_rows == actual_rows, 2 * min(len(expected_rows), len(actual_rows))
    keys_of_both = Counter(row[key] for row in expected_rows) & Counter(row[key] for row in actual_rows)
    first, second = (Counter(frozenset(row.items()) for row in table) for table in (expected_rows, actual_rows))
    return first == second, keys_of_both.total() * (1 if is_renamed else 2)


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 60))))
def test_random_changes_give_the_same_result_either_way_and_the_true_verdict(seed, pair):
    rng = random.Random(seed)
    expected, actual = pair
    written = (expected / TABLE).read_bytes()
    in_order = ROW.findall(written)
    if rng.random() < 0.25:
        rng.shuffle(in_order)

    def change(match):
        row = in_order.pop(0)
        return rng.choice(changes)(row) if rng.random() < share else row

    changes, share = rng.sample(CHANGES, 2), rng.choice([0, 0.02, 0.08, 0.08])
    (actual / TABLE).write_bytes(ROW.sub(change, written))
    (actual / INDEX).write_bytes(rng.choice(INDEX_CHANGES)((expected / INDEX).read_bytes()))
    for first, second in ((expected, actual), (actual, expected)):
        result, plain = fd2avid.compare(first, second), by_reading_every_row(first, second)
        assert (result.same_data, result.comparison.cells) == true_verdict(first, second)
        assert (plain.same_data, plain.comparison) == (result.same_data, result.comparison)
        if repeated not in changes:  # Either of two equal rows may be named as the extra one.
            assert result.to_json() == plain.to_json()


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
