"""The lines under VARIABEL. Each has a name, a notation, and perhaps the *mention* of a code list:

    id int
    køn f1 køn_liste.
    land a2 $lande.

A mention ends with a full stop, and starts with `$` if the variable is text.
"""

from typing import NamedTuple

from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import NameIndex, list_name, read_name, split_name
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import CODABLE, Kind
from fd2avid.order import sql
from fd2avid.order.notations import NEUTRAL, Notation, read_notation


class _NotationAndCodeList(NamedTuple):
    """What follows a variable's name."""

    written: str
    """The notation as it stands. Empty if there is none."""
    kept: str
    """The notation as the AVID is to record it."""
    notation: Notation | None
    """None if it is not known."""
    mention: str


def read_variables(sections: Sections, list_names: NameIndex, overrides: Overrides) -> list[Variable]:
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

    Whether it should have `$` goes by the notation that the depositor `declared`, and not by a decided one.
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
    """Text with no notation, so that its values give no further findings."""
    return Variable(name, notation="", kind=Kind.TEXT, line=line.number)


def _report_repeated_names(variables: list[Variable], sections: Sections) -> None:
    first_lines: dict[str, int] = {}
    for variable in variables:
        first_line = first_lines.setdefault(sql.folded(variable.name), variable.line)
        if first_line != variable.line:
            sections.report(rules.REPEATED_VARIABLE, variable.line, variable=variable.name, first=first_line)
