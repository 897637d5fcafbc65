"""What an action of the decisions file must provide. Each action is a subclass of `Decision`, in `actions/`.

An action only says what it changes, through the hooks of `Decision`. Whoever calls a hook keeps an `Effect` for each
change, and every effect becomes a remark in the AVID and a note. So no action can change anything without a word.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import copy
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled, joined
from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.wording import Wording
from fd2avid.forms.places import Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model import remarks
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import CodeChange, NewElement
from fd2avid.order import sql
from fd2avid.order.context_index import DocumentEntry

if TYPE_CHECKING:  # For speed: a run without decisions needs no questions, which would add 2% to a small one.
    from fd2avid.forms.questions import Question

Report = Callable[..., None]
"""A function that adds a finding on the decision's line, given a rule and its details other than `table`."""
Note = tuple[rules.Rule, dict[str, Any]]
"""A rule, and the details that fill its blanks. The blanks `count` and `reason` are filled for it."""

_HOOKS = (
    *("change_variable", "change_data_set", "archive_elements", "package_id"),
    *("added_document", "converts_documents", "accepts"),
)


class Scope(Enum):
    """What a decision can be about."""

    PACKAGE = auto()
    DATA_SET = auto()
    VARIABLE = auto()


class Effect(NamedTuple):
    """One change that a decision has made: to a variable, a data set, an element of an index file or a document."""

    decision: "Decision"
    variable: int | None = None
    """The number of the variable that was changed, if it was one."""
    element: str = ""
    """The name of the element that was set, or the ID of the document, if it was one."""
    before: Any = None
    """What the hook was given, such as a `Variable` or a `DataSet`."""
    declared: str = ""
    """What the package had: in the element, in the lines that the decision `stands_in_for`, or as a format."""
    is_an_exemption: bool = False
    """Whether the variable's own decision says otherwise than its data set's."""
    is_on_reading_alone: bool = False
    """Whether the change only says how to read values or codes, which leaves no trace unless any is read so."""
    values: int = 0
    """How many values or rows the decision touched. `Decision.count` fills in this field and those below."""
    codes: int = 0
    """How many codes and user codes the decision touched."""
    replaced: Mapping[str, int] = {}
    """How often each value was replaced. A value that never occurred is left out."""
    code_changes: tuple[CodeChange, ...] = ()
    has_spaces: bool = False
    """Whether any of the touched numbers had spaces between its digits."""

    def note(self) -> Note:
        """The decision's note on this effect, with a hyphen for each detail that is empty."""
        rule, details = self.decision.note(self)
        return rule, {name: "-" if detail == "" else detail for name, detail in details.items()}

    def remark_with_reason(self) -> str:
        """The text that this effect adds to a description."""
        return remarks.remark(self.decision.remark(self), self.decision.reason)


class ValueCounts(NamedTuple):
    """What reading the records showed of one variable, or of a whole data set."""

    values: int
    """How many of a variable's values are not NULL, or how many rows a data set has."""
    decided_values: int = 0
    """How many values were read by a variable's `LocalSpelling` of dates or numbers, or a data set's of quotes."""
    decided_codes: int = 0
    """How many codes and user codes were read by that spelling."""
    replaced: Mapping[str, int] = {}
    """How often each value was replaced."""
    has_spaces: bool = False
    """Whether any number that was read by that spelling had spaces between its digits."""
    code_changes: Mapping[CodeChange, int] = {}
    """Each change to the variable's codes, with the number of values that have the code."""


class WrittenEntry(NamedTuple):
    """One `[[decision]]` of a file. With a list of variables or of warnings, it gives several decisions."""

    number: int
    line: int | None
    """The entry's first line."""
    reason: str
    data_set: str | None
    folder: Path
    """The decisions file's folder, in which a path starts."""


class StatedIds(NamedTuple):
    """What a package says of its ID."""

    in_index: str
    """The text in `archiveIndex.xml`, which may be no ID at all."""
    serial_number: str | None
    """The number in the name of the package's folder."""


class AddedDocument(NamedTuple):
    """One of the archive's own context documents."""

    entry: DocumentEntry
    """The document's file and its description, as yet without an ID."""
    sha256: str
    """The file's checksum when the decision was read, which the receipt gives."""


class Decision(ABC):
    """A decision on one subject. Its class is its action, which has every abstract method and at least one hook."""

    key: ClassVar[str]
    """The action's key in the decisions file."""
    scopes: ClassVar[tuple[Scope, ...]]
    question: ClassVar["Question"]
    """How a page asks for the action's value. By default it asks for a text, under the action's key."""
    plain_comments: ClassVar[Mapping[Wording, Wording | None]] = {}
    """For each comment of a proposal that speaks of TOML, what a page says instead. None is nothing at all."""
    stands_in_for: ClassVar[tuple[str, ...]] = ()
    """The tags whose lines the action takes the place of, so that the faults in those lines are not reported.

    The action's hook is then called as those lines are read, and only for the variable or data set that the decision
    names. The reader offers DATAFILBESKRIVELSE, NØGLEVARIABEL, VARIABEL (the notation) and VARIABELBESKRIVELSE.
    """
    goes_first: ClassVar[bool] = False
    """Whether the action is applied, and remarked on, before the others on the same variable or data set."""
    takes_a_list: ClassVar[bool] = False
    """Whether a list of values is short for a decision with each."""
    is_meant_for_cells: ClassVar[bool] = False
    """Whether a change of the metadata is likely a slip if it touches no value."""
    changes_the_avid: ClassVar[bool] = True
    """Whether the action can change the AVID. One that changes findings alone is exempt from leaving a remark."""

    def __init_subclass__(cls) -> None:
        lacking = [name for name in ("key", "scopes") if not hasattr(cls, name)]
        if all(getattr(cls, hook) is getattr(Decision, hook) for hook in _HOOKS):
            lacking.append(" or ".join(_HOOKS))
        if lacking:
            raise TypeError(f"{cls.__name__} lacks {', '.join(lacking)}")
        if not hasattr(cls, "question"):
            from fd2avid.forms.questions import Question

            cls.question = Question(cls.key, Wording(cls.key, cls.key))

    def __init__(self, value: object, place: Place, entry: WrittenEntry) -> None:
        self.entry = entry
        self.reason = entry.reason
        self.line = entry.line
        self.data_set = entry.data_set
        """The data set's name as the file spells it. None for the whole package."""
        self.variable: str | None = None
        """The variable's name as the file spells it. None for the whole data set."""
        self.value: Any = self.read(value, place)

    def on_variable(self, name: str) -> Self:
        """The same decision, on this variable of its data set."""
        decision = copy(self)
        decision.variable = name
        return decision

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

    def package_id(self, stated: StatedIds, report: Report) -> str | None:
        """The ID that the AVID is to have. None if the decision settles no doubt about it."""
        return None

    def added_document(self) -> AddedDocument | None:
        """A context document to add."""
        return None

    def converts_documents(self) -> bool:
        """Whether the context documents in a forbidden format are to be made into TIFF files."""
        return False

    def accepts(self, warning: Finding) -> bool:
        """Whether the decision makes a note of this warning, which is about the decision's subject."""
        return False

    def restates(self, declared: Sequence[str]) -> bool:
        """Whether the lines that the decision `stands_in_for` say the same, so that it changes nothing."""
        return list(declared) == [self.value]

    # Recording it

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        """The effect with its counts, once the records are read. By default it touched every value, or every row.

        None says that no value was touched. That spares the remark only for an effect that `is_on_reading_alone`.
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

    # Proposing it

    @classmethod
    @abstractmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """The decisions that together could settle a finding, for its `settled_by` and the draft. If none, `()`."""

    @classmethod
    def makes_needless(cls, proposal: Proposal, other: Proposal) -> bool:
        """Whether a proposal of this action also settles the one finding of another on its variable or data set.

        It is asked only of an action that `stands_in_for` some lines, since those decide how the rest is read.
        """
        return False

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """The action's proposals on one data set, or on the package if it can be decided for that, as few as can be.

        By default, those that say the same become one, with a list of variables.
        """

        def in_common(proposal: Proposal) -> Hashable:
            return proposal.part, None if isinstance(proposal.value, dict | list) else proposal.value

        return joined(proposals, in_common)

    def numbers_of(self, names: Sequence[str], data_set: DataSet, report: Report) -> tuple[int, ...] | None:
        """The numbers of the variables with these names. None after reporting a name that is not there."""
        numbers_by_name = {sql.folded(variable.name): number for number, variable in enumerate(data_set.variables)}
        unknown = [name for name in names if sql.folded(name) not in numbers_by_name]
        suggestions = Suggestions(variable.name for variable in data_set.variables)
        for name in unknown:
            report(rules.UNKNOWN_DECIDED_VARIABLE, action=self.key, name=name, nearest=suggestions.nearest(name))
        return None if unknown else tuple(numbers_by_name[sql.folded(name)] for name in names)
