"""The metadata files. They come last, since the two ends of a reference must have the same width (9.I.3.b).

A description has the researcher's words, and then remarks in Danish on what became of the variable.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.fd.writer import metadata_text, reads_back_as_something_else
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.formats.data_file import InputFormat, SourceVariable, Stored, as_sentence
from fd2avid.forms.places import Place
from fd2avid.model.data_set import Code, DataSet, Reference, Variable
from fd2avid.model.kinds import Kind
from fd2avid.order import sql
from fd2avid.order.characters import first_forbidden
from fd2avid.packing import asta
from fd2avid.packing.factors import level_with_another_meaning
from fd2avid.packing.names import VariableFinder, composed, legal_names
from fd2avid.packing.records import SettledVariable, Spool
from fd2avid.packing.study.data_set_entry import DataSetEntry
from fd2avid.packing.tidying import tidied
from fd2avid.storage.sink import Sink
from fd2avid.transform.values.codes import declares_a_scale

UNANSWERED = "Ikke beskrevet"
"""A stand-in for a missing description, so that the check can find the other faults. It is never delivered."""
_SCALE = "Skala anvendt. Ikke alle koder har kodebeskrivelse."  # 9.I.5.d
_IN_THE_SOURCE = {
    Stored.NUMBER: "et tal",
    Stored.DATE: "en dato",
    Stored.TIME: "en tid i timer, minutter og sekunder",
    Stored.CLOCK: "et klokkeslæt",
    Stored.TIMESTAMP: "et tidsstempel",
}


class PackedDataSet(NamedTuple):
    """A data set whose data file is written, and whose metadata file is yet to be."""

    entry: DataSetEntry
    file: str
    """The data set's source, as findings name it."""
    stem: str
    """The path of its two files in the package, such as `Data/table1/table1`."""
    input_format: InputFormat
    name: str
    """The data set's name in the package."""
    variables: list[SettledVariable]
    numbers_in_source: list[int]
    """Each variable's number in the source, which may also have variables that are left out."""
    names: list[str]
    """The variables' names in the package."""
    descriptions: list[str]
    """The researcher's own words on each variable."""
    finder: VariableFinder
    spool: Spool
    remark: str
    """What the source adds to the data set's description."""
    left_out: list[str]

    def find_all(self, mentions: Sequence[str], key: str, place: Place) -> tuple[int, ...]:
        """The numbers in the package of the variables that a key of the study file names. Empty after a mistake."""
        return self.finder.find_all(mentions, key, place, self.numbers_in_source)


class _NumberedReference(NamedTuple):
    """A reference, with the numbers of its variables."""

    source: PackedDataSet
    local: tuple[int, ...]
    target: PackedDataSet
    foreign: tuple[int, ...]

    def pairs(self) -> list[tuple[SettledVariable, SettledVariable]]:
        """Each variable with the one that it points at."""
        numbers = zip(self.local, self.foreign, strict=False)
        return [(self.source.variables[local], self.target.variables[foreign]) for local, foreign in numbers]

    def as_reference(self) -> Reference:
        return Reference(
            target=self.target.name,
            foreign=tuple(self.target.names[number] for number in self.foreign),
            local=tuple(self.source.names[number] for number in self.local),
        )


class _CodeListKey(NamedTuple):
    """What variables must agree in to use one code list."""

    label_set: str | None
    kind: Kind
    codes: tuple[Code, ...]


def write_metadata(data_sets: Sequence[PackedDataSet], line_end: str, sink: Sink, findings: Findings) -> None:
    links = _links(data_sets, findings)
    _even_out_widths(links)
    for written in data_sets:
        references = tuple(link.as_reference() for link in links if link.source is written)
        data_set = _as_data_set(written, references, findings)
        metadata = metadata_text(data_set, line_end).encode()
        sink.write(f"{written.stem}.txt", metadata)
        if reads_back_as_something_else(metadata, written.stem, data_set):
            findings.add(rules.UNWRITABLE_CODE, written.file, value="…")
        source_names = [variable.source.name for variable in written.variables]
        asta.report_refused_metadata(data_set, source_names, written.file, findings)


def own_words(variables: Sequence[SourceVariable], given: Sequence[str], file: str, findings: Findings) -> list[str]:
    """For each variable, the description that the study file or the dictionary gives, or else its label."""
    descriptions = []
    undescribed = []
    for variable, given_words in zip(variables, given, strict=True):
        description = given_words or tidied(variable.label)
        if says_nothing(description):
            undescribed.append(variable.name)
            description = UNANSWERED
        elif character := first_forbidden(description):
            findings.add(
                rules.FORBIDDEN_CHARACTER, file, variable=variable.name, value=description, character=character
            )
            description = UNANSWERED
        elif not given_words and description != variable.label:
            findings.add(rules.LABEL_TIDIED, file, variable=variable.name, value=variable.label)
        descriptions.append(description)
    if undescribed:
        findings.extend([listing(rules.UNDESCRIBED_VARIABLES, file, "names", undescribed)])
    return descriptions


def _full_description(words: str, variable: SettledVariable, name: str, file: str, findings: Findings) -> str:
    """`words` with the remarks on the variable, which has `name` in the package."""
    source = variable.source
    original = source.name if source.heading is None else source.heading
    remarks = [source.remark, *variable.chosen_type.remarks]
    if original and name != composed(original):
        new_name = _name_as_shown(name, original)
        findings.add(rules.NAME_MADE_LEGAL, file, variable=source.name, original=original, name=new_name)
        remarks.append(_remark_on_name(original))
    if variable.chosen_type.kind is Kind.TEXT and source.stored in _IN_THE_SOURCE and not variable.chosen_type.notation:
        remarks.append(f"I kildefilen {_IN_THE_SOURCE[source.stored]}, her skrevet som tekst.")
    if variable.coding.lacks_values() and not declares_a_scale(words):
        variable.coding.report_unlabelled()
        remarks.append(_SCALE)
    return _with_remarks(words, remarks)


def _name_as_shown(name: str, original: str) -> str:
    """A legal name without the CPR number of its original, which cannot be recognised once its hyphen is `_`."""
    if names_without_cpr_numbers(original) == original:
        return name
    return without_cpr_numbers(name.replace("_", "-")).replace("-", "_")


def _remark_on_name(original: str) -> str:
    return f"Oprindeligt navn: {tidied(original)}."  # Even after a full stop, which is then part of the name.


def _with_remarks(description: str, remarks: Sequence[str]) -> str:
    if not any(remarks):
        return description
    return " ".join([as_sentence(description), *filter(None, remarks)])


def _links(data_sets: Sequence[PackedDataSet], findings: Findings) -> list[_NumberedReference]:
    """The references between the data sets. One that points at nothing has been reported, and is left out."""
    by_name = {sql.folded(written.entry.name): written for written in data_sets}
    links = []
    for source in data_sets:
        for reference in source.entry.references:
            local = source.find_all(reference.local, "references", source.entry.place)
            target = by_name.get(sql.folded(reference.target))
            foreign = target.find_all(reference.foreign, "references", source.entry.place) if target else ()
            if target and local and foreign:
                links.append(_NumberedReference(source, local, target, foreign))
    return [link for link in links if _has_codes_that_agree(link, findings)]


def _has_codes_that_agree(link: _NumberedReference, findings: Findings) -> bool:
    """Whether each factor's codes mean the same at both ends. If not, rows would point at the wrong ones."""
    for local, foreign in link.pairs():
        if level := level_with_another_meaning(local.source, foreign.source):
            details = {"value": level, "name": foreign.source.name, "table": link.target.name}
            findings.add(rules.REFERENCE_BY_FACTOR, link.source.file, None, variable=local.source.name, **details)
            return False
    return True


def _even_out_widths(links: Sequence[_NumberedReference]) -> None:
    pairs = []
    for link in links:
        for one, other in link.pairs():
            if one.chosen_type.kind is other.chosen_type.kind or one.width.kind is other.width.kind:
                pairs.append((one.width, other.width))
    while any(one.widen_to(other) or other.widen_to(one) for one, other in pairs):
        pass  # One variable may be in several references, so each widening can call for another.


def _as_data_set(written: PackedDataSet, references: tuple[Reference, ...], findings: Findings) -> DataSet:
    entry = written.entry
    description = _with_remarks(entry.description or UNANSWERED, [written.remark])
    if written.left_out:
        findings.extend([listing(rules.VARIABLES_LEFT_OUT, written.file, "names", written.left_out)])
        names = ", ".join(map(tidied, written.left_out))
        description = _with_remarks(description, [f"Disse af kildefilens variable er udeladt: {names}."])
    if entry.name and written.name != composed(entry.name):
        line = entry.place.at("name").start
        findings.add(rules.NAME_MADE_LEGAL, entry.place.file, line, original=entry.name, name=written.name)
        description = _with_remarks(description, [_remark_on_name(entry.name)])

    lists = [
        _CodeListKey(each.source.label_set, each.width.kind, tuple(each.coding.codes)) for each in written.variables
    ]
    list_names = _name_lists(lists, written.names)
    key = written.find_all(entry.key, "key", entry.place)
    referring = {name for reference in references for name in reference.local}
    variables = []
    for number, settled in enumerate(written.variables):
        name = written.names[number]
        settled.coding.report_values(may_be_codes=number not in key and name not in referring)
        settled.refused_by_asta.report(written.file, settled.source.name, findings)
        variable = Variable(
            name=name,
            notation=_notation(settled, written, findings),
            kind=settled.width.kind,
            description=_full_description(written.descriptions[number], settled, name, written.file, findings),
            code_list=list_names.get(lists[number]),
            user_codes=settled.coding.user_codes,
        )
        variables.append(variable)
    return DataSet(
        name=written.name,
        system=written.input_format.system,
        description=description,
        variables=tuple(variables),
        key=key,
        references=references,
        code_lists={name: shared.codes for shared, name in list_names.items()},
    )


def _notation(variable: SettledVariable, written: PackedDataSet, findings: Findings) -> str:
    """The study file's notation, unless it gives none or ASTA would refuse it. Then the notation is measured."""
    width = variable.width
    given = variable.chosen_type.notation
    report = partial(findings.add, file=written.file, variable=variable.source.name)
    if width.kind is not variable.chosen_type.kind:
        report(rules.INTEGERS_DECLARED_AS_DECIMALS)
    elif given and (width.kind is not Kind.TIMESTAMP or asta.takes_timestamp_notation(given, bool(width.decimals))):
        return given
    elif given:
        report(rules.NOTATION_EXCHANGED, given=given, notation=width.notation(written.input_format))
    return width.notation(written.input_format)


def _name_lists(lists: Sequence[_CodeListKey], variable_names: Sequence[str]) -> dict[_CodeListKey, str]:
    """A name for each code list: that of its labels in the source, or else of the first variable that uses it."""
    wanted: dict[_CodeListKey, str] = {}
    for shared, variable_name in zip(lists, variable_names, strict=True):
        if shared.codes:
            wanted.setdefault(shared, shared.label_set or variable_name)
    return dict(zip(wanted, legal_names(list(wanted.values())), strict=True))
