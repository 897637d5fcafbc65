"""`archive = { cprNum = true }`: sets elements of `archiveIndex.xml`."""

import re
from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Scope
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import ON_THE_ARCHIVE_INDEX, Group, Question
from fd2avid.model.data_set import DataSet
from fd2avid.model.decision import NewElement, in_words
from fd2avid.model.remarks import quoted
from fd2avid.order.archive_index import ELEMENTS, ID, NEVER_IN_AN_FD, RESEARCH_FLAGS, ArchiveElement, Content
from fd2avid.order.index_questions import ARCHIVE_QUESTIONS
from fd2avid.order.schema_violations import MISSING_ELEMENT
from fd2avid.order.xmlfiles import local_name

_STEP_UNDER_THE_ROOT = re.compile(r"/[^/]+/(?:\w+:)?(?P<name>\w+)")  # /archiveIndex/cprNum
_COMMENT = Wording(
    'Fill in each "". A flag is true or false, without quotes.',
    'Udfyld hvert "". Et ja/nej-felt er true eller false uden anførselstegn.',
)
_ON_A_PAGE = {_COMMENT: None}


class ArchiveDecision(Decision):
    key = "archive"
    scopes = (Scope.PACKAGE,)
    question = Question(
        key,
        Wording("Correct the description of the study", "Ret beskrivelsen af undersøgelsen"),
        Group(tuple(question for name, question in ON_THE_ARCHIVE_INDEX.items() if name != ID)),
        Wording(
            "Answer only what is to change. A list that you fill in, such as the creators, replaces the whole list.",
            "Besvar kun det, der skal ændres. En liste, du udfylder, fx dataskaberne, erstatter hele listen.",
        ),
    )
    plain_comments = _ON_A_PAGE
    value: dict[str, tuple[NewElement, ...]]

    def read(self, value: object, place: Place) -> dict[str, tuple[NewElement, ...]]:
        return values.read_elements(value, place)

    def parts(self) -> list[str]:
        return list(self.value)

    def archive_elements(self) -> dict[str, tuple[NewElement, ...]]:
        return self.value

    def remark(self, effect: Effect) -> str:
        declared = effect.declared
        before = f"I afleveringen stod {quoted(declared)}" if declared else "I afleveringen var det ikke udfyldt"
        return f"Arkivet har fastsat elementet {effect.element}. {before}."

    def note(self, effect: Effect) -> Note:
        text = in_words(self.value[effect.element])
        return rules.DECIDED_ARCHIVE_ELEMENT, {"element": effect.element, "text": text, "declared": effect.declared}

    def for_receipt(self, hide_values: bool) -> dict[str, object]:
        return {name: list(map(_content, elements)) for name, elements in self.value.items()}

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        names = _elements_at_fault(unsettled)
        elements = {name: _blank(ELEMENTS[name]) for name in names if name in ELEMENTS and name != ID}
        if unsettled.rule is rules.UNDECLARED_CPR_NUMBERS:
            elements = {"cprNum": True}
        if elements:
            yield Proposal(cls.key, elements, comment=_COMMENT)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for all the elements, with the question that each blank one asks."""
        [together] = super().join(proposals, data_set)
        comment = _COMMENT
        for name, value in together.value.items():
            if value == BLANK and name in ARCHIVE_QUESTIONS:
                comment = comment.followed_by(Wording(f"{name}:", f"{name}:")).followed_by(ARCHIVE_QUESTIONS[name])
        return [together._replace(comment=comment)]


def _content(element: NewElement) -> object:
    return [{child.name: _content(child)} for child in element.children] or without_cpr_numbers(element.text)


def _elements_at_fault(unsettled: Unsettled) -> list[str]:
    """The names of the elements that a finding on `archiveIndex.xml` is about."""
    finding, rule, index = unsettled.finding, unsettled.rule, unsettled.archive_index
    if index is None or finding.file != index.path:
        return []
    if rule in (rules.FLAG_WITHOUT_CONTENT, rules.NOT_MARKED_AS_RESEARCH, rules.PERIOD_ENDS_BEFORE_START):
        name = finding.details["element"]
        return ["archiveCreatorList" if name == "creationPeriodEnd" else name]
    if rule is rules.RELATED_RECORDS_UNNAMED:
        return ["relatedRecordsName"]
    if rule is not rules.SCHEMA_VIOLATION:
        return []
    if step := _STEP_UNDER_THE_ROOT.match(finding.details["where"]):
        return [step["name"]]
    present = {local_name(element) for element in index.root}
    absent = [name for name, element in ELEMENTS.items() if not element.is_optional and name not in present]
    return [name for name in absent if finding.details["reason"] == MISSING_ELEMENT.filled(name=name).en]


def _blank(element: ArchiveElement) -> object:
    """A value to fill in. Most flags get an empty text too, since only a person can say whether data is personal."""
    if element.children:
        group = {child.name: _blank(child) for child in element.children}
        return group if element.content is Content.GROUP else [group]
    if element.name in RESEARCH_FLAGS:
        return True
    if element.name in NEVER_IN_AN_FD:
        return False
    return BLANK
