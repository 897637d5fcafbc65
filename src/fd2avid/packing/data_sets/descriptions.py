"""What the metadata file says of each variable: the researcher's words, and then what became of it, in Danish."""

from collections.abc import Mapping, Sequence

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import listing
from fd2avid.formats.data_file import SourceVariable, Stored, as_sentence
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import first_forbidden
from fd2avid.packing.data_sets.records import SettledVariable
from fd2avid.packing.data_sets.tidying import tidied
from fd2avid.transform.values.codes import declares_a_scale

UNANSWERED = "Ikke beskrevet"
"""Stands in for a missing description, so that the check can find the other faults. It is never delivered."""
_SCALE = "Skala anvendt. Ikke alle koder har kodebeskrivelse."  # 9.I.5.d
_IN_THE_SOURCE = {
    Stored.NUMBER: "et tal",
    Stored.DATE: "en dato",
    Stored.TIME: "en tid i timer, minutter og sekunder",
    Stored.CLOCK: "et klokkeslæt",
    Stored.TIMESTAMP: "et tidsstempel",
}


def own_words(
    variables: Sequence[SourceVariable], given: Mapping[int, str], file: str, findings: Findings
) -> list[str]:
    """For each variable, the description that the study file gives, or else its label."""
    descriptions = []
    undescribed = []
    for number, variable in enumerate(variables):
        description = given.get(number) or tidied(variable.label)
        if says_nothing(description):
            undescribed.append(variable.name)
            description = UNANSWERED
        elif character := first_forbidden(description):
            findings.add(
                rules.FORBIDDEN_CHARACTER, file, variable=variable.name, value=description, character=character
            )
            description = UNANSWERED
        elif not given.get(number) and description != variable.label:
            findings.add(rules.LABEL_TIDIED, file, variable=variable.name, value=variable.label)
        descriptions.append(description)
    if undescribed:
        findings.extend([listing(rules.UNDESCRIBED_VARIABLES, file, "names", undescribed)])
    return descriptions


def full_description(words: str, variable: SettledVariable, name: str, file: str, findings: Findings) -> str:
    """`words` with the remarks on the variable, which has `name` in the package."""
    source = variable.source
    original = source.name if source.heading is None else source.heading
    remarks = [source.remark]
    if original and name != original:
        findings.add(rules.NAME_MADE_LEGAL, file, variable=source.name, original=original, name=name)
        remarks.append(remark_on_name(original))
    if variable.reading.kind is Kind.TEXT and source.stored in _IN_THE_SOURCE and not variable.given_notation:
        remarks.append(f"I kildefilen {_IN_THE_SOURCE[source.stored]}, her skrevet som tekst.")
    if variable.coding.lacks_values() and not declares_a_scale(words):
        variable.coding.report_unlabelled()
        remarks.append(_SCALE)
    return with_remarks(words, remarks)


def remark_on_name(original: str) -> str:
    return f"Oprindeligt navn: {tidied(original)}."


def with_remarks(description: str, remarks: Sequence[str]) -> str:
    if not any(remarks):
        return description
    return " ".join([as_sentence(description), *filter(None, remarks)])
