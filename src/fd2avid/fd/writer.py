"""A `DataSet` as a metadata file (Figure 9.11), and as the header of its data file."""

from collections.abc import Iterable, Mapping

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import is_title
from fd2avid.model.data_set import Code, DataSet, Reference, Variable
from fd2avid.model.kinds import Kind
from fd2avid.order import sql

_LINE_END = "\r\n"


def metadata_text(data_set: DataSet) -> str:
    """The whole metadata file, with a blank line after each section."""
    variables = data_set.variables
    key_names = [variables[number].name for number in data_set.key]
    sections = {
        tags.SYSTEM: [data_set.system],
        tags.NAME: [_name(data_set.name)],
        tags.DESCRIPTION: [data_set.description],
        tags.KEY: [_names(key_names)] if key_names else [],
        tags.REFERENCES: [_reference_line(reference) for reference in data_set.references],
        tags.VARIABLES: [_variable_line(variable) for variable in variables],
        tags.DESCRIPTIONS: [f"{_name(variable.name)} '{variable.description}'" for variable in variables],
        tags.CODE_LISTS: _code_list_lines(data_set.code_lists),
        tags.USER_CODES: [_user_code_line(variable) for variable in variables if variable.user_codes],
    }
    lines = []
    for tag, content in sections.items():
        lines += [tag, *content, ""]
    return _LINE_END.join(lines) + _LINE_END


def header_line(data_set: DataSet) -> str:
    """The first line of the data file, with its line break."""
    return ";".join(_name(variable.name) for variable in data_set.variables) + _LINE_END


def _reference_line(reference: Reference) -> str:
    return f"{_name(reference.target)} '{_names(reference.foreign)}' '{_names(reference.local)}'"


def _variable_line(variable: Variable) -> str:
    line = f"{_name(variable.name)} {variable.notation}"
    if variable.code_list is None:
        return line
    prefix = "$" if variable.kind is Kind.TEXT else ""
    return f"{line} {prefix}{_name(variable.code_list)}."


def _code_list_lines(code_lists: Mapping[str, tuple[Code, ...]]) -> list[str]:
    lines = []
    for name, codes in code_lists.items():
        lines.append(_name(name))
        lines += [f"'{code.value}' '{code.label}'" for code in codes]
    return lines


def _user_code_line(variable: Variable) -> str:
    codes = " ".join(f"'{code}'" for code in variable.user_codes)
    return f"{_name(variable.name)} {codes}"


def _name(name: str) -> str:
    """The name, in quotes if it needs them."""
    may_stand_bare = is_title(name) and not sql.is_reserved(name) and name not in tags.ALL
    return name if may_stand_bare else f'"{name}"'


def _names(names: Iterable[str]) -> str:
    return " ".join(_name(name) for name in names)
