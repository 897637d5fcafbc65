"""A `DataSet` as a metadata file (Figure 9.11), and as the header of its data file."""

from collections.abc import Iterable

from fd2avid.fd.metadata import sections as tags
from fd2avid.fd.metadata.names import is_title
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import Kind
from fd2avid.order import sql


def metadata_text(data_set: DataSet) -> str:
    variables = data_set.variables
    sections = {
        tags.SYSTEM: [data_set.system],
        tags.NAME: [_name(data_set.name)],
        tags.DESCRIPTION: [data_set.description],
        tags.KEY: [_names(variables[number].name for number in data_set.key)] if data_set.key else [],
        tags.REFERENCES: [f"{_name(r.target)} '{_names(r.foreign)}' '{_names(r.local)}'" for r in data_set.references],
        tags.VARIABLES: [_variable(variable) for variable in variables],
        tags.DESCRIPTIONS: [f"{_name(variable.name)} '{variable.description}'" for variable in variables],
        tags.CODE_LISTS: [
            line
            for name, codes in data_set.code_lists.items()
            for line in (_name(name), *(f"'{code.value}' '{code.label}'" for code in codes))
        ],
        tags.USER_CODES: [
            " ".join([_name(variable.name), *(f"'{code}'" for code in variable.user_codes)])
            for variable in variables
            if variable.user_codes
        ],
    }
    return "".join("\r\n".join([tag, *lines, "", ""]) for tag, lines in sections.items())


def header_line(data_set: DataSet) -> str:
    return ";".join(_name(variable.name) for variable in data_set.variables) + "\r\n"


def _name(name: str) -> str:
    return name if name and is_title(name) and not sql.is_reserved(name) and name not in tags.TAGS else f'"{name}"'


def _names(names: Iterable[str]) -> str:
    return " ".join(map(_name, names))


def _variable(variable: Variable) -> str:
    line = f"{_name(variable.name)} {variable.notation}"
    if variable.code_list is None:
        return line
    return f"{line} {'$' if variable.kind is Kind.TEXT else ''}{_name(variable.code_list)}."
