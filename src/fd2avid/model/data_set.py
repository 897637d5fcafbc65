"""A data set of an FD, as its metadata file describes it. An FD has variables; an AVID has columns."""

from collections.abc import Mapping
from typing import NamedTuple

from fd2avid.model.kinds import Kind


class Code(NamedTuple):
    value: str
    label: str
    line: int = 0


class Variable(NamedTuple):
    name: str
    notation: str
    kind: Kind
    width: int | None = None
    description: str = ""
    code_list: str | None = None
    user_codes: tuple[str, ...] = ()
    user_ranges: tuple[tuple[str | None, str | None], ...] = ()
    """Ranges of user codes. None is an open end."""
    line: int = 0


class Reference(NamedTuple):
    """A line under REFERENCE, by name."""

    target: str
    foreign: tuple[str, ...]
    local: tuple[str, ...]
    line: int = 0


class DataSet(NamedTuple):
    name: str
    system: str
    description: str
    variables: tuple[Variable, ...]
    key: tuple[int, ...]
    references: tuple[Reference, ...]
    code_lists: Mapping[str, tuple[Code, ...]]
    metadata_file: str = ""
    data_file: str | None = None
    sound: bool = True
    """False after an error in the metadata file. Checks that would only repeat that error are skipped."""

    def unused_lists(self) -> list[str]:
        used = {variable.code_list for variable in self.variables}
        return [name for name in self.code_lists if name not in used]
