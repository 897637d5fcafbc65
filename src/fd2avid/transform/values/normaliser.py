"""Normalising a block: each cell as the AVID must have it, and what was observed on the way."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Block, Cells, ColumnGroup, group_columns, rewritten
from fd2avid.columnar.series import null_unless
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import CODABLE, NUMBERS, Kind
from fd2avid.order import characters
from fd2avid.transform.facts import Coding
from fd2avid.transform.values import numbers
from fd2avid.transform.values.codes import KnownValues
from fd2avid.transform.values.forms import ANYTHING, Form, Match, match_all_at_once, match_forms
from fd2avid.transform.values.forms_by_kind import ReadAs, forms_in_block, forms_of, may_have_astral_characters
from fd2avid.transform.values.observations import Observations
from fd2avid.transform.values.replacer import Replacer

_UNUSUAL = Form(ANYTHING)
"""The form of the cells that no usual form has taken."""
_ANY_WIDTH = 2**32 - 1


class _Treatment(NamedTuple):
    """How a variable is normalised. Variables with the same treatment are taken together, as one series."""

    read_as: ReadAs
    is_coded: bool

    @property
    def kind(self) -> Kind:
        return self.read_as.kind


class Normaliser:
    """Normalises the blocks of one data set. They can be done side by side, and give the same result in any order."""

    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None], keys: Collection[int]) -> None:
        """`keys` are the numbers of the variables that are part of the table's key, or may become so."""

        def treatment_of(number: int) -> _Treatment:
            return _Treatment(ReadAs.of(variables[number]), is_coded=codings[number] is not None)

        numeric_keys = [number for number in sorted(keys) if variables[number].kind in NUMBERS]
        self._groups = group_columns(len(variables), treatment_of)
        self._numeric_keys = ColumnGroup(len(variables), numeric_keys)
        self._decimals_made_text = ColumnGroup(len(variables), _decimals_made_text(variables))
        with_changed_codes = [number for number, variable in enumerate(variables) if variable.code_changes]
        self._with_changed_codes = ColumnGroup(len(variables), with_changed_codes)
        self._changed_codes = list({change.value for variable in variables for change in variable.code_changes})
        self._known = KnownValues(variables, codings)
        self._lengths = _LengthMeasurer(variables)
        replacements = [variable.spelling.replacements for variable in variables]
        self._replacer = Replacer(replacements) if any(replacements) else None

    def normalise(self, block: Block, observations: Observations) -> Block:
        """The block as the AVID must have it. A cell that breaks a rule is noted in `observations`."""
        if self._replacer:
            block, replaced = self._replacer.replace_in(block)
            _observe_replaced(replaced, observations)
        block = block.with_texts(_null_if_missing(block.texts))
        changes: list[Cells] = []
        for treatment, columns in self._groups.items():
            changes += self._changes_in(columns.cells(block), treatment, observations)
        block = rewritten(block, changes)
        observations.note_nulls(block)
        if self._decimals_made_text:
            observations.decimal_marks.note_kept_as_text(self._decimals_made_text.cells(block))
        if self._with_changed_codes:
            cells = self._with_changed_codes.cells(block)
            observations.note_changed_codes(cells.where(cells.texts.is_in(self._changed_codes).fill_null(False)))
        if self._numeric_keys:
            observations.special_codes.note_keys(self._numeric_keys.cells(block))
        return block

    def _changes_in(self, cells: Cells, treatment: _Treatment, observations: Observations) -> list[Cells]:
        """The cells that must change, with their new texts."""
        matches, unusual = _match_usual_forms(self._to_be_read(cells, treatment), treatment)
        changes = [self._take(match, treatment, observations) for match in matches]
        if not unusual:
            return changes
        trimmed = unusual.texts.str.strip_chars()
        is_padded = trimmed.str.len_bytes() != unusual.byte_lengths
        if is_padded.any():
            observations.note_broken_rule(rules.PADDING, unusual.where(is_padded))
            unusual = unusual.with_texts(_null_if_missing(trimmed))
            changes.append(unusual.where(is_padded))
            unusual = self._to_be_read(unusual, treatment)
        for match in match_forms(unusual, forms_in_block(treatment.read_as, cells.block)):
            changes.append(self._take(match, treatment, observations))
        return changes

    def _to_be_read(self, cells: Cells, treatment: _Treatment) -> Cells:
        """The cells that are neither missing nor spelt as one of their codes."""
        if treatment.is_coded:
            return self._known.to_be_read(cells, treatment.kind)
        if cells.texts.has_nulls():
            return cells.where(cells.texts.is_not_null())
        return cells

    def _take(self, match: Match, treatment: _Treatment, observations: Observations) -> Cells:
        """Observe the cells of one form, and return those that change."""
        form, written, canonical = match
        if form.rule:
            observations.note_broken_rule(form.rule, written)
        if form.is_refused:
            return written.none()
        if treatment.kind is Kind.DECIMAL and treatment.is_coded:
            canonical = self._known.in_code_table_spelling(canonical)
        _observe_marks(match, treatment, observations)
        changed = _differing(canonical, written)
        if form.is_decided:
            observations.note_decided(written, form.has_spaces)
        if form.rule or not form.is_decided:
            observations.note_changes(changed, is_repair=form.rule is not None)
        if treatment.kind in CODABLE and not form.is_missing:
            self._observe_values(canonical, form, treatment, observations)
        self._look_for_lost_digits(Match(form, written, canonical), treatment, observations)
        return changed

    def _observe_values(self, values: Cells, form: Form, treatment: _Treatment, observations: Observations) -> None:
        """Note what the column's type and its code table will depend on."""
        may_be_astral = treatment.kind is Kind.TEXT and may_have_astral_characters(form)
        self._lengths.measure(values, may_be_astral, observations)
        if form is numbers.SPECIAL:
            observations.special_codes.note_undescribed(values)
        if treatment.is_coded:
            observations.note_undescribed(self._known.undescribed(values))

    def _look_for_lost_digits(self, match: Match, treatment: _Treatment, observations: Observations) -> None:
        lost_digits = observations.lost_digits
        if match.form is numbers.UNTIDY_INTEGER or match.form is numbers.UNTIDY_DECIMAL:
            written = match.written
            if treatment.is_coded:  # A code that its list describes loses nothing with its zeros.
                undescribed = self._known.undescribed(match.canonical)
                written = written.where(written.places.is_in(undescribed.places.implode()))
            lost_digits.note_untidy_numbers(written)
        elif treatment.kind is Kind.TEXT:
            lost_digits.note_exponents(match.written)
            lost_digits.note_long_numbers(match.written)
        elif match.form is numbers.WHOLE:
            lost_digits.note_long_numbers(match.written)


def _decimals_made_text(variables: Sequence[Variable]) -> list[int]:
    """The numbers of the variables that were declared as decimals, and that a decision keeps as text."""
    return [
        number
        for number, variable in enumerate(variables)
        if variable.declared_kind is Kind.DECIMAL and variable.kind is Kind.TEXT
    ]


def _observe_replaced(written: Cells, observations: Observations) -> None:
    trimmed = written.texts.str.strip_chars()
    observations.note_broken_rule(rules.PADDING, written.where(written.texts != trimmed))
    observations.note_replaced(written.with_texts(trimmed))


def _observe_marks(match: Match, treatment: _Treatment, observations: Observations) -> None:
    decided_mark = treatment.read_as.decimal_mark
    if decided_mark and match.form.is_decided:
        observations.decimal_marks.note_decided(match.written, decided_mark)
    elif treatment.kind is Kind.DECIMAL:
        observations.decimal_marks.note(match.written, match.form.marking)


def _match_usual_forms(cells: Cells, treatment: _Treatment) -> tuple[list[Match], Cells]:
    """The matches of the usual forms, and the cells that have none of them."""
    usual_forms = forms_of(treatment.read_as).usual
    # Coded values repeat, and `match_forms` has a shorter way for those.
    if not treatment.is_coded and (of_all := match_all_at_once(cells, usual_forms)):
        return [of_all], cells.none()
    matches = list(match_forms(cells, (*usual_forms, _UNUSUAL)))
    if matches and matches[-1].form is _UNUSUAL:
        return matches[:-1], matches[-1].written
    return matches, cells.none()


def _differing(canonical: Cells, written: Cells) -> Cells:
    if canonical is written:
        return written.none()
    return canonical.where(canonical.texts.ne_missing(written.texts))


def _null_if_missing(texts: pl.Series) -> pl.Series:
    """The texts with NULL for each missing value, which is nothing or one space (9.G.2.a)."""
    return null_unless((texts != "") & (texts != " "), texts)


class _LengthMeasurer:
    """Measures values, for their column's VARCHAR and against their notation's width (9.H.2.a).

    The longest is counted in UTF-16 units, as the archive's tools count. Several threads may measure at once.
    """

    def __init__(self, variables: Sequence[Variable]) -> None:
        self._widths = pl.Series([variable.width or _ANY_WIDTH for variable in variables], dtype=pl.UInt32)
        # For speed: a value no longer than this is neither the longest nor too wide, so it need not be measured.
        # That saves 6% of converting a register. A thread that sees an older and lower figure only does more work.
        self._known_lengths = pl.zeros(len(variables), pl.UInt32, eager=True)

    def measure(self, values: Cells, may_be_astral: bool, observations: Observations) -> None:
        """Note the longest and the too wide `values`. `may_be_astral` says that a character may take two units."""
        values = values.where(values.byte_lengths > self._known_lengths[values.columns])
        if not values:
            return
        lengths = values.texts.str.len_chars()
        if not may_be_astral and not (lengths > self._known_lengths[values.columns]).any():
            return
        observations.note_broken_rule(rules.WIDER_THAN_NOTATION, values.where(lengths > self._widths[values.columns]))
        if may_be_astral:
            lengths += values.texts.str.count_matches(characters.ASTRAL)
        longest = pl.DataFrame({"column": values.columns, "length": lengths}).group_by("column").max().sort("column")
        self._remember(longest["column"], longest["length"])
        observations.note_longest(dict(longest.iter_rows()))

    def _remember(self, columns: pl.Series, longest: pl.Series) -> None:
        known = self._known_lengths
        raised = longest.clip(known[columns], self._widths[columns])
        self._known_lengths = known.clone().scatter(columns, raised)
