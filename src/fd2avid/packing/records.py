"""Writing one data file, in two passes: the first settles each variable's type, and the second writes and measures."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, cast

import polars as pl

from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.fd.writer import LINE_END, can_be_written, null_field, quoted_where_needed
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataFile, InputFormat, SourceVariable
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.order.characters import first_forbidden
from fd2avid.order.conventions import NO_LABEL
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.tidying import tidied
from fd2avid.packing.variable_types import CandidateType, TypeInference
from fd2avid.storage import system
from fd2avid.storage.sink import Write


class _CodeCollector:
    """One variable's code list and user codes (9.I.5, 9.I.6).

    It starts from the source's codes, and is then shown the values. Each change is reported.
    """

    def __init__(self, variable: SourceVariable, chosen_type: CandidateType, file: str, findings: Findings) -> None:
        self._name = variable.name
        self._reading = chosen_type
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
        """The code, spelt as the variable's values are."""
        text = self._tidied(code)
        return str(self._reading.rewrite(pl.Series([text])).item()) if text else ""

    def _tidied(self, text: str) -> str:
        if tidied(text) != text:
            self._report(rules.LABEL_TIDIED, text)
        return tidied(text)

    def _report(self, rule: rules.Rule, value: str, **details: str) -> None:
        self._findings.add(rule, self._file, None, variable=self._name, value=value, **details)


@dataclass
class Width:
    """The most digits that a variable's values have on each side of the point. A text is measured in bytes."""

    kind: Kind
    before_point: int = 1
    decimals: int = 0

    def take(self, texts: pl.Series) -> None:
        lengths = texts.str.len_bytes()
        if self.kind in (Kind.DECIMAL, Kind.TIMESTAMP):
            points = texts.str.find(".", literal=True)
            points = points.set(points == 0, None)  # The point of a special code.
            self.decimals = max(self.decimals, _most(lengths - points - 1))
            lengths = points.zip_with(points.is_not_null(), lengths)
        self.before_point = max(self.before_point, _most(lengths))

    def widen_to(self, other: "Width") -> bool:
        """Make room for the other's values too, if they are of the same kind. Say whether that took any."""
        before = (self.before_point, self.decimals)
        if self.kind is other.kind:
            self.before_point = max(self.before_point, other.before_point)
            self.decimals = max(self.decimals, other.decimals)
        return before != (self.before_point, self.decimals)

    def notation(self, input_format: InputFormat) -> str:
        """The notation that holds the values, as that format's program spells it."""
        has_fraction = self.kind is Kind.TIMESTAMP and self.decimals
        template = input_format.notation_with_fraction if has_fraction else input_format.notations[self.kind]
        total = self.before_point + (len(".") + self.decimals if self.decimals else 0)
        return template.format(w=total, d=self.decimals, s="s" * self.decimals)


def _most(numbers: pl.Series) -> int:
    return cast(int, numbers.max() or 0)


class Spool:
    """A data set's texts in `folder` between the two passes, so that its source is read once and never held whole.

    It also remembers where in the source each record came from.
    """

    def __init__(self, folder: Path) -> None:
        folder.mkdir()
        self._folder = folder
        self._row_counts: list[int] = []

    @property
    def row_count(self) -> int:
        return sum(self._row_counts)

    def add(self, columns: list[pl.Series], lines: pl.Series) -> None:
        number = len(self._row_counts)
        self._write(f"{number}.texts", columns)
        self._write(f"{number}.lines", [lines])
        self._row_counts.append(len(lines))

    def drain(self) -> Iterator[tuple[list[pl.Series], pl.Series]]:
        """The columns and the lines of each chunk, once."""
        for number in range(len(self._row_counts)):
            columns = self._read(f"{number}.texts")
            system.remove_file(self._folder / f"{number}.texts")
            yield columns, self._read(f"{number}.lines")[0]

    def source_line(self, line: int) -> int | None:
        """The source's line for the record on this line of the data file. None for the header."""
        row = line - 2
        for number, row_count in enumerate(self._row_counts):
            if 0 <= row < row_count:
                return int(self._read(f"{number}.lines")[0][row])
            row -= row_count
        return None

    def _write(self, name: str, columns: list[pl.Series]) -> None:
        frame = pl.DataFrame({str(number): column for number, column in enumerate(columns)})
        data = io.BytesIO()  # Python writes the file, so that a full disk is the error that it usually is.
        frame.write_ipc_stream(data, compression="uncompressed")
        (self._folder / name).write_bytes(data.getbuffer())

    def _read(self, name: str) -> list[pl.Series]:
        return pl.read_ipc_stream((self._folder / name).read_bytes()).get_columns()


class SettledVariable(NamedTuple):
    """A variable whose type is known. Its width and its coding are complete once the records are written."""

    source: SourceVariable
    given_notation: str | None
    chosen_type: CandidateType
    width: Width
    coding: _CodeCollector


def settle_variables(
    source: DataFile, notations: Mapping[int, str], spool: Spool, file: str, progress: PackProgress, findings: Findings
) -> list[SettledVariable]:
    """Read the source into `spool`, and choose each type. `notations` are the study file's, by variable number."""
    earlier_faults = findings.faults
    inferences = [
        TypeInference(variable.stored, notations.get(number)) for number, variable in enumerate(source.variables)
    ]
    for chunk in source.chunks():
        columns = []
        for number, (inference, texts) in enumerate(zip(inferences, chunk.columns, strict=True)):
            columns.append(inference.take(texts, chunk.lines, chunk.typed[number] if chunk.typed else None))
        spool.add(columns, chunk.lines)
        progress.move(chunk.share_read)
    if not spool.row_count and findings.faults == earlier_faults:
        raise Unreadable(rules.SOURCE_WITHOUT_ROWS, file)

    settled = []
    for inference, variable in zip(inferences, source.variables, strict=True):
        chosen_type = inference.settle(variable, file, findings)
        coding = _CodeCollector(variable, chosen_type, file, findings)
        width = Width(chosen_type.kind)
        if coding.codes:
            width.take(pl.Series(coding.values))
        settled.append(SettledVariable(variable, inference.given_notation(chosen_type), chosen_type, width, coding))
    return settled


def write_records(variables: list[SettledVariable], spool: Spool, write: Write) -> None:
    chunks = (_final_texts(variables, columns, lines) for columns, lines in spool.drain())
    for records in ordered_map(_as_records, chunks):
        write(records)


def _final_texts(variables: list[SettledVariable], columns: list[pl.Series], lines: pl.Series) -> list[pl.Series]:
    """The fields of each variable, whose values are measured and held against its codes on the way."""
    fields = []
    for variable, column in zip(variables, columns, strict=True):
        texts = variable.chosen_type.rewrite(column)
        variable.width.take(texts)
        variable.coding.take(texts, lines)
        fields.append(quoted_where_needed(texts) if variable.chosen_type.kind is Kind.TEXT else texts)
    return fields


def _as_records(fields: list[pl.Series]) -> bytes:
    records = io.BytesIO()
    pl.DataFrame({str(number): column for number, column in enumerate(fields)}).write_csv(
        records,
        include_header=False,
        separator=";",
        line_terminator=LINE_END,
        null_value=null_field(len(fields)),
        quote_style="never",
    )
    return records.getvalue()
