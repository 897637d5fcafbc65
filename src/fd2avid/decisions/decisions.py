"""All that one decisions file says, to be looked up by those who read the package."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from fd2avid.model.decision import Action, Decision
from fd2avid.order import sql


class Subject(NamedTuple):
    """What a decision is about. A file may have only one decision on each."""

    action: Action
    data_set: str | None
    """Folded, as `variable` is."""
    variable: str | None
    part: str = ""
    """The warning that is accepted, or the element that is set."""

    @classmethod
    def of(cls, action: Action, data_set: str | None, variable: str | None, part: str = "") -> "Subject":
        """From names as they are written."""
        return cls(action, data_set and sql.folded(data_set), variable and sql.folded(variable), part)


def subjects_of(decision: Decision) -> list[Subject]:
    """One, but for a decision that sets several elements."""
    parts = list(decision.elements) or [decision.text if decision.action is Action.ACCEPT else ""]
    return [Subject.of(decision.action, decision.data_set, decision.variable, part) for part in parts]


@dataclass(frozen=True)
class Decisions:
    """One package's. Without a file, there are none."""

    file: str = ""
    """The name of the file, without its folder."""
    sha256: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    """What stands under `[options]`."""
    in_order: tuple[Decision, ...] = ()

    @cached_property
    def _by_subject(self) -> dict[Subject, Decision]:
        return {subject: decision for decision in self.in_order for subject in subjects_of(decision)}

    def find(
        self, action: Action, data_set: str | None, variable: str | None = None, part: str = ""
    ) -> Decision | None:
        """The decision on just this variable. With no variable, that on the data set; with neither, on the package."""
        if not self.in_order:  # For speed: no name need be folded.
            return None
        return self._by_subject.get(Subject.of(action, data_set, variable, part))

    def in_force(self, action: Action, data_set: str | None, variable: str | None, part: str = "") -> Decision | None:
        """A variable's own decision goes before its data set's, and that before the package's."""
        return (
            self.find(action, data_set, variable, part)
            or self.find(action, data_set, None, part)
            or self.find(action, None, None, part)
        )

    def with_action(self, action: Action) -> list[Decision]:
        return [decision for decision in self.in_order if decision.action is action]


NO_DECISIONS = Decisions()
