"""Telling prose over several lines from records that two stray quotation marks have made into one value.

By the grammar they are the same, so the value's lines are held against what a record of this file looks like.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fd2avid.fd.records.fields import LINE_BREAK

_WORD = re.compile(r"(?<![^\W\d])(?<![0-9]-)(?!NA\b|NaN\b|NULL\b)[^\W\d]{2}")
"""Two letters, but not those of the month in a time stamp, or of a word for missing."""
_BARE_NUMBER = re.compile(r"\s*[-+.,]?[0-9][-+.,:/0-9]*\s*")
_DAY = re.compile(r"\s*(?:[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}|[0-9]{2}-[A-Za-z]{3}-[0-9]{4})")
_LINES_JUDGED = 1_000
"""Enough to tell, and a bound on the time that a huge value takes."""


class _Line(NamedTuple):
    """A line of the value, as the file would have it if the quotation marks were stray."""

    before: int
    """How many of the row's fields stand before the value on this line."""
    text: str
    after: int
    """How many stand after it."""


class RecordShape:
    """What a record of one data file looks like."""

    def __init__(self, separator: str, typed: Sequence[bool], spare: int) -> None:
        """`typed` says for each field whether it is a number or a time. Up to `spare` empty ones may follow them."""
        self._separator = separator
        self._unspaced_separator = re.compile("{0}(?=[^ ])|(?<={0}){0}$".format(re.escape(separator)))
        self._typed = typed
        self._width = len(typed)
        self._spare = spare
        self.fewest_separators = max(self._width - 3, 1)
        """A value with fewer than this holds no record, not even a damaged one."""

    def mostly_fills(self, value: str, place: int) -> bool:
        """Whether more than half of the lines of `value`, which is field number `place`, look like records."""
        lines = self._lines(value, place)
        if len(lines) < 2:
            return False
        if _are_most(lines, self._is_whole):
            return True
        # Prose too may come close to a record, so a near miss counts only in a value that shows other signs of data.
        return self._shows_data(lines) and _are_most(self._rejoined(lines), self._comes_close)

    def _lines(self, value: str, place: int) -> list[_Line]:
        """Without the blank ones, which are no more prose than records."""
        first, *others = re.split(LINE_BREAK, value, maxsplit=_LINES_JUDGED)
        *middle, last = others
        lines = [_Line(place, first, 0), *(_Line(0, text, 0) for text in middle)]
        if len(others) < _LINES_JUDGED:
            lines.append(_Line(0, last, max(self._width - 1 - place, 0)))
        return [line for line in lines if line.before or line.after or line.text.strip()]

    def _rejoined(self, lines: list[_Line]) -> list[_Line]:
        """With each record that a line break has cut in two as one line again."""
        joined = lines[:1]
        for line in lines[1:]:
            both = _Line(joined[-1].before, joined[-1].text + line.text, line.after)
            if not self._comes_close(joined[-1]) and not self._comes_close(line) and self._comes_close(both):
                joined[-1] = both
            else:
                joined.append(line)
        return joined

    def _fields(self, line: _Line) -> list[str]:
        """The fields outside the value are judged elsewhere, and are left empty here."""
        return [""] * line.before + line.text.split(self._separator) + [""] * line.after

    def _is_whole(self, line: _Line) -> bool:
        """It has a record's fields, with no word where a number or a time belongs."""
        fields = self._fields(line)
        return 0 <= len(fields) - self._width <= self._spare and _fitting(fields, self._typed) == self._width

    def _comes_close(self, line: _Line) -> bool:
        """It is a record but for one place, which has a word, a separator too few, or some too many."""
        fields = self._fields(line)
        if len(fields) < self._width - 1 or (self._typed[0] and _WORD.match(fields[0].lstrip())):
            return False
        from_start = _fitting(fields, self._typed)
        from_end = _fitting(fields[::-1], self._typed[::-1])
        return from_start + from_end >= min(len(fields), self._width) - 1

    def _shows_data(self, lines: list[_Line]) -> bool:
        """They have what prose seldom has: separators with no space after them, or a number where one belongs."""
        unspaced = sum(len(self._unspaced_separator.findall(line.text)) for line in lines)
        return unspaced > 1 or any(map(self._has_number_in_place, lines))

    def _has_number_in_place(self, line: _Line) -> bool:
        own = line.text.split(self._separator)
        from_start = zip(own, self._typed[line.before :], strict=False)
        from_end = zip(own[::-1], self._typed[::-1][line.after :], strict=False)
        in_typed_fields = (text for text, is_typed in (*from_start, *from_end) if is_typed)
        return len(own) > 1 and any(_BARE_NUMBER.fullmatch(text) or _DAY.match(text) for text in in_typed_fields)


def _are_most(lines: list[_Line], is_record: Callable[[_Line], bool]) -> bool:
    return 2 * sum(map(is_record, lines)) > len(lines)


def _fitting(fields: Sequence[str], typed: Sequence[bool]) -> int:
    """How many fields come before the first that has a word where a number or a time belongs."""
    for number, (field, is_typed) in enumerate(zip(fields, typed, strict=False)):
        if is_typed and _WORD.search(field):
            return number
    return min(len(fields), len(typed))
