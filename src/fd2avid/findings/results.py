"""What the library's verbs return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE, Language
from fd2avid.model.table import Table


class Changes(NamedTuple):
    """How many of a variable's values were written otherwise than they were read."""

    normalised: int
    trimmed: int
    repaired: int


class Mismatch(NamedTuple):
    row: int | None
    key: str | None
    expected: str | None
    actual: str | None


@dataclass(frozen=True)
class Difference:
    """One kind of difference in one place, `count` times. None stands for NULL, or for something absent."""

    kind: str
    file: str | None
    table: str | None
    column: str | None
    aspect: str | None
    count: int
    examples: tuple[Mismatch, ...]

    @property
    def row(self) -> int | None:
        return self.examples[0].row

    @property
    def expected(self) -> str | None:
        return self.examples[0].expected

    @property
    def actual(self) -> str | None:
        return self.examples[0].actual

    @property
    def message(self) -> str:
        return self.text("en")

    def text(self, language: Language) -> str:
        first = self.examples[0]
        absent = "NULL" if self.kind == "cell-differs" else "-"
        expected, actual = (absent if value is None else f"'{value}'" for value in (first.expected, first.actual))
        details = {"aspect": self.aspect, "expected": expected, "actual": actual, "key": first.key or first.row}
        return CATALOGUE[self.kind].text(language).format(**details)

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        examples = [example._asdict() for example in self.examples]
        return vars(self) | examples[0] | {"examples": examples, "message": self.text(language)}


@dataclass(frozen=True)
class Result:
    source: Path
    findings: tuple[Finding, ...]
    output: Path | None = None
    """The AVID's first medium, or an export's folder. None if nothing was delivered."""
    differences: tuple[Difference, ...] | None = None
    """None if nothing was compared."""
    media: tuple[Path, ...] = ()
    receipt: Path | None = None
    tables: tuple[Table, ...] = field(default=(), repr=False)
    changes: Mapping[str, tuple[Changes, ...]] = field(default_factory=dict, repr=False)
    """For each main table's folder, what conversion changed in each variable."""

    @property
    def ok(self) -> bool:
        return not self.differences and all(finding.severity != "error" for finding in self.findings)

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        data: dict[str, Any] = {"ok": self.ok, "output": self.output and str(self.output)}
        if self.receipt:
            data |= {"media": [str(medium) for medium in self.media], "receipt": str(self.receipt)}
        data["findings"] = [finding.to_json(language) for finding in self.findings]
        if self.differences is not None:
            data["differences"] = [difference.to_json(language) for difference in self.differences]
        return data


Status = Literal["converted", "skipped", "refused", "failed"]


@dataclass(frozen=True)
class BatchItem:
    status: Status
    result: Result
    id: str | None = None
    changed: bool | None = None
    """Whether the AVID differs from the one that it replaced. None if it replaced none."""
    error: str | None = None
    """Why the package could not be run, if it `failed`."""

    @property
    def exit_status(self) -> int:
        return 2 if self.error else int(not self.result.ok)

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        own = {"id": self.id, "status": self.status, "changed": self.changed, "error": self.error}
        return {"source": str(self.result.source)} | own | self.result.to_json(language) | {"ok": not self.exit_status}


@dataclass(frozen=True)
class BatchResult:
    source: Path
    output: Path
    packages: tuple[BatchItem, ...]
    findings: tuple[Finding, ...] = ()
    """What lay in the inbox and was not taken. Each package's own findings are in its result."""

    @property
    def exit_status(self) -> int:
        of_inbox = int(any(finding.severity == "error" for finding in self.findings))
        return max([of_inbox, *(package.exit_status for package in self.packages)])

    @property
    def ok(self) -> bool:
        return not self.exit_status

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        return {
            "ok": self.ok,
            "output": str(self.output),
            "packages": [package.to_json(language) for package in self.packages],
            "findings": [finding.to_json(language) for finding in self.findings],
        }
