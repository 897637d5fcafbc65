"""Collecting the findings of a run."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace

from fd2avid.findings.finding import HIDDEN, MAX_EXAMPLES, Example, Finding, Occurrences
from fd2avid.findings.printable import shown, visible
from fd2avid.findings.rules import CATALOGUE, Rule, Severity
from fd2avid.model.table import Table

_LONGEST_DETAIL = 400


class Findings:
    """Collects findings. A detail whose name starts with `value` comes from cells, so `hide_values` hides it."""

    def __init__(self, *, strict: bool = False, hide_values: bool = False, of_avid: bool = False) -> None:
        self.strict, self.hide_values, self._of_avid = strict, hide_values, of_avid
        self._found: dict[Hashable, Finding] = {}
        self.faults = 0
        """How many errors were reported, not counting the warnings that `strict` turned into errors."""
        self.failed = False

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
        """Report one hit. Occurrences that differ only in line and value become one finding."""
        examples = (Example(line, value),) if line is not None or value is not None else ()
        self._merge(self._finding(rule, file, variable, Occurrences(1, examples), details), rule)

    def add_occurrences(
        self, rule: Rule, file: str, hits: Occurrences, *, variable: str | None = None, **details: object
    ) -> None:
        if hits.total:
            self._merge(self._finding(rule, file, variable, hits, details), rule)

    def fresh(self) -> "Findings":
        """An empty collection with the same settings, for work that may be done over."""
        return Findings(strict=self.strict, hide_values=self.hide_values, of_avid=self._of_avid)

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self._merge(finding, CATALOGUE[finding.rule])

    def all(self) -> tuple[Finding, ...]:
        """Errors first, then warnings, then notes; within each, by file in the order met, and by line."""
        files = {file: n for n, file in enumerate(dict.fromkeys(f.file for f in self._found.values()))}
        ranks = {"error": 0, "warning": 1, "note": 2}
        return tuple(sorted(self._found.values(), key=lambda f: (ranks[f.severity], files[f.file], f.line or 0)))

    def shown_tables(self, tables: Iterable[Table]) -> tuple[Table, ...]:
        """The tables as a result may have them. A range's missing-value codes come from cells, and so may any."""
        return tuple(map(_without_missing_codes, tables) if self.hide_values else tables)

    def _standing(self, rule: Rule) -> tuple[str, Severity]:
        return rule.in_avid if self._of_avid and rule.in_avid else (rule.clause, rule.severity)

    def _finding(
        self, rule: Rule, file: str | None, variable: str | None, hits: Occurrences, details: Mapping[str, object]
    ) -> Finding:
        clause, severity = self._standing(rule)
        examples = tuple(
            Example(line, None if self.hide_values or value is None else shown(value))
            for line, value in hits.examples[:MAX_EXAMPLES]
        )
        return Finding(
            rule.name,
            clause,
            "error" if self.strict and severity == "warning" else severity,
            file and visible(file),
            examples[0].line if examples else None,
            variable and shown(variable, 130),
            hits.total,
            examples,
            {
                name: HIDDEN if self.hide_values and name.startswith("value") else shown(str(text), _LONGEST_DETAIL)
                for name, text in details.items()
            },
        )

    def _merge(self, finding: Finding, rule: Rule) -> None:
        self.faults += self._standing(rule)[1] == "error"
        self.failed |= finding.severity == "error"
        key = (finding.rule, finding.file, finding.variable, *finding.details.values())
        if earlier := self._found.get(key):
            examples = (earlier.examples + finding.examples)[:MAX_EXAMPLES]
            finding = replace(earlier, count=earlier.count + finding.count, examples=examples)
        self._found[key] = finding


def _without_missing_codes(table: Table) -> Table:
    columns = (column._replace(missing=(HIDDEN,)) if column.missing else column for column in table.columns)
    return table._replace(columns=tuple(columns))
