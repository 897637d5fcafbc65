"""Which decisions could settle a finding, and how those for many findings become one for each cause."""

from collections.abc import Hashable, Sequence

from fd2avid.decisions.action import Scope
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.actions.notation import TEXT, NotationDecision
from fd2avid.decisions.decisions import DataSetFinder
from fd2avid.decisions.proposal import BLANK, Proposal, Unsettled, joined
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording

_ENCODING = Proposal(
    "encoding",
    BLANK,
    comment=Wording(
        'Write the code page, as the depositor confirms it. Windows in Denmark has "cp1252".',
        'Skriv tegnsættet, som den afleverende myndighed bekræfter det. Windows i Danmark har "cp1252".',
    ),
)
_ON_SPELLING = ("dates", "decimal_mark", "replace")
_SETTLED_BY_A_NOTATION = {
    rule.name for rule in (rules.DRAFT_NOTATION, rules.IRREGULAR_NOTATION, rules.BOOLEAN_NOTATION)
}
_SETTLED_BY_TEXT = _SETTLED_BY_A_NOTATION | {
    rule.name
    for rule in (
        *(rules.WORD_FOR_MISSING, rules.EXPONENT, rules.INTEGER_AS_DECIMAL, rules.IRREGULAR_DECIMAL),
        *(rules.DANISH_MONTH, rules.UNPADDED_DATE_OR_TIME, rules.IRREGULAR_CODE, rules.TEXT_CODE_FOR_A_NUMBER),
    )
}


def proposals_for(unsettled: Unsettled) -> list[Proposal]:
    """The decisions and options that could settle a finding. Accepting it is proposed only if nothing could mend it."""
    remedies = [_ENCODING] if unsettled.rule is rules.UNKNOWN_ENCODING else []
    acceptances: list[Proposal] = []
    for action in ACTIONS.values():
        proposals = remedies if action.changes_the_avid else acceptances
        proposals.extend(action.propose(unsettled))
    if remedies and acceptances:
        remedies[0] = remedies[0]._replace(alternatives=(*remedies[0].alternatives, acceptances[0].line))
    return [proposal._replace(findings=(unsettled.finding,)) for proposal in remedies or acceptances]


def one_for_each_cause(proposals: Sequence[Proposal], finder: DataSetFinder) -> list[Proposal]:
    """The proposals joined, so that none decides what another does, and none is made needless by another."""
    groups: dict[tuple[str, str | None], list[Proposal]] = {}
    for proposal in joined(_with_one_notation(proposals), _what_is_decided):
        action = ACTIONS.get(proposal.key)
        is_of_package = not action or Scope.PACKAGE in action.scopes
        groups.setdefault((proposal.key, None if is_of_package else proposal.data_set), []).append(proposal)
    causes = []
    for (key, data_set), group in groups.items():
        causes += ACTIONS[key].join(group, finder.data_set_named(data_set or "")) if key in ACTIONS else group
    return causes


def _what_is_decided(proposal: Proposal) -> Hashable:
    """What two proposals have in common if a decisions file could not have both."""
    has_parts = proposal.key in ("accept", "labels", "missing")
    return proposal.key, proposal.data_set, proposal.variables, has_parts and proposal.part


def _with_one_notation(proposals: Sequence[Proposal]) -> list[Proposal]:
    """The proposals, with a variable's new notation in the place of each that it makes needless. Text goes first."""
    notations: dict[tuple[str | None, tuple[str, ...]], Proposal] = {}
    for proposal in proposals:
        subject = (proposal.data_set, proposal.variables)
        if proposal.key == NotationDecision.key and (subject not in notations or proposal.value == TEXT):
            notations[subject] = proposal
    kept = []
    for proposal in proposals:
        notation = notations.get((proposal.data_set, proposal.variables))
        is_needless = notation and _is_settled_by(notation, proposal)
        kept.append(notation._replace(findings=proposal.findings) if notation and is_needless else proposal)
    return kept


def _is_settled_by(notation: Proposal, other: Proposal) -> bool:
    """Whether a variable's new notation settles the finding that another proposal on that variable is for."""
    [finding] = other.findings
    if other.key == notation.key:
        return True
    if notation.value == TEXT:
        return other.key in _ON_SPELLING or finding.rule in _SETTLED_BY_TEXT
    return finding.rule in _SETTLED_BY_A_NOTATION or finding.rule == rules.INTEGER_AS_DECIMAL.name
