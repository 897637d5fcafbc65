"""A data set in memory, one variable at a time, and the warnings about what a format cannot hold of it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import polars as pl

from fd2avid.avid.contents import AvidContents, as_columns
from fd2avid.avid.restore import as_variable
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import HIDDEN, MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import without_remarks
from fd2avid.model.table import Table
from fd2avid.order.conventions import has_serial

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class ExportedVariable:
    """One variable as the AVID holds it."""

    findings: Findings
    file: str
    name: str
    description: str
    """Without the remarks on decisions, for which a label has no room."""
    kind: Kind
    cells: pl.Series
    """String: its value in each row. NULL is a missing value."""
    lines: pl.Series
    """Int64: the line of `file` that each row starts on."""
    code_list: Sequence[Code]
    missing: tuple[str, ...]
    """Its user codes and special codes, as `researchIndex.xml` declares them."""

    @property
    def codes(self) -> list[str]:
        """Every code that is labelled or declared missing, once."""
        labelled = [code.value for code in self.code_list]
        return list(dict.fromkeys([*labelled, *self.missing]))

    def warn(self, rule: rules.Rule, **details: Any) -> None:
        """Add a finding about this variable."""
        self.findings.add(rule, self.file, variable=self.name, **details)

    def warn_of_codes(self, rule: rules.Rule, codes: Sequence[str], **details: Any) -> None:
        """Warn if there are any. Codes are hidden as values are: special codes and ranges take theirs from cells."""
        if codes:
            listed = HIDDEN if self.findings.hide_values else ", ".join(codes)
            self.warn(rule, codes=listed, **details)

    def warn_of_cells(self, rule: rules.Rule, affected: pl.Series, **details: object) -> bool:
        """Warn of the cells where `affected` is true, and say whether there are any."""
        rows = affected.arg_true()
        examples = tuple(Example(self.lines[row], self.cells[row]) for row in rows.head(MAX_EXAMPLES))
        self.findings.add_occurrences(rule, self.file, Occurrences(len(rows), examples), variable=self.name, **details)
        return bool(examples)

    def shortened(self, text: str, size: int, characters: int | None = None) -> str:
        """The text within `size` bytes and so many characters, with a warning if it was cut."""
        short = within_bytes(text[:characters], size)
        if short != text:
            self.warn(rules.TEXT_SHORTENED, value=text, limit=characters or f"{size} bytes")
        return short

    def labels(self, stored_as: Callable[[str], _Key | None], size: int) -> dict[_Key, str]:
        """The labels, in `size` bytes, by what the format stores for each code. None leaves a code out."""
        labels: dict[_Key, str] = {}
        displaced = []
        for code in self.code_list:
            key = stored_as(code.value)
            if key is None:
                continue
            first_label = labels.setdefault(key, code.label)
            if first_label != code.label:
                displaced.append(code.value)
        self.warn_of_codes(rules.CODE_LABELLED_TWICE, displaced)
        return {key: self.shortened(label, size) for key, label in labels.items()}


class ExportedDataSet(NamedTuple):
    """One data set as the AVID holds it."""

    table: Table
    file: str
    """The path of the table's XML file in the AVID."""
    variables: list[ExportedVariable]


def within_bytes(text: str, size: int) -> str:
    """The whole characters that fit in `size` bytes of UTF-8."""
    return text.encode()[:size].decode(errors="ignore")


def read_data_sets(contents: AvidContents, findings: Findings) -> Iterator[ExportedDataSet]:
    """Each data set in turn, without its code tables and `Løbenummer`."""
    findings.add(rules.TABLES_ONLY)
    findings.add(rules.KEYS_NOT_EXPORTED)
    for table in contents.data_set_tables():
        yield ExportedDataSet(table, contents.file_of(table), _read_variables(contents, table, findings))


def _read_variables(contents: AvidContents, table: Table, findings: Findings) -> list[ExportedVariable]:
    rows = as_columns(contents.blocks(table), len(table.columns))
    code_tables = contents.code_tables.by_column(table)
    used = {code_table.name for code_table in code_tables.values()}
    for code_table in contents.code_tables.belonging_to(table):
        if code_table.name not in used:
            findings.add(rules.CODE_LIST_NOT_EXPORTED, contents.file_of(code_table), table=code_table.name)
    # A file without variables has no rows either, so a lone `Løbenummer` stays.
    drops_serial = has_serial(table) and len(table.columns) > 1
    columns = table.columns[:-1] if drops_serial else table.columns
    file = contents.file_of(table)
    variables = []
    for number, column in enumerate(columns):
        declared = as_variable(column)
        variable = ExportedVariable(
            findings=findings,
            file=file,
            name=declared.name,
            description=without_remarks(column.description),
            kind=declared.kind,
            cells=rows.columns[number],
            lines=rows.lines,
            code_list=contents.codes(code_tables[number]) if number in code_tables else (),
            missing=tuple(dict.fromkeys(column.missing)),
        )
        variable.warn_of_cells(rules.EMPTY_TEXT_AS_NULL, variable.cells == "")
        variables.append(variable)
    return variables
