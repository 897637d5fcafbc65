"""What `pack` asks of a format: an `InputFormat`, which opens a file as a `DataFile` of variables and chunks.

Values are text from here on, spelt so that nothing of them is lost.
"""

import codecs
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack
from enum import Enum, auto
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import NamedFile
from fd2avid.model.kinds import Kind
from fd2avid.order import decoding
from fd2avid.order.notations import NEUTRAL

_Reader = TypeVar("_Reader")


class Stored(Enum):
    """What the source says that a variable holds, and so how its values are spelt."""

    TEXT = auto()
    NUMBER = auto()
    """A number such as -12.5, or a special code."""
    DATE = auto()
    """A date such as 2019-11-15, or a time stamp where the value has a time of day."""
    TIME = auto()
    """A time such as 08:10:23, but also 25:00:00, -00:01:00 or 08:10:23.5."""
    TIMESTAMP = auto()
    """A time stamp such as 2019-11-15T08:10:23.5."""
    CLOCK = auto()
    """A time stamp of which the source shows only the time. On 1960-01-01 it is no more than that."""
    FIELD = auto()
    """A column of a CSV file, which says nothing."""
    CELL = auto()
    """A column of a sheet, in which each cell has a type of its own."""


TEMPORAL = (Stored.DATE, Stored.TIME, Stored.TIMESTAMP, Stored.CLOCK)
UNTYPED = (Stored.FIELD, Stored.CELL)
TYPED_TEXT = (Stored.TEXT, *UNTYPED)
"""The ways of storing whose values may be spelt as a person typed them."""


class SourceVariable(NamedTuple):
    """A variable as the source has it. Its codes are spelt as its values are."""

    name: str
    """The variable's name in the study file and in findings."""
    stored: Stored
    label: str = ""
    heading: str | None = None
    """The variable's name in the source, where that could not be `name` since another column has it too."""
    labels: Mapping[str, str] = {}
    """Each value's label."""
    label_set: str | None = None
    """The name of the set of value labels, where the source has one."""
    missing: tuple[str, ...] = ()
    """The values that stand for a missing one."""
    remark: str = ""
    """What a reader must be told to understand the values, in Danish."""
    is_factor: bool = False
    """Whether the codes only number the labels, as in R. The researcher then knows the values by their labels."""


class Chunk(NamedTuple):
    """Some rows of a data set, column by column."""

    columns: list[pl.Series]
    """The texts of each variable. A missing value is null."""
    lines: pl.Series
    """For each row, the number that a finding gives: its line in a CSV file, or its row in any other."""
    share_read: float
    """How much of the file has been read, from 0 to 1."""
    typed: list[pl.Series] | None = None
    """For each column of a sheet, which of its cells are not text."""


class RowNumbers(NamedTuple):
    """Where the parts of a sheet or a CSV file are, by the numbers that Excel shows. None is left to be found."""

    names: int | None = None
    descriptions: int | None = None
    first: int | None = None
    last: int | None = None


class DataFile(Protocol):
    """An open source of one data set."""

    variables: list[SourceVariable]
    """The variables, in their order. Their codes are complete only after the last chunk."""
    label: str = ""
    """The file's own description, if it has one."""
    remark: str = ""
    """What else the file says of the data set as a whole, in Danish."""
    separator: str = ""
    """What stands between the fields of a CSV file."""
    proposed_rows: RowNumbers | None = None
    """The key `rows` that the top of a sheet or a CSV file calls for, if any."""

    def chunks(self) -> Iterator[Chunk]:
        """All rows, once. Raises `Unreadable` if the file proves to be damaged."""


class DataRequest(NamedTuple):
    """Where a data set is, and what it takes to read it."""

    file: NamedFile
    catalog: NamedFile | None = None
    selection: str | None = None
    """The data set's name in a file that can hold several, such as the name of a sheet."""
    encoding: str | None = None
    expected_names: frozenset[str] = frozenset()
    """The variables that the study file describes. They show which row of a CSV file or a sheet is the header."""
    rows: RowNumbers = RowNumbers()

    @property
    def name(self) -> str:
        """The source's name in findings, such as `svar.xlsx [Ark1]`."""
        return f"{self.file.name} [{self.selection}]" if self.selection else self.file.name


class ReaderCache(ExitStack):
    """What the formats keep open from one data set to the next, such as pyreadstat's process. A run has one."""

    def __init__(self) -> None:
        super().__init__()
        self._readers: dict[object, Any] = {}

    def get(self, kind: Callable[[], _Reader]) -> _Reader:
        """The run's one object of this class. It is made when first asked for, and its `close` is called at the end."""
        if kind not in self._readers:
            self._readers[kind] = kind()
            self.callback(self._readers[kind].close)
        return cast(_Reader, self._readers[kind])


class Selector(NamedTuple):
    """The key of a `[[data_set]]` that gives its `DataRequest.selection`, and an example of its value."""

    key: str
    example: str


class InputFormat(ABC):
    """All that is special to one format that `pack` reads. Each has a subclass, which `input_formats.py` lists."""

    suffixes: tuple[str, ...]
    """The suffixes of its files, in lower case."""
    system: str
    """The program's name, as SYSTEMNAVN gives it."""
    notations: Mapping[Kind, str] = NEUTRAL
    """The program's notation of each type (Figure 9.3), with `{w}` for the width and `{d}` for the decimals."""
    notation_with_fraction = "ymdhms{w}.{d}"
    """The notation of a time stamp that has decimals. `{s}` has an s for each, and `{n}` is `{w}` less the point."""
    takes_encoding = False
    """Whether a `[[data_set]]` may have the key `encoding`."""
    takes_rows = False
    """Whether a `[[data_set]]` may have the key `rows`."""
    selector: Selector | None = None
    """The key that chooses a data set, if a file can hold several. Define `selections_in` too."""
    catalog_suffix: str | None = None
    """The suffix of a companion file with the value labels, if the key `catalog` may name one."""
    catalog_question: Wording | None = None
    """What a draft asks when it was given no such file, if anything."""

    @abstractmethod
    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> AbstractContextManager[DataFile]:
        """Open a data set, or raise `Unreadable`. A library of the extra `pack` must not be imported before this."""

    def selections_in(self, file: NamedFile, cache: ReaderCache) -> list[str]:
        """The values that the `selector` can have for this file. A draft has a data set for each."""
        return []

    def takes(self, key: str) -> bool:
        """Whether this format has a use for one of the keys of a `[[data_set]]` that only some formats take."""
        if self.selector and key == self.selector.key:
            return True
        taken = {"catalog": bool(self.catalog_suffix), "encoding": self.takes_encoding, "rows": self.takes_rows}
        return taken.get(key, False)


def as_sentence(text: str) -> str:
    """A description or a remark, ended so that another can follow it."""
    return text if text.endswith((".", "?", "!")) else f"{text}."


def unreadable(file: NamedFile, reason: str) -> Unreadable:
    """The fault of a data file that is damaged."""
    return Unreadable(rules.UNREADABLE_SOURCE, file.name, format=file.path.suffix, value=reason)


def encoding_of(text: decoding.ReadChunks, request: DataRequest, findings: Findings) -> str:
    """The encoding of a source that names none: UTF-8, or else the study file's code page, or that of the letters."""
    if _is_utf8(text):
        return decoding.UTF8
    try:
        encoding = decoding.code_page(text, request.name, request.encoding)
    except Unreadable:
        raise Unreadable(rules.SOURCE_ENCODING_WRONG, request.name) from None
    if not request.encoding:
        findings.add(rules.SOURCE_ENCODING_GUESSED, request.name, encoding=encoding)
    return encoding


def _is_utf8(text: decoding.ReadChunks) -> bool:
    decoder = codecs.getincrementaldecoder(decoding.UTF8)()
    try:
        for chunk in text():
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True
