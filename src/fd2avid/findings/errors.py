"""Bad input is a result with findings. Only a run that cannot take place raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fd2avid.findings.collector import Findings
from fd2avid.findings.rules import Rule


class CannotRun(Exception):
    """The call is wrong, a path is missing, the output exists, or the system failed. Exit status 2."""


class Unreadable(Exception):
    """A fault after which a file cannot be read any further."""

    def __init__(self, rule: Rule, file: str | None, line: int | None = None, **details: Any) -> None:
        super().__init__(rule.name)
        self.rule, self.file, self.line, self.details = rule, file, line, details

    def report(self, findings: Findings) -> None:
        findings.add(self.rule, self.file, self.line, **self.details)


@contextmanager
def system_failures() -> Iterator[None]:
    """Turn the operating system's errors into `CannotRun`."""
    try:
        yield
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        raise CannotRun(f"{error.strerror or error}{where}") from error
