"""Where in a TOML file a key stands. `tomllib` keeps no lines, so they are found in the text."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import shown
from fd2avid.findings.wording import Wording
from fd2avid.forms.mistakes import DID_YOU_MEAN
from fd2avid.forms.suggestions import Suggestions

Keys = tuple[str | int, ...]
"""The way to a value from the top of a file, such as `("data_set", 0, "labels", "køn")`."""
LIKE_A_SLIP = 0.6
"""The least likeness, from 0 to 1, at which a known name is proposed for an unknown one."""
_LONGEST_DETAIL = 200
_KEY_PART = re.compile(r"""[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'""")
_PIECE = re.compile(
    rf"""
      \#.* | \"{{3}} (?s: \\. | [^\\] )*? \"{{3,5}} | '{{3}} (?s:.*?) '{{3,5}}
    | (?P<bracket> ^ [ \t]* \[+ [ \t]* )?
      (?P<path> (?:{_KEY_PART.pattern}) (?: [ \t]* \. [ \t]* (?:{_KEY_PART.pattern}) )*+ )
      (?P<is_key> [ \t]* (?(bracket) \] | = ) )?
    """,
    re.MULTILINE | re.VERBOSE,
)
"""A comment, a text of several lines, or a dotted path, which is a key if it is a heading or stands before `=`."""


class MistakeInFile(CannotRun):
    """A mistake at a place. It keeps its parts, since `pack` makes a finding of one in a study file."""

    line: int | None = None
    mistake: Wording
    """What is wrong, with its blanks filled and without its place."""
    kind: Wording
    """What is wrong, with its blanks unfilled: one of those in `mistakes.py`, or their like."""
    keys: Keys = ()


class _Text:
    """A whole file, and where its keys stand."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.lines = text.split("\n")

    @cached_property
    def line_numbers_by_key(self) -> dict[str, list[int]]:
        """The lines that have each key. One pass finds them all, since a study file may have 100,000 keys."""
        line_numbers: dict[str, list[int]] = {}
        number, counted_to = 1, 0
        for piece in _PIECE.finditer(self._text):
            if piece["is_key"]:
                number += self._text.count("\n", counted_to, piece.start())
                counted_to = piece.start()
                for key in _keys_in(piece["path"]):
                    line_numbers.setdefault(key, []).append(number)
        return line_numbers


def comments_in(text: str) -> dict[int, str]:
    """Each comment of a TOML text, from its `#`, by the place of its line, from 0."""
    comments = {}
    line = counted_to = 0
    for piece in _PIECE.finditer(text):
        if piece[0].startswith("#"):
            line += text.count("\n", counted_to, piece.start())
            counted_to = piece.start()
            comments[line] = piece[0].rstrip()
    return comments


def _keys_in(path: str) -> set[str]:
    """Each part of `descriptions.Sepal.Length`, and what may be a variable's name with dots in it."""
    parts = [part[1:-1] if part[0] in "\"'" else part for part in _KEY_PART.findall(path)]
    return {*parts, ".".join(parts), ".".join(parts[1:] or parts)}


class Place(NamedTuple):
    """A stretch of a TOML file, such as one decision, or one line of it."""

    file: str
    text: _Text
    start: int | None
    """The number of the stretch's first line, from 1. None if it is not known."""
    end: int
    """The number of the stretch's last line."""
    keys: Keys = ()
    """The keys that have led here, by which a page finds the field."""

    @classmethod
    def whole(cls, file: str, text: str) -> "Place":
        return cls(file, _Text(text), start=None, end=text.count("\n") + 1)

    @property
    def lines(self) -> list[str]:
        """All the lines of the file."""
        return self.text.lines

    def at_line(self, number: int | None) -> "Place":
        return self._replace(start=number)

    def at(self, key: str) -> "Place":
        """The stretch from the first line that has this key or this heading. If none has, the same stretch."""
        numbers = self.text.line_numbers_by_key.get(key, [])
        first = bisect_left(numbers, self.start or 1)
        is_within = first < len(numbers) and numbers[first] <= self.end
        keys = self.keys if self.keys[-1:] == (key,) else (*self.keys, key)
        return Place(self.file, self.text, numbers[first] if is_within else self.start, self.end, keys)

    def tables(self, name: str, count: int) -> list["Place"]:
        """The stretch of each of the `count` tables `[[name]]`. If they are spelt otherwise, this stretch for each."""
        starts = self._numbers_of(re.compile(rf"^\s*\[\[\s*{name}\s*\]\]"))
        if len(starts) == count:
            ends = [start - 1 for start in starts[1:]] + [self.end]
            stretches = [self._replace(start=start, end=end) for start, end in zip(starts, ends, strict=False)]
        else:
            stretches = [self.at(name)] * count
        return [stretch._replace(keys=(*self.keys, name, number)) for number, stretch in enumerate(stretches)]

    def mistake(self, mistake: Wording, **details: object) -> MistakeInFile:
        """The error to raise for a mistake here."""
        blanks = {
            name: shown(names_without_cpr_numbers(str(detail)), _LONGEST_DETAIL) for name, detail in details.items()
        }
        filled = mistake.filled(**blanks)
        error = MistakeInFile(f"{self._named('line')}: {filled.en}", f"{self._named('linje')}: {filled.da}")
        error.line = self.start
        error.mistake = filled
        error.kind = mistake
        error.keys = self.keys
        return error

    def misspelling(
        self, mistake: Wording, written: str, names: Iterable[str] | Suggestions, **details: object
    ) -> MistakeInFile:
        """The error for a mistake here, with the one of `names` that may have been meant by `written`."""
        suggestions = names if isinstance(names, Suggestions) else Suggestions(names)
        meant = suggestions.nearest(written, LIKE_A_SLIP)
        if meant:
            mistake = mistake.followed_by(DID_YOU_MEAN)
        return self.mistake(mistake, nearest=meant, **details)

    def _numbers_of(self, pattern: re.Pattern[str]) -> list[int]:
        numbers = range(self.start or 1, self.end + 1)
        return [number for number in numbers if pattern.search(self.lines[number - 1])]

    def _named(self, word_for_line: str) -> str:
        return f"{self.file}, {word_for_line} {self.start}" if self.start else self.file
