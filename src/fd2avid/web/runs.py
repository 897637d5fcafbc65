"""A call of a verb as a value. The job and the command that a page shows are both made of it, so they cannot differ."""

import hashlib
import shlex
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import fd2avid
from fd2avid.findings.errors import CannotRun
from fd2avid.model.arguments import Progress
from fd2avid.storage.confinement import is_outside

_FLAGS = {"out": "-o", "language": "--lang"}
"""The options whose flag is not their name."""
_SPECIAL_IN_POWERSHELL = frozenset(" &;,(){}@'\"`$#|<>*")


class Run(NamedTuple):
    """A verb with its arguments. Each path starts in the served folder."""

    verb: str
    arguments: tuple[Path, ...]
    options: Mapping[str, Any] = {}
    """The verb's keyword arguments. One that is None or False is left to its default."""
    shown_decisions: tuple[Path, str] | None = None
    """The package's decisions file, and its SHA-256 when it was shown. One that is not there counts as empty."""

    def __call__(self, *, progress: Progress) -> Any:
        """Call the verb. `check` gives a `Review`, which has its result."""
        self._check_the_files()
        if self.verb == "check":
            from fd2avid.verbs.convert.review import review

            return review(*self.arguments, **self._given(), progress=progress)
        result = getattr(fd2avid, self.verb)(*self.arguments, **self._given(), progress=progress)
        # An audit names its AVIDs from its source, and the server has another working folder.
        return replace(result, source=result.source.absolute()) if self.verb == "audit" else result

    def forced(self) -> "Run":
        return self._replace(options={**self.options, "force": True})

    @property
    def command(self) -> str:
        """The command that does the same in the served folder."""
        words = ["fd2avid", self.verb, *map(_word, self.arguments)]
        for name, value in self._given().items():
            flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
            for item in value if isinstance(value, list) else [value]:
                words += [flag] if item is True else [flag, _word(item)]
        return " ".join(map(_quoted, words))

    def _given(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if value is not None and value is not False}

    def _check_the_files(self) -> None:
        """Ask again what the page asked, since the job may have waited long for its turn."""
        expected = self.options.get("expect")
        within_expected = expected.glob("AVID.*") if expected else ()  # `convert` looks for its namesake there.
        for path in (*self.arguments, *self.options.values(), *within_expected):
            if isinstance(path, Path) and is_outside(path):
                raise outside_the_folder(path)
        if self.shown_decisions:
            file, sha256 = self.shown_decisions
            if hashlib.sha256(file.read_bytes() if file.is_file() else b"").hexdigest() != sha256:
                raise CannotRun(
                    f"{file} has changed since it was shown. Look at it on the package's page, and try again.",
                    f"{file} er ændret, siden den blev vist. Se den på pakkens side, og prøv igen.",
                )


def outside_the_folder(name: object) -> CannotRun:
    return CannotRun(
        f"{name} lies outside the folder that these pages work in.",
        f"{name} ligger uden for den mappe, som siderne arbejder i.",
    )


def _word(value: object) -> str:
    if not isinstance(value, Path):
        return str(value)
    path = value.as_posix()
    return f"./{path}" if path.startswith(("-", "~")) else path


def _quoted(word: str) -> str:
    """A word as the shell needs it. On Windows that is PowerShell."""
    if sys.platform == "win32":
        return "'" + word.replace("'", "''") + "'" if _SPECIAL_IN_POWERSHELL.intersection(word) else word
    only_letters = "".join("a" if character.isalpha() else character for character in word)
    return word if shlex.quote(only_letters) == only_letters else shlex.quote(word)  # æ, ø and å need no quotes.
