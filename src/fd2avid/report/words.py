"""What the terminal and the page both say of a result, in one language."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from fd2avid.findings.finding import Finding, has_error
from fd2avid.findings.results import BatchItem, BatchResult, Difference, Result
from fd2avid.findings.wording import Language
from fd2avid.report.phrases import PHRASES

_NOT_ALL_EXAMINED = (
    "unknown-schema",
    "table-schema-not-used",
    "documents-not-examined",
    "geodata-not-examined",
    "view-not-understood",
    "page-not-decoded",
)
"""The rules after whose findings `validate` cannot vouch for the whole AVID."""
_WRONG_KINDS = ("fd-for-an-avid", "avid-for-an-fd", "data-file-for-a-package")


class Words:
    """Phrases, numbers and summaries in one language. `words("Rows")` is the phrase with that key."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def __call__(self, key: str) -> str:
        phrase = PHRASES[key]
        return phrase.text(self.language)

    def number(self, value: int) -> str:
        """A number as `1,000` in English, and `1.000` in Danish."""
        in_english = f"{value:,}"
        return in_english.replace(",", ".") if self.language == "da" else in_english

    def verdict(self, verb: str, result: Result | BatchResult) -> str:
        """How the run went, in a sentence such as `The package can be converted`."""
        if isinstance(result, BatchResult):
            return self("batch ok" if result.ok else "batch failed")
        if any(finding.rule in _WRONG_KINDS for finding in result.findings) and not result.output:
            return self("wrong kind")
        return self(f"{verb} {_outcome(verb, result)}")

    def tally(self, result: Result | BatchResult) -> str:
        """A result's counts, as in `1 error, 2 notes` or for a batch `3 converted, 1 refused`. Empty if it has none."""
        if isinstance(result, BatchResult):
            return self._tally_of_batch(result)
        return self.tally_of(result.findings, result.differences)

    def tally_of(self, findings: Iterable[Finding], differences: Sequence[Difference] | None = None) -> str:
        """The counts of some findings and differences, as in `1 error, 2 notes`."""
        counts = counts_of(findings, differences)
        return ", ".join(self._counted(count, noun) for noun, count in counts.items() if count)

    def state(self, item: BatchItem) -> str:
        """What became of a package's AVID."""
        if not item.result.output:
            return "-"
        if item.changed is None:
            return self("new")
        return self("changed" if item.changed else "unchanged")

    def why_it_failed(self, item: BatchItem) -> str:
        """Why a package could not be run. Empty if it could."""
        in_danish = item.error_in_danish if self.language == "da" else None
        return in_danish or item.error or ""

    def _tally_of_batch(self, batch: BatchResult) -> str:
        statuses = Counter(package.status for package in batch.packages)
        parts = [f"{self.number(count)} {self(status)}" for status, count in sorted(statuses.items())]
        not_taken = sum(finding.severity != "note" for finding in batch.findings)
        if not_taken:
            parts.append(f"{self.number(not_taken)} {self('Not taken').lower()}")
        return ", ".join(parts)

    def _counted(self, count: int, noun: str) -> str:
        key = noun if count == 1 else f"{noun}s"
        return f"{self.number(count)} {self(key)}"


def counts_of(findings: Iterable[Finding], differences: Sequence[Difference] | None) -> dict[str, int]:
    """How many there are of each of `error`, `warning`, `note` and `difference`."""
    severities = Counter(finding.severity for finding in findings)
    return {
        "error": severities["error"],
        "warning": severities["warning"],
        "note": severities["note"],
        "difference": len(differences or ()),
    }


def _outcome(verb: str, result: Result) -> str:
    """The word after the verb in the key of a verdict."""
    if not result.ok:
        only_differs = result.differences and not has_error(result.findings)
        return "differs" if result.output or only_differs else "failed"
    if verb == "validate":
        rule_names = {finding.rule for finding in result.findings}
        if "stand-in-schemas" in rule_names:
            return "stand-ins"
        if rule_names.intersection(_NOT_ALL_EXAMINED):
            return "partial"
    return "ok"


def delivered_folders(result: Result | BatchResult) -> tuple[Path, ...]:
    """Each medium of an AVID, or else the one folder of an export or a batch, or none."""
    if isinstance(result, Result) and result.media:
        return result.media
    return (result.output,) if result.output else ()
