"""The lines under BRUGERKODE, such as `alder '998' '999'`: the values of a variable that mean that it is missing.

The codes stay text here. `transform` reads them by their variable's type.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import Directory, split_name
from fd2avid.fd.metadata.overrides import Overrides
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.decision import Action
from fd2avid.model.kinds import CODABLE, NUMBERS
from fd2avid.order.characters import trim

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
    """The low and the high end of each. None is an open end."""


NO_USER_CODES = UserCodes(codes=(), ranges=())


def read_user_codes(
    sections: Sections, variables: Sequence[Variable], variable_names: Directory, overrides: Overrides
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
        is_made_text = variable.kind not in NUMBERS and overrides.find(Action.NOTATION, variable.name)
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
    """Only the keywords of a range may go without."""
    return word.lastgroup != "in_apostrophes" and word.group().lower() not in _THROUGH + _OPEN_ENDS


def _codes_and_ranges(words: list[str], variable: Variable, line: Line, sections: Sections) -> UserCodes:
    """SPSS lets a number's missing values be a range, such as '7' 'through' '9'."""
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
