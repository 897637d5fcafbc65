"""The lines under NØGLEVARIABEL and REFERENCE: a data set's key, and its references to other data sets."""

import re

from fd2avid.decisions.overrides import Overrides
from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.names import NameIndex
from fd2avid.fd.metadata.sections import Line, Sections
from fd2avid.findings import rules
from fd2avid.model.data_set import DataSet, Reference
from fd2avid.order.conventions import read_reference_line, split_names

_PUNCTUATION = re.compile("[,;']")
_REFERENCE_IN_OTHER_QUOTES = re.compile(
    r"""
    (?P<target>\S+)
    \s+ ["‘’]? (?P<foreign>[^\s'"‘’]+) ["‘’]?
    \s+ ["‘’]? (?P<local>[^\s'"‘’]+) ["‘’]?
    """,
    re.VERBOSE,
)
"""Such as `personer "id" "person"`, or the same with no quotes."""


def with_key(data_set: DataSet, sections: Sections, variable_names: NameIndex, overrides: Overrides) -> DataSet:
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


def read_references(sections: Sections) -> tuple[Reference, ...]:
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
