"""What a library needs before it is called: that it is installed, and that there is memory for it.

A decoder that is refused memory says what it says of a damaged file, or leaves a picture out and says nothing. So a
lack of memory must be told from a fault by asking for the memory.
"""

import mmap
import sys
from importlib import import_module

from fd2avid.findings.errors import missing_extra

_FOR_THE_LIBRARY_ITSELF = 32 * 2**20
_TO_LOAD_NUMPY = 64 * 2**20
_TO_LOAD_POLARS = 256 * 2**20


def require(library: str, needed_by: str = "pack", extra: str = "pack") -> None:
    """Raise `CannotRun`, with the command that installs it, unless this library of that extra is there."""
    try:
        import_module(library)
    except ModuleNotFoundError:
        raise missing_extra(extra, needed_by) from None


def require_memory(size: int) -> None:
    """Raise `MemoryError` unless this process can have `size` more bytes. They are asked for, but never touched."""
    try:
        mmap.mmap(-1, size + _FOR_THE_LIBRARY_ITSELF, access=mmap.ACCESS_COPY).close()
    except (OSError, OverflowError):
        raise MemoryError from None


def require_memory_for_numpy() -> None:
    """Raise `MemoryError` before pyreadstat loads numpy, whose OpenBLAS would exit with status 1 if refused memory."""
    if "numpy" not in sys.modules:
        require_memory(_TO_LOAD_NUMPY)


def is_short_of_memory() -> bool:
    """Whether so little is left that any error may come of it, such as the `NameError` of a half-loaded polars."""
    try:
        require_memory(_TO_LOAD_POLARS)
    except MemoryError:
        return True
    return False
