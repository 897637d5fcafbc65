import itertools
import random

import pytest

from fd2avid.fd.records.marks import find_marks


def byte_by_byte(text):
    """9.G.1.b read in the plainest way: the offsets of the field ends, the opening quotes and the closing ones."""
    ends = []
    opens = []
    closes = []
    offset = 0
    field_start = 0
    while offset < len(text):
        is_inside_quotes = len(opens) > len(closes)
        if is_inside_quotes:
            if text.startswith('""', offset):
                offset += 1
            elif text[offset] == '"':
                closes.append(offset)
        elif text[offset] == '"' and offset == field_start:
            opens.append(offset)
        elif text[offset] in ";\r\n":
            ends.append(offset)
            if text.startswith("\r\n", offset):
                offset += 1
            field_start = offset + 1
        offset += 1
    return ends, opens, closes


def found(text):
    piece = find_marks(text.encode(), ord(";"))
    return piece.field_ends.to_list(), piece.quotes.opens.to_list(), piece.quotes.closes.to_list()


def test_the_worked_example_is_marked_as_it_says():
    piece = find_marks(b'1;"a;b"\r\n2;5"\n', ord(";"))
    assert piece.field_ends.to_list() == [1, 7, 10, 13]
    assert piece.last_fields.to_list() == [1, 3]
    assert piece.line_feeds.to_list() == [8]
    assert piece.quotes.opens.to_list() == [2]
    assert piece.quotes.closes.to_list() == [6]
    assert piece.quotes.hold_marks.to_list() == [True]
    assert piece.quotes.enclosed.to_list() == [4]
    assert piece.quotes.total == 3


def test_the_worked_example_of_runs_has_three_quoted_fields():
    text = '"a""b";5";"";"c;"\n'
    _, opens, closes = found(text)
    quoted = [text[start : end + 1] for start, end in zip(opens, closes, strict=True)]
    assert quoted == ['"a""b"', '""', '"c;"']


@pytest.mark.parametrize("length", range(6))
def test_every_short_text_is_marked_as_a_plain_reading_has_it(length):
    for letters in itertools.product('";\r\na', repeat=length):
        text = "".join(letters) + "\n"
        assert found(text) == byte_by_byte(text), text


def test_long_texts_full_of_stray_quotes_are_marked_as_a_plain_reading_has_it():
    rng = random.Random(9)
    for _ in range(200):
        text = "".join(rng.choices('""";;\r\naa ', k=500)) + "\r"
        assert found(text) == byte_by_byte(text), text
