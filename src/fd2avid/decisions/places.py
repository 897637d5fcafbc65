"""Where in a decisions file a key stands. `tomllib` keeps no lines, so they are found in the text."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fd2avid.decisions.decisions import nearest
from fd2avid.decisions.mistakes import DID_YOU_MEAN, Mistake
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import shown

_LIKE_A_SLIP = 0.6
_LONGEST_DETAIL = 200


class Mistaken(CannotRun):
    """A mistake at a place. It keeps its parts, since `pack` makes a finding of one in a study file."""

    line: int | None = None
    mistake: Mistake
    """With its blanks filled."""


class Place(NamedTuple):
    """A stretch of a decisions file, such as one decision, or one line of it."""

    file: str
    lines: list[str]
    """All those of the file."""
    start: int | None
    """The number of the stretch's first line, from 1. None if it is not known."""
    end: int
    """The number of its last line."""

    @classmethod
    def whole(cls, file: str, text: str) -> "Place":
        lines = text.split("\n")
        return cls(file, lines, start=None, end=len(lines))

    def at_line(self, number: int | None) -> "Place":
        return self._replace(start=number)

    def at(self, key: str) -> "Place":
        """From the first line that has this key or this heading. If none has, the same stretch."""
        spelt = f"[\"']?{re.escape(key)}[\"']?"
        pattern = re.compile(rf"(?:^|^[^#]*[{{,.])\s*{spelt}\s*[=.]|^\s*\[+\s*(?:\w+\.)*{spelt}\s*[\].]")
        return self.at_line(next(iter(self._numbers_of(pattern)), self.start))

    def tables(self, name: str, count: int) -> list["Place"]:
        """The stretch of each of the `count` tables `[[name]]`. If they are spelt otherwise, this stretch for each."""
        starts = self._numbers_of(re.compile(rf"^\s*\[\[\s*{name}\s*\]\]"))
        if len(starts) != count:
            return [self.at(name)] * count
        ends = [start - 1 for start in starts[1:]] + [self.end]
        return [self._replace(start=start, end=end) for start, end in zip(starts, ends, strict=False)]

    def mistake(self, mistake: Mistake, **details: object) -> Mistaken:
        """The error to raise for a mistake here."""
        blanks = {name: shown(str(detail), _LONGEST_DETAIL) for name, detail in details.items()}
        filled = Mistake(mistake.en.format(**blanks), mistake.da.format(**blanks))
        error = Mistaken(f"{self._named('line')}: {filled.en}", f"{self._named('linje')}: {filled.da}")
        error.line = self.start
        error.mistake = filled
        return error

    def misspelling(self, mistake: Mistake, written: str, names: Iterable[str], **details: object) -> Mistaken:
        """As `mistake`, with the one of `names` that may have been meant by `written`."""
        meant = nearest(written, names, _LIKE_A_SLIP)
        if meant:
            mistake = Mistake(mistake.en + DID_YOU_MEAN.en, mistake.da + DID_YOU_MEAN.da)
        return self.mistake(mistake, nearest=meant, **details)

    def _numbers_of(self, pattern: re.Pattern[str]) -> list[int]:
        numbers = range(self.start or 1, self.end + 1)
        return [number for number in numbers if pattern.search(self.lines[number - 1])]

    def _named(self, word_for_line: str) -> str:
        return f"{self.file}, {word_for_line} {self.start}" if self.start else self.file
