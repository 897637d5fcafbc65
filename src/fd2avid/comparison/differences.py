"""Collecting the differences between two AVIDs, in a form that is safe to show."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import end_without_cpr_numbers
from fd2avid.findings.finding import HIDDEN, MAX_EXAMPLES
from fd2avid.findings.printable import shown, visible
from fd2avid.findings.results import Difference, Mismatch
from fd2avid.model.remarks import with_values_hidden

Item = TypeVar("Item")
MISSING_VALUES = "missingValues"
"""The one property that quotes cells: a range of user codes is listed as the values that fall in it."""
_RULES_THAT_QUOTE_CELLS = (rules.CELL_DIFFERS, rules.ROW_ONLY_IN_EXPECTED, rules.ROW_ONLY_IN_ACTUAL)
_LONGEST_SHOWN = 200


class Location(NamedTuple):
    """Where a difference is."""

    file: str | None = None
    table: str | None = None
    column: str | None = None


_WHOLE_AVID = Location()


class Pair(NamedTuple, Generic[Item]):
    """Something that both AVIDs have under one name."""

    name: str
    expected: Item
    actual: Item


class Differences:
    """The differences that have been found. Two of the same kind, place and aspect become one.

    An aspect is what differs, such as `type` or `column`.
    """

    def __init__(self, hide_values: bool) -> None:
        self._hide_values = hide_values
        self._differences: dict[tuple[rules.Rule, Location, str | None], Difference] = {}

    def __len__(self) -> int:
        return len(self._differences)

    def all(self) -> tuple[Difference, ...]:
        """The differences, in the order in which they were met."""
        return tuple(self._differences.values())

    def compare_property(self, aspect: str, expected: str | None, actual: str | None, place: Location) -> None:
        """Add a difference unless the two texts are equal."""
        if expected != actual:
            self.add(rules.PROPERTY_DIFFERS, place, [mismatch(expected, actual)], aspect=aspect)

    def pair_up(
        self, aspect: str, expected: Mapping[str, Item], actual: Mapping[str, Item], within: Location = _WHOLE_AVID
    ) -> Iterator[Pair[Item]]:
        """The items that both AVIDs have. One that either lacks is added as a difference, when its turn comes."""
        for name in {**expected, **actual}:
            if name in expected and name in actual:
                yield Pair(name, expected[name], actual[name])
                continue
            # A file, a table or a column is its own place.
            place = within._replace(**{aspect: name}) if aspect in Location._fields else within
            if name in expected:
                self.add(rules.ONLY_IN_EXPECTED, place, [mismatch(name, None)], aspect=aspect)
            else:
                self.add(rules.ONLY_IN_ACTUAL, place, [mismatch(None, name)], aspect=aspect)

    def add(
        self,
        rule: rules.Rule,
        place: Location,
        examples: Iterable[Mismatch],
        *,
        count: int = 1,
        aspect: str | None = None,
    ) -> None:
        """Add a difference that occurs `count` times, of which `examples` are the first."""
        place = Location(*map(_visible, place))
        quotes_cells = rule in _RULES_THAT_QUOTE_CELLS or aspect == MISSING_VALUES
        aspect = _visible(aspect)
        examples = tuple(self._printable(example, quotes_cells) for example in examples)
        if earlier := self._differences.get((rule, place, aspect)):
            count += earlier.count
            examples = earlier.examples + examples
        self._differences[rule, place, aspect] = Difference(
            kind=rule.name,
            file=place.file,
            table=place.table,
            column=place.column,
            aspect=aspect,
            count=count,
            examples=examples[:MAX_EXAMPLES],
        )

    def _printable(self, example: Mismatch, quotes_cells: bool) -> Mismatch:
        key = None if self._hide_values else example.key
        if self._hide_values and quotes_cells:
            return Mismatch(example.row, key, _hidden(example.expected), _hidden(example.actual))
        if self._hide_values:  # A description may say which values a decision replaced.
            example = example._replace(expected=_without_cells(example.expected), actual=_without_cells(example.actual))
        start = _start_of_excerpt(example.expected or "", example.actual or "")
        return Mismatch(
            row=example.row,
            key=shown(key) if key else key,
            expected=_excerpt(example.expected, start),
            actual=_excerpt(example.actual, start),
        )


def mismatch(expected: str | None, actual: str | None) -> Mismatch:
    """The example of a difference that is in no row."""
    return Mismatch(row=None, key=None, expected=expected, actual=actual)


def _start_of_excerpt(expected: str, actual: str) -> int:
    """Where to start showing two texts: for long ones, a little before they part."""
    length_in_common = 0
    for expected_character, actual_character in zip(expected, actual, strict=False):
        if expected_character != actual_character:
            break
        length_in_common += 1
    if length_in_common > _LONGEST_SHOWN // 2:
        return length_in_common - _LONGEST_SHOWN // 4
    return 0


def _excerpt(text: str | None, start: int) -> str | None:
    if not text:
        return text
    excerpt = shown(end_without_cpr_numbers(text, start) if start else text, _LONGEST_SHOWN)
    return f"…{excerpt}" if start else excerpt


def _hidden(text: str | None) -> str | None:
    return HIDDEN if text else text


def _without_cells(text: str | None) -> str | None:
    return with_values_hidden(text, HIDDEN) if text else text


def _visible(text: str | None) -> str | None:
    return visible(text) if text else text
