"""Findings are values: a rule, a place and what was seen there."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from fd2avid.characters import visible
from fd2avid.model import Table
from fd2avid.rules import CATALOGUE, Language, Rule, Severity

MAX_EXAMPLES = 5
_LONGEST_VALUE = 80
_LONGEST_DETAIL = 400
HIDDEN = "…"
"""What `hide_values` leaves of a cell."""


class Example(NamedTuple):
    line: int | None
    value: str | None


class Hits(NamedTuple):
    """How often a rule was broken, and the first few places."""

    total: int
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class Finding:
    """One rule, broken `count` times in one variable or file."""

    rule: str
    clause: str
    severity: Severity
    file: str | None = None
    line: int | None = None
    variable: str | None = None
    count: int = 1
    examples: tuple[Example, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def message(self) -> str:
        return self.text("en")

    def text(self, language: Language) -> str:
        """What is wrong and how to mend it."""
        value = self.examples[0].value if self.examples else None
        return CATALOGUE[self.rule].text(language).format(value=HIDDEN if value is None else value, **self.details)

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        return vars(self) | {
            "examples": [example._asdict() for example in self.examples],
            "details": dict(self.details),
            "message": self.text(language),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Finding":
        finding = cls(**{name: data[name] for name in cls.__dataclass_fields__})
        return replace(finding, examples=tuple(Example(**example) for example in data["examples"]))


def shown(text: str, longest: int = _LONGEST_VALUE) -> str:
    """Someone else's text, made short and safe to print. The end is kept too, since the fault is often there."""
    if len(text) > longest:
        end = longest // 4
        text = f"{text[: longest - end - 1]}…{text[-end:]}"
    return visible(text)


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
        """Report one hit. Hits that differ only in line and value become one finding."""
        examples = (Example(line, value),) if line is not None or value is not None else ()
        self._merge(self._finding(rule, file, variable, Hits(1, examples), details), rule)

    def add_hits(self, rule: Rule, file: str, hits: Hits, *, variable: str | None = None, **details: object) -> None:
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
        self, rule: Rule, file: str | None, variable: str | None, hits: Hits, details: Mapping[str, object]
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


class Unreadable(Exception):
    """A fault after which a file cannot be read any further."""

    def __init__(self, rule: Rule, file: str | None, line: int | None = None, **details: Any) -> None:
        super().__init__(rule.name)
        self.rule, self.file, self.line, self.details = rule, file, line, details

    def report(self, findings: Findings) -> None:
        findings.add(self.rule, self.file, self.line, **self.details)
