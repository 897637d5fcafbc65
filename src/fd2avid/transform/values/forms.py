"""A form is one way of writing a value: a pattern, how to rewrite it, and the rule that it breaks.

Each type has a list of forms. A cell has the first form in the list that it fits. The usual spellings come first, so
that a clean block meets one or two patterns, and only faults reach the rest.

Patterns say `[0-9]`, because `\\d` matches Arabic-Indic digits too.
"""

from typing import NamedTuple

import polars as pl

from fd2avid.findings import rules
from fd2avid.order import characters

TEXT = pl.col("text")
"""The cell as it is written, in a form's `rewrite`."""
ANYTHING = "(?s:.*)"


class Marking(NamedTuple):
    """What all the decimals of one form have in common. For speed: it spares a search through them."""

    mark: str | None
    """Their decimal mark, or None if they have none."""
    has_three_decimals: bool = False


NO_MARK = Marking(None)


class Form(NamedTuple):
    """One way of writing a value."""

    pattern: str
    """What the whole cell must match."""
    rewrite: pl.Expr | None = None
    """The text for the AVID, where it may differ. Where this gives NULL, the cell goes on to the next form."""
    rule: rules.Rule | None = None
    """None for a legal form. With a warning the value is repaired, and with an error the package is refused."""
    marking: Marking | None = None
    """Only for decimals, and None where it varies from cell to cell."""
    is_missing: bool = False
    """The cell stands for a missing value, and becomes NULL."""
    is_decided: bool = False
    """Only a decision lets the cell be read, so it counts among the values that the decision touched."""

    @property
    def is_refused(self) -> bool:
        return self.rule is not None and self.rule.severity == "error"


class Forms(NamedTuple):
    """The forms that a variable's values can have."""

    usual: tuple[Form, ...]
    """Legal forms that no padded value fits. They are tried before any trimming."""
    all: tuple[Form, ...]


def containing(pattern: str) -> str:
    """The pattern of any text that has `pattern` somewhere in it."""
    return ANYTHING + pattern + ANYTHING


WORD_FOR_MISSING = Form(r"\.|NA|NaN|NULL|n\.a\.", rule=rules.WORD_FOR_MISSING, marking=NO_MARK, is_missing=True)
FORBIDDEN_CHARACTER = Form(containing(characters.FORBIDDEN), rule=rules.FORBIDDEN_CHARACTER)
