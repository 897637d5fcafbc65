"""What an action of the decisions file must provide. Each action is a subclass of `Decision`, in `actions/`.

An action only says what it changes, through the hooks of `Decision`. Whoever calls a hook keeps an `Effect` for each
change, and every effect becomes a remark in the AVID and a note. So no action can change anything without a word.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import Any, ClassVar, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.wording import Wording
from fd2avid.forms.places import Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.forms.toml import as_toml
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import NewElement
from fd2avid.order import sql
from fd2avid.order.index_files import IndexFile

Report = Callable[..., None]
"""A function that adds a finding on the decision's line, given a rule and its details other than `table`."""
Note = tuple[rules.Rule, dict[str, Any]]
"""A rule, and the details that fill its blanks. The blanks `count` and `reason` are filled for it."""
Proposals = Iterable["Proposal"]

_HOOKS = ("change_variable", "change_data_set", "archive_elements", "accepts")


class Scope(Enum):
    """What a decision can be about."""

    PACKAGE = auto()
    DATA_SET = auto()
    VARIABLE = auto()


class Effect(NamedTuple):
    """One change that a decision has made: to a variable, a data set or an element of `archiveIndex.xml`."""

    decision: "Decision"
    variable: int | None = None
    """The number of the variable that was changed, if it was one."""
    element: str = ""
    """The name of the element that was set, if it was one."""
    before: Any = None
    """The `Variable` or the `DataSet` that the hook was given."""
    declared: str = ""
    """What the package said in the element, or in the lines that the decision `stands_in_for`."""
    is_an_exemption: bool = False
    """Whether the variable's own decision says otherwise than its data set's."""
    is_on_spelling_alone: bool = False
    """Whether only the variable's `spelling` was changed, which leaves no trace unless a value is read by it."""
    values: int = 0
    """How many values or rows the decision touched. `Decision.count` fills in this field and those below."""
    codes: int = 0
    """How many codes and user codes the decision touched."""
    replaced: Mapping[str, int] = {}
    """How often each value was replaced. A value that never occurred is left out."""

    def note(self) -> Note:
        """The decision's note on this effect, with a hyphen for each detail that is empty."""
        rule, details = self.decision.note(self)
        return rule, {name: "-" if detail == "" else detail for name, detail in details.items()}


class ValueCounts(NamedTuple):
    """What reading the records showed of one variable, or of a whole data set."""

    values: int
    """How many of a variable's values are not NULL, or how many rows a data set has."""
    decided_values: int = 0
    """How many values were read by the variable's `LocalSpelling` of dates or numbers."""
    decided_codes: int = 0
    """How many codes and user codes were read by that spelling."""
    replaced: Mapping[str, int] = {}
    """How often each value was replaced."""


class Proposal(NamedTuple):
    """A decision to consider, or a line under `[options]`. Its value is only a starting point for the archivist."""

    key: str
    """The key of an action, or the name of an option."""
    value: object
    data_set: str | None = None
    variable: str | None = None
    alternative: str = ""
    """Another line that could take the place of this one."""
    comment: Wording | None = None
    """What the draft says above the line, to help in filling it in."""
    part: str = ""
    """What sets the proposal apart from others with the same key and subject, which the draft would join it with."""
    bare_keys: bool = False
    """Whether the keys in the value are names, which the draft writes without quotes."""

    @property
    def line(self) -> str:
        """The key and the value, as a line of the decisions file."""
        return f"{self.key} = {as_toml(self.value, bare_keys=self.bare_keys)}"


class Unsettled(NamedTuple):
    """An error or a warning, and the parts of the package that it is about."""

    finding: Finding
    rule: rules.Rule
    data_set: DataSet | None
    variable: Variable | None
    archive_index: IndexFile | None

    @property
    def values(self) -> list[str]:
        """The values among the finding's examples. There are none if values are hidden."""
        return [example.value for example in self.finding.examples if example.value]

    def proposal(self, key: str, value: object, **more: Any) -> Proposal:
        """A proposal on the finding's variable, or else on its data set, or else on the package."""
        return Proposal(key, value, self.data_set and self.data_set.name, self.variable and self.variable.name, **more)


class Decision(ABC):
    """One `[[decision]]`. Its class is its action, which has every abstract method and at least one of the hooks."""

    key: ClassVar[str]
    """The action's key in the decisions file."""
    scopes: ClassVar[tuple[Scope, ...]]
    stands_in_for: ClassVar[tuple[str, ...]] = ()
    """The tags whose lines the action takes the place of, so that the faults in those lines are not reported.

    The action's hook is then called as those lines are read, and only for the variable or data set that the decision
    names. The reader offers DATAFILBESKRIVELSE, NØGLEVARIABEL, VARIABEL (the notation) and VARIABELBESKRIVELSE.
    """
    goes_first: ClassVar[bool] = False
    """Whether the action is applied, and remarked on, before the others on the same variable or data set."""
    changes_the_avid: ClassVar[bool] = True
    """Whether the action can change the AVID. One that changes findings alone is exempt from leaving a remark."""

    def __init_subclass__(cls) -> None:
        lacking = [name for name in ("key", "scopes") if not hasattr(cls, name)]
        if all(getattr(cls, hook) is getattr(Decision, hook) for hook in _HOOKS):
            lacking.append(" or ".join(_HOOKS))
        if lacking:
            raise TypeError(f"{cls.__name__} lacks {', '.join(lacking)}")

    def __init__(
        self, value: object, place: Place, reason: str, line: int | None, data_set: str | None, variable: str | None
    ) -> None:
        self.value: Any = self.read(value, place)
        self.reason = reason
        self.line = line
        """The decision's first line in its file."""
        self.data_set = data_set
        """The data set's name as the file spells it. None for the whole package."""
        self.variable = variable
        """The variable's name as the file spells it. None for the whole data set."""

    # Reading the decision

    @abstractmethod
    def read(self, value: object, place: Place) -> object:
        """The checked form of what stands after the key. Raises `place.mistake(...)` if that is wrong."""

    def parts(self) -> Iterable[str]:
        """The things that the decision settles, if a subject may have several decisions with this action."""
        return [""]

    # The hooks, which apply it

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        """The variable as decided. A decision on a data set gets each variable that has none of its own.

        The metadata file has been checked by now, so the hook must itself `report` a change that the order forbids.
        """
        return variable

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        """The data set as decided, also by a decision on one of its variables. Its references are read afterwards."""
        return data_set

    def archive_elements(self) -> Mapping[str, tuple[NewElement, ...]]:
        """The elements to set in `archiveIndex.xml`: by its name, each occurrence that an element is to have."""
        return {}

    def accepts(self, warning: Finding) -> bool:
        """Whether the decision makes a note of this warning, which is about the decision's subject."""
        return False

    def restates(self, declared: Sequence[str]) -> bool:
        """Whether the lines that the decision `stands_in_for` say the same, so that it changes nothing."""
        return list(declared) == [self.value]

    # Recording it

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        """The effect with its counts, once the records are read. By default it touched every value, or every row.

        None says that no value was touched. That spares the remark only for an effect that `is_on_spelling_alone`.
        """
        return effect._replace(values=counts.values)

    @abstractmethod
    def remark(self, effect: Effect) -> str:
        """The Danish sentence in the AVID, without the reason. It is part of the AVID's bytes, and is kept for good."""

    @abstractmethod
    def note(self, effect: Effect) -> Note:
        """The note among the findings. Name a detail `value…` if it may come from cells, so that it can be hidden."""

    @abstractmethod
    def for_receipt(self, hide_values: bool) -> object:
        """The value as the receipt's JSON has it.

        What may come from cells must be without CPR numbers, and with `hide_values` it must be `HIDDEN`.
        """

    @classmethod
    @abstractmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """The decisions that could settle a finding, for its `settled_by` and the draft. If none could, `()`."""

    def numbers_of(self, names: Sequence[str], data_set: DataSet, report: Report) -> tuple[int, ...] | None:
        """The numbers of the variables with these names. None after reporting a name that is not there."""
        numbers_by_name = {sql.folded(variable.name): number for number, variable in enumerate(data_set.variables)}
        unknown = [name for name in names if sql.folded(name) not in numbers_by_name]
        suggestions = Suggestions(variable.name for variable in data_set.variables)
        for name in unknown:
            report(rules.UNKNOWN_DECIDED_VARIABLE, action=self.key, name=name, nearest=suggestions.nearest(name))
        return None if unknown else tuple(numbers_by_name[sql.folded(name)] for name in names)
