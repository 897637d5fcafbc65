"""The study file's key `rows`: which rows of a CSV file or a sheet are names, descriptions and records.

What the key does not say is found from the rows. With `rows = { descriptions = 3, first = 5, last = 6 }`:

    1  Fangst i 2019          left out
    2  nr     vægt            the header, found among the rows above `first`
    3  Nummer Vægt i gram     descriptions
    4         g               left out
    5  1      250             a record
    6  2      300             a record
    7  I alt  550             left out
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, RowNumbers
from fd2avid.formats.sheets.header import LONGEST_TITLE, Row, find_header

MOST_ROWS_AFTER_THE_LAST = 5
"""How many filled rows a total and some notes may take up."""
_NO_END = 2**62
"""A number that no row has, and that polars can still compare with."""


def record_numbers(given: RowNumbers) -> range:
    """The numbers of the rows that the study file allows to be records. A header that is found may be among them."""
    first = given.first or max(given.names or 0, given.descriptions or 0) + 1
    return range(min(first, _NO_END), min((given.last or _NO_END) + 1, _NO_END))


def sample_of(
    rows: Iterator[Row], given: RowNumbers, count: int, skip: Callable[[Row], None] = lambda row: None
) -> list[Row]:
    """The rows that may be header, and `count` rows from where the records may start. `skip` gets those between."""
    first = record_numbers(given).start
    sample: list[Row] = []
    for row in rows:
        if row.number >= first:
            return [*sample, row, *islice(rows, count - 1)]
        if row.is_empty:
            continue
        if len(sample) < LONGEST_TITLE or row.number in (given.names, given.descriptions):
            sample.append(row)
        else:
            skip(row)
    return sample


class TableTop(NamedTuple):
    """The parts of a table that a sample shows."""

    header: Row
    descriptions: Row | None
    title: list[Row]
    """The filled rows above the header, unless the study file leaves them out."""
    records: list[Row]
    """The first records, with any empty rows among them."""
    record_numbers: range

    @property
    def above_the_records(self) -> list[Row]:
        """The rows above the records that the study file does not leave out."""
        return [*self.title, self.header, *filter(None, [self.descriptions])]


def table_top(sample: list[Row], request: DataRequest) -> TableTop | None:
    """The parts of the table in the rows of `sample_of`. None if there is no header."""
    given = request.rows
    allowed = record_numbers(given)
    filled = {row.number: row for row in sample if not row.is_empty}
    end_of_search = given.first or allowed.stop
    candidates = [row for number, row in filled.items() if number < end_of_search and number != given.descriptions]
    header = filled.get(given.names) if given.names else find_header(candidates, request.expected_names)
    if header is None:
        return None
    title = [] if given.names or given.first else [row for row in candidates if row.number < header.number]
    numbers = range(max(allowed.start, header.number + 1), allowed.stop)
    records = [row for row in sample if row.number in numbers]
    return TableTop(header, filled.get(given.descriptions or 0), title, records, numbers)


class LeftOutRows:
    """Counts the filled rows that the study file leaves out, and holds its numbers against the file's end."""

    def __init__(self, request: DataRequest, findings: Findings) -> None:
        self._given = request.rows
        self._file = request.name
        self._findings = findings
        self.in_the_sample = OccurrenceCounter()
        """The first filled rows above the records. They are counted after the others, once the header is known."""
        self._skipped = OccurrenceCounter()
        self.below = OccurrenceCounter()
        """The filled rows after `last`."""
        self.end = 0
        """The number of the last filled row that has been met, be it left out or not."""

    def add(self, row: Row) -> None:
        """Count a filled row that is not in the sample, or is after `last`."""
        counter = self.below if row.number > (self._given.last or _NO_END) else self._skipped
        counter.add(row.line, None)
        self.end = max(self.end, row.number)

    def refuse_past_the_end(self, *keys: str) -> None:
        """Raise `Unreadable` if any of these keys of `rows` has a number after `end`."""
        for key in keys:
            number = getattr(self._given, key)
            if number and number > self.end:
                raise Unreadable(rules.ROW_PAST_THE_END, self._file, key=key, number=number, end=self.end)

    def report(self) -> None:
        """Report what was left out, once all the rows have been met."""
        self.refuse_past_the_end("first", "last")
        below = self.below
        counters = (self.in_the_sample, self._skipped, below)
        total = sum(counter.total for counter in counters)
        for counter in counters:
            self._findings.add_occurrences(rules.ROWS_LEFT_OUT, self._file, counter.occurrences, total=total)
        if below.total > MOST_ROWS_AFTER_THE_LAST:
            rule, line = rules.MANY_ROWS_AFTER_THE_LAST, below.examples[0].line
            self._findings.add(rule, self._file, line, total=below.total, last=self._given.last, end=self.end)
