"""What normalising saw: gathered per block, merged in order, and summed up as findings and column facts."""

from collections.abc import Hashable, Sequence

import polars as pl

from fd2avid.columnar.grid import COLUMN, where
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import characters
from fd2avid.transform.facts import Coding, ColumnFacts
from fd2avid.transform.values.lost_digits import LostDigits
from fd2avid.transform.values.marks import DecimalMarks
from fd2avid.transform.values.special_codes import SpecialCodes
from fd2avid.transform.values.undescribed import Undescribed, tracked

_PARTS = 16
_NO_LINES = pl.Series(dtype=pl.Int64)


class Observations:
    def __init__(
        self,
        data_set: DataSet,
        codings: Sequence[Coding | None],
        lines: pl.Series = _NO_LINES,
        undescribed: Undescribed | None = None,
    ) -> None:
        self._data_set, self._variables, self._codings = data_set, data_set.variables, codings
        self._tally = Tally[Hashable]()
        self._lines = lines
        self._lengths: list[pl.DataFrame] = []
        self._specials: list[pl.DataFrame] = []
        self._undescribed = undescribed or Undescribed(codings)
        self._samples: list[pl.DataFrame] = []
        self.decimal_marks = DecimalMarks(lines, len(codings))
        self.lost_digits = LostDigits(lines, len(codings))
        self.doubtful_codes = SpecialCodes(lines, len(codings))

    def of_block(self, lines: pl.Series) -> "Observations":
        """Empty observations, to be merged into these."""
        return Observations(self._data_set, self._codings, lines, self._undescribed)

    def broke(self, rule: rules.Rule, cells: pl.DataFrame) -> None:
        self._tally.add(rule, cells, self._lines, len(self._variables))

    def changed(self, cells: pl.DataFrame, repaired: bool) -> None:
        self._tally.count("repaired" if repaired else "normalised", cells)

    def nulls(self, cells: pl.Series) -> None:
        if cells.has_nulls():
            columns = where(cells.is_null()) % len(self._variables)
            self._tally.count("null", columns.to_frame("column"))

    def lengths(self, longest: pl.DataFrame) -> None:
        self._lengths.append(longest)

    def special_codes(self, cells: pl.DataFrame) -> None:
        self._specials.append(cells.select("column", "text").unique())
        self.doubtful_codes.note_undescribed(cells)

    def undescribed(self, cells: pl.DataFrame) -> None:
        if len(cells):
            self._tally.count("undescribed", cells)
            self._samples += self._undescribed.sample(cells, self._lines)

    def merge(self, other: "Observations") -> None:
        self._tally.merge(other._tally)
        self._undescribed.add(other._samples)
        self.decimal_marks.merge(other.decimal_marks)
        self.lost_digits.merge(other.lost_digits)
        self.doubtful_codes.merge(other.doubtful_codes)
        for ours, theirs, reduce in (
            (self._lengths, other._lengths, _longest),
            (self._specials, other._specials, _distinct),
        ):
            ours += theirs
            if len(ours) > _PARTS:
                ours[:] = [reduce(ours)]

    def faulty_variables(self) -> set[int]:
        errors = [rule for rule in self._tally if isinstance(rule, rules.Rule) and rule.severity == "error"]
        return {number for rule in errors for number in self._tally.totals(rule)}

    def report(self, file: str, findings: Findings) -> None:
        for rule in self._tally:
            if isinstance(rule, rules.Rule):
                for number, hits in self._tally.occurrences(rule):
                    variable = self._variables[number]
                    findings.add_occurrences(rule, file, hits, variable=variable.name, **_details(rule, variable, hits))
        self.decimal_marks.report(self._variables, file, findings)
        self.lost_digits.report(self._variables, file, findings)
        self.doubtful_codes.report(self._data_set, self._codings, file, findings)

    def facts(self) -> list[ColumnFacts]:
        nulls, undescribed_counts = self._tally.totals("null"), self._tally.totals("undescribed")
        changes = [self._tally.totals(key) for key in ("normalised", rules.PADDING, "repaired")]
        longest = dict(_longest(self._lengths).iter_rows()) if self._lengths else {}
        specials: dict[int, list[str]] = {}
        for number, code in _distinct(self._specials).iter_rows() if self._specials else ():
            specials.setdefault(number, []).append(code)
        undescribed = self._undescribed.values()
        return [
            ColumnFacts(
                number in nulls,
                longest.get(number, 0),
                tuple(sorted(specials.get(number, ()))),
                values := undescribed.get(number, {}),
                undescribed_counts.get(number, 0),
                len(values) > tracked(coding),
                *(counts.get(number, 0) for counts in changes),
            )
            for number, coding in enumerate(self._codings)
        ]


def _longest(parts: list[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(parts).group_by(COLUMN).max()


def _distinct(parts: list[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(parts).unique()


def _details(rule: rules.Rule, variable: Variable, hits: Occurrences) -> dict[str, str]:
    if rule is rules.FORBIDDEN_CHARACTER:
        return {"character": characters.first_forbidden(hits.examples[0].value or "") or ""}
    return {"notation": variable.notation} if rule is rules.WIDER_THAN_NOTATION else {}
