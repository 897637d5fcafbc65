"""What the library's verbs return. Users read these docstrings through `help()`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fd2avid.findings.errors import CannotRun
from fd2avid.findings.exit_status import AT_FAULT, CANNOT_RUN, FINE
from fd2avid.findings.finding import Finding, has_error
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.rules.differences import EXPECTED_AVID_NOT_MADE, aspect_in_words
from fd2avid.findings.wording import Language
from fd2avid.model.study import Study
from fd2avid.model.table import Table

Status = Literal["converted", "skipped", "refused", "failed", "intact", "damaged", "rewritten", "missing", "invalid"]
"""What became of a package in a batch, or what an audit says of an AVID. `BatchItem` explains each."""

Part = Literal["cell", "row", "column", "table", "row order", "declaration", "file", "AVID"]
"""What a difference is in. `Difference.part` says which."""
PARTS_OF_THE_DATA = ("cell", "row", "column", "table")
_PARTS_BY_KIND: dict[str, Part] = {
    "cell-differs": "cell",
    "row-only-in-expected": "row",
    "row-only-in-actual": "row",
    "row-order-differs": "row order",
}
_PARTS_BY_ASPECT: dict[str | None, Part] = {"column": "column", "table": "table", "ID": "AVID"}


class Changes(NamedTuple):
    """How many of a variable's values were written otherwise than they were read.

    Attributes:
        normalised: Legal values that an AVID spells otherwise, as it does `23,75`.
        trimmed: Values that had white space around them.
        repaired: Values that were changed with a warning.
    """

    normalised: int
    trimmed: int
    repaired: int


class Mismatch(NamedTuple):
    """One example of a difference.

    Attributes:
        row: The number of the row, from 1. None if the difference is not in a row.
        key: That row's primary key, as text. None if there is none, or if values are hidden.
        expected: What the expected AVID has. None stands for NULL, or for something absent.
        actual: What the actual AVID has, likewise.
    """

    row: int | None
    key: str | None
    expected: str | None
    actual: str | None


@dataclass(frozen=True)
class Difference:
    """One kind of difference between two AVIDs, in one place, `count` times.

    Attributes:
        kind: The name of a rule, such as `cell-differs` or `only-in-expected`. `fd2avid rules NAME` explains it.
        file: The path of the file that differs, or None.
        table: The name of the table that differs, or None.
        column: The name of the column that differs, or None.
        aspect: The property that differs, such as `description`, or the sort of thing that only one of the two has,
            such as `table`. None for cells, rows and bytes.
        count: How many times it occurs there.
        examples: From one to five of those times, each with its `row`, `key`, `expected` and `actual`.
        row: The number of the first example's row, from 1. None if the difference is not in a row.
        expected: What the expected AVID has in the first example. None stands for NULL, or for something absent.
        actual: What the actual AVID has there, likewise.
        message: The first example in words, in English. `text("da")` gives it in Danish.
        part: What differs: a `cell`; a `row`, `column` or `table` that only one has; the `row order`; a `declaration`
            of a table or a view; another `file`; or, in a batch, that no such `AVID` was expected.
    """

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
    def part(self) -> Part:
        if self.file:
            return "file"
        return _PARTS_BY_KIND.get(self.kind) or _PARTS_BY_ASPECT.get(self.aspect, "declaration")

    @property
    def message(self) -> str:
        return self.text("en")

    def text(self, language: Language) -> str:
        """The first example in words, in English (`en`) or Danish (`da`)."""
        first = self.examples[0]
        with_blanks = CATALOGUE[self.kind].wording.text(language)
        return with_blanks.format(
            aspect=aspect_in_words(self.aspect or "").text(language),
            expected=self._quoted(first.expected),
            actual=self._quoted(first.actual),
            key=first.key or first.row,
        )

    def _quoted(self, value: str | None) -> str:
        if value is not None:
            return f"'{value}'"
        return "NULL" if self.kind == "cell-differs" else "-"

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """The difference as `--json` prints it. Only `message` depends on the language."""
        examples = [example._asdict() for example in self.examples]
        return {**vars(self), **examples[0], "examples": examples, "message": self.text(language)}


class Comparison(NamedTuple):
    """How much of the data of two AVIDs was compared.

    Attributes:
        tables: How many tables that both have were compared.
        cells: How many cells were compared: those in the rows and the columns that both have.
        is_complete: Whether that is all that both have. False if a table could not be read, and with `exact`.
        is_exact: Whether the files' bytes were compared, and so no cells.
    """

    tables: int = 0
    cells: int = 0
    is_complete: bool = False
    is_exact: bool = False


@dataclass(frozen=True)
class Result:
    """What `convert`, `check`, `validate`, `compare` or `export` found and delivered.

    Attributes:
        ok: True if no finding is an error and there are no differences.
        source: The package that was read. For `compare` it is the actual AVID.
        findings: Errors first, then warnings, then notes. Each is a `Finding`.
        output: The AVID's first medium, or an export's folder. None if nothing was delivered.
        differences: Each `Difference` from the expected AVID. None if nothing was compared.
        same_data: True if both AVIDs have the same tables, columns, rows and cells, in whatever order and however they
            are declared. False if any of those differs. None if nothing was compared, with `exact`, and if no
            difference was seen in the data but some of it could not be compared.
        comparison: How many `tables` and `cells` were compared. None if there was no comparison.
        media: The folder of each medium, such as `AVID.SA.18999.1`, if an AVID was delivered.
        receipt: The JSON file beside the AVID that says how it was made. None if no AVID was delivered.
        tables: The AVID's tables, as its index files describe them, or for `check` as they would. Empty if the run
            did not get that far, for `compare`, and in a batch.
        changes: For each main table's folder, such as `table1`, how many values of each variable were `normalised`,
            `trimmed` and `repaired`. Only `convert` and `check` fill it.
        study: What `archiveIndex.xml` says of the data: its `title`, `creators`, `period` and `purpose`. None if that
            file was not read.
        data_set_names: The name of each data set by its folder, such as `Data/table1`, also if the package is refused.
            Only `convert` and `check` fill it.
        draft: The draft of a decisions file that `check` or `batch` was asked for. None if it wrote none.
    """

    source: Path
    findings: tuple[Finding, ...]
    output: Path | None = None
    differences: tuple[Difference, ...] | None = None
    media: tuple[Path, ...] = ()
    receipt: Path | None = None
    tables: tuple[Table, ...] = field(default=(), repr=False)
    changes: Mapping[str, tuple[Changes, ...]] = field(default_factory=dict, repr=False)
    draft: Path | None = None
    study: Study | None = field(default=None, repr=False, compare=False)
    data_set_names: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    comparison: Comparison | None = None

    @property
    def ok(self) -> bool:
        return not self.differences and not has_error(self.findings)

    @property
    def same_data(self) -> bool | None:
        if self.comparison is None:
            return None
        if any(difference.part in PARTS_OF_THE_DATA for difference in self.differences or ()):
            return False
        return True if self.comparison.is_complete else None

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """The result as `--json` prints it, with the messages in English (`en`) or Danish (`da`)."""
        data: dict[str, Any] = {"ok": self.ok, "output": str(self.output) if self.output else None}
        if self.receipt:
            data["media"] = [str(medium) for medium in self.media]
            data["receipt"] = str(self.receipt)
        if self.draft:
            data["draft"] = str(self.draft)
        data["findings"] = [finding.to_json(language) for finding in self.findings]
        if self.comparison is not None:
            data["same_data"] = self.same_data
        if self.differences is not None:
            data["differences"] = [difference.to_json(language) for difference in self.differences]
        return data


@dataclass(frozen=True)
class BatchItem:
    """What became of one package in a batch, or what an audit says of one AVID.

    Attributes:
        status: `converted`; `skipped`, since its AVID is there and up to date; `refused`, since it has errors; or
            `failed`, since it could not be run. In an audit it is `intact`; `damaged`, since a file, a medium or the
            receipt is not as it should be; `rewritten`, since `fileIndex.xml` is not the one that the receipt records;
            `missing`, since there is only a receipt; `invalid`, since it is intact but has an error; or `failed`.
        result: The package's own `Result`. For one that was skipped, the findings are those in its receipt.
        id: The AVID's ID, such as `AVID.SA.18999`. None if it cannot be read from the package.
        changed: Whether the AVID differs from the one that was there before. False if it was skipped. None if there
            was none before, or if none was delivered.
        error: Why the package could not be run, if it `failed`. Otherwise None.
        error_in_danish: The same in Danish.
        exit_status: 0 if it is fine, 1 if it is at fault or not as expected, and 2 if it failed.
        size: The bytes of the AVID's files. Only `audit` fills it, and only if it could list them.
        access_flags: Those of `personalDataRestrictedInfo`, `otherAccessTypeRestrictions` and `cprNum` that are true
            in `archiveIndex.xml`. Only `audit` fills it, and only if it could read that file.
    """

    status: Status
    result: Result
    id: str | None = None
    changed: bool | None = None
    error: str | None = None
    error_in_danish: str | None = field(default=None, repr=False, compare=False)
    size: int | None = None
    access_flags: tuple[str, ...] | None = None

    @property
    def exit_status(self) -> int:
        if self.error:
            return CANNOT_RUN
        return FINE if self.result.ok else AT_FAULT

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """One of the `packages` that `--json` prints."""
        study = self.result.study
        of_holding = {"size": self.size, "study": study and study._asdict(), "access_flags": self.access_flags}
        return {
            "source": str(self.result.source),
            "id": self.id,
            "status": self.status,
            "changed": self.changed,
            "error": self.error,
            **(of_holding if self.size is not None else {}),
            **self.result.to_json(language),
            "ok": self.exit_status == FINE,  # A package that failed has no findings, so its result would say True.
        }


def failed_item(source: Path, package_id: str | None, reason: CannotRun) -> BatchItem:
    """The item of a package that could not be run."""
    english, danish = visible(reason.text("en")), visible(reason.text("da"))
    return BatchItem("failed", Result(source, findings=()), package_id, error=english, error_in_danish=danish)


@dataclass(frozen=True)
class BatchResult:
    """What `batch` did with an inbox, or what `audit` found in a store.

    Attributes:
        ok: True if every package is fine, and none of the batch's own findings is an error.
        exit_status: The worst of the packages' exit statuses, and at least 1 if one of `findings` is an error.
        source: The inbox, or the store.
        output: The folder that the AVIDs were delivered to. None for an audit.
        packages: A `BatchItem` for each package that was taken.
        findings: What lay there and was not taken, and each expected AVID that no package gave. Each package's own
            findings are in its result.
        expected: The folder of AVIDs that the results were compared with. None if there was none.
        same_data: True if every package has the same data as its expected AVID, and every expected AVID was given by
            a package. False if the data of any package differs. Otherwise None.
    """

    source: Path
    output: Path | None
    packages: tuple[BatchItem, ...]
    findings: tuple[Finding, ...] = ()
    expected: Path | None = None

    @property
    def exit_status(self) -> int:
        of_inbox = AT_FAULT if has_error(self.findings) else FINE
        of_packages = [package.exit_status for package in self.packages]
        return max([of_inbox, *of_packages])

    @property
    def ok(self) -> bool:
        return self.exit_status == FINE

    @property
    def same_data(self) -> bool | None:
        verdicts = {package.result.same_data for package in self.packages}
        if False in verdicts:
            return False
        is_any_left_out = any(finding.rule == EXPECTED_AVID_NOT_MADE.name for finding in self.findings)
        return True if verdicts == {True} and not is_any_left_out else None

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """The result as `--json` prints it, with the messages in English (`en`) or Danish (`da`)."""
        return {
            "ok": self.ok,
            "output": str(self.output) if self.output else None,
            **({"same_data": self.same_data} if self.expected else {}),
            "packages": [package.to_json(language) for package in self.packages],
            "findings": [finding.to_json(language) for finding in self.findings],
        }
