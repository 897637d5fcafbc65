"""A type is a list of forms, tried in order on the cells that no earlier form took.

The usual spellings come first, so a clean block meets one or two patterns, and only faults reach the rest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid import characters, rules
from fd2avid.columnar.grid import keep, with_text


class Form(NamedTuple):
    pattern: str
    rewrite: pl.Expr | None = None
    """The canonical text, where it may differ. NULL hands the cell on to the next form."""
    rule: rules.Rule | None = None
    mark: str | None = None
    """For decimals: the mark that every match has, with `000` if just three digits follow it. None if that varies."""


class Match(NamedTuple):
    form: Form
    written: pl.DataFrame
    canonical: pl.DataFrame


ANYTHING = "(?s:.*)"
REST = Form(ANYTHING)
MISSING_WORD = Form(r"\.|NA|NaN|NULL|n\.a\.", rule=rules.WORD_FOR_MISSING, mark="")
FORBIDDEN = Form(ANYTHING + characters.FORBIDDEN + ANYTHING, rule=rules.FORBIDDEN_CHARACTER)


def match_forms(cells: pl.DataFrame, forms: Sequence[Form]) -> Iterator[Match]:
    for form in forms:
        if not len(cells):
            return
        if form.pattern == ANYTHING:
            yield Match(form, cells, cells)
            return
        fits = cells["text"].str.contains(f"^(?:{form.pattern})$")
        written = canonical = keep(cells, fits)
        if not len(written):
            continue
        if form is MISSING_WORD:
            canonical = with_text(written, written["text"].clear(len(written)))
        elif form.rewrite is not None:
            canonical = with_text(written, written.select_seq(form.rewrite).to_series())
            if canonical["text"].has_nulls():
                taken = canonical["text"].is_not_null()
                fits = fits.clone().scatter(fits.arg_true(), taken)
                written, canonical = keep(written, taken), keep(canonical, taken)
        if len(written):
            yield Match(form, written, canonical)
        cells = keep(cells, ~fits)
