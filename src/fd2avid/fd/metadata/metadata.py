"""A metadata file (9.I) as a `DataSet`. The file has a section under each of nine tags, such as these two:

    VARIABEL                       VARIABELBESKRIVELSE
    id int                         id 'Deltagerens nummer'
    køn f1 køn_liste.              køn 'Deltagerens køn'

A line under VARIABEL has a name, a notation, and perhaps the *mention* of a code list. A mention ends with a full stop,
and starts with `$` if the variable is text, as in `land a2 $lande.`

A fault is reported and the reading goes on, so that one run tells the depositor of as many as it can.
"""

import re
from typing import NamedTuple

from fd2avid.decisions.action import Effect
from fd2avid.decisions.decisions import NO_DECISIONS, Decisions
from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.code_lists import NO_USER_CODES, read_code_lists, read_user_codes
from fd2avid.fd.metadata.descriptions import read_data_set_description, read_descriptions
from fd2avid.fd.metadata.sections import (
    Line,
    NameIndex,
    Sections,
    list_name,
    read_name,
    read_sections,
    report_missing_sections,
    split_name,
)
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet, Reference, Variable
from fd2avid.model.kinds import CODABLE, Kind
from fd2avid.order import decoding, sql
from fd2avid.order.conventions import read_reference_line, split_names
from fd2avid.order.notations import NEUTRAL, Notation, read_notation

_PUNCTUATION = re.compile("[,;']")
_REFERENCE_IN_OTHER_QUOTES = re.compile(
    r"""
    (?P<target>\S+)
    \s+ ["‘’]? (?P<foreign>[^\s'"‘’]+) ["‘’]?
    \s+ ["‘’]? (?P<local>[^\s'"‘’]+) ["‘’]?
    """,
    re.VERBOSE,
)
"""A reference such as `personer "id" "person"`, or the same with no quotes."""


class _NotationAndCodeList(NamedTuple):
    """What follows a variable's name under VARIABEL."""

    written: str
    """The notation as it stands. Empty if there is none."""
    kept: str
    """The notation as the AVID is to record it."""
    notation: Notation | None
    """What the notation means. None if it is not known."""
    mention: str


def read_metadata(
    data: bytes,
    file: str,
    encoding: str | None,
    findings: Findings,
    *,
    data_file: str | None = None,
    decisions: Decisions = NO_DECISIONS,
) -> tuple[DataSet, list[Effect]]:
    """The data set that `data`, the bytes of `file`, describes, and the changes that decisions have made to it.

    Raises `Unreadable` if nothing can be made of the file.
    """
    earlier_faults = findings.faults
    text, encoding = decoding.decode(data, file, encoding)
    decoding.report_encoding(encoding, file, findings)
    sections = read_sections(text, file, findings)

    name = _read_data_set_name(sections)
    system = sections.text_under(tags.SYSTEM)
    data_set = DataSet(name, system, metadata_file=file, data_file=data_file)
    overrides = Overrides(decisions, name, findings)
    description = read_data_set_description(sections, data_set, overrides)
    code_lists = read_code_lists(sections)
    variables = _read_variables(sections, NameIndex(code_lists, sections), overrides)
    data_set = data_set._replace(description=description, variables=tuple(variables), code_lists=code_lists)

    if variables:  # Without any, every mention of one would only repeat that fault.
        variable_names = NameIndex((variable.name for variable in variables), sections)
        data_set = _with_key(data_set, sections, variable_names, overrides)
        variables = _with_descriptions_and_user_codes(variables, variable_names, sections, overrides)
        data_set = overrides.apply(data_set._replace(variables=tuple(variables)))
    references = _read_references(sections)
    report_missing_sections(sections, decided=_tags_with_content(data_set))
    return data_set._replace(references=references, sound=findings.faults == earlier_faults), overrides.effects


def _read_data_set_name(sections: Sections) -> str:
    lines = sections.lines[tags.NAME]
    if not lines:
        return ""
    line, *surplus_lines = lines
    for surplus in surplus_lines:
        sections.malformed(tags.NAME, surplus)
    first_character = line.text.lstrip('"')[:1]
    if first_character.isdigit():
        sections.report(rules.TABLE_NAME_STARTS_WITH_DIGIT, line.number, name=line.text)
        return line.text.strip('"')
    return read_name(line.text, line.number, sections)


def _tags_with_content(data_set: DataSet) -> set[str]:
    """The tags whose texts the data set has. Where the file's section is empty, a decision has given them."""
    has_content = {
        tags.SYSTEM: bool(data_set.system),
        tags.DESCRIPTION: bool(data_set.description),
        tags.DESCRIPTIONS: any(variable.description for variable in data_set.variables),
    }
    return {tag for tag in has_content if has_content[tag]}


def _with_descriptions_and_user_codes(
    variables: list[Variable], variable_names: NameIndex, sections: Sections, overrides: Overrides
) -> list[Variable]:
    descriptions = read_descriptions(sections, variables, variable_names, overrides)
    user_codes = read_user_codes(sections, variables, variable_names, overrides)
    completed = []
    for number, variable in enumerate(variables):
        description = descriptions.get(number, "")
        codes, ranges = user_codes.get(number, NO_USER_CODES)
        completed.append(variable._replace(description=description, user_codes=codes, user_ranges=ranges))
    return completed


def _read_variables(sections: Sections, list_names: NameIndex, overrides: Overrides) -> list[Variable]:
    """A variable for each line, as yet without its description and its user codes."""
    lines = sections.lines[tags.VARIABLES]
    if len(lines) > limits.VARIABLES:
        first_too_many = lines[limits.VARIABLES]
        raise Unreadable(rules.TOO_MANY_VARIABLES, sections.file, first_too_many.number, limit=limits.VARIABLES)
    variables = [_read_variable(number, line, list_names, sections, overrides) for number, line in enumerate(lines)]
    _report_repeated_names(variables, sections)
    return variables


def _read_variable(
    number: int, line: Line, list_names: NameIndex, sections: Sections, overrides: Overrides
) -> Variable:
    written_name, rest = split_name(line.text)
    name = read_name(written_name, line.number, sections, of_variable=True)
    declared = _read_declaration(rest, list_names)
    if declared.notation:
        variable = Variable(name, declared.kept, declared.notation.kind, declared.notation.width, line=line.number)
    else:
        variable = _unreadable(name, line)
    if stand_in := overrides.stand_in(tags.VARIABLES, name):
        variable = overrides.decided_variable(stand_in, variable, number, [declared.written])
    else:
        _report_notation(declared, name, line, sections)

    if not (variable.notation and declared.mention):
        return variable
    if variable.kind not in CODABLE:
        sections.report(rules.CODE_LIST_FOR_A_TIME, line.number, variable=name)
        return variable
    code_list = _find_code_list(declared.mention, declared.notation, name, line, list_names, sections)
    if code_list is None:
        return _unreadable(name, line)  # Its codes are unknown, so its values cannot be judged.
    return variable._replace(code_list=code_list)


def _read_declaration(text: str, list_names: NameIndex) -> _NotationAndCodeList:
    written, mention, *_ = (*text.split(maxsplit=1), "", "")
    if notation := read_notation(written):
        return _NotationAndCodeList(written, written, notation, mention)
    if not mention and written.endswith(".") and list_name(written) in list_names:
        # The 2018 draft has the code list in place of the notation.
        kind = Kind.TEXT if written.startswith("$") else Kind.INTEGER
        notation = Notation(kind, width=None, departure=rules.DRAFT_NOTATION)
        return _NotationAndCodeList(written, NEUTRAL[kind], notation, mention=written)
    return _NotationAndCodeList(written, written, None, mention)


def _report_notation(declared: _NotationAndCodeList, name: str, line: Line, sections: Sections) -> None:
    if not declared.written:
        sections.malformed(tags.VARIABLES, line)
    elif declared.notation is None:
        sections.report(rules.UNKNOWN_NOTATION, line.number, variable=name, notation=declared.written)
    elif declared.notation.departure:
        read_as = NEUTRAL[declared.notation.kind]
        sections.report(
            declared.notation.departure, line.number, variable=name, notation=declared.written, type=read_as
        )


def _find_code_list(
    mention: str, declared: Notation | None, variable_name: str, line: Line, list_names: NameIndex, sections: Sections
) -> str | None:
    """The declared name of the list, after reporting what is wrong with the mention.

    Whether the mention should have `$` goes by the notation that the depositor `declared`, and not by a decided one.
    """
    number = list_names.find(list_name(mention), line.number, if_respelt=rules.LIST_NAME_SPELLING)
    if number is None:
        sections.report(rules.UNKNOWN_CODE_LIST, line.number, variable=variable_name, name=list_name(mention))
        return None
    code_list = list_names.names[number]
    is_text = declared.kind is Kind.TEXT if declared else mention.startswith("$")
    if mention.startswith("$") != is_text or not mention.endswith("."):
        rule = rules.TEXT_LIST_REFERENCE if is_text else rules.NUMBER_LIST_REFERENCE
        sections.report(rule, line.number, variable=variable_name, found=mention, name=code_list)
    return code_list


def _unreadable(name: str, line: Line) -> Variable:
    """A variable that could not be read. It is text with no notation, so that its values give no further findings."""
    return Variable(name, notation="", kind=Kind.TEXT, line=line.number)


def _report_repeated_names(variables: list[Variable], sections: Sections) -> None:
    first_lines: dict[str, int] = {}
    for variable in variables:
        first_line = first_lines.setdefault(sql.folded(variable.name), variable.line)
        if first_line != variable.line:
            sections.report(rules.REPEATED_VARIABLE, variable.line, variable=variable.name, first=first_line)


def _with_key(data_set: DataSet, sections: Sections, variable_names: NameIndex, overrides: Overrides) -> DataSet:
    """The data set with its key, as decided or else as declared."""
    if stand_in := overrides.stand_in(tags.KEY):
        declared = " ".join(line.text for line in sections.lines[tags.KEY])
        decided = overrides.decided_data_set(stand_in, data_set, [declared])
        return decided._replace(has_decided_key=overrides.has_set_aside(tags.KEY))
    return data_set._replace(key=_declared_key(sections, variable_names))


def _declared_key(sections: Sections, variable_names: NameIndex) -> tuple[int, ...]:
    """The numbers of the key's variables, which should stand on one line with spaces between them."""
    lines = sections.lines[tags.KEY]
    numbers = []
    is_irregular = len(lines) > 1
    has_unknown_variable = False
    for line in lines:
        mentions = split_names(line.text)
        if not _are_all_declared(mentions, variable_names):
            unpunctuated = split_names(_PUNCTUATION.sub(" ", line.text))
            if unpunctuated and _are_all_declared(unpunctuated, variable_names):
                mentions = unpunctuated
                is_irregular = True
        for mention in mentions:
            number = variable_names.find(mention, line.number)
            if number is None:
                sections.report(rules.UNKNOWN_VARIABLE, line.number, tag=tags.KEY, name=mention)
                has_unknown_variable = True
            else:
                numbers.append(number)

    if has_unknown_variable:
        return ()  # Part of a key would only seem to repeat.
    without_repeats = tuple(dict.fromkeys(numbers))
    if is_irregular or len(without_repeats) < len(numbers):
        sections.report(rules.KEY_SPELLING, lines[0].number)
    return without_repeats


def _are_all_declared(mentions: tuple[str, ...], variable_names: NameIndex) -> bool:
    return all(mention in variable_names for mention in mentions)


def _read_references(sections: Sections) -> tuple[Reference, ...]:
    """The references by name. What they point at is looked up once all the data sets have been read."""
    references = []
    already_read = set()
    for line in sections.lines[tags.REFERENCES]:
        reference = _read_reference(line, sections)
        if reference is None:
            sections.malformed(tags.REFERENCES, line)
            continue
        on_any_line = reference._replace(line=0)
        if on_any_line in already_read:
            sections.report(rules.REPEATED_LINE, line.number, value=line.text)
        else:
            already_read.add(on_any_line)
            references.append(reference)
    return tuple(references)


def _read_reference(line: Line, sections: Sections) -> Reference | None:
    if reference := read_reference_line(line.text, line.number):
        return reference
    match = _REFERENCE_IN_OTHER_QUOTES.fullmatch(line.text)
    if not match:
        return None
    sections.report(rules.OTHER_QUOTES, line.number, value=line.text)
    with_apostrophes = f"{match['target']} '{match['foreign']}' '{match['local']}'"
    return read_reference_line(with_apostrophes, line.number)
