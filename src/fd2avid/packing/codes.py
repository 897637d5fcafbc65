"""One variable's code list and user codes (9.I.5, 9.I.6).

They come from the source, then from the dictionary, and last from the study file. Each adds to what is there, and
replaces the label of a code that it has too.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import without_final_zeros
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.fd.writer import can_be_written
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import SourceVariable
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import CODABLE, NUMBERS, SPECIAL_CODE, Kind, identity
from fd2avid.model.patterns import XSD_DECIMAL
from fd2avid.order.characters import first_forbidden
from fd2avid.order.conventions import NO_LABEL
from fd2avid.order.notations import NEUTRAL
from fd2avid.packing.tidying import tidied
from fd2avid.transform.values.numbers import with_point

_MOST_BARE_CODES = 10
_BARE_CODE = re.compile("-?[0-9]|[0-9]{2}")


def as_number(code: str, decimal_mark: str | None) -> str | None:
    """A code that a person has typed, as a data file spells that number: +01,50 is 1.50. None if it is no number."""
    number = with_point(code, decimal_mark) or code  # 1.5 can only have a decimal point, whatever the mark.
    if not re.fullmatch(XSD_DECIMAL, number):
        return None
    return format(Decimal(number) or abs(Decimal(number)), "f")


class GivenCodes(NamedTuple):
    """The codes that a dictionary or the study file gives one variable, as they are typed."""

    labels: Mapping[str, str]
    missing: Sequence[str]
    file: str
    line: int | None
    misfit: rules.Rule
    """The rule that a code breaks if the variable's type cannot have it."""
    stored_numbers: frozenset[str] = frozenset()
    """The codes that are a sheet's own numbers, and so have a decimal point."""

    def number(self, code: str, decimal_mark: str | None) -> str | None:
        """One of the codes, as `as_number` gives it."""
        return as_number(code, None if code in self.stored_numbers else decimal_mark)

    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys([*self.labels, *self.missing]))


class CodeCollector:
    """Gathers the codes of a variable of this `kind`, and is then shown its values. Each change is reported."""

    def __init__(self, name: str, kind: Kind, file: str, findings: Findings) -> None:
        self._name = name
        self._kind = kind
        self._file = file
        self._findings = findings
        self._labelled: list[Code] = []
        """The codes that have been given a label, before they are checked and listed."""
        self._has_source_labels = False
        self._missing: dict[str, tuple[str, rules.Rule]] = {}
        """The codes that stand for a missing value, by their identities, each with its rule for having no label."""
        self._special_codes_met: list[str] = []
        self._unlabelled = OccurrenceCounter()
        self._bare_codes: set[str] | None = set() if kind is Kind.INTEGER else None
        """The values so far, while they are a few small whole numbers."""
        self._value_count = 0
        self.codes: list[Code] = []
        self.user_codes: tuple[str, ...] = ()

    def add_from_source(self, variable: SourceVariable, spelt: Callable[[str], str]) -> None:
        """Add the source's own codes. `spelt` spells one as the values are."""

        def value_of(code: str) -> str:
            text = self._tidied(code)
            return spelt(text) if text else ""

        self._has_source_labels = any(variable.labels.values())
        self._labelled += [Code(value_of(code), label) for code, label in variable.labels.items()]
        self._add_missing([value for value in map(value_of, variable.missing) if value], rules.CODE_WITHOUT_LABEL)

    def add_given(self, given: GivenCodes, decimal_mark: str | None) -> None:
        values = {}
        for code in given.codes:
            number = given.number(code, decimal_mark)
            if value := self._given_value(code, number):
                values[code] = value
            else:
                self._report_given(given.misfit, code, given, type=NEUTRAL[self._kind])
            if decimal_mark and number != given.number(code, None):
                self._report_given(rules.NUMBERS_READ, code, given, mark=decimal_mark)
        self._add_labels([Code(values[code], label) for code, label in given.labels.items() if code in values], given)
        self._add_missing([values[code] for code in given.missing if code in values], rules.GIVEN_CODE_WITHOUT_LABEL)

    def list_codes(self) -> None:
        """Make `codes` and `user_codes` of all that has been added."""
        for code in self._labelled:
            self._list(code.value, self._tidied(code.label))
        listed = {identity(code.value, self._kind): code.value for code in self.codes}
        for same, (value, if_unlabelled) in self._missing.items():
            if same not in listed:
                self._list(value, "", if_unlabelled)
        if self._has_source_labels or self._labels_a_true_value():
            self._bare_codes = None  # Values without a label get a warning instead.
        user_codes = (listed.get(same, value) for same, (value, _) in self._missing.items())
        # A special code stands for a missing value in any case, and ASTA refuses it as a user code.
        self.user_codes = tuple(code for code in user_codes if not self._is_special(code))

    @property
    def values(self) -> list[str]:
        return [code.value for code in self.codes]

    def take(self, texts: pl.Series, lines: pl.Series) -> None:
        """Look for values that the list lacks. A special code is added to it."""
        if not self.codes:
            self._note_bare_codes(texts)
            return
        is_unlisted = ~texts.is_in(self.values)
        if self._kind is Kind.DECIMAL and is_unlisted.any():
            shortest = texts.to_frame("text").select(without_final_zeros(pl.col("text"))).to_series()
            is_unlisted = ~shortest.is_in([identity(value, self._kind) for value in self.values])
        if self._kind in NUMBERS and is_unlisted.any():
            is_special = is_unlisted & texts.str.contains(f"^(?:{SPECIAL_CODE.pattern})$")
            for code in texts.filter(is_special).unique(maintain_order=True):
                self.codes.append(Code(code, NO_LABEL))
                self._special_codes_met.append(code)
            is_unlisted &= ~is_special
        self._unlabelled.note(is_unlisted, texts, lines)
        self._note_bare_codes(texts, is_unlisted)

    def lacks_values(self) -> bool:
        """Whether the description must say that not every value has a label. A plain measurement need not."""
        is_a_scale = self._has_source_labels or self._labels_a_true_value() or self._kind not in NUMBERS
        return bool(self._unlabelled) and is_a_scale

    def report_unlabelled(self) -> None:
        occurrences = self._unlabelled.occurrences
        labels = {code.label for code in self.codes}
        are_labels = all(example.value in labels for example in occurrences.examples)
        rule = rules.LABELS_AS_VALUES if are_labels and self._kind is Kind.TEXT else rules.VALUES_WITHOUT_LABEL
        self._findings.add_occurrences(rule, self._file, occurrences, variable=self._name)

    def report_values(self, may_be_codes: bool) -> None:
        """Report the special codes that were added, and a few small whole numbers that repeat as codes do (9.I.5.c)."""
        for code in self._special_codes_met:
            self._report(rules.CODE_WITHOUT_LABEL, code)
        values = self._bare_codes or set()
        if may_be_codes and 1 < len(values) < self._value_count and min(map(len, values)) == 1:
            self._report(rules.CODES_NOT_EXPLAINED, ", ".join(sorted(values, key=int)))

    def _labels_a_true_value(self) -> bool:
        """Whether any label is for a value that does not stand for a missing one."""
        values = (code.value for code in self._labelled if not self._is_special(code.value))
        return any(identity(value, self._kind) not in self._missing for value in values)

    def _given_value(self, code: str, number: str | None) -> str | None:
        """A given code, which may be this number, spelt as the values are. None if the variable cannot have it."""
        if self._kind not in CODABLE:
            return None
        if self._kind is Kind.TEXT or self._is_special(code):
            return tidied(code)
        if number is None or self._kind is Kind.DECIMAL:
            return number
        whole = identity(number, Kind.DECIMAL)
        return None if "." in whole else whole

    def _add_labels(self, codes: list[Code], given: GivenCodes) -> None:
        new: dict[str, Code] = {}
        for code in codes:
            if new.setdefault(identity(code.value, self._kind), code).label != code.label:
                self._report_given(rules.CODE_WRITTEN_TWO_WAYS, code.value, given)
        for place, old in enumerate(self._labelled):
            replacing = new.pop(identity(old.value, self._kind), old)
            self._labelled[place] = old._replace(label=replacing.label)
            if old.label and old.label != replacing.label:
                self._report_given(rules.LABEL_REPLACED, f"{old.value} = {old.label}", given)
        self._labelled += new.values()

    def _add_missing(self, values: list[str], if_unlabelled: rules.Rule) -> None:
        for value in values:
            self._missing.setdefault(identity(value, self._kind), (value, if_unlabelled))

    def _note_bare_codes(self, texts: pl.Series, is_unlisted: pl.Series | None = None) -> None:
        if self._bare_codes is None:
            return
        if is_unlisted is not None:
            texts = texts.filter(is_unlisted)
        self._value_count += texts.count()
        values = texts.drop_nulls().unique().head(_MOST_BARE_CODES + 1)
        self._bare_codes.update(values)
        if len(self._bare_codes) > _MOST_BARE_CODES or not all(map(_BARE_CODE.fullmatch, values)):
            self._bare_codes = None

    def _is_special(self, code: str) -> bool:
        return self._kind in NUMBERS and bool(SPECIAL_CODE.fullmatch(code))

    def _list(self, value: str, label: str, if_unlabelled: rules.Rule = rules.CODE_WITHOUT_LABEL) -> None:
        code = Code(value, label or NO_LABEL)
        if not value:
            self._report(rules.CODE_LEFT_OUT, f"= {label}")
        elif character := first_forbidden(value + label):
            self._report(rules.FORBIDDEN_CHARACTER, f"{value} = {label}", character=character)
        elif not can_be_written(code):
            self._report(rules.UNWRITABLE_CODE, f"{value} = {label}")
        else:
            self.codes.append(code)
            if not label:
                self._report(if_unlabelled, value)

    def _tidied(self, text: str) -> str:
        if tidied(text) != text:
            self._report(rules.LABEL_TIDIED, text)
        return tidied(text)

    def _report(self, rule: rules.Rule, value: str, **details: str) -> None:
        self._findings.add(rule, self._file, None, variable=self._name, value=value, **details)

    def _report_given(self, rule: rules.Rule, value: str, given: GivenCodes, **details: str) -> None:
        self._findings.add(rule, given.file, given.line, variable=self._name, value=value, **details)
