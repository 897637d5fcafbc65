import re

import pytest
from lxml import etree

from fd2avid.avid import plain_rows, table_reader
from fd2avid.avid.table_reader import TableReader
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, Table

TABLE = Table("T", "table1", "", tuple(Column("", "", "", True, "", id=f"c{n}") for n in (1, 2)), "", (), (), -1)
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
ROWS = '\n<row>\n<c1>a&amp;lt;b &gt; "æ"</c1>\n<c2 xsi:nil="true" />\n</row>\n<row><c1></c1><c2>x\ny</c2></row>'
PLAIN = f'<?xml version="1.0" encoding="utf-8"?>\n<table xmlns="urn:t" {XSI}>{ROWS * 20}\n</table>'
CELLS = ['a&lt;b > "æ"', None, "", "x\ny"] * 20

SPELLINGS = {
    "plain": PLAIN,
    "CRLF and a byte-order mark": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "prefixes": re.sub("<(/?)(table|row|c[12])", r"<\1t:\2", PLAIN).replace("xmlns=", "xmlns:t=").replace("xsi", "i"),
    "references": PLAIN.replace("æ", "&#230;").replace('"æ"', "&quot;æ&quot;").replace("x\ny", "x&#xA;y"),
    "other empty tags": PLAIN.replace("<c1></c1>", "<c1/>").replace('nil="true" />', "nil='1'></c2 >"),
    "comments and CDATA": PLAIN.replace("x\ny", "<![CDATA[x]]><!-- </row> --><?p </row>?>\ny"),
    "nil declared on the cell": PLAIN.replace(XSI, "").replace("xsi:nil", f"{XSI} xsi:nil"),
}


def read(text, size):
    data, findings = text.encode(), Findings()
    start = data.index(b">", data.index(b"table")) + 1
    chunks = [data[:start], *(data[place : place + size] for place in range(start, len(data), size))]
    blocks = list(TableReader(chunks, "t.xml", TABLE, findings).blocks())
    return [c for block in blocks for c in block.texts], [n for block in blocks for n in block.lines], findings.all()


@pytest.fixture(params=[0, 1 << 30], ids=["polars where it can", "the tree"], autouse=True)
def route(request, monkeypatch):
    monkeypatch.setattr(plain_rows, "SMALL_PIECE", request.param)
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)


@pytest.mark.parametrize("size", [7, 300, 1 << 20])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_cells_wherever_the_file_is_cut(spelling, size):
    cells, lines, findings = read(SPELLINGS[spelling], size)
    assert (cells, findings) == (CELLS, ())
    assert lines == [row.sourceline for row in etree.fromstring(SPELLINGS[spelling].encode())]


@pytest.mark.parametrize(
    "row", ["<c2>a</c2><c1>b</c1>", "<c1>a</c1>", "<c1>a</c1><c2>b</c2><c1>a</c1>", '<c1>a</c1><c22 xsi:nil="true"/>']
)
def test_a_row_of_the_wrong_shape_is_left_out_and_reported(row):
    cells, _, (finding,) = read(PLAIN.replace("\n<row>", f"\n<row>{row}</row><row>", 1), 1 << 20)
    assert (cells, finding.rule, finding.line) == (CELLS, "row-structure", 3)


def test_tags_that_do_not_match_are_caught_although_the_rows_look_plain():
    with pytest.raises(Unreadable) as fault:
        read(PLAIN[:900] + PLAIN[900:].replace("y</c2>", "y</c1>", 1), 300)
    assert (fault.value.rule.name, fault.value.line) == (
        "malformed-table",
        PLAIN.count("\n", 0, PLAIN.index("y</c2>", 900)) + 1,
    )
