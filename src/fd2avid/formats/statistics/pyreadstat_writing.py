"""Writing with pyreadstat: loading it, and telling its faults from the system's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, missing_extra
from fd2avid.storage.requirements import require_memory_for_numpy
from fd2avid.storage.system import patiently

_SYSTEM_FAULTS = ("Unable to write data", "Could not open file")


class IncompleteFile(Exception):
    """A file is not as long as it says. ReadStat takes a write that fails outright for one that succeeded."""


def pyreadstat() -> ModuleType:
    """The module `pyreadstat`, which is an extra. Raises `CannotRun` if it is not installed."""
    require_memory_for_numpy()
    try:
        import pyreadstat
    except ModuleNotFoundError:
        raise missing_extra("stats", needed_by="--to spss/stata") from None
    return pyreadstat


@contextmanager
def reporting_faults(path: Path, table_file: str, findings: Findings) -> Iterator[None]:
    """Report what pyreadstat rejects while it writes `path`, as a finding about the AVID's `table_file`."""
    library = pyreadstat()
    try:
        yield
    except IncompleteFile:
        raise CannotRun(
            f"{path.name} could not be written in full. The disk may be full.",
            f"{path.name} kunne ikke skrives helt. Disken er måske fuld.",
        ) from None
    except (library.ReadstatError, library.PyreadstatError) as error:
        if str(error).startswith(_SYSTEM_FAULTS):
            raise CannotRun(
                f"{path.name} could not be written: {error}. The disk may be full.",
                f"{path.name} kunne ikke skrives: {error}. Disken er måske fuld.",
            ) from None
        findings.add(rules.EXPORT_FAILED, table_file, format=path.suffix, value=str(error))


def reopened(path: Path) -> BinaryIO:
    """Open a file that pyreadstat has just closed, and that a virus scanner may therefore hold."""
    return patiently(lambda: path.open("r+b"))


def read_exactly(file: BinaryIO, size: int) -> bytes:
    """The next `size` bytes. Raises `IncompleteFile` if the file has fewer left."""
    data = file.read(max(size, 0))
    if len(data) != size:
        raise IncompleteFile
    return data
