"""The codes of a metadata file: its code lists, and its user codes, which are the values that mean "missing".

    KODELISTE                      BRUGERKODE
    køn_liste                      alder '998' '999'
    '1' 'Mand'
    '2' 'Kvinde'

The codes stay text here. `transform` reads them by the type of each variable that has them.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.sections import Line, NameIndex, Sections, is_title, list_name, read_name, split_name
from fd2avid.findings import rules
from fd2avid.model.data_set import Code, Variable
from fd2avid.model.kinds import CODABLE, NUMBERS
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE, trim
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


_WORD = re.compile(
    r"""
      '(?P<in_apostrophes>.*?)'            (?=\s|$)
    | [‘’"](?P<in_other_quotes>.*?)[‘’"]   (?=\s|$)
    | (?P<bare>[^\s']+)                    (?=\s|$)
    | (?P<malformed>\S+)
    """,
    re.VERBOSE,
)
_JOINT_BETWEEN_CODES = re.compile(r"(?<=[^\s'])'(?:\s*[,;]\s*)?'(?=[^\s'])")
"""What stands between the 8 and the 9 in `'8''9'` and in `'8', '9'`."""
_THROUGH = ("through", "thru")
_OPEN_ENDS = ("lo", "lowest", "hi", "highest")


class UserCodes(NamedTuple):
    """The user codes of one variable."""

    codes: tuple[str, ...]
    ranges: tuple[tuple[str | None, str | None], ...]
    """The low and the high end of each range. None is an open end."""


NO_USER_CODES = UserCodes(codes=(), ranges=())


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
    """The code in a line that has the form of one. None where a finding says why it cannot be used."""
    written_value, written_label = match.groups()
    # For speed: few labels have an apostrophe. With its like, 7% at 5,000 variables.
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


def read_user_codes(
    sections: Sections, variables: Sequence[Variable], variable_names: NameIndex, overrides: Overrides
) -> dict[int, UserCodes]:
    """The user codes of each variable that has any, by the variable's number."""
    user_codes: dict[int, UserCodes] = {}
    for line in sections.lines[tags.USER_CODES]:
        mention, rest = split_name(line.text)
        number = variable_names.find(mention, line.number)
        if number is None:
            sections.report(rules.USER_CODE_FOR_UNKNOWN_VARIABLE, line.number, name=mention)
            continue
        variable = variables[number]
        if variable.kind not in CODABLE:
            sections.report(rules.USER_CODE_FOR_A_TIME, line.number, variable=variable.name)
            continue
        words = _read_words(rest, line, sections)
        is_made_text = variable.kind not in NUMBERS and overrides.stand_in(tags.VARIABLES, variable.name)
        if is_made_text and any(word.lower() in _THROUGH for word in words[1:-1]):  # It would be read as three codes.
            sections.report(rules.IMPOSSIBLE_RANGE, line.number, variable=variable.name)
            continue
        added = _codes_and_ranges(words, variable, line, sections)
        earlier = user_codes.get(number, NO_USER_CODES)
        user_codes[number] = UserCodes(earlier.codes + added.codes, earlier.ranges + added.ranges)
    return user_codes


def _read_words(text: str, line: Line, sections: Sections) -> list[str]:
    """The words of `text`, which follows the name on `line`, without their quotes."""
    spaced = _JOINT_BETWEEN_CODES.sub("' '", text)
    matches = list(_WORD.finditer(spaced))
    if not matches or any(match.lastgroup == "malformed" for match in matches):
        sections.malformed(tags.USER_CODES, line)
        return []
    if spaced != text or any(_lacks_apostrophes(match) for match in matches):
        sections.report(rules.OTHER_QUOTES, line.number, value=line.text)

    written_words = [match[match.lastgroup] for match in matches if match.lastgroup]
    words = [trim(word) for word in written_words]
    if "" in words:
        sections.report(rules.BLANK_CODE, line.number, value=line.text)
    elif words != written_words:
        sections.report(rules.PADDED_CODE, line.number, value=line.text)
    return [word for word in words if word]


def _lacks_apostrophes(word: re.Match[str]) -> bool:
    """Whether a word should have had apostrophes. Only the keywords of a range may go without."""
    return word.lastgroup != "in_apostrophes" and word.group().lower() not in _THROUGH + _OPEN_ENDS


def _codes_and_ranges(words: list[str], variable: Variable, line: Line, sections: Sections) -> UserCodes:
    """The user codes that the words give. SPSS lets those of a number be a range, such as '7' 'through' '9'."""
    codes = []
    ranges = []
    index = 0
    while index < len(words):
        starts_range = variable.kind in NUMBERS and index + 2 < len(words) and words[index + 1].lower() in _THROUGH
        if starts_range:
            low, _, high = words[index : index + 3]
            ranges.append((_range_end(low), _range_end(high)))
            sections.report(rules.USER_CODE_RANGE, line.number, variable=variable.name)
            index += 3
        else:
            codes.append(words[index])
            index += 1
    return UserCodes(tuple(codes), tuple(ranges))


def _range_end(word: str) -> str | None:
    return None if word.lower() in _OPEN_ENDS else word
