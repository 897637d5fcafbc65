"""What normalising saw: gathered for each block, merged in order, and summed up as findings and column facts."""

from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells
from fd2avid.columnar.series import true_places
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import characters
from fd2avid.transform.facts import Coding, ColumnFacts
from fd2avid.transform.values.decimal_marks import DecimalMarks
from fd2avid.transform.values.lengths import Lengths
from fd2avid.transform.values.lost_digits import LostDigits
from fd2avid.transform.values.replaced_marks import ReplacedMarks
from fd2avid.transform.values.special_codes import SpecialCodes
from fd2avid.transform.values.undescribed import Sample, UndescribedValues, most_kept


class _Counted(Enum):
    """The sorts of cells that are counted, but are no finding."""

    NULL = auto()
    NORMALISED = auto()
    REPAIRED = auto()
    UNDESCRIBED = auto()
    DECIDED = auto()


class Observations:
    """What was observed of each variable, in one block or in all that have been merged."""

    def __init__(
        self, data_set: DataSet, codings: Sequence[Coding | None], undescribed: UndescribedValues | None = None
    ) -> None:
        """`undescribed` is for `for_a_block`: all the blocks of a data set share one."""
        self._data_set = data_set
        self._codings = codings
        self._undescribed = undescribed or UndescribedValues(codings)
        self._undescribed_samples: list[Sample] = []
        self._broken_rules = Tally[rules.Rule]()
        self._counts = Tally[_Counted]()
        self._longest: dict[int, int] = {}
        self._replaced: Counter[tuple[int, str]] = Counter()
        """By the variable's number and the value."""
        self.decimal_marks = DecimalMarks()
        self.lost_digits = LostDigits()
        self.special_codes = SpecialCodes()

    def for_a_block(self) -> "Observations":
        """Empty observations, to be merged into these."""
        return Observations(self._data_set, self._codings, self._undescribed)

    def note_broken_rule(self, rule: rules.Rule, cells: Cells) -> None:
        self._broken_rules.add(rule, cells)

    def note_changes(self, cells: Cells, is_repair: bool) -> None:
        self._counts.count(_Counted.REPAIRED if is_repair else _Counted.NORMALISED, cells.columns)

    def note_decided(self, cells: Cells) -> None:
        self._counts.count(_Counted.DECIDED, cells.columns)

    def note_replaced(self, values: Cells) -> None:
        counts = pl.DataFrame({"column": values.columns, "text": values.texts}).group_by("column", "text").len()
        for number, value, count in counts.iter_rows():
            self._replaced[number, value] += count

    def note_nulls(self, block: Block) -> None:
        if block.texts.has_nulls():
            columns = true_places(block.texts.is_null()) % block.width
            self._counts.count(_Counted.NULL, columns)

    def note_lengths(self, lengths: Lengths) -> None:
        self.note_broken_rule(rules.WIDER_THAN_NOTATION, lengths.too_wide)
        self._raise_longest(lengths.longest)

    def note_undescribed(self, values: Cells) -> None:
        if values:
            self._counts.count(_Counted.UNDESCRIBED, values.columns)
            self._undescribed_samples += self._undescribed.samples_of(values)

    def merge(self, later: "Observations") -> None:
        """Add the observations of the next block."""
        self._broken_rules.merge(later._broken_rules)
        self._counts.merge(later._counts)
        self._undescribed.add(later._undescribed_samples)
        self._raise_longest(later._longest)
        self._replaced += later._replaced
        self.decimal_marks.merge(later.decimal_marks)
        self.lost_digits.merge(later.lost_digits)
        self.special_codes.merge(later.special_codes)

    def _raise_longest(self, lengths: dict[int, int]) -> None:
        for number, length in lengths.items():
            self._longest[number] = max(length, self._longest.get(number, 0))

    def faulty_variables(self) -> set[int]:
        """The numbers of those that have a value which is refused."""
        faulty: set[int] = set()
        for rule in self._broken_rules:
            if rule.severity == "error":
                faulty.update(self._broken_rules.totals(rule))
        return faulty

    def report(self, file: str, findings: Findings) -> None:
        """Add one finding for each rule that each variable breaks."""
        variables = self._data_set.variables
        for rule in self._broken_rules:
            for number, occurrences in self._broken_rules.occurrences(rule):
                details = _details(rule, variables[number], occurrences)
                findings.add_occurrences(rule, file, occurrences, variable=variables[number].name, **details)
        self.decimal_marks.report(variables, ReplacedMarks(variables, self._replaced), file, findings)
        self.lost_digits.report(variables, file, findings)
        self.special_codes.report(self._data_set, self._codings, file, findings)

    def facts(self) -> list[ColumnFacts]:
        """For each variable, what its column must be like."""
        counts = {counted: self._counts.totals(counted) for counted in _Counted}
        trimmed = self._broken_rules.totals(rules.PADDING)
        special_codes = self.special_codes.undescribed()
        undescribed = self._undescribed.first_lines()
        facts = []
        for number, coding in enumerate(self._codings):
            first_lines = undescribed.get(number, {})
            facts.append(
                ColumnFacts(
                    nullable=number in counts[_Counted.NULL],
                    longest=self._longest.get(number, 0),
                    special_codes=special_codes.get(number, ()),
                    undescribed=first_lines,
                    undescribed_count=counts[_Counted.UNDESCRIBED].get(number, 0),
                    more_undescribed=len(first_lines) > most_kept(coding),
                    normalised=counts[_Counted.NORMALISED].get(number, 0),
                    trimmed=trimmed.get(number, 0),
                    repaired=counts[_Counted.REPAIRED].get(number, 0),
                    null_count=counts[_Counted.NULL].get(number, 0),
                    decided_count=counts[_Counted.DECIDED].get(number, 0),
                    replaced=self._replaced_in(number),
                )
            )
        return facts

    def _replaced_in(self, number: int) -> dict[str, int]:
        """In the order of the decision, so that where a block ends changes nothing."""
        values = self._data_set.variables[number].spelling.replacements
        return {value: self._replaced[number, value] for value in values if self._replaced[number, value]}


def _details(rule: rules.Rule, variable: Variable, occurrences: Occurrences) -> dict[str, str]:
    """What fills the blanks in the text of a form's rule, beyond `{value}`."""
    if rule is rules.FORBIDDEN_CHARACTER:
        first_value = occurrences.examples[0].value or ""
        return {"character": characters.first_forbidden(first_value) or ""}
    if rule is rules.WIDER_THAN_NOTATION:
        return {"notation": variable.notation}
    if rule is rules.DATE_AGAINST_DECISION:
        return {"order": str(variable.spelling.dates)}
    if rule is rules.MARK_AGAINST_DECISION:
        return {"mark": str(variable.spelling.decimal_mark)}
    return {}
