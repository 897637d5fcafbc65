"""Which decisions could settle a finding, and how those for many findings become one for each cause."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

from fd2avid.decisions.action import Scope
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.actions.accept import AcceptDecision
from fd2avid.decisions.actions.notation import DECIMAL
from fd2avid.decisions.decisions import DataSetFinder, Decisions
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
    is_an_option=True,
)
_CORRECT_THE_EARLIER = Wording(
    "Line {line} of {file} has decided this otherwise. Correct that decision, and do not add this one.",
    "Linje {line} i {file} har afgjort dette anderledes. Ret den beslutning i stedet for at tilføje denne.",
)


def proposals_for(unsettled: Unsettled) -> list[Proposal]:
    """The decisions and options that could settle a finding. Accepting it is proposed only if nothing could mend it."""
    remedies = list(_remedies_for(unsettled))
    acceptances = list(AcceptDecision.propose(unsettled))
    if remedies and acceptances:
        remedies[0] = remedies[0]._replace(alternatives=(*remedies[0].alternatives, acceptances[0].line))
    return [proposal._replace(findings=(unsettled.finding,)) for proposal in remedies or acceptances]


def first_action_for(unsettled: Unsettled) -> str | None:
    """The key of the first of `proposals_for`, without the work of making the others."""
    proposals = chain(_remedies_for(unsettled), AcceptDecision.propose(unsettled))
    return next((proposal.key for proposal in proposals), None)


def _remedies_for(unsettled: Unsettled) -> Iterator[Proposal]:
    if unsettled.rule is rules.UNKNOWN_ENCODING:
        yield _ENCODING
    for action in ACTIONS.values():
        if action.changes_the_avid:
            yield from action.propose(unsettled)


def one_for_each_cause(proposals: Sequence[Proposal], finder: DataSetFinder) -> list[Proposal]:
    """The proposals joined, so that none decides what another does, and none is made needless by another."""
    groups: dict[tuple[str, str | None], list[Proposal]] = {}
    for proposal in joined(_without_needless(proposals), what_is_decided):
        is_of_package = proposal.is_an_option or Scope.PACKAGE in ACTIONS[proposal.key].scopes
        groups.setdefault((proposal.key, None if is_of_package else proposal.data_set), []).append(proposal)
    causes = []
    for (key, data_set), group in groups.items():
        causes += group if group[0].is_an_option else ACTIONS[key].join(group, finder.data_set_named(data_set or ""))
    return causes


def with_what_it_replaces(proposal: Proposal, decisions: Decisions) -> Proposal:
    """The proposal, with a word on any decision that was followed and that a file cannot have beside it."""
    subjects = [(proposal.data_set, name) for name in proposal.variables or (None,)]
    parts = ["", *proposal.value] if isinstance(proposal.value, dict | list) else [""]
    earlier = (decisions.on(*subject).get((proposal.key, part)) for subject in subjects for part in parts)
    if decision := next(filter(None, earlier), None):
        advice = _CORRECT_THE_EARLIER.filled(line=decision.line, file=decisions.file)
        return proposal._replace(comment=advice.followed_by(proposal.comment) if proposal.comment else advice)
    return proposal


def comment_on_a_page(proposal: Proposal) -> Wording | None:
    """The proposal's comment, with each action's `plain_comments` in place of those that speak of TOML."""
    comment = proposal.comment
    for action in ACTIONS.values():
        for drafted, plain in action.plain_comments.items():
            if comment and drafted.en in comment.en:
                comment = plain and Wording(*map(str.replace, comment, drafted, plain))
    return comment


def what_is_decided(proposal: Proposal) -> Hashable:
    """What two proposals have in common if a decisions file could not have both."""
    return proposal.key, proposal.data_set, proposal.variables, proposal.part


def _without_needless(proposals: Sequence[Proposal]) -> list[Proposal]:
    """The proposals, with a new notation or key in the place of each that it makes needless."""
    stand_ins: dict[Hashable, list[Proposal]] = {}
    for proposal in proposals:
        if not proposal.is_an_option and ACTIONS[proposal.key].stands_in_for:
            stand_ins.setdefault((proposal.data_set, proposal.variables), []).append(proposal)
    kept = []
    for proposal in proposals:
        on_variable = stand_ins.get((proposal.data_set, proposal.variables), [])
        rivals = sorted(
            on_variable + stand_ins.get((proposal.data_set, ()), []), key=lambda rival: rival.value == DECIMAL
        )
        better = next((rival for rival in rivals if ACTIONS[rival.key].makes_needless(rival, proposal)), proposal)
        kept.append(better._replace(findings=proposal.findings))
    return kept
