"""Finding the header among a data file's first lines, and with it the separator."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.decoding import NotUtf8

SEPARATORS = (";", ",", "\t", "|")
_LINES_SEARCHED = 30
_LINE = re.compile(rb"(?P<text>[^\r\n]*+)(?:\r\n|\r|\n|\Z)")
_QUOTED_LINE = re.compile(r'"(?P<inside>(?:[^"]|"")*+)"[;,\t]*')
'''Such as `"id;""name""";;`, which a spreadsheet has made of `id;"name"`.'''


class FirstLines(NamedTuple):
    """The top of a data file."""

    texts: list[str]
    ends: list[int]
    """The offset after each line's break."""


class Header(NamedTuple):
    """A line that may be the header, split at one of the separators."""

    lines_above: int
    separator: str
    fields: list[str]
    matches: int
    """How many of the variables it names."""

    @property
    def line(self) -> int:
        """Its number in the file, from 1."""
        return self.lines_above + 1


def first_lines(head: bytes, is_whole_file: bool, under_header: int) -> FirstLines:
    """The lines that may be the header, and `under_header` more. `head` is the start of the file."""
    lines = FirstLines([], [])
    for line in itertools.islice(_LINE.finditer(head), _LINES_SEARCHED + under_header):
        may_be_cut_off = line.end() == len(head) and not is_whole_file
        if line.group() and not may_be_cut_off:
            lines.texts.append(_decoded(line["text"]))
            lines.ends.append(line.end())
    if not lines.texts:  # The file is empty, or its first line is far too long for a header.
        start = head[:100].rstrip(b"0123456789- ")  # What a cut leaves of a CPR number cannot be recognised.
        return FirstLines([start.decode(errors="ignore")], [len(head)])
    return lines


def find_header(lines: list[str], names: Sequence[str], file: str) -> Header:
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


def split_line(line: str, separator: str) -> list[str]:
    """The fields of one of the first lines, without their quotes."""
    if '"' in line:
        with suppress(csv.Error):
            return next(csv.reader([line], delimiter=separator))
    return line.split(separator)


def comparable(field: str) -> str:
    """A field of the header, as `sql.folded` has the name that it stands for."""
    return sql.folded(trim(field.lstrip("\ufeff")))


def _decoded(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        raise NotUtf8 from None


def _best_header(lines: list[str], names: Sequence[str]) -> Header:
    """The first line that names all the variables, or else the one that names most."""
    folded_names = {sql.folded(name) for name in names}
    best = None
    for candidate in _candidates(lines, folded_names):
        if candidate.matches == len(folded_names):
            return candidate
        if best is None or _is_better(candidate, best):
            best = candidate
    return best or Header(lines_above=0, separator=";", fields=[], matches=0)


def _candidates(lines: list[str], folded_names: set[str]) -> Iterator[Header]:
    """Each line, split at semicolons and at each other separator that it has."""
    for lines_above, line in enumerate(lines[:_LINES_SEARCHED]):
        if not trim(line):
            continue
        for separator in SEPARATORS:
            if separator == ";" or separator in line:
                fields = split_line(line, separator)
                named = folded_names.intersection(map(comparable, fields))
                yield Header(lines_above, separator, fields, matches=len(named))


def _is_better(candidate: Header, best: Header) -> bool:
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
