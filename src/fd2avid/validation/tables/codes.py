"""The columns that are marked `Lagringsform` or `Afleveret` hold only the codes of Figure 6.5."""

import polars as pl

from fd2avid.avid.types import read_type
from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import ColumnGroup
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.validation import functions
from fd2avid.validation.tables.spellings import in_one_spelling

_CODES_AND_RULE_BY_FUNCTION = {
    functions.STORAGE_FORM: (functions.DIGITAL + functions.WITHOUT_FILE, rules.STORAGE_FORM),
    functions.SUBMITTED: (functions.EARLIER + functions.NOT_EARLIER, rules.SUBMITTED_CODE),
}


def values_in(block: Block, table: Table, number: int) -> pl.Series:
    """A column's texts, trimmed and in one spelling, so that the number `1.0` is the code or the ID 1."""
    return in_one_spelling(block.column(number).str.strip_chars(), read_type(table.columns[number].type).xsd)


class CodeChecks:
    """Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order. Then `report`."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._marked = [
            (number, codes, rule)
            for function, (codes, rule) in _CODES_AND_RULE_BY_FUNCTION.items()
            for number in functions.columns_marked(table, function)
        ]
        self._faults: Tally[rules.Rule] = Tally()

    def observe(self, block: Block) -> Tally[rules.Rule]:
        faults: Tally[rules.Rule] = Tally()
        for number, codes, rule in self._marked:
            cells = ColumnGroup(block.width, [number]).cells(block)
            faults.add(rule, cells.where(~values_in(block, self._table, number).is_in(codes)))
        return faults

    def add(self, faults: Tally[rules.Rule]) -> None:
        self._faults.merge(faults)

    def report(self, file: str, findings: Findings) -> None:
        for rule in self._faults:
            for number, occurrences in self._faults.occurrences(rule):
                findings.add_occurrences(rule, file, occurrences, variable=self._table.columns[number].name)
