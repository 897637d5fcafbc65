"""Collecting differences, and the faults that keep one side from being read."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import takewhile
from operator import eq
from typing import TypeVar

from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import HIDDEN, MAX_EXAMPLES
from fd2avid.findings.printable import shown, visible
from fd2avid.findings.results import Difference, Mismatch

T = TypeVar("T")
_LONGEST = 200
_OF_CELLS = (rules.CELL_DIFFERS, rules.ROW_ONLY_IN_EXPECTED, rules.ROW_ONLY_IN_ACTUAL)
MISSING_VALUES = "missingValues"
"""The one property that quotes cells: a range of user codes is listed as the values that fall in it."""


class Side:
    def __init__(self, avid: Avid, all_findings: Findings) -> None:
        self.avid, self._all = avid, all_findings
        self.findings = all_findings.fresh()
        self.faults = 0

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Report what goes wrong within, with paths that say which of the two AVIDs it is in."""
        try:
            yield
        except Unreadable as fault:
            fault.report(self.findings)
        root = visible(self.avid.path.as_posix())
        self._all.extend(replace(f, file=f"{root}/{f.file}" if f.file else root) for f in self.findings.all())
        self.faults += self.findings.faults
        self.findings = self._all.fresh()


class Differences:
    def __init__(self, hide_values: bool) -> None:
        self._hide_values = hide_values
        self._found: dict[object, Difference] = {}

    def add(
        self,
        rule: rules.Rule,
        examples: Iterable[Mismatch],
        count: int = 1,
        *,
        file: str | None = None,
        table: str | None = None,
        column: str | None = None,
        aspect: str | None = None,
    ) -> None:
        place = tuple(text and visible(text) for text in (file, table, column, aspect))
        kept = tuple(self._printable(example, rule in _OF_CELLS or aspect == MISSING_VALUES) for example in examples)
        if earlier := self._found.get((rule, place)):
            count, kept = earlier.count + count, earlier.examples + kept
        self._found[rule, place] = Difference(
            rule.name, place[0], place[1], place[2], place[3], count, kept[:MAX_EXAMPLES]
        )

    def of_property(self, aspect: str, expected: str | None, actual: str | None, **place: str | None) -> None:
        if expected != actual:
            self.add(rules.PROPERTY_DIFFERS, [Mismatch(None, None, expected, actual)], 1, aspect=aspect, **place)

    def paired(
        self, aspect: str, expected: Mapping[str, T], actual: Mapping[str, T], **place: str | None
    ) -> Iterator[tuple[str, T, T]]:
        """What both have. What only one has is a difference, placed at that thing if `aspect` names a place."""
        for name in {**expected, **actual}:
            if name in expected and name in actual:
                yield name, expected[name], actual[name]
                continue
            rule = rules.ONLY_IN_EXPECTED if name in expected else rules.ONLY_IN_ACTUAL
            example = Mismatch(None, None, *((name, None) if name in expected else (None, name)))
            own = {aspect: name} if aspect in ("file", "table", "column") else {}
            self.add(rule, [example], 1, aspect=aspect, **place | own)

    def __len__(self) -> int:
        return len(self._found)

    def all(self) -> tuple[Difference, ...]:
        return tuple(self._found.values())

    def _printable(self, example: Mismatch, of_cells: bool) -> Mismatch:
        row, key, *values = example
        if self._hide_values and of_cells:
            return Mismatch(row, None, *(value and HIDDEN for value in values))
        # Long texts are shown from a little before where they part.
        same = sum(1 for _ in takewhile(bool, map(eq, values[0] or "", values[1] or "")))
        start = same - _LONGEST // 4 if same > _LONGEST // 2 else 0
        expected, actual = (v and ("…" if start else "") + shown(v[start:], _LONGEST) for v in values)
        return Mismatch(row, None if self._hide_values else key and shown(key), expected, actual)
