"""A CSV file's records, which are picked with polars, held against the same rules as a plain loop."""

import csv
import io
import os
import random

import pytest

from fd2avid.fd.records import framing
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import DataRequest, ReaderCache, RowNumbers
from fd2avid.formats.sheets import grid
from fd2avid.formats.sheets.csv_file import CsvInput
from fd2avid.model.arguments import NamedFile

VALUES = ["1", "25", "Køge", "", "", " ", "\xa0", '"a;b"', '"to\nlinjer"', "en tekst på over tolv tegn"]
SAMPLE = 3


def random_file(rng):
    """The text, and the places of the named columns. The sample is sound, and the rows after it may be anything."""
    length = rng.choice([1, 1, 2, 3, 6])
    places = sorted(rng.sample(range(length), rng.choice([length, rng.randint(1, length)])))
    header = [f"v{place}" if place in places else "" for place in range(length)]
    row_length = length + rng.choice([0, 0, length > 1])
    lines = [";".join(header), *[";".join("7" if place in places else "" for place in range(row_length))] * SAMPLE]
    odd_share = rng.choice([0, 0.1, 0.6])
    for _ in range(rng.randint(0, 40)):
        cells = [rng.choice(VALUES) if place in places else "" for place in range(row_length)]
        if rng.random() < odd_share:
            cells = rng.choice([[], [], [" "], [""] * rng.randint(1, 7), cells[1:], [*cells, "x"], ["x"] * row_length])
        lines.append(";".join(cells) if cells != [""] else '""')
    end = rng.choice(["\n", "\r\n"])
    return "sep=;" + end + "".join(line + end for line in lines), places


def plain_reading(text, places, last):
    """The records with their lines, and the findings."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=";")
    _, header, *rows = [(cells, reader.line_num - "".join(cells).count("\n")) for cells in reader]
    header, lengths = header[0], {len(header[0]), len(rows[0][0])}
    findings, records, empty, left_out = Findings(), [], [], []
    for number, (cells, line) in enumerate(rows, 2):
        is_empty = not "".join(cells).strip() and not (len(header) == 1 and cells == [""])
        if last and number > last:
            left_out += [] if is_empty else [line]
        elif is_empty:
            empty.append((line, cells))
        elif len(cells) not in lengths:
            rule = rules.SHORT_ROW if len(cells) < len(header) else rules.LONG_ROW
            findings.add(rule, "data.csv", line, found=len(cells), expected=len(header))
        else:
            for above, _ in empty:
                is_a_record = len(places) == 1
                findings.add(
                    rules.BLANK_LINE_AS_RECORD if is_a_record else rules.EMPTY_ROWS_LEFT_OUT, "data.csv", above
                )
                records += [(above, "")] * is_a_record
            empty = []
            for place, cell in enumerate(cells):
                if cell.strip() and place not in places:
                    findings.add(rules.VALUE_OUTSIDE_COLUMNS, "data.csv", line, value=cell, column=place + 1)
            records.append((line, *(cells[place] for place in places)))
    for line, cells in empty:
        if len(places) == 1 or len(cells) > 1:
            findings.add(rules.EMPTY_ROWS_LEFT_OUT, "data.csv", line)
    for line in left_out:
        findings.add(rules.ROWS_LEFT_OUT, "data.csv", line, total=len(left_out))
    return records, findings.all()


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 60))))
def test_the_records_and_findings_are_those_of_a_plain_loop(seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    monkeypatch.setattr(framing, "PIECE_CELLS", rng.choice([8, 30, 10_000]))
    monkeypatch.setattr(grid, "CHUNK_CELLS", rng.choice([1, 20, 10_000]))
    monkeypatch.setattr(grid, "SAMPLE_ROWS", SAMPLE)
    text, places = random_file(rng)
    all_records, _ = plain_reading(text, places, last=None)
    last = rng.choice([None, rng.randint(1 + SAMPLE, 1 + len(all_records))])
    (tmp_path / "data.csv").write_bytes(text.encode())
    request = DataRequest(NamedFile(path=tmp_path / "data.csv", name="data.csv"), rows=RowNumbers(names=1, last=last))

    findings = Findings()
    with CsvInput().open(request, ReaderCache(), findings) as source:
        records = [record for chunk in source.chunks() for record in zip(chunk.lines, *chunk.columns, strict=True)]
    found = tuple(finding for finding in findings.all() if finding.rule != "many-rows-after-the-last")
    assert (records, found) == plain_reading(text, places, last), text
