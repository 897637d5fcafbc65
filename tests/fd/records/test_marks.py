import itertools
import random

import pytest

from fd2avid.fd.records.marks import find_marks


def byte_by_byte(text):
    """9.G.1.b read in the plainest way: the offsets of the field ends, the opening quotes and the closing ones."""
    ends, opens, closes = [], [], []
    at = start = 0
    while at < len(text):
        if len(opens) > len(closes):
            if text.startswith('""', at):
                at += 1
            elif text[at] == '"':
                closes.append(at)
        elif text[at] == '"' and at == start:
            opens.append(at)
        elif text[at] in ";\r\n":
            ends.append(at)
            at += text.startswith("\r\n", at)
            start = at + 1
        at += 1
    return ends, opens, closes


def found(text):
    marks = find_marks(text.encode(), ord(";"))
    return marks.field_ends.to_list(), marks.quotes.opens.to_list(), marks.quotes.closes.to_list()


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
