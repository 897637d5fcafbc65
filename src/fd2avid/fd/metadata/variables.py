"""The lines under VARIABEL and VARIABELBESKRIVELSE."""

import re
from collections.abc import Iterator, Sequence

from fd2avid.fd.metadata import sections as tags
from fd2avid.fd.metadata.names import Directory, read_name
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import CODABLE, Kind
from fd2avid.order import sql
from fd2avid.order.characters import trim
from fd2avid.order.notations import NEUTRAL, read_notation

NAME_AND_REST = re.compile(r'("[^"]+"|\S+)\s*(.*)', re.DOTALL)
_OTHER_QUOTES = re.compile(r'"(.*)"|[‘’´`](.*)[‘’´`]|[“”„](.*)[“”]', re.DOTALL)
_TEXT_AFTER_QUOTES = re.compile(r"'.+'(?!\w)\s*([^']+)", re.DOTALL)
_SAYS_NOTHING = frozenset({"n.a.", "n.a", "n/a", "null", "nan", "none", "<none>", "{0}", "...", "---", "???"})


def read_variables(sections: Sections, lists: Sequence[str]) -> list[Variable]:
    lines = sections.lines[tags.VARIABLES]
    if len(lines) > limits.VARIABLES:
        raise Unreadable(rules.TOO_MANY_VARIABLES, sections.file, lines[limits.VARIABLES][0], limit=limits.VARIABLES)
    directory = Directory(lists, sections)
    variables = [_read_variable(line, lists, directory, sections) for line in lines]
    first: dict[str, int] = {}
    for variable in variables:
        if (earlier := first.setdefault(sql.folded(variable.name), variable.line)) != variable.line:
            sections.report(rules.REPEATED_VARIABLE, variable.line, variable=variable.name, first=earlier)
    return variables


def split_name(text: str) -> tuple[str, str]:
    match = NAME_AND_REST.match(text)
    return (match[1], match[2]) if match else ("", "")


def _read_variable(line: Line, lists: Sequence[str], directory: Directory, sections: Sections) -> Variable:
    number, (written, rest) = line[0], split_name(line[1])
    name, words = read_name(written, number, sections, of_variable=True), rest.split(None, 1)
    unreadable = Variable(name, "", Kind.TEXT, line=number)
    if not words:
        sections.malformed(tags.VARIABLES, line)
        return unreadable
    spelt, mention = words[0], words[1] if len(words) > 1 else None
    if notation := read_notation(spelt):
        kind, width, departure = notation
    elif not mention and spelt.endswith(".") and list_name(spelt) in directory:
        # The 2018 draft has the code list in place of the notation.
        kind, width, departure = Kind.TEXT if spelt[0] == "$" else Kind.INTEGER, None, rules.DRAFT_NOTATION
        spelt, mention = NEUTRAL[kind], spelt
    else:
        sections.report(rules.UNKNOWN_NOTATION, number, variable=name, notation=spelt)
        return unreadable
    if departure:
        sections.report(departure, number, variable=name, notation=words[0], type=NEUTRAL[kind])
    code_list = None
    if mention and kind not in CODABLE:
        sections.report(rules.CODE_LIST_FOR_A_TIME, number, variable=name)
    elif mention and (found := directory.find(list_name(mention), number, rules.LIST_NAME_SPELLING)) is not None:
        code_list = lists[found]
        if mention.startswith("$") != (kind is Kind.TEXT) or not mention.endswith("."):
            rule = rules.TEXT_LIST_REFERENCE if kind is Kind.TEXT else rules.NUMBER_LIST_REFERENCE
            sections.report(rule, number, variable=name, found=mention, name=code_list)
    elif mention:
        sections.report(rules.UNKNOWN_CODE_LIST, number, variable=name, name=list_name(mention))
        return unreadable  # Its codes are unknown, so its values cannot be judged.
    return Variable(name, spelt, kind, width, code_list=code_list, line=number)


def list_name(mention: str) -> str:
    return sql.bare(mention.removeprefix("$").removesuffix("."))


def read_descriptions(sections: Sections, variables: Sequence[Variable], directory: Directory) -> dict[int, str]:
    descriptions: dict[int, str] = {}
    for number, text in _entries(sections, directory):
        written, rest = split_name(text)
        if (place := directory.find(written, number)) is None:
            if rest.startswith("'"):
                sections.report(rules.UNKNOWN_VARIABLE, number, tag=tags.DESCRIPTIONS, name=written)
            else:
                sections.malformed(tags.DESCRIPTIONS, (number, text))
            continue
        description, name = _unquoted(rest, (number, text), sections), variables[place].name
        if place in descriptions:
            same = descriptions[place] == description
            sections.report(rules.REPEATED_LINE if same else rules.TWO_DESCRIPTIONS, number, variable=name, value=text)
        elif trim(description):
            descriptions[place] = description
            check_description(description, number, name, sections)
    described = {variables[place].name for place in descriptions}
    for variable in variables if sections.lines[tags.DESCRIPTIONS] else ():
        if variable.name not in described:
            sections.report(rules.MISSING_DESCRIPTION, variable.line, variable=variable.name)
    return descriptions


def check_description(text: str, line: int, variable: str | None, sections: Sections) -> None:
    text = trim(text)
    if len(text) < 3 or text.lower() in _SAYS_NOTHING:
        rule = rules.SHORT_DESCRIPTION if len(text) < 3 else rules.EMPTY_DESCRIPTION
        sections.report(rule, line, variable=variable, text=text)


def _entries(sections: Sections, directory: Directory) -> Iterator[Line]:
    """Each description, joined with the lines that go on with it."""
    entry: list[Line] = []
    for line in [*sections.lines[tags.DESCRIPTIONS], (0, "")]:
        if entry and line[1] and split_name(entry[0][1])[1].startswith("'") and not _is_closed(entry):
            name, rest = split_name(line[1])
            if not (name in directory and rest.startswith("'")):
                entry.append(line)
                continue
        if len(entry) > 1:
            sections.report(rules.TEXT_OVER_LINES, entry[0][0], tag=tags.DESCRIPTIONS)
        if entry:
            yield (entry[0][0], tags.joined(entry)) if len(entry) > 1 else entry[0]
        entry = [line]


def _is_closed(entry: list[Line]) -> bool:
    return entry[-1][1].endswith("'") and (len(entry) > 1 or split_name(entry[0][1])[1] != "'")


def _unquoted(text: str, line: Line, sections: Sections) -> str:
    if len(text) > 1 and text[0] == text[-1] == "'":
        return text[1:-1]
    if followed := _TEXT_AFTER_QUOTES.fullmatch(text):
        sections.report(rules.TEXT_AFTER_DESCRIPTION, line[0], value=followed[1], variable=split_name(line[1])[0])
    elif text.startswith("'"):  # The closing apostrophe is missing, so the text may have been cut.
        sections.malformed(tags.DESCRIPTIONS, line)
    elif text:
        sections.report(rules.OTHER_QUOTES, line[0], value=line[1])
    match = _OTHER_QUOTES.fullmatch(text)
    return match[match.lastindex or 0] if match else text
