"""Whether the mark in a decimal such as 1.234 starts a fraction or groups thousands, by what the file shows."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from fd2avid.columnar.block import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import NUMBERS
from fd2avid.model.patterns import OTHER_MARK, XSD_DECIMAL
from fd2avid.order.notations import decimals_of
from fd2avid.transform.values.forms import Marking
from fd2avid.transform.values.numbers import GROUPED_ONCE, with_point

ReplacedCounts = Counter[tuple[int, str]]
"""How often a decision replaced each value, by the variable's number and the value."""
_PLAIN_NUMBER = re.compile(XSD_DECIMAL)


class DecimalMarks:
    """The cells of each decimal variable that have each mark, and those of them in which it could group thousands."""

    def __init__(self) -> None:
        self._marked = Tally[str]()
        self._doubtful = Tally[str]()

    def note(self, decimals: Cells, marking: Marking | None) -> None:
        """Take in decimals of one form, as they are written. `marking` is that of the form."""
        if marking is None:
            for mark in OTHER_MARK:
                marked = decimals.where(decimals.texts.str.contains(mark, literal=True))
                self._note(mark, marked, may_group_thousands=True)
        elif marking.mark:
            self._note(marking.mark, decimals, may_group_thousands=marking.has_three_decimals)

    def note_decided(self, numbers: Cells, mark: str) -> None:
        """Take in numbers that a decision has settled. They still count against another variable's other mark."""
        self._note(mark, numbers, may_group_thousands=False)

    def note_kept_as_text(self, cells: Cells) -> None:
        """Take in the cells of decimal variables that a decision has made text. Their marks still count likewise."""
        for mark in OTHER_MARK:
            self.note_decided(cells.matching(f"[+-]?[0-9]*[{mark}][0-9]+"), mark)

    def _note(self, mark: str, marked: Cells, may_group_thousands: bool) -> None:
        self._marked.count(mark, marked.columns)
        if may_group_thousands:
            self._doubtful.add(mark, marked.matching(GROUPED_ONCE))

    def merge(self, later: "DecimalMarks") -> None:
        self._marked.merge(later._marked)
        self._doubtful.merge(later._doubtful)

    def report(self, variables: Sequence[Variable], counts: ReplacedCounts, file: str, findings: Findings) -> None:
        """Judge each variable's doubtful cells. docs/conversion.md has these steps as a table."""
        replaced = _ReplacedMarks(variables, counts)
        for mark, other_mark in OTHER_MARK.items():
            with_mark = self._marked.totals(mark)
            with_other_mark = self._marked.totals(other_mark).keys() | replaced.shown_by[other_mark]
            first_with_other_mark = min(with_other_mark, default=None)
            for number, doubtful in self._doubtful.occurrences(mark):
                variable = variables[number]
                decimals = decimals_of(variable.notation)
                has_undoubted_decimals = doubtful.total < with_mark[number] - replaced.brought[number, mark]
                if number in with_other_mark:
                    rule = rules.AMBIGUOUS_DECIMAL_MARK
                    details = {}
                elif has_undoubted_decimals or decimals == 3:
                    continue
                elif first_with_other_mark is not None:
                    rule = rules.MARK_MAY_GROUP_THOUSANDS
                    details = {"other": variables[first_with_other_mark].name}
                elif decimals is not None and decimals < 3:
                    rule = rules.THREE_DECIMALS
                    details = {"notation": variable.notation}
                else:
                    continue
                findings.add_occurrences(rule, file, doubtful, variable=variable.name, **details)


class _ReplacedMarks:
    """What replaced values show of each variable's decimal mark.

    A `replace` settles only the values that it names. It must not make the 1.250 beside them pass as a decimal, either
    by taking away the 1.234.567 that casts doubt on it, or by bringing a 0.5 that the depositor never wrote.
    """

    def __init__(self, variables: Sequence[Variable], counts: ReplacedCounts) -> None:
        self.shown_by: dict[str, set[int]] = {mark: set() for mark in OTHER_MARK}
        """By decimal mark, the variables that had a value which shows it."""
        self.brought: Counter[tuple[int, str]] = Counter()
        """By the variable's number and a mark, how many cells show that mark only by their replacement."""
        for (number, old), count in counts.items():
            variable = variables[number]
            if variable.kind not in NUMBERS or variable.spelling.decimal_mark:
                continue
            new = variable.spelling.replacements[old]
            if shown := _decimal_mark_of(old, new):
                self.shown_by[shown].add(number)
            for mark in OTHER_MARK:
                if mark not in old and _leaves_no_doubt_of(mark, new):
                    self.brought[number, mark] += count


def _decimal_mark_of(old: str, new: str) -> str | None:
    """The decimal mark with which `old` is a number. Where either would do, as in 1.250, `new` must bear one out."""
    values = {mark: value for mark in OTHER_MARK if (value := _value(old, mark)) is not None}
    if len(values) > 1:
        new_values = {_value(new, mark) for mark in OTHER_MARK}
        values = {mark: value for mark, value in values.items() if value in new_values}
    return next(iter(values)) if len(values) == 1 else None


def _leaves_no_doubt_of(mark: str, number: str) -> bool:
    return mark in number and _value(number, mark) is not None and not re.fullmatch(GROUPED_ONCE, number)


def _value(number: str, decimal_mark: str) -> Decimal | None:
    plain = with_point(number, decimal_mark)
    return Decimal(plain) if _PLAIN_NUMBER.fullmatch(plain) else None
