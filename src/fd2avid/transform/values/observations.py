"""What normalising saw: gathered for each block, merged in order, and summed up as findings and column facts."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto

import polars as pl

from fd2avid.columnar.block import Block, Cells
from fd2avid.columnar.series import detached, true_places
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.order import characters
from fd2avid.transform.facts import MAX_SCALE, Coding, ColumnFacts
from fd2avid.transform.values.decimal_marks import DecimalMarks, ReplacedCounts
from fd2avid.transform.values.lost_digits import LostDigits

_Sample = pl.DataFrame
"""Distinct values, in the order of their first lines: `column` (UInt32), `text` (String) and `line` (Int64)."""
_USUALLY_KEPT = 2 * MAX_SCALE + 2  # Room for each value of a scale in two spellings.
_KEPT_AT_MOST = 100_000
_MOST_SAMPLES = 64
_REFUSED_KEPT = limits.MOST_REFUSED_VALUES + 1
_PROGRAM_WITH_SPECIAL_CODES = re.compile(r"\b(?:sas|stata)", re.IGNORECASE)
_NO_CODING = Coding()
_NO_CODES = pl.DataFrame(schema={"column": pl.UInt32, "code": pl.String})


class _Counted(Enum):
    """The sorts of cells that are counted, but are no finding."""

    NULL = auto()
    NORMALISED = auto()
    REPAIRED = auto()
    UNDESCRIBED = auto()
    DECIDED = auto()
    WITH_SPACES = auto()


class Observations:
    """What was observed of each variable, in one block or in all that have been merged."""

    def __init__(
        self,
        data_set: DataSet,
        codings: Sequence[Coding | None],
        undescribed: "_UndescribedValues | None" = None,
        *,
        for_a_draft: bool = False,
    ) -> None:
        """Start empty. Only `for_a_block` gives `undescribed`, which all the blocks of a data set share.

        The different values that are refused are kept only `for_a_draft`, since that can add a third to the time.
        """
        self._for_a_draft = for_a_draft
        self._data_set = data_set
        self._codings = codings
        self._undescribed = undescribed or _UndescribedValues(codings)
        self._undescribed_samples: list[_Sample] = []
        self._broken_rules = Tally[rules.Rule]()
        self._counts = Tally[_Counted]()
        self._longest: dict[int, int] = {}
        self._replaced = ReplacedCounts()
        self._changed_codes: Counter[tuple[int, str]] = Counter()
        self._refused = _RefusedValues()
        self.decimal_marks = DecimalMarks()
        self.lost_digits = LostDigits()
        self.special_codes = _SpecialCodes()

    def for_a_block(self) -> "Observations":
        """Empty observations, to be merged into these."""
        return Observations(self._data_set, self._codings, self._undescribed, for_a_draft=self._for_a_draft)

    def note_broken_rule(self, rule: rules.Rule, cells: Cells) -> None:
        self._broken_rules.add(rule, cells)
        if self._for_a_draft and rule.severity == "error":
            self._refused.note(rule, cells)

    def note_changes(self, cells: Cells, is_repair: bool) -> None:
        self._counts.count(_Counted.REPAIRED if is_repair else _Counted.NORMALISED, cells.columns)

    def note_decided(self, cells: Cells, has_spaces: bool) -> None:
        self._counts.count(_Counted.DECIDED, cells.columns)
        if has_spaces:
            self._counts.count(_Counted.WITH_SPACES, cells.columns)

    def note_replaced(self, values: Cells) -> None:
        self._replaced.update(_counts_of(values))

    def note_changed_codes(self, values: Cells) -> None:
        self._changed_codes.update(_counts_of(values))

    def note_nulls(self, block: Block) -> None:
        if block.texts.has_nulls():
            columns = true_places(block.texts.is_null()) % block.width
            self._counts.count(_Counted.NULL, columns)

    def note_longest(self, lengths: dict[int, int]) -> None:
        """Take in the length of some variables' longest value, by the number of the variable."""
        for number, length in lengths.items():
            self._longest[number] = max(length, self._longest.get(number, 0))

    def note_undescribed(self, values: Cells) -> None:
        if values:
            self._counts.count(_Counted.UNDESCRIBED, values.columns)
            self._undescribed_samples += self._undescribed.samples_of(values)

    def merge(self, later: "Observations") -> None:
        """Add the observations of the next block."""
        self._broken_rules.merge(later._broken_rules)
        self._counts.merge(later._counts)
        self._undescribed.add(later._undescribed_samples)
        self.note_longest(later._longest)
        self._replaced += later._replaced
        self._changed_codes += later._changed_codes
        self._refused.merge(later._refused)
        self.decimal_marks.merge(later.decimal_marks)
        self.lost_digits.merge(later.lost_digits)
        self.special_codes.merge(later.special_codes)

    def faulty_variables(self) -> set[int]:
        """The numbers of the variables that have a value which is refused."""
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
        self.decimal_marks.report(variables, self._replaced, file, findings)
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
                    more_undescribed=len(first_lines) > _most_kept(coding),
                    normalised=counts[_Counted.NORMALISED].get(number, 0),
                    trimmed=trimmed.get(number, 0),
                    repaired=counts[_Counted.REPAIRED].get(number, 0),
                    null_count=counts[_Counted.NULL].get(number, 0),
                    decided_count=counts[_Counted.DECIDED].get(number, 0),
                    has_decided_spaces=number in counts[_Counted.WITH_SPACES],
                    replaced=self._replaced_in(number),
                    changed_codes=self._changed_codes_in(number) if self._changed_codes else {},
                    refused=self._refused.in_variable(number),
                )
            )
        return facts

    def _replaced_in(self, number: int) -> dict[str, int]:
        """How often each of a variable's values was replaced, in the decision's order, wherever the blocks end."""
        values = self._data_set.variables[number].spelling.replacements
        return {value: self._replaced[number, value] for value in values if self._replaced[number, value]}

    def _changed_codes_in(self, number: int) -> dict[str, int]:
        codes = (change.value for change in self._data_set.variables[number].code_changes)
        return {code: self._changed_codes[number, code] for code in codes if self._changed_codes[number, code]}


def _counts_of(values: Cells) -> dict[tuple[int, str], int]:
    """How often each value occurs, by its variable's number and its text."""
    counts = pl.DataFrame({"column": values.columns, "text": values.texts}).group_by("column", "text").len()
    return {(number, value): count for number, value, count in counts.iter_rows()}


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


class _RefusedValues:
    """The first different values of each variable that each rule refuses, from which a draft is made."""

    def __init__(self) -> None:
        self._values: dict[int, dict[str, tuple[str, ...]]] = {}

    def note(self, rule: rules.Rule, cells: Cells) -> None:
        distinct = pl.DataFrame({"column": cells.columns, "text": cells.texts}).unique(maintain_order=True)
        for number, values in distinct.group_by("column").agg(pl.col("text").head(_REFUSED_KEPT)).iter_rows():
            self._add(number, rule.name, values)

    def merge(self, later: "_RefusedValues") -> None:
        for number, by_rule in later._values.items():
            for rule_name, values in by_rule.items():
                self._add(number, rule_name, values)

    def in_variable(self, number: int) -> dict[str, tuple[str, ...]]:
        return self._values.get(number, {})

    def _add(self, number: int, rule_name: str, values: Sequence[str]) -> None:
        by_rule = self._values.setdefault(number, {})
        distinct = dict.fromkeys((*by_rule.get(rule_name, ()), *values))
        by_rule[rule_name] = tuple(distinct)[:_REFUSED_KEPT]


class _UndescribedValues:
    """The first values of each variable that its code list lacks: enough to tell a scale from a measurement.

    Many threads may take samples at once, and one adds them in the order of the blocks.
    """

    def __init__(self, codings: Sequence[Coding | None]) -> None:
        self._limits = pl.Series([_most_kept(coding) for coding in codings], dtype=pl.UInt32)
        self._samples: list[_Sample] = []
        self._value_count = 0
        # For speed: a variable that is over its limit is no longer sampled, which saves 1 to 14% on a survey of
        # scales. Only earlier blocks can put it there, so a thread that has not yet seen it only does more work.
        self._has_room = pl.repeat(True, len(codings), eager=True)

    def samples_of(self, values: Cells) -> list[_Sample]:
        """What is worth keeping of some undescribed values: one sample, or none."""
        values = values.where(self._has_room[values.columns])
        if not values:
            return []
        sample = self._combined([pl.DataFrame({"column": values.columns, "text": values.texts, "line": values.lines})])
        return [sample.with_columns(text=detached(sample["text"]))]

    def add(self, samples: list[_Sample]) -> None:
        """Take in the samples of the next block."""
        self._samples += samples
        self._value_count += sum(map(len, samples))
        if not self._samples:
            return
        # Combining goes through all that is kept, so it waits until that has doubled.
        has_doubled = self._value_count >= 2 * len(self._samples[0])
        if has_doubled or len(self._samples) > _MOST_SAMPLES:
            self._combine()

    def first_lines(self) -> dict[int, dict[str, int]]:
        """By variable, the first line of each value. A variable that had too many has one more than `_most_kept`."""
        first_lines: dict[int, dict[str, int]] = {}
        if self._samples:
            for number, value, line in self._combined(self._samples).iter_rows():
                first_lines.setdefault(number, {})[value] = line
        return first_lines

    def _combine(self) -> None:
        sample = self._combined(self._samples)
        self._samples = [sample]
        self._value_count = len(sample)
        counts = sample["column"].value_counts()
        has_room = counts["count"] <= self._limits[counts["column"]]
        self._has_room = self._has_room.clone().scatter(counts["column"], has_room)

    def _combined(self, samples: list[_Sample]) -> _Sample:
        """The samples as one: each value once, and for each variable at most one more than its limit."""
        values = pl.concat(samples).group_by("column", "text").min().sort("line")
        earlier_values = values.select(pl.int_range(pl.len()).over("column")).to_series()
        return values.filter(earlier_values <= self._limits[values["column"]])


def _most_kept(coding: Coding | None) -> int:
    """How many of a variable's undescribed values are kept. A range and a declared scale need them all."""
    if coding and (coding.ranges or coding.declared_scale):
        return _KEPT_AT_MOST
    return _USUALLY_KEPT


class _SpecialCodeIs(Enum):
    UNDESCRIBED = auto()
    IN_A_KEY = auto()


class _SpecialCodes:
    """The cells that hold a special code (9.G.2.d) which no list describes, or which stands in a key."""

    def __init__(self) -> None:
        self._cells = Tally[_SpecialCodeIs]()
        self._distinct = _NO_CODES

    def note_undescribed(self, codes: Cells) -> None:
        self._cells.add(_SpecialCodeIs.UNDESCRIBED, codes)
        self._add_distinct(pl.DataFrame({"column": codes.columns, "code": codes.texts}))

    def note_keys(self, cells: Cells) -> None:
        """Take in all the cells of the numbers that make up a key."""
        self._cells.add(_SpecialCodeIs.IN_A_KEY, cells.matching(SPECIAL_CODE.pattern))

    def merge(self, later: "_SpecialCodes") -> None:
        self._cells.merge(later._cells)
        self._add_distinct(later._distinct)

    def _add_distinct(self, codes: pl.DataFrame) -> None:
        if len(codes):
            self._distinct = pl.concat([self._distinct, codes]).unique()

    def undescribed(self) -> dict[int, tuple[str, ...]]:
        """The special codes that occur and that no list describes, in order, by variable."""
        codes: dict[int, list[str]] = {}
        for number, code in self._distinct.iter_rows():
            codes.setdefault(number, []).append(code)
        return {number: tuple(sorted(of_variable)) for number, of_variable in codes.items()}

    def report(self, data_set: DataSet, codings: Sequence[Coding | None], file: str, findings: Findings) -> None:
        """Warn of the special codes that are more likely a mistake than a missing value."""
        for number, occurrences in self._cells.occurrences(_SpecialCodeIs.IN_A_KEY):
            name = data_set.variables[number].name
            findings.add_occurrences(rules.SPECIAL_CODE_IN_A_KEY, file, occurrences, variable=name)
        has_special_codes: dict[int, bool] = {}  # By `id`, since thousands of variables may share one long list.
        for number, occurrences in self._cells.occurrences(_SpecialCodeIs.UNDESCRIBED):
            variable = data_set.variables[number]
            codes = (codings[number] or _NO_CODING).codes
            if id(codes) not in has_special_codes:
                has_special_codes[id(codes)] = any(SPECIAL_CODE.fullmatch(code.value) for code in codes)
            if has_special_codes[id(codes)]:
                rule = rules.SPECIAL_CODE_NOT_LISTED
                details = {"name": variable.code_list}
            elif not _PROGRAM_WITH_SPECIAL_CODES.search(data_set.system):
                rule = rules.LETTERS_IN_A_NUMBER
                details = {"system": data_set.system}
            else:
                continue
            findings.add_occurrences(rule, file, occurrences, variable=variable.name, **details)
