"""A form is one way of writing a value: a pattern, how to rewrite it, and the rule that it breaks.

Each type has a list of forms. A cell has the first form in the list that it fits. The usual spellings come first, so
that a clean block meets one or two patterns, and only faults reach the rest.

Patterns say `[0-9]`, because `\\d` matches Arabic-Indic digits too.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Cells, rewritten
from fd2avid.columnar.series import distinct, is_repetitive, true_places
from fd2avid.findings import rules
from fd2avid.order import characters

TEXT = pl.col("text")
"""The cell as it is written, in a form's `rewrite`."""
ANYTHING = "(?s:.*)"
MANY = 2_000
"""The fewest cells for `match_all_at_once`. With fewer, it costs more than it saves."""
_CELL_SEPARATOR = "\x01"


class Marking(NamedTuple):
    """What all the decimals of one form have in common. For speed: not searching them saves 5% on a register."""

    mark: str | None
    """The decimal mark, or None if the decimals have none."""
    has_three_decimals: bool = False


class Form(NamedTuple):
    """One way of writing a value."""

    pattern: str
    """What the whole cell must match."""
    rewrite: pl.Expr | None = None
    """The text for the AVID, where it may differ. Where this gives NULL, the cell goes on to the next form."""
    rule: rules.Rule | None = None
    """The rule that the form breaks, if any. A warning repairs the value, and an error refuses the package."""
    marking: Marking | None = None
    """The decimal mark that all cells of the form have. None where it varies, and for other types than decimals."""
    is_missing: bool = False
    """Whether the cell stands for a missing value, and becomes NULL."""
    is_decided: bool = False
    """Whether only a decision lets the cell be read, so that it counts among the values that the decision touched."""
    has_spaces: bool = False
    """Whether the cell is a number with spaces between its groups of digits."""

    @property
    def is_refused(self) -> bool:
        return self.rule is not None and self.rule.severity == "error"


class Forms(NamedTuple):
    """The forms that a variable's values can have."""

    usual: tuple[Form, ...]
    """Legal forms that no padded value fits. They are tried before any trimming."""
    all: tuple[Form, ...]
    """Every form, in the order in which they are tried on a trimmed value."""


class Match(NamedTuple):
    """The cells that have one form."""

    form: Form
    written: Cells
    """The cells as the data file has them."""
    canonical: Cells
    """The cells as the AVID must have them. This is `written` itself if the form changes nothing."""


def containing(pattern: str) -> str:
    """The pattern of any text that has `pattern` somewhere in it."""
    return ANYTHING + pattern + ANYTHING


NO_MARK = Marking(None)
WORD_FOR_MISSING = Form(r"\.|NA|NaN|NULL|n\.a\.", rule=rules.WORD_FOR_MISSING, marking=NO_MARK, is_missing=True)
FORBIDDEN_CHARACTER = Form(containing(characters.FORBIDDEN), rule=rules.FORBIDDEN_CHARACTER)


def match_forms(cells: Cells, forms: Sequence[Form]) -> Iterator[Match]:
    """A match for each of `forms` that any of `cells` has. No cell may be NULL."""
    if forms[0].pattern != ANYTHING and is_repetitive(cells.texts):
        return _match_distinct_texts(cells, forms)
    return _match_in_turn(cells, forms)


def _match_in_turn(cells: Cells, forms: Sequence[Form]) -> Iterator[Match]:
    """The plain way: try each form on the cells that no earlier form took."""
    for form in forms:
        if not cells:
            return
        if form.pattern == ANYTHING:
            yield Match(form, cells, cells)
            return
        fits = _fits(cells.texts, form.pattern)
        if not fits.any():
            continue
        match = _rewrite(cells.where(fits), form)
        if form.rewrite is not None and match.canonical.texts.has_nulls():
            is_taken = match.canonical.texts.is_not_null()
            match = Match(form, match.written.where(is_taken), match.canonical.where(is_taken))
            fits = fits.clone().scatter(true_places(fits), is_taken)
        if match.written:
            yield match
        cells = cells.where(~fits)


def _match_distinct_texts(cells: Cells, forms: Sequence[Form]) -> Iterator[Match]:
    """The matches where a few texts fill the cells, with each text read only once.

    For speed: it halves the time of a survey whose answers all need repair, such as 1.0 and NA.
    """
    texts, text_of_cell = distinct(cells.texts)
    samples = Cells.loose(texts)
    for sample in _match_in_turn(samples, forms):
        text_has_form = pl.repeat(False, len(texts), eager=True).scatter(sample.written.places, True)
        has_form = text_has_form[text_of_cell]
        written = cells.where(has_form)
        if sample.canonical is sample.written:
            yield Match(sample.form, written, written)
        else:
            canonical_texts = rewritten(samples.block, [sample.canonical]).texts
            yield Match(sample.form, written, written.with_texts(canonical_texts[text_of_cell.filter(has_form)]))


def match_all_at_once(cells: Cells, forms: Sequence[Form]) -> Match | None:
    """The match of the form that every cell has, if one does, by one search through them all.

    For speed: it saves about a tenth on a survey without code lists.
    A cell that fits two of `forms` must read the same by both, and no form may match the separator between the cells.
    """
    if len(cells) < MANY or not forms or cells.block.may_hold(ord(_CELL_SEPARATOR)):
        return None
    joined = cells.texts.str.join(_CELL_SEPARATOR)
    for form in forms:
        one_after_another = f"(?:{form.pattern})(?:{_CELL_SEPARATOR}(?:{form.pattern}))*"
        if _fits(joined, one_after_another).item():
            return _rewrite(cells, form)
    return None


def _fits(texts: pl.Series, pattern: str) -> pl.Series:
    return texts.str.contains(f"^(?:{pattern})$")


def _rewrite(written: Cells, form: Form) -> Match:
    """The match of cells that are known to fit `form`."""
    if form.is_missing:
        nulls = written.texts.clear(len(written))
        return Match(form, written, written.with_texts(nulls))
    if form.rewrite is None:
        return Match(form, written, written)
    texts = written.texts.to_frame("text").select_seq(form.rewrite).to_series()
    return Match(form, written, written.with_texts(texts))
