"""A metadata file (9.I) as a `DataSet`. The file has a section under each of nine tags, such as these two:

    VARIABEL                       VARIABELBESKRIVELSE
    id int                         id 'Deltagerens nummer'
    køn f1 køn_liste.              køn 'Deltagerens køn'

A fault is reported and the reading goes on, so that one run tells the depositor of as many as it can.
"""

from fd2avid.decisions.action import Effect
from fd2avid.decisions.decisions import NO_DECISIONS, Decisions
from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.code_lists import NO_USER_CODES, read_code_lists, read_user_codes
from fd2avid.fd.metadata.descriptions import read_data_set_description, read_descriptions
from fd2avid.fd.metadata.keys import read_references, with_key
from fd2avid.fd.metadata.names import NameIndex, read_name
from fd2avid.fd.metadata.sections import Sections, read_sections, report_missing_sections
from fd2avid.fd.metadata.variables import read_variables
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import decoding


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
    data_set = DataSet(name, system, "", (), (), (), {}, metadata_file=file, data_file=data_file)
    overrides = Overrides(decisions, name, findings)
    description = read_data_set_description(sections, data_set, overrides)
    code_lists = read_code_lists(sections)
    variables = read_variables(sections, NameIndex(code_lists, sections), overrides)
    data_set = data_set._replace(description=description, variables=tuple(variables), code_lists=code_lists)

    if variables:  # Without any, every mention of one would only repeat that fault.
        variable_names = NameIndex((variable.name for variable in variables), sections)
        data_set = with_key(data_set, sections, variable_names, overrides)
        variables = _with_descriptions_and_user_codes(variables, variable_names, sections, overrides)
        data_set = overrides.apply(data_set._replace(variables=tuple(variables)))
    references = read_references(sections)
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
