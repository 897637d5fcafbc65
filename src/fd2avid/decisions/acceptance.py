"""Which warnings can be accepted, and which decision accepts one."""

from fd2avid.decisions.contents import DataSetFinder
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.model.decision import Action, Decision

MARK_AN_INVALID_AVID = (
    rules.STAND_IN_SCHEMAS,
    rules.UNKNOWN_SCHEMA,
    rules.SHORT_DESCRIPTION,
    rules.DANGLING_CODES,
    rules.DANGLING_REFERENCE,
)
ABOUT_THE_FILE_ITSELF = (rules.UNUSED_DECISION, rules.DECISION_ON_UNKNOWN_NAME)


def can_be_accepted(rule: rules.Rule) -> bool:
    return rule.severity == "warning" and rule not in (*MARK_AN_INVALID_AVID, *ABOUT_THE_FILE_ITSELF)


def acceptance_of(finding: Finding, decisions: Decisions, contents: DataSetFinder) -> Decision | None:
    """That of the finding's variable, or else of its data set, or else of the package."""
    if CATALOGUE[finding.rule].severity != "warning":
        return None
    data_set = contents.data_set_of(finding)
    return decisions.in_force(Action.ACCEPT, data_set and data_set.name, finding.variable, part=finding.rule)
