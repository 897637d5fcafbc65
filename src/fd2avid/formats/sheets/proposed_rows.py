"""Rows among the records that seem to be none, and the key `rows` that would leave them out.

    id            Q1                   the header
    Response ID   How old are you?     more header: words, in columns that go on with numbers
    {"ImportId":  {"ImportId":         more header, as Qualtrics marks it
    1             34
    2             51
    I alt         85                   a total
    Kilde: …                           a note

These are guesses, so they give only a warning and a comment in a draft. It takes the study file to leave a row out.
"""

import re
from collections.abc import Sequence

from fd2avid.formats.data_file import RowNumbers
from fd2avid.formats.sheets.given_rows import MOST_ROWS_AFTER_THE_LAST, TableTop
from fd2avid.formats.sheets.header import Row, heading_of, is_like_a_value
from fd2avid.forms.toml import as_toml
from fd2avid.order.characters import trim

LAST_ROWS = MOST_ROWS_AFTER_THE_LAST + 1
"""How many of the last filled rows `rows_under_the_table` needs."""
_MOST_HEADER_ROWS = 3
"""How many more rows of header are looked for."""
_ROWS_THAT_SHOW_A_TYPE = 30

_OF_QUALTRICS = re.compile(r"""\{["']ImportId["']:""")
_OF_SURVEYMONKEY = ("Response", "Open-Ended Response")
_UNIT = re.compile(
    r"""
    [(\[] .+ [)\]] | [%‰] | °[CF]? | kr\.? | DKK | ha | mmHg | pp[mb] | stk\.? | antal | procent | gram | meter | liter
    | år | mdr\.? | uger | dage | timer | min\.? | sek\.? | years | months | days | hours
    | [kdcmµμun]? (?:g|m|l|L|mol) [23²³]? (?:/.+)?
    """,
    re.VERBOSE,
)
_IN_PLACE_OF_A_NUMBER = re.compile(
    r"""
    [-.?*/_ ]* | \#.* | \W? (?:
        x+ | n[./]?[ad]\.? | nan | null | none | inf | tom | blank
        | (?:ukendt|uoplyst|mangler|ingen|intet|missing|unknown) .{0,15}
        | .{0,15} \b(?:ikke|ej|not|no|don.t)\b .{0,15}
        | (?:ca\.?|cirka|about|under|over) \W* [0-9] .{0,15}
    ) \W?
    """,
    re.VERBOSE | re.IGNORECASE,
)
"""What people write for a number that they lack, or know only roughly."""
_TOTAL = re.compile(
    r"""
    (?: (?:.*\s)?i\s?alt | (?:grand\s|hoved)?total[st]? | sum | samlet | gennemsnit | average )
    [\s:.=0-9]* (?:\(.*\))? :?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_NOTE = re.compile(r"(?:kilder?|sources?|note[rs]?|anm\.?)\s?:", re.IGNORECASE)


def as_written(rows: RowNumbers) -> str:
    """The value of the key `rows`, such as `{ names = 1, first = 4 }`."""
    return as_toml({key: number for key, number in rows._asdict().items() if number}, bare_keys=True)


def rows_under_the_table(last_rows: Sequence[Row], first_records: Sequence[Row]) -> list[Row]:
    """The last of these filled rows, if they start with a total or a note. There is a record above them."""
    found: list[Row] = []
    for start in reversed(range(1, len(last_rows))):
        row = last_rows[start]
        if _is_a_total(row, first_records) or _is_a_note(row, above=last_rows[0]):
            found = list(last_rows[start:])
        elif len(row.filled) > 1:
            break
    return found


def _is_a_total(row: Row, first_records: Sequence[Row]) -> bool:
    """Whether the row has a word for a total, and then numbers. A word that records have too is only a category."""
    filled = row.filled
    if not any(map(is_like_a_value, filled[1:])) or not _TOTAL.fullmatch(trim(filled[0])):
        return False
    place = row.cells.index(filled[0])
    return not any(record.cell(place) == filled[0] for record in first_records if record.line < row.line)


def _is_a_note(row: Row, above: Row) -> bool:
    return len(row.filled) == 1 < len(above.filled) and bool(_NOTE.match(trim(row.filled[0])))


def more_header(header: Row, records: Sequence[Row]) -> list[Row]:
    """The first of these filled rows, if they seem to go on with the header."""
    for count in range(min(_MOST_HEADER_ROWS, len(records)), 0, -1):
        rows, below = records[:count], records[count : count + _ROWS_THAT_SHOW_A_TYPE]
        if _is_of_qualtrics(rows[-1]) or all(_seems_header(row, header, below) for row in rows):
            return list(rows)
    return []


def _is_of_qualtrics(row: Row) -> bool:
    return 2 * sum(bool(_OF_QUALTRICS.match(cell)) for cell in row.filled) > len(row.filled)


def _seems_header(row: Row, header: Row, below: Sequence[Row]) -> bool:
    """Whether the row has words where the rows below have numbers or dates, and has hardly any such value itself.

    One word is not enough, unless it is a unit or reads as a description.
    """
    if _has_subheadings(row, header, below):
        return True
    cells = {place: trim(cell) for place, cell in enumerate(row.cells) if _is_words(trim(cell))}
    misplaced = {place: cell for place, cell in cells.items() if _is_for_values(place, below)}
    different = len(set(misplaced.values()))
    if different <= 3 * sum(map(is_like_a_value, row.filled)):
        return False
    return different > 1 or any(_describes(cell, header.cell(place)) for place, cell in misplaced.items())


def _has_subheadings(row: Row, header: Row, below: Sequence[Row]) -> bool:
    """Whether the row lacks the id that each record starts with, and has what SurveyMonkey puts under its questions.

    That is a set phrase, or words under the header's blanks, where a heading spans several columns.
    """
    if not below or trim(row.cell(0)) or not all(trim(record.cell(0)) for record in below):
        return False
    if any(cell in _OF_SURVEYMONKEY for cell in row.cells):
        return True
    under_blanks = [cell for place, cell in enumerate(row.cells) if trim(cell) and not trim(header.cell(place))]
    return bool(under_blanks) and all(_is_words(trim(cell)) for cell in row.filled)


def _is_words(cell: str) -> bool:
    """Whether a trimmed cell could be a name, a unit or a description: `1. Din alder`, but not `<5` or `NA`."""
    if _IN_PLACE_OF_A_NUMBER.fullmatch(cell):
        return False
    return cell[0].isalpha() or len(cell.split()) > 2 or bool(_UNIT.fullmatch(cell))


def _is_for_values(place: int, rows: Sequence[Row]) -> bool:
    """Whether this column has several numbers or dates, and no words."""
    if any(_is_words(trim(row.cell(place))) for row in rows):
        return False
    return sum(is_like_a_value(row.cell(place)) for row in rows) > 1


def _describes(cell: str, heading: str) -> bool:
    repeats_the_name = heading_of(heading).casefold() in re.findall(r"\w+", cell.casefold())
    return repeats_the_name or len(cell.split()) > 2 or bool(_UNIT.fullmatch(cell))


def rows_of_the_header(top: TableTop, more: Sequence[Row], given: RowNumbers) -> RowNumbers:
    """The `given` numbers, with those that account for a title and for `more` rows of header."""
    if not top.title and not more:
        return given
    just_above = [row for row in top.title if row.number + 1 == top.header.number]
    describing = (row.number for row in (*more, *just_above) if _has_descriptions(row, top.header))
    descriptions = given.descriptions or next(describing, None)
    first = more[-1].number + 1 if more else given.first
    return given._replace(names=top.header.number, descriptions=descriptions, first=first)


def _has_descriptions(row: Row, header: Row) -> bool:
    """Whether the row has something to say of most columns, as a title or a row of units has not."""
    texts = {cell for cell in map(trim, row.filled) if _is_words(cell) and not _UNIT.fullmatch(cell)}
    return len(texts) > 1 and 2 * len(texts) > len(header.filled)
