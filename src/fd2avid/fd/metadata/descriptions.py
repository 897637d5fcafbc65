"""The text under DATAFILBESKRIVELSE, and the lines under VARIABELBESKRIVELSE, such as `køn 'Deltagerens køn'`."""

import re
from collections.abc import Iterator, Sequence

from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.sections import Line, NameIndex, Sections, split_name
from fd2avid.findings import rules
from fd2avid.model import remarks
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order.characters import trim

_IN_OTHER_QUOTES = re.compile(r'".*"|[‘’´`].*[‘’´`]|[“”„].*[“”]', re.DOTALL)
_TEXT_AFTER_QUOTES = re.compile(r"'.+'(?!\w)\s*(?P<after>[^']+)", re.DOTALL)
"""A text such as `'Vægt' i kg`, but not `'Barnet's vægt`, whose second apostrophe closes nothing."""
_SHORTEST_DESCRIPTION = 3
_SAYS_NOTHING = frozenset({"n.a.", "n.a", "n/a", "null", "nan", "none", "<none>", "{0}", "...", "---", "???"})


def read_data_set_description(sections: Sections, data_set: DataSet, overrides: Overrides) -> str:
    """The data set's description, as decided or else as declared."""
    lines = sections.lines[tags.DESCRIPTION]
    if stand_in := overrides.stand_in(tags.DESCRIPTION):
        declared, earlier_remarks = _apart_from_remarks(["\n".join(line.text for line in lines)])
        decided = overrides.decided_data_set(stand_in, data_set, declared).description
        _check_description(decided, sections.tag_lines.get(tags.DESCRIPTION), sections)
        return decided + earlier_remarks
    description = sections.text_under(tags.DESCRIPTION)
    if description:
        _check_description(description, lines[0].number, sections)
    return description


def read_descriptions(
    sections: Sections, variables: Sequence[Variable], variable_names: NameIndex, overrides: Overrides
) -> dict[int, str]:
    """The description of each variable that has one, by the variable's number."""
    descriptions: dict[int, str] = {}
    stand_ins = [overrides.stand_in(tags.DESCRIPTIONS, variable.name) for variable in variables]
    decisions = {number: stand_in for number, stand_in in enumerate(stand_ins) if stand_in}
    set_aside: dict[int, list[str]] = {number: [] for number in decisions}
    for line in _entries(sections, variable_names):
        mention, rest = split_name(line.text)
        number = variable_names.find(mention, line.number)
        if number is None:
            if rest.startswith("'"):
                sections.report(rules.UNKNOWN_VARIABLE, line.number, tag=tags.DESCRIPTIONS, name=mention)
            else:
                sections.malformed(tags.DESCRIPTIONS, line)
            continue
        if number in decisions:  # What is wrong with it no longer matters.
            set_aside[number].append(rest[1:-1] if _is_in_apostrophes(rest) else rest)
            continue
        name = variables[number].name
        description = _unquoted(rest, line, sections)
        if number in descriptions:
            rule = rules.REPEATED_LINE if descriptions[number] == description else rules.TWO_DESCRIPTIONS
            sections.report(rule, line.number, variable=name, value=line.text)
        elif trim(description):
            descriptions[number] = description
            _check_description(description, line.number, sections, variable=name)

    for number, stand_in in decisions.items():
        declared, earlier_remarks = _apart_from_remarks(set_aside[number])
        variable = overrides.decided_variable(stand_in, variables[number], number, declared)
        _check_description(variable.description, variable.line, sections, variable=variable.name)
        descriptions[number] = variable.description + earlier_remarks

    if sections.lines[tags.DESCRIPTIONS] or decisions:  # Otherwise the empty section is reported as a whole.
        described_names = {variables[number].name for number in descriptions}
        for variable in variables:
            if variable.name not in described_names:
                sections.report(rules.MISSING_DESCRIPTION, variable.line, variable=variable.name)
    return descriptions


def says_nothing(text: str) -> bool:
    """Whether a trimmed description is too short, or is a program's word for none."""
    return len(text) < _SHORTEST_DESCRIPTION or text.lower() in _SAYS_NOTHING


def _check_description(text: str, line_number: int | None, sections: Sections, variable: str | None = None) -> None:
    """Report a description, of a variable or of the data set, that cannot tell a reader anything."""
    text = trim(text)
    if remarks.remarks_in(text):
        sections.report(rules.EARLIER_DECISION, line_number, variable=variable)
    elif len(text) < _SHORTEST_DESCRIPTION:
        sections.report(rules.SHORT_DESCRIPTION, line_number, variable=variable, text=text)
    elif text.lower() in _SAYS_NOTHING:
        sections.report(rules.EMPTY_DESCRIPTION, line_number, variable=variable, text=text)


def _apart_from_remarks(descriptions: list[str]) -> tuple[list[str], str]:
    """The distinct texts that a decision sets aside, and their remarks on earlier decisions, which are always kept."""
    texts = dict.fromkeys(map(remarks.without_remarks, descriptions))
    return list(texts), "".join(map(remarks.remarks_in, descriptions))


def _entries(sections: Sections, variable_names: NameIndex) -> Iterator[Line]:
    """Each description, joined with the lines that go on with it."""
    entry: list[Line] = []
    for line in sections.lines[tags.DESCRIPTIONS]:
        if entry and not _goes_on_with(entry, line, variable_names):
            yield sections.joined(tags.DESCRIPTIONS, entry)
            entry = []
        entry.append(line)
    if entry:
        yield sections.joined(tags.DESCRIPTIONS, entry)


def _goes_on_with(entry: list[Line], line: Line, variable_names: NameIndex) -> bool:
    if not _is_open(entry):
        return False
    mention, rest = split_name(line.text)
    starts_another_entry = mention in variable_names and rest.startswith("'")
    return not starts_another_entry


def _is_open(entry: list[Line]) -> bool:
    """Whether an apostrophe has opened the description, and none has closed it yet."""
    _, after_name = split_name(entry[0].text)
    if not after_name.startswith("'"):
        return False
    if after_name == "'" and len(entry) == 1:
        return True
    return not entry[-1].text.endswith("'")


def _is_in_apostrophes(text: str) -> bool:
    return len(text) > 1 and text.startswith("'") and text.endswith("'")


def _unquoted(text: str, line: Line, sections: Sections) -> str:
    """`text`, which follows the name on `line`, without the apostrophes that it should stand between."""
    if _is_in_apostrophes(text):
        return text[1:-1]
    if match := _TEXT_AFTER_QUOTES.fullmatch(text):
        mention, _ = split_name(line.text)
        sections.report(rules.TEXT_AFTER_DESCRIPTION, line.number, value=match["after"], variable=mention)
    elif text.startswith("'"):  # The closing apostrophe is missing, so the text may have been cut.
        sections.malformed(tags.DESCRIPTIONS, line)
    elif text:
        sections.report(rules.OTHER_QUOTES, line.number, value=line.text)
    return text[1:-1] if _IN_OTHER_QUOTES.fullmatch(text) else text
