"""Which decision accepts a warning."""

from fd2avid.decisions.contents import Contents
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.model.decision import Action, Decision


def acceptance_of(finding: Finding, decisions: Decisions, contents: Contents) -> Decision | None:
    """That of the finding's variable, or else of its data set, or else of the package."""
    if rules.CATALOGUE[finding.rule].severity != "warning":
        return None
    data_set = contents.data_set_of(finding)
    return decisions.in_force(Action.ACCEPT, data_set and data_set.name, finding.variable, part=finding.rule)
