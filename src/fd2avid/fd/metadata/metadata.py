"""A metadata file (9.I) as a `DataSet`."""

import re

from fd2avid.fd.metadata import sections as tags
from fd2avid.fd.metadata.code_lists import read_code_lists, read_user_codes
from fd2avid.fd.metadata.names import Directory, read_name
from fd2avid.fd.metadata.sections import Sections, read_sections
from fd2avid.fd.metadata.variables import check_description, read_descriptions, read_variables
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Reference, Variable
from fd2avid.order import decoding
from fd2avid.order.conventions import read_reference_line, split_names

_BARE_REFERENCE = re.compile(r"""(\S+)\s+["‘’]?([^\s'"‘’]+)["‘’]?\s+["‘’]?([^\s'"‘’]+)["‘’]?""")


def read_metadata(data: bytes, file: str, encoding: str | None, findings: Findings) -> DataSet:
    faults = findings.faults
    text, encoding = decoding.decode(data, file, encoding)
    decoding.report_encoding(encoding, file, findings)
    sections = read_sections(text, file, findings)
    name, system, description = _name(sections), _text(sections, tags.SYSTEM), _text(sections, tags.DESCRIPTION)
    if description:
        check_description(description, sections.lines[tags.DESCRIPTION][0][0], None, sections)
    lists = read_code_lists(sections)
    variables = read_variables(sections, list(lists))
    key: tuple[int, ...] = ()
    if variables:
        directory = Directory((variable.name for variable in variables), sections)
        key = _key(sections, directory)
        variables = _completed(variables, directory, sections)
    references = _references(sections)
    sound = findings.faults == faults
    return DataSet(name, system, description, tuple(variables), key, references, lists, file, sound=sound)


def _text(sections: Sections, tag: str) -> str:
    lines = sections.lines[tag]
    if len(lines) > 1:
        sections.report(rules.TEXT_OVER_LINES, lines[0][0], tag=tag)
    return tags.joined(lines)


def _name(sections: Sections) -> str:
    lines = sections.lines[tags.NAME]
    if not lines:
        return ""
    for line in lines[1:]:
        sections.malformed(tags.NAME, line)
    number, written = lines[0]
    if written.lstrip('"')[:1].isdigit():
        sections.report(rules.TABLE_NAME_STARTS_WITH_DIGIT, number, name=written)
        return written.strip('"')
    return read_name(written, number, sections)


def _key(sections: Sections, directory: Directory) -> tuple[int, ...]:
    lines = sections.lines[tags.KEY]
    places = []
    irregular = len(lines) > 1
    for number, text in lines:
        names = split_names(text)
        if not all(name in directory for name in names):
            loose = split_names(re.sub("[,;']", " ", text))
            if loose and all(name in directory for name in loose):
                names, irregular = loose, True
        for name in names:
            places.append(directory.find(name, number))
            if places[-1] is None:
                sections.report(rules.UNKNOWN_VARIABLE, number, tag=tags.KEY, name=name)
    key = tuple(dict.fromkeys(place for place in places if place is not None))
    if None in places:
        return ()  # Part of a key would only seem to repeat.
    if irregular or len(key) < len(places):
        sections.report(rules.KEY_SPELLING, lines[0][0])
    return key


def _completed(variables: list[Variable], directory: Directory, sections: Sections) -> list[Variable]:
    descriptions = read_descriptions(sections, variables, directory)
    user_codes = read_user_codes(sections, variables, directory)
    return [
        Variable(
            *variable[:4], descriptions.get(n, ""), variable.code_list, *user_codes.get(n, ((), ())), variable.line
        )
        for n, variable in enumerate(variables)
    ]


def _references(sections: Sections) -> tuple[Reference, ...]:
    references: dict[object, Reference] = {}
    for number, text in sections.lines[tags.REFERENCES]:
        reference = read_reference_line(text, number)
        if not reference and (match := _BARE_REFERENCE.fullmatch(text)):
            reference = read_reference_line(match.expand(r"\1 '\2' '\3'"), number)
            sections.report(rules.OTHER_QUOTES, number, value=text)
        if not reference:
            sections.malformed(tags.REFERENCES, (number, text))
        elif references.setdefault(reference[:3], reference) is not reference:
            sections.report(rules.REPEATED_LINE, number, value=text)
    return tuple(references.values())
