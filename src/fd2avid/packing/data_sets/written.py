"""A data set whose data file is written, and whose metadata file is yet to be."""

from typing import NamedTuple

from fd2avid.packing.data_sets.names import VariableFinder
from fd2avid.packing.data_sets.records import SettledVariable
from fd2avid.packing.data_sets.spool import Spool
from fd2avid.packing.study.study_file import DataSetEntry


class PackedDataSet(NamedTuple):
    entry: DataSetEntry
    file: str
    """Its source, as findings name it."""
    stem: str
    """Its files' path in the package, such as `Data/table1/table1`."""
    system: str
    name: str
    """In the package."""
    variables: list[SettledVariable]
    names: list[str]
    """Those of the variables in the package."""
    descriptions: list[str]
    finder: VariableFinder
    spool: Spool
    remark: str
    """What its source adds to its description."""
