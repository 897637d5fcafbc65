"""A data set of an FD, as its metadata file describes it. An FD has variables; an AVID has columns.

A word in capitals, such as VARIABEL, is a tag of the metadata file. Every `line` is a line of that file, counted from
1. It is 0 in a value that was not read from one.
"""

from collections.abc import Mapping
from typing import NamedTuple

from fd2avid.model.decision import CodeChange, DecidedCodes, LocalSpelling
from fd2avid.model.kinds import Kind


class Code(NamedTuple):
    """A line of a code list under KODELISTE, such as `'1' 'Yes'`."""

    value: str
    """What stands in the data: `1`."""
    label: str
    """What the code means: `Yes`."""
    line: int = 0


class Variable(NamedTuple):
    """A line under VARIABEL, with what the other tags say of that variable."""

    name: str
    notation: str
    """The type as the depositor's program spells it, such as `f5.1` or `%8.0g`."""
    kind: Kind
    """The data type that the notation stands for."""
    width: int | None = None
    """The width that the notation declares, as the 5 of `f5.1`. None if it declares none, and for dates and times."""
    description: str = ""
    code_list: str | None = None
    """The name of the variable's code list, which is a key of `DataSet.code_lists`."""
    user_codes: tuple[str, ...] = ()
    """The values under BRUGERKODE, which stand for a missing one, such as `9` for "no answer"."""
    user_ranges: tuple[tuple[str | None, str | None], ...] = ()
    """Ranges of user codes, each with its lowest and its highest value. None is an open end."""
    line: int = 0
    spelling: LocalSpelling = LocalSpelling()
    """What decisions say of how the variable's values are written."""
    declared_kind: Kind | None = None
    """The type that the metadata file declares, where a decision has set its notation aside."""
    decided_codes: DecidedCodes | None = None
    """What decisions say of the variable's codes. `with_decided_codes` carries that out."""
    code_changes: tuple[CodeChange, ...] = ()
    """What carrying it out has changed in the variable's code list and its user codes."""


class Reference(NamedTuple):
    """A line under REFERENCE: some variables of this data set point at some of another."""

    target: str
    """The name of the other data set."""
    foreign: tuple[str, ...]
    """The names of the variables in the other data set."""
    local: tuple[str, ...]
    """The names of the variables in this data set that point at them, in the same order."""
    line: int = 0


class DataSet(NamedTuple):
    """All that one metadata file says, and where that file and its data file are."""

    name: str
    """The name under DATAFILNAVN, which becomes the name of the main table."""
    system: str
    """The text under SYSTEMNAVN: the program that the data came from, such as `SPSS`."""
    description: str = ""
    variables: tuple[Variable, ...] = ()
    """The variables in the order of the data file. A variable's *number* is its place here, from 0."""
    key: tuple[int, ...] = ()
    """The numbers of the variables under NØGLEVARIABEL, which make up the key. Empty if there is none."""
    references: tuple[Reference, ...] = ()
    code_lists: Mapping[str, tuple[Code, ...]] = {}
    """The codes of each list, by the list's name."""
    metadata_file: str = ""
    """The metadata file's path in the package, such as `Data/table1/table1.txt`."""
    data_file: str | None = None
    """The data file's path in the package, such as `Data/table1/table1.csv`. None if there is none to read."""
    sound: bool = True
    """Whether the metadata file is without errors. If not, checks that would only repeat them are skipped."""
    header: tuple[str, ...] | None = None
    """The variables in the order of the fields, if a decision says that the data file has no header."""
    has_decided_key: bool = False
    """Whether the key is the archivist's decision. Such a key is held to, and does not yield to an option."""
    has_quotes_as_written: bool = False
    """Whether a decision says that a quoted value is one value, even if its lines look like records."""

    def unused_lists(self) -> list[str]:
        """The names of the code lists that no variable uses."""
        used = {variable.code_list for variable in self.variables}
        return [name for name in self.code_lists if name not in used]
