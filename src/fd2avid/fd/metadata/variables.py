"""The lines under VARIABEL. Each has a name, a notation, and perhaps the *mention* of a code list:

    id int
    køn f1 køn_liste.
    land a2 $lande.

A mention ends with a full stop, and starts with `$` if the variable is text.
"""

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import Directory, list_name, read_name, split_name
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import CODABLE, Kind
from fd2avid.order import sql
from fd2avid.order.notations import NEUTRAL, Notation, read_notation


def read_variables(sections: Sections, list_names: Directory) -> list[Variable]:
    """A variable for each line, as yet without its description and its user codes."""
    lines = sections.lines[tags.VARIABLES]
    if len(lines) > limits.VARIABLES:
        first_too_many = lines[limits.VARIABLES]
        raise Unreadable(rules.TOO_MANY_VARIABLES, sections.file, first_too_many.number, limit=limits.VARIABLES)
    variables = [_read_variable(line, list_names, sections) for line in lines]
    _report_repeated_names(variables, sections)
    return variables


def _read_variable(line: Line, list_names: Directory, sections: Sections) -> Variable:
    written_name, rest = split_name(line.text)
    name = read_name(written_name, line.number, sections, of_variable=True)
    words = rest.split(maxsplit=1)
    if not words:
        sections.malformed(tags.VARIABLES, line)
        return _unreadable(name, line)
    written_notation = words[0]
    mention = words[1] if len(words) > 1 else None

    if notation := read_notation(written_notation):
        kept_notation = written_notation
    elif not mention and written_notation.endswith(".") and list_name(written_notation) in list_names:
        # The 2018 draft has the code list in place of the notation.
        mention = written_notation
        kind = Kind.TEXT if mention.startswith("$") else Kind.INTEGER
        notation = Notation(kind, width=None, departure=rules.DRAFT_NOTATION)
        kept_notation = NEUTRAL[kind]
    else:
        sections.report(rules.UNKNOWN_NOTATION, line.number, variable=name, notation=written_notation)
        return _unreadable(name, line)
    kind = notation.kind
    if notation.departure:
        sections.report(notation.departure, line.number, variable=name, notation=written_notation, type=NEUTRAL[kind])

    code_list = None
    if mention and kind not in CODABLE:
        sections.report(rules.CODE_LIST_FOR_A_TIME, line.number, variable=name)
    elif mention:
        code_list = _find_code_list(mention, name, kind, line, list_names, sections)
        if code_list is None:
            return _unreadable(name, line)  # Its codes are unknown, so its values cannot be judged.
    return Variable(name, kept_notation, kind, notation.width, code_list=code_list, line=line.number)


def _find_code_list(
    mention: str, variable_name: str, kind: Kind, line: Line, list_names: Directory, sections: Sections
) -> str | None:
    """The declared name of the list, after reporting what is wrong with the mention."""
    number = list_names.find(list_name(mention), line.number, if_respelt=rules.LIST_NAME_SPELLING)
    if number is None:
        sections.report(rules.UNKNOWN_CODE_LIST, line.number, variable=variable_name, name=list_name(mention))
        return None
    code_list = list_names.names[number]
    is_text = kind is Kind.TEXT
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
