"""Collecting the findings of a run."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from fd2avid.findings.finding import HIDDEN, MAX_EXAMPLES, Example, Finding, Occurrences, has_error
from fd2avid.findings.printable import shown, visible
from fd2avid.findings.rules import CATALOGUE, Rule, Severity
from fd2avid.findings.wording import Wording, in_language
from fd2avid.model.remarks import with_values_hidden
from fd2avid.model.table import Column, Table

_LONGEST_VARIABLE_NAME = 130
_LONGEST_DETAIL = 400
_SEVERITY_ORDER = {"error": 0, "warning": 1, "note": 2}


class Findings:
    """The findings of a run so far. Whatever is reported to it is made short and safe to print.

    Args:
        strict: Turn every warning into an error.
        hide_values: Keep out what comes from cells: each `value`, and each detail whose name starts with `value`.
        of_avid: It is an AVID that is judged, so a rule's `in_avid` applies.
    """

    def __init__(self, *, strict: bool = False, hide_values: bool = False, of_avid: bool = False) -> None:
        self.strict = strict
        self.hide_values = hide_values
        self.faults = 0
        """How many errors were reported, not counting the warnings that `strict` turned into errors.

        Ask this before work that needs sound input, so that `strict` leaves no check out.
        """
        self.failed = False
        """Whether any finding is an error, by `strict` or otherwise. Ask this before delivering."""
        self._of_avid = of_avid
        self._findings: dict[Hashable, Finding] = {}
        self._is_accepted: Callable[[Finding], bool] | None = None

    def add(
        self,
        rule: Rule,
        file: str | None = None,
        line: int | None = None,
        *,
        variable: str | None = None,
        value: str | None = None,
        **details: object,
    ) -> None:
        """Report that `rule` is broken once. `value` and `details` fill the blanks of those names in its text.

        Occurrences that differ only in line and value become one finding.
        """
        has_example = line is not None or value is not None
        examples = (Example(line, value),) if has_example else ()
        finding = self._new_finding(rule, file, variable, Occurrences(1, examples), details)
        self._merge(finding, rule)

    def add_occurrences(
        self, rule: Rule, file: str, occurrences: Occurrences, *, variable: str | None = None, **details: object
    ) -> None:
        """Report occurrences that have been counted already. If there are none, nothing is reported."""
        if occurrences.total:
            finding = self._new_finding(rule, file, variable, occurrences, details)
            self._merge(finding, rule)

    def accept(self, is_accepted: Callable[[Finding], bool]) -> None:
        """Make a note of each warning for which `is_accepted` holds, also under `strict`: so far, and from now on."""
        self._is_accepted = is_accepted
        self._findings = {key: self._as_accepted(finding) for key, finding in self._findings.items()}
        self.failed = has_error(self._findings.values())

    def fresh(self) -> "Findings":
        """An empty collection with the same settings, for work that may be done over."""
        return Findings(strict=self.strict, hide_values=self.hide_values, of_avid=self._of_avid)

    def extend(self, findings: Iterable[Finding]) -> None:
        """Take over what another collection has found."""
        for finding in findings:
            self._merge(finding, CATALOGUE[finding.rule])

    def all(self) -> tuple[Finding, ...]:
        """The findings: errors, then warnings, then notes; within each, by file in the order met, and by line."""
        files_as_met = dict.fromkeys(finding.file for finding in self._findings.values())
        file_order = {file: number for number, file in enumerate(files_as_met)}

        def order(finding: Finding) -> tuple[int, int, int]:
            return _SEVERITY_ORDER[finding.severity], file_order[finding.file], finding.line or 0

        return tuple(sorted(self._findings.values(), key=order))

    def apart_from(self, variables: Iterable[str]) -> list[Finding]:
        """The findings in the order met, but for those on these variables."""
        names = {shown(name, _LONGEST_VARIABLE_NAME) for name in variables}
        return [finding for finding in self._findings.values() if finding.variable not in names]

    def shown_tables(self, tables: Iterable[Table]) -> tuple[Table, ...]:
        """The tables as a result may have them: with `hide_values`, their missing-value codes are hidden.

        The codes of a range come from cells, and nothing tells them from the others. Also hidden are the values that
        a remark on a decision quotes.
        """
        if not self.hide_values:
            return tuple(tables)
        return tuple(map(_table_with_values_hidden, tables))

    def _new_finding(
        self,
        rule: Rule,
        file: str | None,
        variable: str | None,
        occurrences: Occurrences,
        details: Mapping[str, object],
    ) -> Finding:
        severity = self._severity(rule)
        if self.strict and severity == "warning":
            severity = "error"
        examples = tuple(map(self._shown_example, occurrences.examples[:MAX_EXAMPLES]))
        return Finding(
            rule=rule.name,
            clause=self._clause(rule),
            severity=severity,
            file=file and visible(file),
            line=examples[0].line if examples else None,
            variable=variable and shown(variable, _LONGEST_VARIABLE_NAME),
            count=occurrences.total,
            examples=examples,
            details={name: self._shown_detail(name, in_language(detail, "en")) for name, detail in details.items()},
            details_in_danish={
                name: self._shown_detail(name, detail.da)
                for name, detail in details.items()
                if isinstance(detail, Wording)
            },
        )

    def _clause(self, rule: Rule) -> str:
        return rule.in_avid if self._of_avid and rule.in_avid else rule.clause

    def _severity(self, rule: Rule) -> Severity:
        """The severity before `strict` has its say."""
        return "error" if self._of_avid and rule.in_avid else rule.severity

    def _shown_example(self, example: Example) -> Example:
        line, value = example
        if self.hide_values or value is None:
            return Example(line, None)
        return Example(line, shown(value))

    def _shown_detail(self, name: str, detail: str) -> str:
        if self.hide_values and name.startswith("value"):
            return HIDDEN
        return shown(detail, _LONGEST_DETAIL)

    def _as_accepted(self, finding: Finding) -> Finding:
        return replace(finding, severity="note") if self._is_accepted and self._is_accepted(finding) else finding

    def _merge(self, finding: Finding, rule: Rule) -> None:
        """Keep `finding`, as part of an earlier one if they differ only in lines and values."""
        finding = self._as_accepted(finding)
        if self._severity(rule) == "error":
            self.faults += 1
        if finding.severity == "error":
            self.failed = True
        in_common = (finding.rule, finding.file, finding.variable, *finding.details.values())
        earlier = self._findings.get(in_common)
        if earlier:
            examples = earlier.examples + finding.examples
            finding = replace(earlier, count=earlier.count + finding.count, examples=examples[:MAX_EXAMPLES])
        self._findings[in_common] = finding


def _table_with_values_hidden(table: Table) -> Table:
    description = with_values_hidden(table.description, HIDDEN)
    return table._replace(description=description, columns=tuple(map(_with_values_hidden, table.columns)))


def _with_values_hidden(column: Column) -> Column:
    description = with_values_hidden(column.description, HIDDEN)
    return column._replace(description=description, missing=(HIDDEN,) if column.missing else ())


def listing(rule: Rule, file: str | None, blank: str, items: Sequence[str]) -> Finding:
    """One finding that names all of `items` in that blank of its text, however many they are."""
    details = {blank: visible(", ".join(items))}
    return Finding(rule.name, rule.clause, rule.severity, file and visible(file), details=details)
