"""Telling prose over several lines from records that two stray quotation marks have made into one value (9.G.1.c).

    1;"Anna;34            1;"Vestergade 1
    2;Bo;51               8000 Aarhus C";34
    3;Carl";28

By the grammar, each of these is one record. So `spans_records` holds the value's lines against what a record of this
file looks like. A field is *typed* if it is for a number or a time, so that a word does not belong in it.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import true_places
from fd2avid.fd.records.fields import LINE_BREAK, SomeFields, WrittenRows

_WORD = re.compile(
    r"""
    (?<![^\W\d])             # At the start of a word,
    (?<![0-9]-)              # which is not the month in a time stamp such as 12-NOV-2019,
    (?!NA\b|NaN\b|NULL\b)    # nor a word for missing,
    [^\W\d]{2}               # two letters.
    """,
    re.VERBOSE,
)
_BARE_NUMBER = re.compile(r"\s*[-+.,]?[0-9][-+.,:/0-9]*\s*")
"""A field with only a number or a clock, such as -1,5 or 08:10."""
_STARTS_WITH_DAY = re.compile(r"\s*(?:[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}|[0-9]{2}-[A-Za-z]{3}-[0-9]{4})")
"""A day such as 2019-11-12 or 12-NOV-2019."""
_LINES_JUDGED = 1_000
"""How many of a value's lines are judged: enough to tell, and a bound on the time that a huge value takes."""


class _SwallowedLine(NamedTuple):
    """A line of the value, as the file would have it if the quotation marks were stray."""

    text: str
    fields_before: int = 0
    """How many of the row's fields stand before the value on this line."""
    fields_after: int = 0
    """How many of the row's fields stand after the value on this line."""

    @property
    def is_blank(self) -> bool:
        return not (self.fields_before or self.fields_after or self.text.strip())


class RecordShape:
    """What a record of one data file looks like."""

    def __init__(self, separator: str, is_typed: Sequence[bool], spare: int) -> None:
        """`is_typed` has an item for each field. Up to `spare` empty fields may follow those."""
        self.separator = separator
        mark = re.escape(separator)
        # One with no space after it. At a line's end, where prose may have one too, it must be the second of two.
        self._unspaced_separator = re.compile(f"{mark}(?=[^ ])|(?<={mark}){mark}$")
        self._is_typed = is_typed
        self._is_typed_from_end = is_typed[::-1]
        self._width = len(is_typed)
        self.most_fields = self._width + spare
        self.fewest_separators = max(self._width - 3, 1)
        """The fewest separators in a value that holds a record, even a damaged one."""

    def mostly_fills(self, value: str, place: int) -> bool:
        """Whether more than half of the lines of `value`, which is field number `place`, look like records."""
        lines = self._lines(value, place)
        if len(lines) < 2:
            return False
        if _are_most(lines, self._is_whole):
            return True
        # Prose too may come close to a record, so a near miss counts only in a value that shows other signs of data.
        return self._shows_data(lines) and _are_most(self._rejoined(lines), self._comes_close)

    def _lines(self, value: str, place: int) -> list[_SwallowedLine]:
        """The value's lines without the blank ones, which are no more prose than records."""
        first, *middle, last = re.split(LINE_BREAK, value, maxsplit=_LINES_JUDGED)
        lines = [_SwallowedLine(first, fields_before=place)]
        lines += [_SwallowedLine(text) for text in middle]
        if len(lines) < _LINES_JUDGED:  # Otherwise `last` is all the rest of the value.
            lines.append(_SwallowedLine(last, fields_after=max(self._width - 1 - place, 0)))
        return [line for line in lines if not line.is_blank]

    def _rejoined(self, lines: list[_SwallowedLine]) -> list[_SwallowedLine]:
        """The lines, with each record that a line break has cut in two as one line again."""
        rejoined = lines[:1]
        for line in lines[1:]:
            previous = rejoined[-1]
            both = _SwallowedLine(previous.text + line.text, previous.fields_before, line.fields_after)
            if not self._comes_close(previous) and not self._comes_close(line) and self._comes_close(both):
                rejoined[-1] = both
            else:
                rejoined.append(line)
        return rejoined

    def _fields(self, line: _SwallowedLine) -> list[str]:
        """The line's fields. Any outside the value are judged elsewhere, and are left empty here."""
        return [""] * line.fields_before + line.text.split(self.separator) + [""] * line.fields_after

    def _is_whole(self, line: _SwallowedLine) -> bool:
        """Whether the line has a record's fields, with no word where a number or a time belongs."""
        fields = self._fields(line)
        if not self._width <= len(fields) <= self.most_fields:
            return False
        return _count_fitting(fields, self._is_typed) == self._width

    def _comes_close(self, line: _SwallowedLine) -> bool:
        """Whether the line is a record but for one place, which has a word, a separator too few, or some too many."""
        fields = self._fields(line)
        if len(fields) < self._width - 1:
            return False
        if self._is_typed[0] and _WORD.match(fields[0].lstrip()):
            return False
        fitting_from_start = _count_fitting(fields, self._is_typed)
        fitting_from_end = _count_fitting(fields[::-1], self._is_typed_from_end)
        return fitting_from_start + fitting_from_end >= min(len(fields), self._width) - 1

    def _shows_data(self, lines: list[_SwallowedLine]) -> bool:
        """Whether the lines have what prose seldom has: separators with no space after them, or a number in place."""
        unspaced_separators = sum(len(self._unspaced_separator.findall(line.text)) for line in lines)
        return unspaced_separators > 1 or any(self._has_number_in_place(line) for line in lines)

    def _has_number_in_place(self, line: _SwallowedLine) -> bool:
        """Whether a typed field has a number or a day, with the fields counted from the start or from the end."""
        fields = line.text.split(self.separator)
        if len(fields) < 2:
            return False
        from_start = zip(fields, self._is_typed[line.fields_before :], strict=False)
        from_end = zip(fields[::-1], self._is_typed_from_end[line.fields_after :], strict=False)
        for field, is_typed in (*from_start, *from_end):
            if is_typed and (_BARE_NUMBER.fullmatch(field) or _STARTS_WITH_DAY.match(field)):
                return True
        return False


def spans_records(multiline: SomeFields, rows: WrittenRows, shape: RecordShape) -> pl.Series:
    """For each of these fields with line breaks, whether its lines look like records."""
    separator_counts = multiline.texts.str.count_matches(shape.separator, literal=True)
    is_suspect = (separator_counts >= shape.fewest_separators) & (shape.most_fields > 1)
    if not is_suspect.any():
        return is_suspect
    suspects = multiline.where(is_suspect)  # Only these few values are read by Python.
    places = rows.places_of(suspects).clip(0, shape.most_fields)
    verdicts = [shape.mostly_fills(text, place) for text, place in zip(suspects.texts, places, strict=True)]
    return is_suspect.scatter(true_places(is_suspect), verdicts)


def seems_typed(values: Sequence[str]) -> bool:
    """Whether a field with no notation is typed, by some of its values: nearly all that are filled have no word."""
    filled = [value for value in values if value.strip()]
    word_count = sum(bool(_WORD.search(value)) for value in filled)
    return 10 * word_count < len(filled)


def _are_most(lines: list[_SwallowedLine], is_record: Callable[[_SwallowedLine], bool]) -> bool:
    record_count = sum(is_record(line) for line in lines)
    return 2 * record_count > len(lines)


def _count_fitting(fields: Sequence[str], is_typed: Sequence[bool]) -> int:
    """How many fields come before the first that has a word where a number or a time belongs."""
    count = min(len(fields), len(is_typed))
    for place in range(count):
        if is_typed[place] and _WORD.search(fields[place]):
            return place
    return count
