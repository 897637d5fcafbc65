"""Whether the mark in a decimal such as 1.234 starts a fraction or groups thousands, by what the file shows."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.grid import keep
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable
from fd2avid.order.notations import decimals_of
from fd2avid.transform.values.numbers import GROUPED_ONCE

_OTHER_MARK = {".": ",", ",": "."}


class DecimalMarks:
    """The cells of each decimal variable that have each mark, and those of them in which it could group thousands."""

    def __init__(self, lines: pl.Series, width: int) -> None:
        """`lines` are those of the block's rows."""
        self._lines, self._width = lines, width
        self._marked = Tally[str]()
        self._doubtful = Tally[str]()

    def note(self, cells: pl.DataFrame, form_mark: str | None) -> None:
        """`form_mark` is what `Form.mark` says of all the cells, which spares a search through them."""
        for mark in _OTHER_MARK if form_mark is None else form_mark[:1]:
            marked = cells if form_mark else keep(cells, cells["text"].str.contains(mark, literal=True))
            self._marked.count(mark, marked)
            if form_mark != mark:
                doubtful = keep(marked, marked["text"].str.contains(f"^{GROUPED_ONCE}$"))
                self._doubtful.add(mark, doubtful, self._lines, self._width)

    def merge(self, other: "DecimalMarks") -> None:
        self._marked.merge(other._marked)
        self._doubtful.merge(other._doubtful)

    def report(self, variables: Sequence[Variable], file: str, findings: Findings) -> None:
        for mark, other_mark in _OTHER_MARK.items():
            with_mark, with_other_mark = self._marked.totals(mark), self._marked.totals(other_mark)
            first_with_other_mark = min(with_other_mark, default=None)
            for number, doubtful in self._doubtful.occurrences(mark):
                variable = variables[number]
                decimals = decimals_of(variable.notation)
                is_shown_to_be_decimal = doubtful.total < with_mark[number] or decimals == 3
                if number in with_other_mark:
                    findings.add_occurrences(rules.AMBIGUOUS_DECIMAL_MARK, file, doubtful, variable=variable.name)
                elif is_shown_to_be_decimal:
                    continue
                elif first_with_other_mark is not None:
                    other = variables[first_with_other_mark].name
                    findings.add_occurrences(
                        rules.MARK_MAY_GROUP_THOUSANDS, file, doubtful, variable=variable.name, other=other
                    )
                elif decimals is not None and decimals < 3:
                    notation = variable.notation
                    findings.add_occurrences(
                        rules.THREE_DECIMALS, file, doubtful, variable=variable.name, notation=notation
                    )
