import re

import pytest

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind
from fd2avid.order.notations import NEUTRAL, SPELLING_TABLES, decimals_of, read_notation


def rows():
    """Each row of each table, with the rule that its example must break."""
    tried = set()
    for table in SPELLING_TABLES:
        for spelling in table.spellings:
            if spelling not in tried:
                tried.add(spelling)
                yield pytest.param(spelling, table.departure, id=spelling.example)


@pytest.mark.parametrize(("spelling", "departure"), list(rows()))
def test_each_example_is_read_as_its_row_says(spelling, departure):
    assert re.fullmatch(spelling.pattern, spelling.example)
    notation = read_notation(spelling.example)
    assert (notation.kind, notation.departure) == (spelling.kind, departure)


def test_a_notation_in_another_case_is_irregular():
    assert read_notation("F9.2") == (Kind.DECIMAL, 9, rules.IRREGULAR_NOTATION)


def test_every_type_has_a_notation_that_belongs_to_no_program():
    assert set(NEUTRAL) == set(Kind)


@pytest.mark.parametrize(
    ("notation", "width", "decimals"),
    [
        ("a20", 20, None),
        ("int", None, None),
        ("f9.2", 9, 2),
        ("%9,3fc", 9, 3),
        ("%9.0g", 9, None),
        ("time8", None, None),
    ],
)
def test_a_text_or_a_number_may_give_its_width_and_decimals(notation, width, decimals):
    assert (read_notation(notation).width, decimals_of(notation)) == (width, decimals)
