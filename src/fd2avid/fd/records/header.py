"""The top of a data file: its separator, its header (9.G.1.a), and anything above that."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.decoding import NotUtf8

SEPARATORS = (";", ",", "\t", "|")
_LINE = re.compile(rb"([^\r\n]*+)(?:\r\n|\r|\n|\Z)")
_LINES_ABOVE = 30
_SAMPLE = 20


class Dialect(NamedTuple):
    separator: str
    width: int
    """The fields in a record, with any empty ones that end the lines."""
    fewest_fields: int
    """Less than `width` where the header ends with a separator, which a record may then leave out."""
    names: tuple[str, ...]
    """The header's fields as they are written, without those empty ones."""
    places: tuple[int | None, ...]
    """The field of each variable, or None if the header lacks it."""
    spare: tuple[int, ...]
    """The fields that belong to no variable and must be empty."""
    size: int
    """The bytes before the first record."""
    lines: int
    """The lines before the first record."""


class _Candidate(NamedTuple):
    place: int
    separator: str
    fields: list[str]
    matches: int


def head_size(names: Sequence[str]) -> int:
    """Enough bytes for a header, the lines above it, and a few records."""
    return (1 << 16) + 64 * sum(len(name) + 4 for name in names)


def read_header(head: bytes, whole: bool, names: Sequence[str], file: str, findings: Findings) -> Dialect:
    """`head` is the start of the file, and `whole` says that nothing follows it."""
    lines, ends = _lines(head, whole)
    if not any(map(trim, lines)):
        raise Unreadable(rules.EMPTY_DATA_FILE, file, 1)
    best = _best(lines, names)
    if best.matches < len(names):
        _refuse_disguised_header(lines, names, file)
    if not best.matches and (len(names) > 1 or not best.fields[:1] or not best.fields[0][:1].isalpha()):
        raise Unreadable(rules.NO_HEADER, file, best.place + 1, value=lines[best.place], expected=";".join(names))
    for place, text in enumerate(lines[: best.place]):
        rule = rules.LINES_ABOVE_HEADER if _is_title(text, best.separator, len(names)) else rules.RECORDS_ABOVE_HEADER
        findings.add(rule if trim(text) else rules.BLANK_LINE, file, place + 1, value=text)
    if best.separator != ";":
        findings.add(rules.OTHER_SEPARATOR, file, best.place + 1, separator=best.separator)
    named = len(best.fields) - sum(1 for _ in itertools.takewhile(lambda field: not trim(field), best.fields[::-1]))
    places = _places(best.fields[:named], names, file, best.place + 1, findings)
    width = _width(lines[best.place + 1 :], best, named)
    if max(width, len(best.fields)) > named:
        findings.add(rules.TRAILING_SEPARATOR, file, best.place + 1 + (len(best.fields) == named))
    fewest = width
    if len(best.fields) > named > 1:  # With one variable, a row without the separator could be a blank line.
        fewest, width = named, max(width, len(best.fields))
    return Dialect(
        separator=best.separator,
        width=width,
        fewest_fields=fewest,
        names=tuple(best.fields[:named]),
        places=places,
        spare=tuple(range(named, width)),
        size=ends[best.place],
        lines=best.place + 1,
    )


def _refuse_disguised_header(lines: list[str], names: Sequence[str], file: str) -> None:
    """Name the cause where the right header is there, but a program has saved it wrongly."""
    disguises = ((rules.QUOTED_LINE, _without_outer_quotes), (rules.FILE_ENCODED_TWICE, _decoded_once_more))
    for rule, undo in disguises:
        plain = _best([undo(line) for line in lines[:_LINES_ABOVE]], names)
        if plain.matches == len(names):
            raise Unreadable(rule, file, plain.place + 1, value=lines[plain.place])


def _without_outer_quotes(line: str) -> str:
    quoted = re.fullmatch(r'"((?:[^"]|"")*+)"[;,\t]*', line)
    return quoted[1].replace('""', '"') if quoted else line


def _decoded_once_more(line: str) -> str:
    """The line as it was before its UTF-8 was opened as a code page, and saved as UTF-8 again."""
    for code_page in ("cp1252", "latin-1", "mac-roman", "cp850"):
        with suppress(UnicodeError):
            return line.encode(code_page).decode()
    return line


def _lines(head: bytes, whole: bool) -> tuple[list[str], list[int]]:
    """The first lines, and the offset after each."""
    matches = [match for match in itertools.islice(_LINE.finditer(head), _LINES_ABOVE + _SAMPLE) if match[0]]
    complete = [match for match in matches if whole or match.end() < len(head)]
    try:
        lines = [match[1].decode() for match in complete] or [head[:100].decode(errors="ignore")]
    except UnicodeDecodeError:
        raise NotUtf8 from None
    return lines, [match.end() for match in complete] or [len(head)]


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator)) if '"' in line else line.split(separator)
    except csv.Error:
        return line.split(separator)


def _is_title(line: str, separator: str, variables: int) -> bool:
    """A title fills fewer fields than a record has, and starts with words."""
    filled = [field for field in _split(line, separator) if trim(field)]
    return not filled or (len(filled) < max(variables, 2) and any(map(str.isalpha, filled[0])))


def _key(field: str) -> str:
    return sql.folded(trim(field.lstrip("\ufeff")))


def _best(lines: list[str], names: Sequence[str]) -> _Candidate:
    """The first line that names all the variables, or else the one that names most."""
    wanted = {sql.folded(name) for name in names}

    def candidates() -> Iterator[_Candidate]:
        for place, line in enumerate(lines[:_LINES_ABOVE]):
            for separator in SEPARATORS:
                if trim(line) and (separator == ";" or separator in line):
                    fields = _split(line, separator)
                    yield _Candidate(place, separator, fields, len(wanted.intersection(map(_key, fields))))

    best = None
    for candidate in candidates():
        if candidate.matches == len(wanted):
            return candidate
        # One cell that happens to equal a name does not make a record the header.
        if best is None or candidate.matches > (best.matches if candidate.place == best.place else best.matches + 1):
            best = candidate
    return best or _Candidate(0, ";", [], 0)


def _places(
    fields: list[str], names: Sequence[str], file: str, line: int, findings: Findings
) -> tuple[int | None, ...]:
    free: dict[str, list[int]] = {}
    for place, field in enumerate(fields):
        free.setdefault(_key(field), []).append(place)
    places = tuple(free[key].pop(0) if free.get(key := sql.folded(name)) else None for name in names)
    extra = [fields[place] or '""' for left in free.values() for place in left]
    missing = [name for name, place in zip(names, places, strict=True) if place is None]
    if extra or missing:
        listed = {"value_extra": ", ".join(extra) or "-", "missing": ", ".join(missing) or "-"}
        findings.add(rules.HEADER_DIFFERS, file, line, **listed)
    elif places != tuple(range(len(places))):
        findings.add(rules.HEADER_ORDER, file, line)
    for name, found in zip(names, places, strict=True):
        if found is not None and sql.bare(fields[found]) != name:
            findings.add(rules.HEADER_SPELLING, file, line, variable=name, found=fields[found])
    return places


def _width(lines: list[str], header: _Candidate, named: int) -> int:
    """The header's width, unless all the first records agree on another that adds or drops only empty fields."""
    sample = [_split(line, header.separator) for line in lines[:_SAMPLE] if trim(line) and line.count('"') % 2 == 0]
    widths = Counter(len(fields) for fields in sample)
    if len(widths) == 1 and len(sample[0]) >= named and not any(trim("".join(fields[named:])) for fields in sample):
        return len(sample[0])
    return len(header.fields)
