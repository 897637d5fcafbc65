"""A data set once its records are read."""

from typing import NamedTuple

from fd2avid.model.data_set import DataSet
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import PlannedColumn
from fd2avid.transform.relations.links import VariableNumbers


class MainTable(NamedTuple):
    """A data set once its records are read."""

    data_set: DataSet
    number: int
    """Of its folder. Its code tables take the numbers that follow."""
    columns: list[PlannedColumn]
    code_tables: list[CodeTable]
    key: VariableNumbers
    """Empty for a table with a Løbenummer."""
    rows: int
    sound: bool
