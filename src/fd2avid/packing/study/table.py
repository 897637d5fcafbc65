"""One table of a study file, read as a form that may have mistakes and blanks."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Keys, MistakeInFile, Place
from fd2avid.forms.values import is_blank
from fd2avid.model.arguments import NamedFile
from fd2avid.packing.study.mistakes import report_mistake, reporting

_Answer = TypeVar("_Answer")
_Read = Callable[[str, Any, Place], _Answer]
"""A function that reads a value, given its key and its place. Raises `MistakeInFile` if the value will not do."""
_Misplaced = Callable[[str, Place], MistakeInFile | None]


class StudyTable(NamedTuple):
    """One table of a study file, read as a form: every mistake and every blank is noted, and the reading goes on."""

    table: dict[str, Any]
    heading: str
    """How the list of blanks names the table, such as `document 2`."""
    place: Place
    folder: Path
    """The folder in which relative paths start."""
    blanks: dict[str, Keys]
    """The blanks of the whole file so far, by the names that the list of them gives."""
    findings: Findings

    def check_keys(self, known: Collection[str], misplaced: _Misplaced | None = None) -> None:
        """Report each unknown key. `misplaced` may know that one belongs in another table."""
        for key in self.table:
            if key not in known:
                mistake = misplaced(key, self.place) if misplaced else None
                self.report(mistake or values.unknown_key(key, known, self.place))

    def refuse(self, key: str, mistake: Wording) -> None:
        """Report `mistake`, which may have the blank `{key}`, if anything is filled in under the key."""
        if has_an_answer(self.table.get(key)):
            self.report(self.place.at(key).mistake(mistake, key=key))

    def report(self, mistake: MistakeInFile) -> None:
        report_mistake(mistake, self.place.file, self.findings)

    def optional(self, key: str, read: _Read[_Answer]) -> _Answer | None:
        """The answer as `read` gives it. None if it is blank or mistaken."""
        if not is_blank(self.table.get(key)):
            with reporting(self.place.file, self.findings):
                return read(key, self.table[key], self.place.at(key))
        return None

    def required(self, key: str, read: _Read[_Answer]) -> _Answer | None:
        """The answer as `optional` gives it, after noting the key if it is blank."""
        if is_blank(self.table.get(key)):
            self.note_blank(key)
        return self.optional(key, read)

    def note_blank(self, key: str) -> None:
        self.blanks[f"{key} ({self.heading})" if self.heading else key] = (*self.place.keys, key)

    def read_file(self, key: str, value: object, place: Place) -> NamedFile:
        return values.read_file(key, value, place, self.folder)


def has_an_answer(value: object) -> bool:
    """Whether a key is filled in. A table of blanks is not, and neither is a list of such tables."""
    for item in values.as_list(value):
        answers = item.values() if isinstance(item, dict) else [item]
        if not all(map(is_blank, answers)):
            return True
    return False
