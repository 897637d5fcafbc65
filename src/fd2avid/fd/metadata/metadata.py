"""A metadata file (9.I) as a `DataSet`. The file has a section under each of nine tags, such as these two:

    VARIABEL                       VARIABELBESKRIVELSE
    id int                         id 'Deltagerens nummer'
    køn f1 køn_liste.              køn 'Deltagerens køn'

A fault is reported and the reading goes on, so that one run tells the depositor of as many as it can.
"""

from fd2avid.decisions.decisions import NO_DECISIONS, Decisions
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.code_lists import NO_USER_CODES, read_code_lists, read_user_codes
from fd2avid.fd.metadata.descriptions import check_description, read_descriptions
from fd2avid.fd.metadata.keys import read_key, read_references
from fd2avid.fd.metadata.names import NameIndex, read_name
from fd2avid.fd.metadata.overrides import Overrides
from fd2avid.fd.metadata.sections import Sections, read_sections, report_missing_sections
from fd2avid.fd.metadata.variables import read_variables
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import Action
from fd2avid.order import decoding


def read_metadata(
    data: bytes,
    file: str,
    encoding: str | None,
    findings: Findings,
    *,
    data_file: str | None = None,
    decisions: Decisions = NO_DECISIONS,
) -> DataSet:
    """The data set that `data`, the bytes of `file`, describes. Raises `Unreadable` if nothing can be made of it."""
    earlier_faults = findings.faults
    text, encoding = decoding.decode(data, file, encoding)
    decoding.report_encoding(encoding, file, findings)
    sections = read_sections(text, file, findings)

    name = _read_data_set_name(sections)
    system = _read_text(sections, tags.SYSTEM)
    overrides = Overrides(decisions, name, findings)
    description = _read_description(sections, overrides)

    code_lists = read_code_lists(sections)
    variables = read_variables(sections, NameIndex(code_lists, sections), overrides)
    key: tuple[int, ...] = ()
    header = None
    if variables:  # Without any, every mention of one would only repeat that fault.
        variable_names = NameIndex((variable.name for variable in variables), sections)
        key = read_key(sections, variables, variable_names, overrides)
        variables = _with_descriptions_and_user_codes(variables, variable_names, sections, overrides)
        variables = overrides.with_spellings(variables)
        if decision := overrides.find(Action.HEADER):
            header = overrides.header(decision, variables)
            data_file = data_file if header else None  # No field can be told from another.
    references = read_references(sections)
    report_missing_sections(sections, decided=_decided_tags(overrides))

    return DataSet(
        name=name,
        system=system,
        description=description,
        variables=tuple(variables),
        key=key,
        references=references,
        code_lists=code_lists,
        metadata_file=file,
        data_file=data_file,
        sound=findings.faults == earlier_faults,
        header=header,
        rulings=tuple(overrides.rulings),
    )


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


def _read_text(sections: Sections, tag: str) -> str:
    lines = sections.lines[tag]
    return sections.joined(tag, lines).text if lines else ""


def _read_description(sections: Sections, overrides: Overrides) -> str:
    lines = sections.lines[tags.DESCRIPTION]
    if decision := overrides.find(Action.DESCRIPTION):
        check_description(decision.text, sections.tag_lines.get(tags.DESCRIPTION), sections)
        return overrides.description(decision, declared=["\n".join(line.text for line in lines)])
    description = _read_text(sections, tags.DESCRIPTION)
    if description:
        check_description(description, lines[0].number, sections)
    return description


def _decided_tags(overrides: Overrides) -> set[str]:
    """The tags under which decisions give a description."""
    described = [ruling for ruling in overrides.rulings if ruling.decision.action is Action.DESCRIPTION]
    return {tags.DESCRIPTION if ruling.variable is None else tags.DESCRIPTIONS for ruling in described}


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
