"""A type is a list of forms, tried in order on the cells that no earlier form took.

The usual spellings come first, so a clean block meets one or two patterns, and only faults reach the rest.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.grid import MayHold, counting, keep, patched, where, with_text
from fd2avid.columnar.repeats import distinct, is_repetitive
from fd2avid.findings import rules
from fd2avid.order import characters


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


MANY = 2_000
"""With fewer cells than this, `match_all` costs more than it saves."""
_JOINT = "\x01"
ANYTHING = "(?s:.*)"
REST = Form(ANYTHING)
MISSING_WORD = Form(r"\.|NA|NaN|NULL|n\.a\.", rule=rules.WORD_FOR_MISSING, mark="")
FORBIDDEN = Form(ANYTHING + characters.FORBIDDEN + ANYTHING, rule=rules.FORBIDDEN_CHARACTER)


def match_forms(cells: pl.DataFrame, forms: Sequence[Form]) -> Iterator[Match]:
    """Where a few texts fill the cells, as a survey's answers do, each text is read only once."""
    if forms[0].pattern == ANYTHING or not is_repetitive(cells["text"]):
        yield from _in_turn(cells, forms)
        return
    texts, numbers = distinct(cells["text"])
    for form, written, canonical in _in_turn(as_cells(texts), forms):
        has_form = pl.repeat(False, len(texts), eager=True).scatter(written["at"], True)[numbers]
        own = keep(cells, has_form)
        if canonical is written:
            yield Match(form, own, own)
        else:
            yield Match(form, own, with_text(own, patched(texts, [canonical])[numbers.filter(has_form)]))


def _in_turn(cells: pl.DataFrame, forms: Sequence[Form]) -> Iterator[Match]:
    for form in forms:
        if not len(cells):
            return
        if form.pattern == ANYTHING:
            yield Match(form, cells, cells)
            return
        fits = _fits(cells["text"], form.pattern)
        if not fits.any():
            continue
        _, written, canonical = _read(keep(cells, fits), form)
        if form.rewrite is not None and canonical["text"].has_nulls():
            taken = canonical["text"].is_not_null()
            fits = fits.clone().scatter(where(fits), taken)
            written, canonical = keep(written, taken), keep(canonical, taken)
        if len(written):
            yield Match(form, written, canonical)
        cells = keep(cells, ~fits)


def match_all(cells: pl.DataFrame, usual: Sequence[Form], may_hold: MayHold) -> Match | None:
    """The form that every cell has, if one does. One search through them takes half the time of one in each.

    A cell that fits two `usual` forms must read the same by both, and none of them may match the joint.
    """
    if len(cells) >= MANY and usual and not may_hold(ord(_JOINT)):
        joined = cells["text"].str.join(_JOINT)
        for form in usual:
            if _fits(joined, f"(?:{form.pattern})(?:{_JOINT}(?:{form.pattern}))*")[0]:
                return _read(cells, form)
    return None


def as_cells(texts: pl.Series) -> pl.DataFrame:
    return pl.DataFrame({"at": counting(len(texts)), "column": counting(len(texts)), "text": texts})


def _fits(text: pl.Series, pattern: str) -> pl.Series:
    return text.str.contains(f"^(?:{pattern})$")


def _read(written: pl.DataFrame, form: Form) -> Match:
    if form is MISSING_WORD:
        return Match(form, written, with_text(written, written["text"].clear(len(written))))
    if form.rewrite is None:
        return Match(form, written, written)
    return Match(form, written, with_text(written, written.select_seq(form.rewrite).to_series()))
