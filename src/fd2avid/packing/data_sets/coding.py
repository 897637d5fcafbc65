"""One variable's code list and user codes (9.I.5, 9.I.6)."""

import polars as pl

from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.fd.writer import can_be_written
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import SourceVariable
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE
from fd2avid.order.characters import first_forbidden
from fd2avid.order.conventions import NO_LABEL
from fd2avid.packing.data_sets.readings import CandidateType
from fd2avid.packing.data_sets.tidying import tidied


class CodeCollector:
    """Starts from the source's codes, and is then shown the values. Each change is reported."""

    def __init__(self, variable: SourceVariable, reading: CandidateType, file: str, findings: Findings) -> None:
        self._name = variable.name
        self._reading = reading
        self._file = file
        self._findings = findings
        self._has_labels = bool(variable.labels)
        self._unlabelled = OccurrenceCounter()
        self.codes: list[Code] = []
        for code, label in variable.labels.items():
            self._list(self._spelt(code), self._tidied(label))
        self.user_codes = tuple(dict.fromkeys(filter(None, map(self._spelt, variable.missing))))
        labelled = set(self.values)
        for code in self.user_codes:
            if code not in labelled:
                self._list(code, label="")

    @property
    def values(self) -> list[str]:
        return [code.value for code in self.codes]

    def take(self, texts: pl.Series, lines: pl.Series) -> None:
        """Look for values that the list lacks. A special code is added to it."""
        if not self.codes:
            return
        is_unlisted = ~texts.is_in(self.values)
        if self._reading.kind in NUMBERS and is_unlisted.any():
            is_special = is_unlisted & texts.str.contains(f"^(?:{SPECIAL_CODE.pattern})$")
            for code in texts.filter(is_special).unique(maintain_order=True):
                self._list(code, label="")
            is_unlisted &= ~is_special
        self._unlabelled.note(is_unlisted, texts, lines)

    def lacks_values(self) -> bool:
        """Whether the description must say that not every value has a label. A plain measurement need not."""
        return bool(self._unlabelled) and (self._has_labels or self._reading.kind not in NUMBERS)

    def report_unlabelled(self) -> None:
        occurrences = self._unlabelled.occurrences
        self._findings.add_occurrences(rules.VALUES_WITHOUT_LABEL, self._file, occurrences, variable=self._name)

    def _list(self, value: str, label: str) -> None:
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
                self._report(rules.CODE_WITHOUT_LABEL, value)

    def _spelt(self, code: str) -> str:
        """As the values are."""
        text = self._tidied(code)
        return str(self._reading.rewrite(pl.Series([text])).item()) if text else ""

    def _tidied(self, text: str) -> str:
        if tidied(text) != text:
            self._report(rules.LABEL_TIDIED, text)
        return tidied(text)

    def _report(self, rule: rules.Rule, value: str, **details: str) -> None:
        self._findings.add(rule, self._file, None, variable=self._name, value=value, **details)
