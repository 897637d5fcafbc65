"""What the study file says of each variable of a data set, once the source has shown which variables there are."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import SourceVariable
from fd2avid.model.decision import LocalSpelling
from fd2avid.packing.factors import replacements_by_code
from fd2avid.packing.names import VariableFinder
from fd2avid.packing.study.data_set_entry import DataSetEntry, misplaced_key
from fd2avid.packing.study.mistakes import report_mistake


class Answers(NamedTuple):
    """All that the study file says of one variable."""

    description: str = ""
    notation: str | None = None
    labels: Mapping[str, str] = {}
    missing: tuple[str, ...] = ()
    spelling: LocalSpelling = LocalSpelling()
    has_own_spelling: bool = False
    """Whether `dates` or `decimal_mark` names this variable, and does not only cover its data set."""


def answers_by_number(
    entry: DataSetEntry, finder: VariableFinder, variables: Sequence[SourceVariable], findings: Findings
) -> dict[int, Answers]:
    """The answers on each variable that is to be packed, by its number in the source."""
    place = entry.place
    descriptions = finder.by_number(_without_misplaced_keys(entry, finder, findings), "descriptions", place)
    notations = finder.by_number(entry.notations, "notations", place)
    labels = finder.by_number(entry.labels, "labels", place)
    missing = finder.by_number(entry.missing, "missing", place)
    dates = finder.by_number(entry.dates, "dates", place)
    marks = finder.by_number(entry.decimal_marks, "decimal_mark", place)
    replacements = finder.by_number(entry.replacements, "replace", place)
    left_out = {finder.find(mention, "leave_out", place) for mention in entry.left_out}

    def answers_on(number: int) -> Answers:
        spelling = LocalSpelling(
            dates=dates.get(number, entry.spelling.dates),
            decimal_mark=marks.get(number, entry.spelling.decimal_mark),
            replacements=replacements_by_code(replacements.get(number, {}), variables[number]),
        )
        return Answers(
            description=descriptions.get(number, ""),
            notation=notations.get(number),
            labels=labels.get(number, {}),
            missing=missing.get(number, ()),
            spelling=spelling,
            has_own_spelling=number in dates or number in marks,
        )

    return {number: answers_on(number) for number in range(len(variables)) if number not in left_out}


def _without_misplaced_keys(entry: DataSetEntry, finder: VariableFinder, findings: Findings) -> dict[str, str]:
    """The descriptions, after reporting each key of the data set that has been added among them."""
    descriptions = {}
    for name, description in entry.descriptions.items():
        if finder.number_of(name) is None and (mistake := misplaced_key(name, entry.place.at("descriptions"))):
            report_mistake(mistake, entry.place.file, findings)
        else:
            descriptions[name] = description
    return descriptions
