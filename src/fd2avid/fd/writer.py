"""A `DataSet` as a metadata file (Figure 9.11), and the header and the fields of its data file."""

from collections.abc import Iterable, Mapping

import polars as pl

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.code_lists import read_code_line
from fd2avid.fd.metadata.metadata import read_metadata
from fd2avid.fd.metadata.sections import is_title
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import Code, DataSet, Reference, Variable
from fd2avid.model.kinds import Kind
from fd2avid.order import sql

LINE_END = "\r\n"
_NEEDS_QUOTES = '[;"\r\n]|^\ufeff'  # At the start of a file, U+FEFF would pass for a byte order mark.


def metadata_text(data_set: DataSet, line_end: str = LINE_END) -> str:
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
    return line_end.join(lines) + line_end


def header_line(data_set: DataSet) -> str:
    """The first line of the data file, with its line break."""
    return header_of(variable.name for variable in data_set.variables)


def header_of(names: Iterable[str]) -> str:
    """The first line of a data file, from the variables' names alone."""
    return ";".join(map(_name, names)) + LINE_END


def can_be_written(code: Code) -> bool:
    """Whether a code's line would be read as that code. Two apostrophes with a space between them may end it."""
    return read_code_line(f"'{code.value}' '{code.label}'") == (code.value, code.label)


def quoted_where_needed(texts: pl.Series) -> pl.Series:
    """The values as fields of a data file (9.G.1.b)."""
    places = texts.str.contains(_NEEDS_QUOTES).arg_true()
    if not len(places):
        return texts
    escaped = texts[places].str.replace_all('"', '""', literal=True)
    return texts.clone().scatter(places, '"' + escaped + '"')


def null_field(variable_count: int) -> str:
    """The field of a missing value. A space keeps a lone one from looking like a blank line (9.G.2.a)."""
    return " " if variable_count == 1 else ""


def reads_back_as_something_else(metadata: bytes, stem: str, data_set: DataSet) -> bool:
    """Whether the metadata file would be read as another data set, as it can be since the grammar has no escapes.

    A file that would be read with an error is left to `check`.
    """
    try:
        read_back, _ = read_metadata(metadata, stem, None, Findings())
    except Unreadable:
        return False
    return read_back.sound and _texts_of(read_back) != _texts_of(data_set)


def _texts_of(data_set: DataSet) -> dict[str, object]:
    """What must come back from a metadata file. Line numbers, and what is worked out from a notation, need not."""
    code_lists = {}
    for name, codes in data_set.code_lists.items():
        code_lists[name] = [(code.value, code.label) for code in codes]
    return {
        "name": data_set.name,
        "system": data_set.system,
        "description": data_set.description,
        "key": data_set.key,
        "variables": [
            (variable.name, variable.description, variable.code_list, variable.user_codes)
            for variable in data_set.variables
        ],
        "references": [(reference.target, reference.foreign, reference.local) for reference in data_set.references],
        "code_lists": code_lists,
    }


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
