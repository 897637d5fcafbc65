"""Counting the values of one variable that have something in common."""

from dataclasses import dataclass

import polars as pl

from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences


@dataclass
class Sightings:
    """How many there are so far, and the first few."""

    total: int = 0
    examples: tuple[Example, ...] = ()

    def __bool__(self) -> bool:
        return self.total > 0

    @property
    def occurrences(self) -> Occurrences:
        return Occurrences(self.total, self.examples)

    def add(self, line: int, text: str | None) -> None:
        """Count one value."""
        self.total += 1
        if len(self.examples) < MAX_EXAMPLES:
            self.examples += (Example(line, text),)

    def note(self, chosen: pl.Series, texts: pl.Series, lines: pl.Series) -> None:
        """Count the `texts` for which `chosen` is true."""
        places = chosen.arg_true()
        self.total += len(places)
        if len(places) and len(self.examples) < MAX_EXAMPLES:
            first = places.head(MAX_EXAMPLES - len(self.examples))
            self.examples += tuple(map(Example, lines[first], texts[first]))
