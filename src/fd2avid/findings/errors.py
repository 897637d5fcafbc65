"""Bad input is a result with findings. Only a run that cannot take place raises."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fd2avid.findings.collector import Findings
from fd2avid.findings.rules import Language, Rule


class CannotRun(Exception):
    """The run cannot take place: the call is wrong, a path is missing, the output exists, or the system failed.

    `str(error)` gives the reason, in English. The command prints it, and exits with status 2. A faulty package does not
    raise this, but gives a `Result` whose `ok` is False.

    Attributes:
        args: The reason, as the only item.
        __cause__: The error behind it, such as an `OSError`, or None.
    """

    def __init__(self, reason: str, in_danish: str | None = None) -> None:
        super().__init__(reason)
        self._in_danish = in_danish

    def text(self, language: Language) -> str:
        """The reason in English (`en`) or Danish (`da`). Only a mistake in a decisions file has it in Danish."""
        return self._in_danish if language == "da" and self._in_danish else str(self)


class Unreadable(Exception):
    """A fault after which a file cannot be read any further. It takes the arguments of `Findings.add`.

    It never leaves a verb: whoever catches it calls `report`, and so makes it a finding.
    """

    def __init__(self, rule: Rule, file: str | None, line: int | None = None, **details: Any) -> None:
        super().__init__(rule.name)
        self.rule = rule
        self.file = file
        self.line = line
        self.details = details

    def report(self, findings: Findings) -> None:
        """Add the fault to `findings`."""
        findings.add(self.rule, self.file, self.line, **self.details)


@contextmanager
def system_failures() -> Iterator[None]:
    """Turn the operating system's errors into `CannotRun`."""
    try:
        yield
    except OSError as error:
        reason = error.strerror or error
        where = f": {error.filename}" if error.filename else ""
        raise CannotRun(f"{reason}{where}") from error
