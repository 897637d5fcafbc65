"""Bad input is a result with findings. Only a run that cannot take place raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class CannotRun(Exception):
    """The call is wrong, a path is missing, the output exists, or the system failed. Exit status 2."""


@contextmanager
def system_failures() -> Iterator[None]:
    """Turn the operating system's errors into `CannotRun`."""
    try:
        yield
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        raise CannotRun(f"{error.strerror or error}{where}") from error
