"""What every format of data is read as. Values are text from here on, spelt so that nothing of them is lost."""

import codecs
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple, Protocol

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.arguments import NamedFile
from fd2avid.order import decoding


class Stored(Enum):
    """What the source says that a variable holds, and so how its values are spelt."""

    TEXT = auto()
    NUMBER = auto()
    """-12.5, or a special code."""
    DATE = auto()
    """2019-11-15, or as a time stamp where the value has a time of day."""
    TIME = auto()
    """08:10:23, but also 25:00:00, -00:01:00 or 08:10:23.5."""
    TIMESTAMP = auto()
    """2019-11-15T08:10:23.5"""
    CLOCK = auto()
    """A time stamp of which the source shows only the time. On 1960-01-01 it is no more than that."""
    FIELD = auto()
    """A column of a CSV file, which says nothing."""
    CELL = auto()
    """A column of a sheet, in which each cell has a type of its own."""


TEMPORAL = (Stored.DATE, Stored.TIME, Stored.TIMESTAMP, Stored.CLOCK)
UNTYPED = (Stored.FIELD, Stored.CELL)


class SourceVariable(NamedTuple):
    """A variable as the source has it. Its codes are spelt as its values are."""

    name: str
    """What the study file and the findings call it."""
    stored: Stored
    label: str = ""
    heading: str | None = None
    """Its name in the source, where that could not be `name` since another column has it too."""
    labels: Mapping[str, str] = {}
    """Each value's label."""
    label_set: str | None = None
    """The name of those labels, where the source has one."""
    missing: tuple[str, ...] = ()
    """The values that stand for a missing one."""
    remark: str = ""
    """What a reader must be told to understand the values, in Danish."""


def as_sentence(text: str) -> str:
    """A description or a remark, ended so that another can follow it."""
    return text if text.endswith((".", "?", "!")) else f"{text}."


def unreadable(file: NamedFile, reason: str) -> Unreadable:
    """The fault of a data file that is damaged."""
    return Unreadable(rules.UNREADABLE_SOURCE, file.name, format=file.path.suffix, value=reason)


class Chunk(NamedTuple):
    """Some rows."""

    columns: list[pl.Series]
    """The texts of each variable. A missing value is null."""
    lines: pl.Series
    """For each row, the number that a finding gives: its line in a CSV file, or its row in any other."""
    share_read: float
    """How much of the file has been read, from 0 to 1."""
    typed: list[pl.Series] | None = None
    """For each column of a sheet, which of its cells are not text."""


class DataFile(Protocol):
    """An open source of one data set."""

    system: str
    """The program, as SYSTEMNAVN gives it."""
    label: str
    """The file's own description. Empty if it has none."""
    remark: str
    """What else the file says of the data set as a whole, in Danish."""
    variables: list[SourceVariable]
    """Their codes are complete only after the last chunk."""

    def chunks(self) -> Iterator[Chunk]:
        """All rows, once. Raises `Unreadable` if the file proves to be damaged."""


class DataRequest(NamedTuple):
    """Where a data set is, and what it takes to read it."""

    file: NamedFile
    catalog: NamedFile | None = None
    sheet: str | None = None
    encoding: str | None = None
    expected_names: frozenset[str] = frozenset()
    """The variables that the study file describes. They show which row of a CSV file or a sheet is the header."""

    @property
    def name(self) -> str:
        """As findings name it, such as `svar.xlsx [Ark1]`."""
        return f"{self.file.name} [{self.sheet}]" if self.sheet else self.file.name


# The encoding of a source that names none.


def encoding_of(text: decoding.ReadChunks, request: DataRequest, findings: Findings) -> str:
    """UTF-8 if the text is that. Otherwise the code page that the study file names, or that the letters show."""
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
