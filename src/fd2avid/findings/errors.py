"""The two exceptions: `CannotRun`, which ends a run, and `Unreadable`, which a verb makes a finding of."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import wording_of
from fd2avid.findings.rules import Rule
from fd2avid.findings.wording import Language, Wording

_DANISH_BY_ERROR_NUMBER = {
    errno.EACCES: "Adgang nægtet",
    errno.EPERM: "Handlingen er ikke tilladt",
    errno.ENOENT: "Filen eller mappen findes ikke",
    errno.EEXIST: "Der findes allerede en fil med det navn",
    errno.ENOTDIR: "En del af stien er ikke en mappe",
    errno.EISDIR: "Det er en mappe",
    errno.ENOTEMPTY: "Mappen er ikke tom",
    errno.ENAMETOOLONG: "Navnet er for langt",
    errno.ENOSPC: "Disken er fuld",
    errno.EFBIG: "Filen er for stor",
    errno.EROFS: "Disken er skrivebeskyttet",
    errno.EBUSY: "Filen er i brug",
    errno.ENOMEM: "Der er ikke hukommelse nok",
    errno.EIO: "Disken kunne ikke læses eller skrives",
}
_SIGNS_OF_NO_MEMORY = ("can't start new thread", "could not spawn threads", "failed to map segment", "cannot map zero")
"""What Python, polars and the loader say when there is no room for a thread's stack, or for a library."""


class CannotRun(Exception):
    """The run cannot take place: the call is wrong, a path is missing, the output exists, or the system failed.

    `str(error)` gives the reason in English, and `text("da")` in Danish. The command prints it, and exits with
    status 2. A faulty package does not raise this, but gives a `Result` whose `ok` is False.

    Attributes:
        args: The reason, as the only item.
        __cause__: The error behind it, such as an `OSError`, or None.
    """

    def __init__(self, reason: str = "", in_danish: str | None = None) -> None:
        super().__init__(reason)
        self._in_danish = in_danish

    def text(self, language: Language) -> str:
        """The reason in English (`en`) or Danish (`da`)."""
        return self._in_danish if language == "da" and self._in_danish else str(self)


class OutputExists(FileExistsError):
    """The cause of a `CannotRun` that `force` would overcome."""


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


def reason_in(error: CannotRun) -> Wording:
    """The error's reason in both languages."""
    return Wording(error.text("en"), error.text("da"))


def fault_in_words(fault: Unreadable) -> Wording:
    """What a finding would say of the fault, after the name of its file."""
    findings = Findings()
    fault.report(findings)
    [finding] = findings.all()
    place = Wording(f"{finding.file}:", f"{finding.file}:")
    return place.followed_by(wording_of(finding)) if finding.file else wording_of(finding)


@contextmanager
def system_failures() -> Iterator[None]:
    """Turn the operating system's errors, and a lack of memory, into `CannotRun`."""
    try:
        yield
    except OSError as error:
        reason = reason_of(error)
        where = f": {error.filename}" if error.filename else ""
        raise CannotRun(f"{reason.en}{where}", f"{reason.da}{where}") from error
    except BaseException as error:  # A panic in polars is not an Exception.
        if _is_lack_of_memory(error):
            raise out_of_memory() from error
        if isinstance(error, ImportError):
            raise CannotRun(
                f"A library cannot be loaded: {error}", f"Et bibliotek kan ikke indlæses: {error}"
            ) from error
        raise


def reason_of(error: OSError) -> Wording:
    """What the operating system says is wrong, such as `Permission denied`."""
    reason = error.strerror or str(error)
    return Wording(reason, _DANISH_BY_ERROR_NUMBER.get(error.errno or 0, f"Systemet melder en fejl ({reason})"))


def _is_lack_of_memory(error: BaseException) -> bool:
    may_be_one = isinstance(error, RuntimeError | ImportError) or type(error).__name__ == "PanicException"
    return isinstance(error, MemoryError) or (may_be_one and any(sign in str(error) for sign in _SIGNS_OF_NO_MEMORY))


def out_of_memory() -> CannotRun:
    return CannotRun(
        "There is not enough memory. Close other programs, or use a machine that has more.",
        "Der er ikke hukommelse nok. Luk andre programmer, eller brug en maskine med mere.",
    )


def process_stopped(subject: object) -> CannotRun:
    """The error for a child process that ended while it worked on `subject`, which is a file or a package."""
    return CannotRun(
        f"The process that worked on {subject} was stopped, perhaps for lack of memory. That is no sign of a fault "
        "in it. Run the command again.",
        f"Processen, der arbejdede på {subject}, blev standset, måske af mangel på hukommelse. Det er ikke tegn på "
        "en fejl i den. Kør kommandoen igen.",
    )


def not_a_folder(path: Path) -> CannotRun:
    """The error for a path that should be a folder, whether it is something else or is not there."""
    if path.exists():
        return CannotRun(f"{path} is not a folder.", f"{path} er ikke en mappe.")
    return CannotRun(f"{path} does not exist.", f"{path} findes ikke.")


def output_exists(path: Path) -> CannotRun:
    """The error for an output that is there already. Its `__cause__` is an `OutputExists` with the path."""
    error = CannotRun(f"{path} exists. Use --force to replace it.", f"{path} findes. Brug --force for at erstatte den.")
    error.__cause__ = OutputExists(errno.EEXIST, os.strerror(errno.EEXIST), str(path))
    return error


def missing_extra(extra: str, needed_by: str) -> CannotRun:
    """The error for an extra that is not installed. `needed_by` is as it is typed, such as `--scheduler`."""
    command = f'pip install ".[{extra}]"'
    return CannotRun(
        f'{needed_by} needs the extra "{extra}". In the folder of fd2avid, run: {command}',
        f'{needed_by} kræver tilvalgspakken "{extra}". Kør dette i mappen med fd2avid: {command}',
    )
