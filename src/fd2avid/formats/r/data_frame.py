"""One of R's data frames as a `DataFile`: its encoding, its names, its row names and its rows."""

import codecs
from collections.abc import Iterator
from contextlib import suppress

import numpy
import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, SourceVariable, Stored, encoding_of
from fd2avid.formats.r.attributes import Attributes
from fd2avid.formats.r.columns import column_of
from fd2avid.formats.r.values import NA_INTEGER, RValue, row_count
from fd2avid.formats.sheets.header import Row, variables_of
from fd2avid.order import sql
from fd2avid.order.decoding import UTF8

_CELLS_AT_A_TIME = 1_000_000
_FEWEST_ROWS_AT_A_TIME = 2_000
_ROW_NAMES = "rækkenavn"
_ABOUT_ROW_NAMES = RValue("character", ["Rækkens navn i kildefilen (row names i R)"], {})
_BOOKKEEPING = (
    *("class", "names", "row.names"),
    *(".internal.selfref", "sorted", "index"),  # data.table
    *("groups", "vars", "indices", "group_sizes", "biggest_group_size", "drop"),  # dplyr
    *("spec", "problems"),  # readr
    *("codepage", "types", "version", "byteorder", "time.stamp"),  # foreign
)
"""The attributes of a data frame that say nothing of what its values mean."""


class RDataFrame(DataFile):
    """A data frame that has been parsed. `code_page` is that of the R that wrote it, if it is known."""

    def __init__(self, frame: RValue, code_page: str | None, request: DataRequest, findings: Findings) -> None:
        frame = _with_texts_decoded(frame, code_page, request, findings)
        self._row_count = row_count(frame)
        if not frame.elements:
            raise Unreadable(rules.SOURCE_WITHOUT_ROWS, request.name)
        attributes = Attributes(frame, None, request.name, findings)
        attributes.discard(*_BOOKKEEPING)
        self.label = attributes.take_text("label") or attributes.take_text("datalabel")

        headings = [heading or "" for heading in frame.texts("names")[: len(frame.elements)]]
        headings += [""] * (len(frame.elements) - len(headings))
        variables = variables_of(Row(1, headings), None, list(range(len(headings))), Stored.TEXT)
        values = _with_labels_of_the_frame(frame.elements, headings, attributes)
        if row_names := _own_row_names(frame):
            name = sql.UniqueNames(variable.name for variable in variables).claim(_ROW_NAMES)
            variables.insert(0, SourceVariable(name, Stored.TEXT))
            values.insert(0, row_names)
        self._columns = [column_of(*each, request.name, findings) for each in zip(values, variables, strict=True)]
        self.variables = [column.variable for column in self._columns]
        self.remark = attributes.remark_on_the_rest()

    def chunks(self) -> Iterator[Chunk]:
        size = max(_CELLS_AT_A_TIME // len(self._columns), _FEWEST_ROWS_AT_A_TIME)
        for start in range(0, self._row_count, size):
            stop = min(start + size, self._row_count)
            lines = pl.int_range(start + 1, stop + 1, eager=True)
            columns = [column.texts(slice(start, stop), lines) for column in self._columns]
            yield Chunk(columns, lines, stop / self._row_count)
        self.variables = [column.completed() for column in self._columns]


def _with_labels_of_the_frame(columns: list[RValue], headings: list[str], attributes: Attributes) -> list[RValue]:
    """The columns, with the labels that foreign's `read.spss` keeps in the frame, by their names."""
    labels: dict[str, str] = {}
    if (value := attributes.get("variable.labels")) and value.type == "character":
        labels = dict(zip(value.texts("names"), value.elements, strict=False))
        if len(labels) == len(value.elements) and labels.keys() <= set(headings):  # If not, one may be renamed since.
            attributes.discard("variable.labels")
    return [
        column._replace(attributes={"label": RValue("character", [labels.get(heading)], {})} | column.attributes)
        for heading, column in zip(headings, columns, strict=True)
    ]


def _own_row_names(frame: RValue) -> RValue | None:
    """The row names as a column, unless they are 1, 2 and so on."""
    names = frame.attributes["row.names"]
    if names.type == "character":
        are_numbering = all(name == str(number) for number, name in enumerate(names.elements, 1))
    else:
        is_compact = len(names.elements) == 2 and names.elements[0] == NA_INTEGER
        are_numbering = is_compact or numpy.array_equal(names.elements, range(1, len(names.elements) + 1))
    return None if are_numbering else names._replace(attributes={"label": _ABOUT_ROW_NAMES})


def _with_texts_decoded(frame: RValue, code_page: str | None, request: DataRequest, findings: Findings) -> RValue:
    """The frame with no text left as bytes. The study file's code page goes before the file's own."""
    unmarked = set(_unmarked_texts(frame))
    if not unmarked:
        return frame
    request = request._replace(encoding=request.encoding or _known_code_page(code_page))
    encoding = encoding_of(lambda: iter([b"\n".join(sorted(unmarked))]), request, findings)
    try:
        return _decoded(frame, {text: text.decode(encoding) for text in unmarked})
    except UnicodeError:
        raise Unreadable(rules.SOURCE_ENCODING_WRONG, request.name) from None


def _known_code_page(name: str | None) -> str | None:
    """Python's name for R's encoding, unless that cannot be the one of a text that is not UTF-8."""
    with suppress(LookupError, ValueError):
        "".encode(name or UTF8)  # Python also has codecs that are not for text.
        encoding = codecs.lookup(name or UTF8).name
        return None if encoding in (UTF8, "ascii") else encoding
    return None


def _unmarked_texts(value: RValue) -> Iterator[bytes]:
    if value.type == "character":
        yield from (text for text in value.elements if isinstance(text, bytes))
    for part in [*value.attributes.values(), *(value.elements if value.type == "list" else [])]:
        yield from _unmarked_texts(part)


def _decoded(value: RValue, decoded: dict[bytes, str]) -> RValue:
    elements = value.elements
    if value.type == "character":
        elements = [decoded[text] if isinstance(text, bytes) else text for text in elements]
    elif value.type == "list":
        elements = [_decoded(item, decoded) for item in elements]
    attributes = {name: _decoded(attribute, decoded) for name, attribute in value.attributes.items()}
    return RValue(value.type, elements, attributes)
