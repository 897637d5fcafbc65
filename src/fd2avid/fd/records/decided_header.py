"""How a data file is written, where a decision says that it has no header and gives its fields."""

from collections.abc import Sequence

from fd2avid.fd.records.header import SAMPLE_LINES, Dialect, record_width
from fd2avid.fd.records.header_search import SEPARATORS, Header, comparable, first_lines, split_line
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.order import sql
from fd2avid.order.characters import trim


def decided_dialect(head: bytes, is_whole_file: bool, data_set: DataSet, findings: Findings) -> Dialect:
    """The dialect of the file that starts with `head`. Raises `Unreadable` if it has a header after all."""
    file, fields = data_set.data_file, data_set.header
    assert file and fields
    lines, _ = first_lines(head, is_whole_file, under_header=0)
    if is_whole_file and not head:
        raise Unreadable(rules.EMPTY_DATA_FILE, file, 1)
    separator = _separator(lines, len(fields))
    _look_for_a_header(lines, separator, fields, file, findings)
    if separator != ";":
        findings.add(rules.OTHER_SEPARATOR, file, 1, separator=separator)
    as_a_header = Header(lines_above=0, separator=separator, fields=list(fields), matches=len(fields))
    width = record_width(lines, as_a_header, len(fields))
    if width > len(fields):
        findings.add(rules.TRAILING_SEPARATOR, file, 1)
    places = {name: place for place, name in enumerate(fields)}
    return Dialect(
        separator=separator,
        width=width,
        fewest_fields=width,
        names=fields,
        places=tuple(places[variable.name] for variable in data_set.variables),
        spare=tuple(range(len(fields), width)),
        header_bytes=0,
        header_line=0,
    )


def _look_for_a_header(lines: list[str], separator: str, names: Sequence[str], file: str, findings: Findings) -> None:
    """In a file of text alone, nothing else would keep a header from being archived as a record."""
    folded_names = {sql.folded(name) for name in names}
    first_number = next((number for number, line in enumerate(lines, 1) if trim(line)), None)
    for number, line in enumerate(lines, 1):
        named = len(folded_names.intersection(map(comparable, split_line(line, separator))))
        names_most = 2 * named > len(names)
        # Further down, one cell that happens to equal a name does not make a record a header.
        if names_most and (number == first_number or named > 1):
            raise Unreadable(rules.HEADER_AGAINST_DECISION, file, number, value=line)
        if named and number == first_number:
            findings.add(rules.RECORD_LIKE_A_HEADER, file, number, value=line)


def _separator(lines: list[str], field_count: int) -> str:
    """A semicolon, unless it fits none of the first records, and just one other separator fits them all."""
    records = [line for line in lines[:SAMPLE_LINES] if trim(line) and line.count('"') % 2 == 0]
    if any(len(split_line(record, ";")) >= field_count for record in records):
        return ";"
    fitting = [mark for mark in SEPARATORS if {len(split_line(record, mark)) for record in records} == {field_count}]
    return fitting[0] if len(fitting) == 1 else ";"
