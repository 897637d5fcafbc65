"""A data set once its records are read."""

from collections.abc import Iterable
from typing import NamedTuple

from fd2avid.model.data_set import DataSet
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import PlannedColumn

VariableNumbers = tuple[int, ...]
"""Some of a data set's variables, such as its key, each by its number from 0."""


class MainTable(NamedTuple):
    """The table that holds a data set's records, before it has names and foreign keys."""

    data_set: DataSet
    number: int
    """The number of the table's folder. Its code tables take the numbers that follow."""
    columns: list[PlannedColumn]
    code_tables: list[CodeTable]
    key: VariableNumbers
    """The primary key, which is empty for a table with a Løbenummer."""
    rows: int
    sound: bool
    """Whether its metadata, its records and its keys' values have no error. If not, its references are not judged."""
    decided_quote_count: int
    """How many quoted values look like records, and were taken as one value by a decision."""

    def variable_names(self, numbers: Iterable[int]) -> list[str]:
        return [self.data_set.variables[number].name for number in numbers]
