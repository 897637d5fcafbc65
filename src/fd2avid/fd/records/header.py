"""What the header (9.G.1.a) says of how a data file is written, and how it differs from the metadata file.

`read_header` finds the header among the first lines, and with it the separator. `decided_dialect` takes its place where
a decision says that there is no header.
"""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.decoding import NotUtf8

SEPARATORS = (";", ",", "\t", "|")
_LINES_SEARCHED = 30
_SAMPLE_LINES = 20
"""How many lines under the header are looked at to see how wide the records are."""
_LINE = re.compile(rb"(?P<text>[^\r\n]*+)(?:\r\n|\r|\n|\Z)")
_QUOTED_LINE = re.compile(r'"(?P<inside>(?:[^"]|"")*+)"[;,\t]*')
'''A whole line in quotes, such as `"id;""name""";;`, which a spreadsheet has made of `id;"name"`.'''


class Dialect(NamedTuple):
    """How one data file is written. A field's *place* is its number in the record, from 0."""

    separator: str
    width: int
    """The fields in a record, with any empty ones that end the lines."""
    fewest_fields: int
    """The fewest fields in a record. It is less than `width` if a record may leave out the header's last separator."""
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
        """The `variables` that the header has, by the place of each."""
        return {place: variable for place, variable in zip(self.places, variables, strict=True) if place is not None}


class _FirstLines(NamedTuple):
    """The top of a data file."""

    texts: list[str]
    ends: list[int]
    """The offset after each line's break."""


class _HeaderCandidate(NamedTuple):
    """A line that may be the header, split at one of the separators."""

    lines_above: int
    separator: str
    fields: list[str]
    matches: int
    """How many of the variables it names."""

    @property
    def line(self) -> int:
        """The line's number in the file, from 1."""
        return self.lines_above + 1


def head_size(names: Sequence[str]) -> int:
    """Enough bytes for a header with these names, the lines above it, and a few records."""
    return (1 << 16) + 64 * sum(len(name) + 4 for name in names)


def read_header(head: bytes, is_whole_file: bool, names: Sequence[str], file: str, findings: Findings) -> Dialect:
    """The dialect of the file that starts with `head`, whose variables have these `names`.

    Raises `Unreadable` if it has no header.
    """
    lines, line_ends = _first_lines(head, is_whole_file, under_header=_SAMPLE_LINES)
    header = _find_header(lines, names, file)
    _report_lines_above(lines[: header.lines_above], header.separator, len(names), file, findings)
    if header.separator != ";":
        findings.add(rules.OTHER_SEPARATOR, file, header.line, separator=header.separator)

    named_fields = _without_empty_end(header.fields)
    places = _match_names(named_fields, names, file, header.line, findings)

    named_count = len(named_fields)
    width = _record_width(lines[header.lines_above + 1 :], header.separator, named_count, len(header.fields))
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


def _first_lines(head: bytes, is_whole_file: bool, under_header: int) -> _FirstLines:
    """The lines that may be the header, and `under_header` more. `head` is the start of the file."""
    lines = _FirstLines([], [])
    for line in itertools.islice(_LINE.finditer(head), _LINES_SEARCHED + under_header):
        may_be_cut_off = line.end() == len(head) and not is_whole_file
        if line.group() and not may_be_cut_off:
            lines.texts.append(_decoded(line["text"]))
            lines.ends.append(line.end())
    if not lines.texts:  # The file is empty, or its first line is far too long for a header.
        start = head[:100].rstrip(b"0123456789- ")  # What a cut leaves of a CPR number cannot be recognised.
        return _FirstLines([start.decode(errors="ignore")], [len(head)])
    return lines


def _decoded(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        raise NotUtf8 from None


def _find_header(lines: list[str], names: Sequence[str], file: str) -> _HeaderCandidate:
    """The line that names the variables. Raises `Unreadable`, with the cause, if there is none."""
    if not any(trim(line) for line in lines):
        raise Unreadable(rules.EMPTY_DATA_FILE, file, 1)
    header = _best_header(lines, names)
    if header.matches < len(names):
        _refuse_disguised_header(lines, names, file)
    # A lone variable may have been given another name, so any word will do for its header.
    starts_with_letter = bool(header.fields) and header.fields[0][:1].isalpha()
    may_be_renamed = len(names) <= 1 and starts_with_letter
    if not header.matches and not may_be_renamed:
        in_no_order = ", ".join(sorted(names, key=str.casefold))  # It must not look like a header to paste in.
        raise Unreadable(rules.NO_HEADER, file, header.line, value=lines[header.lines_above], expected=in_no_order)
    return header


def _best_header(lines: list[str], names: Sequence[str]) -> _HeaderCandidate:
    """The first line that names all the variables, or else the one that names most."""
    folded_names = {sql.folded(name) for name in names}
    best = None
    for candidate in _candidates(lines, folded_names):
        if candidate.matches == len(folded_names):
            return candidate
        if best is None or _is_better(candidate, best):
            best = candidate
    return best or _HeaderCandidate(lines_above=0, separator=";", fields=[], matches=0)


def _candidates(lines: list[str], folded_names: set[str]) -> Iterator[_HeaderCandidate]:
    """Each line, split at semicolons and at each other separator that it has."""
    for lines_above, line in enumerate(lines[:_LINES_SEARCHED]):
        if not trim(line):
            continue
        for separator in SEPARATORS:
            if separator == ";" or separator in line:
                fields = _split_line(line, separator)
                named = folded_names.intersection(map(_comparable, fields))
                yield _HeaderCandidate(lines_above, separator, fields, matches=len(named))


def _is_better(candidate: _HeaderCandidate, best: _HeaderCandidate) -> bool:
    if candidate.line == best.line:
        return candidate.matches > best.matches
    # One cell that happens to equal a name does not make a record the header.
    return candidate.matches > best.matches + 1


def _refuse_disguised_header(lines: list[str], names: Sequence[str], file: str) -> None:
    """Name the cause where the right header is there, but a program has saved it wrongly."""
    remedies = {rules.QUOTED_LINE: _without_outer_quotes, rules.FILE_ENCODED_TWICE: _decoded_once_more}
    for rule, remedy in remedies.items():
        header = _best_header([remedy(line) for line in lines[:_LINES_SEARCHED]], names)
        if header.matches == len(names):
            raise Unreadable(rule, file, header.line, value=lines[header.lines_above])


def _without_outer_quotes(line: str) -> str:
    quoted = _QUOTED_LINE.fullmatch(line)
    return quoted["inside"].replace('""', '"') if quoted else line


def _decoded_once_more(line: str) -> str:
    """The line as it was before its UTF-8 was opened as a code page, and saved as UTF-8 again."""
    for code_page in ("cp1252", "latin-1", "mac-roman", "cp850"):
        with suppress(UnicodeError):
            return line.encode(code_page).decode()
    return line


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
    """Whether a line above the header is a title: it fills fewer fields than a record has, and starts with words."""
    filled_fields = [field for field in _split_line(line, separator) if trim(field)]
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
        free_places.setdefault(_comparable(field), []).append(place)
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


def _record_width(lines: list[str], separator: str, named_count: int, header_width: int) -> int:
    """The header's width, unless all the first records agree on another that adds or drops only empty fields."""
    widths = set()
    for line in lines[:_SAMPLE_LINES]:
        is_part_of_a_record = line.count('"') % 2 == 1
        if is_part_of_a_record or not trim(line):
            continue
        fields = _split_line(line, separator)
        after_last_name = "".join(fields[named_count:])
        if len(fields) < named_count or trim(after_last_name):
            return header_width
        widths.add(len(fields))
    return widths.pop() if len(widths) == 1 else header_width


def _split_line(line: str, separator: str) -> list[str]:
    """The fields of one of the first lines, without their quotes."""
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=separator))
    return line.split(separator)


def _comparable(field: str) -> str:
    """A field of the header, as `sql.folded` has the name that it stands for."""
    return sql.folded(trim(field.lstrip("\ufeff")))


def decided_dialect(head: bytes, is_whole_file: bool, data_set: DataSet, findings: Findings) -> Dialect:
    """The dialect of a file that starts with `head`, where a decision says that it has no header and names its fields.

    Raises `Unreadable` if it has a header after all.
    """
    file, fields = data_set.data_file, data_set.header
    assert file and fields
    lines, _ = _first_lines(head, is_whole_file, under_header=0)
    if is_whole_file and not head:
        raise Unreadable(rules.EMPTY_DATA_FILE, file, 1)
    separator = _separator_without_header(lines, len(fields))
    _look_for_a_header(lines, separator, fields, file, findings)
    if separator != ";":
        findings.add(rules.OTHER_SEPARATOR, file, 1, separator=separator)
    width = _record_width(lines, separator, len(fields), header_width=len(fields))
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
    """Report a line that looks like a header. In a file of text alone, nothing else keeps one out of the records."""
    folded_names = {sql.folded(name) for name in names}
    first_number = next((number for number, line in enumerate(lines, 1) if trim(line)), None)
    for number, line in enumerate(lines, 1):
        named = len(folded_names.intersection(map(_comparable, _split_line(line, separator))))
        names_most = 2 * named > len(names)
        # Further down, one cell that happens to equal a name does not make a record a header.
        if names_most and (number == first_number or named > 1):
            raise Unreadable(rules.HEADER_AGAINST_DECISION, file, number, value=line)
        if named and number == first_number:
            findings.add(rules.RECORD_LIKE_A_HEADER, file, number, value=line)


def _separator_without_header(lines: list[str], field_count: int) -> str:
    """The separator of a file with no header: `;`, unless it fits none of the first records and one other fits all."""
    records = [line for line in lines[:_SAMPLE_LINES] if trim(line) and line.count('"') % 2 == 0]
    if any(len(_split_line(record, ";")) >= field_count for record in records):
        return ";"
    fitting = [mark for mark in SEPARATORS if {len(_split_line(record, mark)) for record in records} == {field_count}]
    return fitting[0] if len(fitting) == 1 else ";"
