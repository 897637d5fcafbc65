"""The lines under KODELISTE and BRUGERKODE, as text. `normalise` reads the codes by their variable's type."""

import re
from collections.abc import Iterator, Sequence

from fd2avid.fd.metadata import sections as tags
from fd2avid.fd.metadata.names import Directory, is_title, read_name
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.fd.metadata.variables import list_name, split_name
from fd2avid.findings import rules
from fd2avid.model.data_set import Code, Variable
from fd2avid.model.kinds import CODABLE, NUMBERS
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.order.conventions import NO_LABEL

_CODE = re.compile(r"'(.*?)'[ \t]+'(.*)'", re.DOTALL)
_ANOTHER_CODE = re.compile(r"[^']*'[ \t,;]+'[^']+'[ \t]+'")  # In a label, this may be a second code on the line.
_OPEN_CODE = re.compile(r"'.*?'[ \t]+'")
_OTHER_CODES = (
    re.compile(r'"(.*?)"[ \t]+"(.*)"'),
    re.compile(r"[‘’](.*?)[‘’][ \t]+[‘’](.*)[‘’]"),
    re.compile(r"([+-]?[0-9.,]+|\.[a-z])[ \t]+'(.*)'"),
)
_USER_CODE = re.compile(r"""'(.*?)'(?=\s|$)|[‘’"](.*?)[‘’"](?=\s|$)|([^\s']+)(?=\s|$)|(\S+)""")
_JOINED_CODES = re.compile(r"(?<=[^\s'])'(?:\s*[,;]\s*)?'(?=[^\s'])")
_THROUGH, _OPEN_ENDS = ("through", "thru"), ("lo", "lowest", "hi", "highest")

Ranges = tuple[tuple[str | None, str | None], ...]


def read_code_lists(sections: Sections) -> dict[str, tuple[Code, ...]]:
    written: list[tuple[Line, list[Code]]] = []
    earlier_faults = sections.findings.faults
    for line in _entries(sections):
        match = _CODE.fullmatch(line[1]) or _in_other_quotes(line, sections)
        if match and written and not _ANOTHER_CODE.match(match[2]):
            written[-1][1].extend(_code(match[1], match[2], line, sections))
        elif not match and "'" not in line[1] and split_name(line[1])[1] == "":
            written.append((line, []))
        else:
            sections.malformed(tags.CODE_LISTS, line)
    every_line_was_read = sections.findings.faults == earlier_faults
    lists: dict[str, tuple[Code, ...]] = {}
    for (number, text), codes in written:
        name = list_name(text)
        if name != sql.bare(text):
            sections.report(rules.LIST_NAME_SPELLING, number, found=text, name=name)
        elif not is_title(name or " ") or name in tags.TAGS or sql.is_reserved(text):
            read_name(text, number, sections)
        if name not in lists:
            lists[name] = tuple(codes)
            if every_line_was_read and not codes:
                sections.report(rules.EMPTY_CODE_LIST, number, name=name)
        elif [code[:2] for code in codes] == [code[:2] for code in lists[name]]:
            sections.report(rules.REPEATED_LINE, number, value=text)
        else:
            sections.report(rules.TWO_CODE_LISTS, number, name=name)
    return lists


def _entries(sections: Sections) -> Iterator[Line]:
    """Each line, and each description of a code joined with the lines that go on with it."""
    lines, place = sections.lines[tags.CODE_LISTS], 0
    while place < len(lines):
        line, end = lines[place], place + 1
        if line[1][-1] != "'" and _OPEN_CODE.match(line[1]):
            while end < len(lines) and lines[end][1][-1] != "'" and not _OPEN_CODE.match(lines[end][1]):
                end += 1
            if end < len(lines) and not _OPEN_CODE.match(lines[end][1]):
                sections.report(rules.TEXT_OVER_LINES, line[0], tag=tags.CODE_LISTS)
                line, end = (line[0], tags.joined(lines[place : end + 1])), end + 1
            else:
                end = place + 1
        yield line
        place = end


def _in_other_quotes(line: Line, sections: Sections) -> re.Match[str] | None:
    for pattern in _OTHER_CODES if " " in line[1] or "\t" in line[1] else ():
        if match := pattern.fullmatch(line[1]):
            sections.report(rules.OTHER_QUOTES, line[0], value=line[1])
            return match
    return None


def _code(written: str, text: str, line: Line, sections: Sections) -> list[Code]:
    value, label = written.strip(WHITE_SPACE), text.strip(WHITE_SPACE)
    if not value or not label:
        sections.report(rules.BLANK_LABEL if value else rules.BLANK_CODE, line[0], value=line[1])
    elif value != written or label != text:
        sections.report(rules.PADDED_CODE, line[0], value=line[1])
    return [Code(value, label or NO_LABEL, line[0])] if value else []


def read_user_codes(
    sections: Sections, variables: Sequence[Variable], directory: Directory
) -> dict[int, tuple[tuple[str, ...], Ranges]]:
    """The single codes and the ranges of each variable that has any."""
    found: dict[int, tuple[tuple[str, ...], Ranges]] = {}
    for line in sections.lines[tags.USER_CODES]:
        name, rest = split_name(line[1])
        if (place := directory.find(name, line[0])) is None:
            sections.report(rules.USER_CODE_FOR_UNKNOWN_VARIABLE, line[0], name=name)
        elif variables[place].kind not in CODABLE:
            sections.report(rules.USER_CODE_FOR_A_TIME, line[0], variable=variables[place].name)
        else:
            codes, ranges = _split_ranges(_words(rest, line, sections), variables[place], line, sections)
            earlier = found.get(place, ((), ()))
            found[place] = earlier[0] + codes, earlier[1] + ranges
    return found


def _words(text: str, line: Line, sections: Sections) -> list[str]:
    spaced = _JOINED_CODES.sub("' '", text)
    matches = list(_USER_CODE.finditer(spaced))
    if not matches or any(match.lastindex == 4 for match in matches):
        sections.malformed(tags.USER_CODES, line)
        return []
    if spaced != text or any(
        match.lastindex != 1 and match[0].lower() not in _THROUGH + _OPEN_ENDS for match in matches
    ):
        sections.report(rules.OTHER_QUOTES, line[0], value=line[1])
    written = [match[match.lastindex or 0] for match in matches]
    words = [word.strip(WHITE_SPACE) for word in written]
    if words != written or "" in words:
        sections.report(rules.PADDED_CODE if all(words) else rules.BLANK_CODE, line[0], value=line[1])
    return [word for word in words if word]


def _split_ranges(
    words: list[str], variable: Variable, line: Line, sections: Sections
) -> tuple[tuple[str, ...], Ranges]:
    """SPSS lets a number's missing values be a range, such as '7' 'through' '9'."""
    codes, ranges, place = [], [], 0
    while place < len(words):
        if variable.kind in NUMBERS and place + 2 < len(words) and words[place + 1].lower() in _THROUGH:
            low, high = (None if word.lower() in _OPEN_ENDS else word for word in (words[place], words[place + 2]))
            ranges.append((low, high))
            sections.report(rules.USER_CODE_RANGE, line[0], variable=variable.name)
            place += 3
        else:
            codes.append(words[place])
            place += 1
    return tuple(codes), tuple(ranges)
