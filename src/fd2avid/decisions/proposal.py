"""A proposal is a decision that could settle some findings. Each action makes its own, and the draft writes them.

A proposal must be safe to take as it stands. So it loses no value, label or missing-value code, and whatever the
package does not show is left `BLANK`, which no action takes.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.wording import Wording
from fd2avid.forms.toml import as_toml
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order.index_files import IndexFile

BLANK = ""
"""The value of a proposal that only a person can fill in."""
_NOT_SHOWN_AS_IT_IS = re.compile(rf"{HIDDEN}|<U\+[0-9A-F]+>")


class Proposal(NamedTuple):
    """A decision to consider, or a line under `[options]`."""

    key: str
    """The key of an action, or the name of an option."""
    value: Any
    data_set: str | None = None
    variables: tuple[str, ...] = ()
    alternatives: tuple[str, ...] = ()
    """Other lines that could take the place of this one."""
    comment: Wording | None = None
    """What the draft says above the line, to help in filling it in."""
    part: Hashable = ""
    """What keeps the proposal apart from others with the same key, which the draft would join it with."""
    findings: tuple[Finding, ...] = ()
    """The findings that the proposal would settle. `proposals_for` fills this in."""
    is_an_option: bool = False

    @property
    def line(self) -> str:
        """The key and the value, as a line of the decisions file."""
        return f"{self.key} = {as_toml(self.value, bare_keys=self.key == 'archive')}"


Proposals = Iterable[Proposal]


class ValuesSeen(NamedTuple):
    """What a proposal may need to know of a variable's cells. A value that must stay hidden is `HIDDEN`."""

    special_codes: tuple[str, ...] = ()
    """The special codes in the variable's cells or in its code list."""
    unlisted_special_codes: tuple[str, ...] = ()
    has_other_unlisted_values: bool = False
    """Whether the variable's code list lacks other values than those."""
    refused: Mapping[str, tuple[str, ...]] = {}
    """By the name of an error's rule, the first different values that break it."""
    has_sound_values: bool = True
    """Whether any cell, or the code list, has a value of the variable's type."""
    depends_on_its_type: bool = False
    """Whether a cell may be NULL, or match a code, only because it is read as a number or a time."""
    is_in_a_reference: bool = False


class Unsettled(NamedTuple):
    """An error or a warning, and the parts of the package that it is about."""

    finding: Finding
    rule: rules.Rule
    data_set: DataSet | None
    variable: Variable | None
    archive_index: IndexFile | None
    see_values: Callable[[], ValuesSeen]
    """The function that gives `seen`. For speed, it is called only for the few rules whose proposals need that."""

    @property
    def seen(self) -> ValuesSeen:
        return self.see_values()

    @property
    def values(self) -> list[str]:
        """The different values that break the rule, or the first of them. There are none if values are hidden."""
        examples = (example.value for example in self.finding.examples if example.value)
        return list(self.seen.refused.get(self.rule.name) or examples)

    @property
    def has_more_values(self) -> bool:
        """Whether more values may break the rule than `values` has."""
        return len(self.values) > limits.MOST_REFUSED_VALUES

    def proposal(self, key: str, value: object, **more: Any) -> Proposal:
        """A proposal on the finding's variable, or else on its data set, or else on the package."""
        variables = (self.variable.name,) if self.variable else ()
        return Proposal(key, value, self.data_set and self.data_set.name, variables, **more)


def as_they_stand(values: Iterable[str]) -> list[str]:
    """The values that a decision can name, with one `HIDDEN` for all that are hidden, shortened or spelt out."""
    return list(dict.fromkeys(HIDDEN if _NOT_SHOWN_AS_IT_IS.search(value) else value for value in values))


def joined(proposals: Proposals, in_common: Callable[[Proposal], Hashable]) -> list[Proposal]:
    """One proposal for each group of those with something `in_common`. It has all their variables and findings."""
    groups: dict[Hashable, list[Proposal]] = {}
    for proposal in proposals:
        groups.setdefault(in_common(proposal), []).append(proposal)
    return [_as_one(group) for group in groups.values()]


def joined_by_variables(proposals: Proposals) -> list[Proposal]:
    """Proposals that each have one value as their `part`, as few as can be without giving a variable another's."""
    by_value = joined(proposals, lambda proposal: (proposal.part, proposal.comment))
    return joined(by_value, lambda proposal: (proposal.variables, proposal.comment))


def _as_one(proposals: Sequence[Proposal]) -> Proposal:
    """The proposals as one. Lists and tables of values are added together, and other values must agree."""
    first = proposals[0]
    values = [proposal.value for proposal in proposals]
    if isinstance(first.value, dict):
        value: object = {key: item for table in values for key, item in table.items()}
    elif isinstance(first.value, list):
        value = list(dict.fromkeys(item for items in values for item in items))
    else:
        known = set(values) - {BLANK}
        value = known.pop() if len(known) == 1 else BLANK
    model = next((proposal for proposal in proposals if proposal.value == value), first)
    return model._replace(
        value=value,
        variables=tuple(dict.fromkeys(name for proposal in proposals for name in proposal.variables)),
        findings=tuple(dict.fromkeys(finding for proposal in proposals for finding in proposal.findings)),
    )
