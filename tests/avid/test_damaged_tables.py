"""The quick way to read a table must agree with libxml2. FD2AVID_SEEDS=20000 runs the seeded test as a fuzzer."""

import os
import random

import pytest
from lxml import etree

from fd2avid.avid import plain_rows, table_reader
from fd2avid.avid.table_reader import TableReader, TreeRowReader
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, Table

XSI = "http://www.w3.org/2001/XMLSchema-instance"
WORDS = [
    *["1", "23.75", "æø", " ", "\t", "\n", "]]", "]", "a>b", "'\"", "c1>", "/", ";", "#", "\x85", "\ufffd", "😀"],
    *["&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&amp;lt;", "&#xD;", "&#10;", "&#0133;", "&#x1F600;", "&#38;"],
]
BYTES = [bytes([byte]) for byte in b"<>&;#/]!?\"'=: \t\r\n\x00\x0b\x7fcx12\x80\xc3\xff"]
MARKUP = [
    *[
        b"]]>",
        b"<c",
        b"<c1>",
        b"</c1>",
        b"<c2/>",
        b"<row>",
        b"</row>",
        b"</table>",
        b"<!---->",
        b"<![CDATA[]]>",
        b"<?p?>",
    ],
    *[b"&amp", b"&nbsp;", b"&#;", b"&#0;", b"&#x1f;", b"&#X41;", b"&#xD800;", b"&#xFFFE;", b"&#x110000;", b"&#1_0;"],
    *["\ufffe".encode(), "\uffff".encode(), "&#١٠;".encode(), b"\xed\xa0\x80", b"\xc0\xaf", b"\xf4\x90\x80\x80"],
    b' xsi:nil="true"',
]


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)


def random_cell(rng, name):
    kind = rng.random()
    if kind < 0.2:
        return f'<{name} xsi:nil="true"' + rng.choice([" />", "/>", f"></{name}>"])
    if kind < 0.3:
        return f"<{name}" + rng.choice([" />", "/>"])
    return f"<{name}>{''.join(rng.choices(WORDS, k=rng.randint(0, 3)))}</{name}>"


def random_file(rng, width, row_count):
    """Its opening, and the rest."""
    prefix = rng.choice(["", "", "t:", "c:"])
    before_row, before_cell = rng.choice([("\r\n  ", "\r\n    "), ("\n", ""), ("", ""), ("\n\n\t", " \n")])
    namespaces = f'xmlns{":" if prefix else ""}{prefix[:-1]}="urn:t" xmlns:xsi="{XSI}"'
    opening = f'<?xml version="1.0" encoding="utf-8"?>\n<{prefix}table {namespaces}>'
    rows = ""
    for _ in range(row_count):
        cells = "".join(before_cell + random_cell(rng, f"{prefix}c{n + 1}") for n in range(width))
        rows += f"{before_row}<{prefix}row>{cells}{before_row}</{prefix}row>"
    return opening.encode(), f"{rows}\n</{prefix}table>\n".encode()


def damaged(rng, data):
    place = rng.randrange(len(data) + 1)
    other = rng.randrange(len(data) + 1)
    new = rng.choice([b"", rng.choice(BYTES), rng.randbytes(1), rng.choice(MARKUP), data[other : other + 12]])
    return data[:place] + new + data[place + rng.choice([0, 0, 1, 1, 2, 9, len(data)]) :]


def read(opening, rest, width, size, quickly):
    """The cells, the lines and the findings, or where and why the XML breaks off."""
    table = Table(
        "T", "table1", "", tuple(Column("", "", "", True, "", id=f"c{n + 1}") for n in range(width)), "", (), (), -1
    )
    chunks = [opening, *(rest[place : place + size] for place in range(0, len(rest), size))]
    findings = Findings()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_rows, "SMALL_PIECE", 0 if quickly else 1 << 30)
        try:
            reader = TableReader(chunks, "t.xml", table, findings)
            blocks = list(reader.blocks())
        except Unreadable as fault:
            fault.report(findings)
            return None, None, findings.all(), None
    cells = [cell for block in blocks for cell in block.texts]
    lines = [line for block in blocks for line in block.lines]
    return cells, lines, findings.all(), reader.has_unusual_attributes


def is_nil(cell):
    """The attribute is a boolean of XML Schema, which may have white space around it."""
    return cell.get(f"{{{XSI}}}nil", "").strip(" \t\r\n") in ("true", "1")


def cells_by_libxml2(data):
    """From the whole file at once. None if it is not well-formed."""
    try:
        root = etree.fromstring(data, etree.XMLParser(remove_comments=True, remove_pis=True))
    except etree.XMLSyntaxError:
        return None
    return [None if is_nil(cell) else cell.text or "" for row in root for cell in row]


def assert_agreement(opening, rest, width, size):
    outcome = read(opening, rest, width, size, quickly=True)
    assert outcome == read(opening, rest, width, size, quickly=False), rest
    cells, _, findings, _ = outcome
    expected = cells_by_libxml2(opening + rest)
    assert (cells is None) == (expected is None), rest
    assert findings or cells == expected, rest


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))
def test_a_file_that_is_damaged_at_random(seed):
    rng = random.Random(seed)
    width = rng.choice([1, 2, 3, 12])
    opening, sound = random_file(rng, width, row_count=rng.randint(1, 6))
    assert_agreement(opening, sound, width, size=1 << 20)
    for _ in range(25):
        rest = sound
        for _ in range(rng.choice([1, 1, 1, 2, 3])):
            rest = damaged(rng, rest)
        assert_agreement(opening, rest, width, size=rng.choice([60, 1 << 20, 1 << 20]))


@pytest.mark.parametrize("new", [b"", b"<", b">", b"&", b"2", b" ", b"\r", b"\x00", b"\xc3"])
def test_a_file_in_which_each_byte_in_turn_is_replaced(new):
    opening = f'<?xml version="1.0" encoding="utf-8"?>\n<table xmlns="urn:t" xmlns:xsi="{XSI}">'.encode()
    rest = '\n<row>\n<c1>]]å&lt;</c1>\n<c2 xsi:nil="true"/></row>\n<row>\n<c1/>\n<c2>&#65;</c2></row></table>'.encode()
    for place in range(len(rest)):
        assert_agreement(opening, rest[:place] + new + rest[place + 1 :], width=2, size=1 << 20)


@pytest.mark.parametrize("markup", MARKUP)
def test_a_text_with_markup_in_it(markup):
    opening = b'<?xml version="1.0" encoding="utf-8"?><table>'
    assert_agreement(opening, b"<row><c1>a</c1></row><row><c1>b%s</c1></row></table>" % markup, width=1, size=1 << 20)


@pytest.mark.parametrize(
    ("opening", "rest"),
    [
        ("<table>", "<row><c1>&am</c1></row><row><c1>p;</c1></row></table>"),
        ("<table/>", "<row><c1>a</c1></row>"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><table>', "<row><c1>æ</c1></row></table>"),
    ],
    ids=["a reference in two cells", "rows after the root", "another encoding"],
)
def test_rows_that_only_look_plain(opening, rest):
    assert_agreement(opening.encode(), rest.encode(), width=1, size=1 << 20)


@pytest.mark.parametrize("seed", range(20))
def test_the_quick_way_does_take_the_sound_files(seed, monkeypatch):
    opening, rest = random_file(random.Random(seed), width=3, row_count=4)
    monkeypatch.delattr(TreeRowReader, "read")
    cells, *_ = read(opening, rest, width=3, size=1 << 20, quickly=True)
    assert cells == cells_by_libxml2(opening + rest)
