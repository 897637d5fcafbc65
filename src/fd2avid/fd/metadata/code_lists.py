"""The lines under KODELISTE. Each list is a line with its name, and then a line for each code and its label:

    køn_liste
    '1' 'Mand'
    '2' 'Kvinde'

The codes stay text here. `transform` reads them by the type of each variable that uses the list.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import is_title, list_name, read_name, split_name
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.model.data_set import Code
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.order.conventions import NO_LABEL

_CODE = re.compile(r"'(?P<value>.*?)'[ \t]+'(?P<label>.*)'", re.DOTALL)
_CODES_IN_OTHER_QUOTES = (
    re.compile(r'"(?P<value>.*?)"[ \t]+"(?P<label>.*)"'),  # "1" "Mand"
    re.compile(r"[‘’](?P<value>.*?)[‘’][ \t]+[‘’](?P<label>.*)[‘’]"),  # ‘1’ ‘Mand’
    re.compile(r"(?P<value>[+-]?[0-9.,]+|\.[a-z])[ \t]+'(?P<label>.*)'"),  # 1 'Mand'
)
_START_OF_CODE = re.compile(r"'.*?'[ \t]+'")
"""A code, and the apostrophe that opens its label."""
_SECOND_CODE_IN_LABEL = re.compile(r"[^']*'[ \t,;]+'[^']+'[ \t]+'")
"""The line `'1' 'Mand' '2' 'Kvinde'` seems to be one code, with the label `Mand' '2' 'Kvinde`."""


class _WrittenList(NamedTuple):
    heading: Line
    codes: list[Code]


def read_code_lists(sections: Sections) -> dict[str, tuple[Code, ...]]:
    """Each code list by its name. Of two with the same name, the first."""
    earlier_faults = sections.findings.faults
    written_lists = _written_lists(sections)
    every_line_was_read = sections.findings.faults == earlier_faults

    code_lists: dict[str, tuple[Code, ...]] = {}
    for heading, codes in written_lists:
        name = _read_list_name(heading, sections)
        if name not in code_lists:
            code_lists[name] = tuple(codes)
            if every_line_was_read and not codes:
                sections.report(rules.EMPTY_CODE_LIST, heading.number, name=name)
        elif _values_and_labels(codes) == _values_and_labels(code_lists[name]):
            sections.report(rules.REPEATED_LINE, heading.number, value=heading.text)
        else:
            sections.report(rules.TWO_CODE_LISTS, heading.number, name=name)
    return code_lists


def read_code_line(text: str) -> tuple[str, str] | None:
    """The code and the label in a line that is spelt as the order has it. None if it would be refused."""
    match = _CODE.fullmatch(text)
    if not match or _SECOND_CODE_IN_LABEL.match(match["label"]):
        return None
    return match["value"], match["label"]


def _written_lists(sections: Sections) -> list[_WrittenList]:
    lists: list[_WrittenList] = []
    for line in _entries(sections):
        if "'" not in line.text and _is_one_name(line.text):
            lists.append(_WrittenList(heading=line, codes=[]))
            continue
        match = _CODE.fullmatch(line.text) or _match_in_other_quotes(line, sections)
        if not match or not lists:
            sections.malformed(tags.CODE_LISTS, line)
        elif code := _read_code(match, line, sections):
            lists[-1].codes.append(code)
    return lists


def _entries(sections: Sections) -> Iterator[Line]:
    """Each line, but with a label that runs over several lines joined into one."""
    lines = sections.lines[tags.CODE_LISTS]
    index = 0
    while index < len(lines):
        line = lines[index]
        end = index + 1
        if not line.text.endswith("'") and _START_OF_CODE.match(line.text):
            end = _end_of_open_label(lines, index)
            line = sections.joined(tags.CODE_LISTS, lines[index:end])
        yield line
        index = end


def _end_of_open_label(lines: list[Line], start: int) -> int:
    """The index after the line that closes the label which `lines[start]` opens. If none does, it has just that one."""
    for index in range(start + 1, len(lines)):
        text = lines[index].text
        if _START_OF_CODE.match(text):
            break
        if text.endswith("'"):
            return index + 1
    return start + 1


def _match_in_other_quotes(line: Line, sections: Sections) -> re.Match[str] | None:
    for pattern in _CODES_IN_OTHER_QUOTES:
        if match := pattern.fullmatch(line.text):
            sections.report(rules.OTHER_QUOTES, line.number, value=line.text)
            return match
    return None


def _is_one_name(text: str) -> bool:
    _, after_name = split_name(text)
    return not after_name


def _read_code(match: re.Match[str], line: Line, sections: Sections) -> Code | None:
    """None where a finding says why."""
    written_value, written_label = match.groups()
    # For speed: few labels have an apostrophe.
    if "'" in written_label and _SECOND_CODE_IN_LABEL.match(written_label):
        sections.malformed(tags.CODE_LISTS, line)
        return None
    value = written_value.strip(WHITE_SPACE)
    label = written_label.strip(WHITE_SPACE)
    if not value:
        sections.report(rules.BLANK_CODE, line.number, value=line.text)
        return None
    if not label:
        sections.report(rules.BLANK_LABEL, line.number, value=line.text)
    elif value != written_value or label != written_label:
        sections.report(rules.PADDED_CODE, line.number, value=line.text)
    return Code(value, label or NO_LABEL, line.number)


def _read_list_name(heading: Line, sections: Sections) -> str:
    name = list_name(heading.text)
    if name != sql.bare(heading.text):  # It is written as a variable mentions it, with a `$` or a full stop.
        sections.report(rules.LIST_NAME_SPELLING, heading.number, found=heading.text, name=name)
    elif not is_title(name) or name in tags.ALL or sql.is_reserved(heading.text):
        read_name(heading.text, heading.number, sections)  # It reports what is wrong.
    return name


def _values_and_labels(codes: Sequence[Code]) -> list[tuple[str, str]]:
    return [(code.value, code.label) for code in codes]
