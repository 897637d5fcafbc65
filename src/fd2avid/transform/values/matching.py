"""Sorting cells by their form. There is a plain way, and two short ways that give the same result."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.cells import Cells, rewritten
from fd2avid.columnar.series import distinct, is_repetitive, true_places
from fd2avid.transform.values.forms import ANYTHING, Form

MANY = 2_000
"""With fewer cells than this, `match_all_at_once` costs more than it saves."""
_JOINT = "\x01"


class Match(NamedTuple):
    """The cells that have one form."""

    form: Form
    written: Cells
    """As the data file has them."""
    canonical: Cells
    """As the AVID must have them. It is `written` itself if the form changes nothing."""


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
    """For speed: where a few texts fill the cells, as a survey's answers do, each text is read only once."""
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
    """The form that every cell has, if one does. For speed: one search through them all beats one in each.

    A cell that fits two of `forms` must read the same by both, and no form may match the joint between the cells.
    """
    if len(cells) < MANY or not forms or cells.block.may_hold(ord(_JOINT)):
        return None
    joined = cells.texts.str.join(_JOINT)
    for form in forms:
        one_after_another = f"(?:{form.pattern})(?:{_JOINT}(?:{form.pattern}))*"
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
