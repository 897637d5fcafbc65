"""Writing one data file, in two passes: the first settles each variable's type, and the second writes and measures."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import polars as pl

from fd2avid.columnar.parallel import ordered_map
from fd2avid.fd.writer import LINE_END, null_field, quoted_where_needed
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import Chunk, DataFile, InputFormat, SourceVariable
from fd2avid.model.kinds import Kind
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.packing import asta
from fd2avid.packing.codes import CodeCollector, GivenCodes
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.variable_types import ChosenType, TakenTexts, TypeInference
from fd2avid.storage import system
from fd2avid.storage.sink import Write

_Outcome = TypeVar("_Outcome")
_LONG_COLUMN = 5_000


@dataclass
class Width:
    """The most digits that a variable's values have on each side of the point. A text is measured in bytes."""

    kind: Kind
    """The type to declare. An integer becomes a decimal, with the same digits, if ASTA would refuse it."""
    before_point: int = 1
    decimals: int = 0

    @property
    def total(self) -> int:
        return self.before_point + (len(".") + self.decimals if self.decimals else 0)

    def take(self, texts: pl.Series) -> None:
        lengths = texts.str.len_bytes()
        if self.kind is Kind.INTEGER and asta.is_beyond_integers(texts, lengths):
            self.kind = Kind.DECIMAL
        if self.kind in (Kind.DECIMAL, Kind.TIMESTAMP):
            points = texts.str.find(".", literal=True)
            points = points.set(points == 0, None)  # The point of a special code.
            self.decimals = max(self.decimals, _most(lengths - points - 1))
            lengths = points.zip_with(points.is_not_null(), lengths)
        self.before_point = max(self.before_point, _most(lengths))

    def widen_to(self, other: "Width") -> bool:
        """Make room for the other's values too, and say whether that took any. Both were chosen to be of one type."""
        before = (self.kind, self.before_point, self.decimals)
        if other.kind is Kind.DECIMAL:
            self.kind = Kind.DECIMAL
        self.before_point = max(self.before_point, other.before_point)
        self.decimals = max(self.decimals, other.decimals)
        return before != (self.kind, self.before_point, self.decimals)

    def notation(self, input_format: InputFormat) -> str:
        """The notation that holds the values, as that format's program spells it."""
        has_fraction = self.kind is Kind.TIMESTAMP and self.decimals
        template = input_format.notation_with_fraction if has_fraction else input_format.notations[self.kind]
        notation = template.format(w=self.total, n=self.total - len("."), d=self.decimals, s="s" * self.decimals)
        said = read_notation(notation)
        return notation if said and said.kind is self.kind else NEUTRAL[self.kind]  # Stata's %12.0f is an integer.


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

    def add(self, columns: list[TakenTexts], lines: pl.Series) -> None:
        number = len(self._row_counts)
        named = {f"written {place}": column.written for place, column in enumerate(columns)}
        named |= {f"read {place}": column.read for place, column in enumerate(columns) if column.read is not None}
        self._write(f"{number}.texts", named)
        self._write(f"{number}.lines", {"lines": lines})
        self._row_counts.append(len(lines))

    def drain(self, variable_count: int) -> Iterator[tuple[list[TakenTexts], pl.Series]]:
        """The columns and the lines of each chunk, once."""
        for number in range(len(self._row_counts)):
            named = self._read(f"{number}.texts")
            system.remove_file(self._folder / f"{number}.texts")
            places = range(variable_count)
            columns = [TakenTexts(named[f"written {place}"], named.get(f"read {place}")) for place in places]
            yield columns, self._read(f"{number}.lines")["lines"]

    def source_line(self, line: int) -> int | None:
        """The source's line for the record on this line of the data file. None for the header."""
        row = line - 2
        for number, row_count in enumerate(self._row_counts):
            if 0 <= row < row_count:
                return int(self._read(f"{number}.lines")["lines"][row])
            row -= row_count
        return None

    def _write(self, name: str, columns: dict[str, pl.Series]) -> None:
        data = io.BytesIO()  # Python writes the file, so that a full disk is the error that it usually is.
        pl.DataFrame(columns).write_ipc_stream(data, compression="uncompressed")
        (self._folder / name).write_bytes(data.getbuffer())

    def _read(self, name: str) -> dict[str, pl.Series]:
        return pl.read_ipc_stream((self._folder / name).read_bytes()).to_dict()


class SettledVariable(NamedTuple):
    """A variable whose type is known. The last three parts are complete once the records are written."""

    source: SourceVariable
    chosen_type: ChosenType
    width: Width
    coding: CodeCollector
    refused_by_asta: asta.RefusedValues


def spool_source(
    source: DataFile, inferences: Mapping[int, TypeInference], spool: Spool, progress: PackProgress
) -> None:
    """Read the variables that `inferences` has the numbers of into `spool`, and show each its values."""

    def take(number: int, chunk: Chunk) -> TakenTexts:
        return inferences[number].take(chunk.columns[number], chunk.lines, chunk.typed[number] if chunk.typed else None)

    for chunk in source.chunks():
        spool.add(_for_each_column(partial(take, chunk=chunk), list(inferences), chunk.lines), chunk.lines)
        progress.move(chunk.share_read)


def settle_variable(
    variable: SourceVariable, inference: TypeInference, given: Sequence[GivenCodes], file: str, findings: Findings
) -> SettledVariable:
    """Choose the type of a variable that has been spooled, and gather its codes. The last of `given` goes first."""
    chosen = inference.settle(variable, given, file, findings)
    coding = CodeCollector(variable.name, chosen.kind, file, findings)
    coding.add_from_source(variable, chosen.source_code)
    for each in given:
        coding.add_given(each, chosen.spelling.decimal_mark)
    coding.list_codes()
    width = Width(chosen.kind)
    if coding.codes:
        width.take(pl.Series(coding.values))
    return SettledVariable(variable, chosen, width, coding, asta.RefusedValues(chosen.kind))


def write_records(variables: list[SettledVariable], spool: Spool, write: Write) -> None:
    chunks = (_fields_of(variables, columns, lines) for columns, lines in spool.drain(len(variables)))
    for records in ordered_map(_as_records, chunks):
        write(records)


def _fields_of(variables: list[SettledVariable], columns: list[TakenTexts], lines: pl.Series) -> list[pl.Series]:
    """The fields of each variable, whose values are measured and held against its codes on the way."""

    def fields_of(number: int) -> pl.Series:
        variable = variables[number]
        texts = variable.chosen_type.values_of(columns[number])
        variable.width.take(texts)
        variable.coding.take(texts, lines)
        variable.refused_by_asta.take(texts, lines, longest=variable.width.total)
        return quoted_where_needed(texts) if variable.chosen_type.kind is Kind.TEXT else texts

    fields = _for_each_column(fields_of, range(len(variables)), lines)
    return asta.with_first_field_marked(fields, [variable.chosen_type.kind for variable in variables])


def _for_each_column(work: Callable[[int], _Outcome], numbers: Sequence[int], lines: pl.Series) -> list[_Outcome]:
    """The outcome for each column. For speed, long ones go side by side. Short ones would only wait for the GIL."""
    return list((ordered_map if len(lines) >= _LONG_COLUMN else map)(work, numbers))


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
