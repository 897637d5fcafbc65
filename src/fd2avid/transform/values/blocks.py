"""Normalising a block: the cells of each type as one series, whatever the number of variables."""

from collections.abc import Collection, Iterator, Sequence

import polars as pl

from fd2avid.columnar.grid import COLUMN, Columns, MayHold, blanked, grouped, keep, patched, with_text
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import CODABLE, NUMBERS, Kind
from fd2avid.order import characters
from fd2avid.transform.facts import Coding
from fd2avid.transform.values import numbers
from fd2avid.transform.values.forms import REST, Match, match_all, match_forms
from fd2avid.transform.values.kinds import USUAL, forms_for, may_be_astral
from fd2avid.transform.values.known import KnownValues
from fd2avid.transform.values.lost_digits import LostDigits
from fd2avid.transform.values.observations import Observations

_ANY_WIDTH = 2**32 - 1


class Normaliser:
    """Blocks can be normalised side by side, and give the same result in any order."""

    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None], keys: Collection[int]) -> None:
        """`keys` are the variables that are part of the table's key, or may become so."""
        width = len(variables)
        self._numeric_keys = Columns(width, (number for number in sorted(keys) if variables[number].kind in NUMBERS))
        self._groups = grouped(width, lambda number: (variables[number].kind, codings[number] is not None))
        self._widths = pl.Series([variable.width or _ANY_WIDTH for variable in variables], dtype=pl.UInt32)
        # A value no longer than this tells nothing new. A thread that sees an older, lower figure only does more work.
        self._harmless = pl.zeros(width, pl.UInt32, eager=True)
        self._known = KnownValues(variables, codings)

    def __call__(self, cells: pl.Series, seen: Observations, may_hold: MayHold) -> pl.Series:
        cells = _blank_to_null(cells)
        changes: list[pl.DataFrame] = []
        for (kind, coded), columns in self._groups.items():
            values = self._unsettled(columns.take(cells), kind, coded)
            for match in self._matches(values, kind, coded, may_hold, seen, changes):
                changes.append(self._read(match, kind, coded, seen))
                self._look_for_lost_digits(match, kind, coded, may_hold, seen.lost_digits)
        cells = patched(cells, changes)
        seen.nulls(cells)
        if len(self._numeric_keys):
            seen.doubtful_codes.note_keys(self._numeric_keys.take(cells))
        return cells

    def _unsettled(self, values: pl.DataFrame, kind: Kind, coded: bool) -> pl.DataFrame:
        if coded:
            return self._known.unsettled(values, kind)
        return keep(values, values["text"].is_not_null()) if values["text"].has_nulls() else values

    def _matches(
        self,
        values: pl.DataFrame,
        kind: Kind,
        coded: bool,
        may_hold: MayHold,
        seen: Observations,
        changes: list[pl.DataFrame],
    ) -> Iterator[Match]:
        """The usual forms as the cells stand, and then every form on what is left, trimmed."""
        # Coded values repeat, and `match_forms` has a shorter way for those.
        if not coded and (whole := match_all(values, USUAL[kind], may_hold)):
            yield whole
            return
        for match in match_forms(values, (*USUAL[kind], REST)):
            if match.form is not REST:
                yield match
                continue
            rest = match.written
            text = rest["text"].str.strip_chars()
            if (padded := text.str.len_bytes() != rest["text"].str.len_bytes()).any():
                seen.broke(rules.PADDING, keep(rest, padded))
                rest = with_text(rest, _blank_to_null(text))
                changes.append(keep(rest, padded))
                rest = self._unsettled(rest, kind, coded)
            yield from match_forms(rest, forms_for(kind, may_hold))

    def _read(self, match: Match, kind: Kind, coded: bool, seen: Observations) -> pl.DataFrame:
        """Observe the cells of one form, and return those that change."""
        form, written, values = match
        if form.rule:
            seen.broke(form.rule, written)
            if form.rule.severity == "error":
                return written.head(0)
        if kind is Kind.DECIMAL:
            seen.decimal_marks.note(written, form.mark)
        if coded and kind is Kind.DECIMAL:
            values = self._known.respelt(values)
        changed = written.head(0) if values is written else keep(values, values["text"].ne_missing(written["text"]))
        seen.changed(changed, repaired=form.rule is not None)
        if kind in CODABLE and not values["text"].has_nulls():
            self._measure(values, kind is Kind.TEXT and may_be_astral(form), seen)
            if form is numbers.SPECIAL:
                seen.special_codes(values)
            if coded:
                seen.undescribed(self._known.unknown(values))
        return changed

    def _look_for_lost_digits(self, match: Match, kind: Kind, coded: bool, may_hold: MayHold, lost: LostDigits) -> None:
        form, written, values = match
        if form is numbers.UNTIDY_INTEGER or form is numbers.UNTIDY_DECIMAL:
            if coded:  # A code that its list describes loses nothing with its zeros.
                undescribed = self._known.unknown(self._known.respelt(values) if kind is Kind.DECIMAL else values)
                written = keep(written, written["at"].is_in(undescribed["at"].implode()))
            lost.note_untidy_numbers(written)
        elif kind is Kind.TEXT:
            lost.note_exponents(written, may_hold)
            lost.note_long_numbers(written)
        elif form is numbers.WHOLE:
            lost.note_long_numbers(written)

    def _measure(self, values: pl.DataFrame, astral: bool, seen: Observations) -> None:
        values = keep(values, values["text"].str.len_bytes() > self._harmless[values["column"]])
        if not len(values):
            return
        length = values["text"].str.len_chars()
        if not astral and not (length > self._harmless[values["column"]]).any():
            return
        seen.broke(rules.WIDER_THAN_NOTATION, keep(values, length > self._widths[values["column"]]))
        if astral:
            length += values["text"].str.count_matches(characters.ASTRAL)
        longest = pl.DataFrame({"column": values["column"], "length": length}).group_by(COLUMN).max().sort(COLUMN)
        seen.lengths(longest)
        columns, harmless = longest["column"], self._harmless
        raised = longest["length"].clip(harmless[columns], self._widths[columns])
        self._harmless = harmless.clone().scatter(columns, raised)


def _blank_to_null(text: pl.Series) -> pl.Series:
    """9.G.2.a: a missing value is nothing, or one space."""
    return blanked(text, (text != "") & (text != " "))
