"""Normalising a block: the cells of each type as one series, whatever the number of variables."""

from collections.abc import Sequence

import polars as pl

from fd2avid import characters, rules
from fd2avid.columnar.grid import COLUMN, TEXT, by_value, grouped, keep, patched, with_text
from fd2avid.columnar.lookup import Lookup
from fd2avid.model import CODABLE, Coding, Kind, Variable, identity
from fd2avid.normalise import numbers
from fd2avid.normalise.forms import Match, match_forms
from fd2avid.normalise.kinds import FORMS, PLAIN_TEXT
from fd2avid.normalise.observations import MARKS, Observations


class Normaliser:
    """Calls share nothing that changes, so blocks can be normalised side by side."""

    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None]) -> None:
        self._variables, self._codings, self._width = variables, codings, len(variables)
        self._groups = grouped(self._width, lambda number: (variables[number].kind, codings[number] is not None))
        self._widths = pl.Series([variable.width for variable in variables], dtype=pl.UInt32)
        known = _known_values(codings)
        self._known = Lookup(self._width, known)
        spellings = [
            (number, identity(value, Kind.DECIMAL), value)
            for number, coding in enumerate(codings)
            if coding and variables[number].kind is Kind.DECIMAL
            for value in (*coding.respelt, *known[number])
        ]
        schema = {"column": pl.UInt32, "identity": pl.String, "spelling": pl.String}
        self._spellings = pl.DataFrame(spellings, schema, orient="row")

    def observations(self) -> Observations:
        return Observations(self._variables, self._codings)

    def __call__(self, cells: pl.Series, lines: pl.Series) -> tuple[pl.Series, Observations]:
        seen = self.observations().of_block(lines)
        cells = _blank_to_null(cells)
        changes: list[pl.DataFrame] = []
        for (kind, coded), columns in self._groups.items():
            values = self._unsettled(columns.take(cells), coded)
            values = self._trimmed(values, coded, seen, changes)
            for match in match_forms(values, FORMS[kind]):
                if len(match.written):
                    changes.append(self._read(match, kind, coded, seen))
        cells = patched(cells, changes)
        seen.nulls(cells)
        return cells, seen

    def _unsettled(self, values: pl.DataFrame, coded: bool) -> pl.DataFrame:
        """Without NULL and the values that are spelt as one of their codes, which need nothing more."""
        present = values["text"].is_not_null()
        return keep(values, present & ~self._known.contains(values) if coded else present)

    def _trimmed(
        self, values: pl.DataFrame, coded: bool, seen: Observations, changes: list[pl.DataFrame]
    ) -> pl.DataFrame:
        if not len(values):
            return values
        text = values["text"].str.strip_chars()
        padded = text.str.len_bytes() != values["text"].str.len_bytes()
        if not padded.any():
            return values
        seen.broke(rules.PADDING, keep(values, padded))
        values = with_text(values, _blank_to_null(text))
        changes.append(keep(values, padded))
        return self._unsettled(values, coded)

    def _read(self, match: Match, kind: Kind, coded: bool, seen: Observations) -> pl.DataFrame:
        """Observe the cells of one form, and return those that change."""
        form, written, values = match
        if form.rule:
            seen.broke(form.rule, written)
            if form.rule.severity == "error":
                return written.head(0)
        elif kind is Kind.DECIMAL and form is not numbers.SPECIAL:
            _observe_marks(written, seen)
        if coded and kind is Kind.DECIMAL:
            values = self._respelt(values)
        changed = written.head(0) if values is written else keep(values, values["text"].ne_missing(written["text"]))
        seen.changed(changed, repaired=form.rule is not None)
        if kind in CODABLE and not values["text"].has_nulls():
            self._measure(values, exact=kind is not Kind.TEXT or form is PLAIN_TEXT, seen=seen)
            if form is numbers.SPECIAL:
                seen.special_codes(values)
            if coded:
                seen.undescribed(self._unsettled(values, coded))
        return changed

    def _respelt(self, values: pl.DataFrame) -> pl.DataFrame:
        joined = values.with_columns(identity=by_value(TEXT)).join(
            self._spellings, on=["column", "identity"], how="left", maintain_order="left"
        )
        return with_text(values, joined["spelling"].fill_null(joined["text"]))

    def _measure(self, values: pl.DataFrame, exact: bool, seen: Observations) -> None:
        length = values["text"].str.len_chars()
        wider = (length > self._widths.gather(values["column"])).fill_null(False)
        seen.broke(rules.WIDER_THAN_NOTATION, keep(values, wider))
        if not exact:
            length += values["text"].str.count_matches(characters.ASTRAL)
        lengths = pl.DataFrame({"column": values["column"], "length": length})
        seen.lengths(lengths.group_by(COLUMN).max())


def _known_values(codings: Sequence[Coding | None]) -> dict[int, list[str]]:
    shared: dict[object, list[str]] = {}
    known = {}
    for number, coding in enumerate(codings):
        if coding:
            key = id(coding.codes), coding.unlisted
            if key not in shared:
                shared[key] = [*(code.value for code in coding.codes), *coding.unlisted]
            known[number] = shared[key]
    return known


def _blank_to_null(text: pl.Series) -> pl.Series:
    """9.G.2.a: a missing value is nothing, or one space."""
    return text.zip_with((text != "") & (text != " "), text.clear(1))


def _observe_marks(written: pl.DataFrame, seen: Observations) -> None:
    text = written["text"]
    fourth_last = text.str.tail(4).str.head(-3)
    for mark in MARKS:
        if (has_mark := text.str.contains(mark, literal=True)).any():
            seen.decimal_mark(mark, keep(written, has_mark), keep(written, fourth_last == mark))
