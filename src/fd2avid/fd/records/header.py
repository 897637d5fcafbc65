"""What the header (9.G.1.a) says of how a data file is written, and how it differs from the metadata file."""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.fd.records.header_search import Header, comparable, find_header, first_lines, split_line
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable
from fd2avid.order import sql
from fd2avid.order.characters import trim

SAMPLE_LINES = 20
"""How many lines under the header are looked at to see how wide the records are."""


class Dialect(NamedTuple):
    """How one data file is written. A field's *place* is its number in the record, from 0."""

    separator: str
    width: int
    """The fields in a record, with any empty ones that end the lines."""
    fewest_fields: int
    """Less than `width` where the header ends with a separator, which a record may then leave out."""
    names: tuple[str, ...]
    """The header's fields as they are written, without those empty ones."""
    places: tuple[int | None, ...]
    """The place of each variable, or None if the header lacks it."""
    spare: tuple[int, ...]
    """The places of the fields that belong to no variable and must be empty."""
    header_bytes: int
    """The bytes before the first record."""
    header_line: int
    """The number of the header's line, from 1. It is 0 where a decision says that there is none."""

    @property
    def has_optional_fields(self) -> bool:
        return self.fewest_fields < self.width

    def variables_by_place(self, variables: Sequence[Variable]) -> dict[int, Variable]:
        """Those of the data set's `variables` that the header has."""
        return {place: variable for place, variable in zip(self.places, variables, strict=True) if place is not None}


def head_size(names: Sequence[str]) -> int:
    """Enough bytes for a header with these names, the lines above it, and a few records."""
    return (1 << 16) + 64 * sum(len(name) + 4 for name in names)


def read_header(head: bytes, is_whole_file: bool, names: Sequence[str], file: str, findings: Findings) -> Dialect:
    """The dialect of the file that starts with `head`, whose variables have these `names`.

    Raises `Unreadable` if it has no header.
    """
    lines, line_ends = first_lines(head, is_whole_file, under_header=SAMPLE_LINES)
    header = find_header(lines, names, file)
    _report_lines_above(lines[: header.lines_above], header.separator, len(names), file, findings)
    if header.separator != ";":
        findings.add(rules.OTHER_SEPARATOR, file, header.line, separator=header.separator)

    named_fields = _without_empty_end(header.fields)
    places = _match_names(named_fields, names, file, header.line, findings)

    named_count = len(named_fields)
    width = record_width(lines[header.lines_above + 1 :], header, named_count)
    header_has_trailing_separator = len(header.fields) > named_count
    if header_has_trailing_separator:
        findings.add(rules.TRAILING_SEPARATOR, file, header.line)
    elif width > named_count:
        findings.add(rules.TRAILING_SEPARATOR, file, header.line + 1)

    fewest_fields = width
    # With one variable, a row without the separator could be a blank line.
    if header_has_trailing_separator and named_count > 1:
        fewest_fields = named_count
        width = max(width, len(header.fields))
    return Dialect(
        separator=header.separator,
        width=width,
        fewest_fields=fewest_fields,
        names=tuple(named_fields),
        places=places,
        spare=tuple(range(named_count, width)),
        header_bytes=line_ends[header.lines_above],
        header_line=header.line,
    )


def _report_lines_above(lines: list[str], separator: str, variable_count: int, file: str, findings: Findings) -> None:
    for number, text in enumerate(lines, start=1):
        if not trim(text):
            rule = rules.BLANK_LINE
        elif _is_title(text, separator, variable_count):
            rule = rules.LINES_ABOVE_HEADER
        else:
            rule = rules.RECORDS_ABOVE_HEADER
        findings.add(rule, file, number, value=text)


def _is_title(line: str, separator: str, variable_count: int) -> bool:
    """A title fills fewer fields than a record has, and starts with words."""
    filled_fields = [field for field in split_line(line, separator) if trim(field)]
    if not filled_fields:
        return True
    starts_with_words = any(character.isalpha() for character in filled_fields[0])
    return starts_with_words and len(filled_fields) < max(variable_count, 2)


def _without_empty_end(fields: list[str]) -> list[str]:
    end = len(fields)
    while end and not trim(fields[end - 1]):
        end -= 1
    return fields[:end]


def _match_names(
    fields: list[str], names: Sequence[str], file: str, line: int, findings: Findings
) -> tuple[int | None, ...]:
    """The place of each of `names` among the header's `fields`, after reporting how the two differ."""
    free_places: dict[str, list[int]] = {}
    for place, field in enumerate(fields):
        free_places.setdefault(comparable(field), []).append(place)
    places: list[int | None] = []
    for name in names:
        candidates = free_places.get(sql.folded(name))
        places.append(candidates.pop(0) if candidates else None)

    extra: list[str] = []
    for unmatched in free_places.values():
        for place in unmatched:
            extra.append(fields[place] or '""')
    missing = [name for name, place in zip(names, places, strict=True) if place is None]
    if extra or missing:
        findings.add(rules.HEADER_DIFFERS, file, line, value_extra=_listed(extra), missing=_listed(missing))
    elif places != list(range(len(places))):
        findings.add(rules.HEADER_ORDER, file, line)

    for name, matched in zip(names, places, strict=True):
        if matched is not None and sql.bare(fields[matched]) != name:
            findings.add(rules.HEADER_SPELLING, file, line, variable=name, found=fields[matched])
    return tuple(places)


def _listed(names: list[str]) -> str:
    return ", ".join(names) or "-"


def record_width(lines: list[str], header: Header, named_count: int) -> int:
    """The header's width, unless all the first records agree on another that adds or drops only empty fields."""
    widths = set()
    for line in lines[:SAMPLE_LINES]:
        is_part_of_a_record = line.count('"') % 2 == 1
        if is_part_of_a_record or not trim(line):
            continue
        fields = split_line(line, header.separator)
        after_last_name = "".join(fields[named_count:])
        if len(fields) < named_count or trim(after_last_name):
            return len(header.fields)
        widths.add(len(fields))
    return widths.pop() if len(widths) == 1 else len(header.fields)
