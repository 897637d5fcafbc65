"""pyreadstat in a process of its own, so that a crash in its C code is a finding. It also reads ahead."""

import pickle
import subprocess
from contextlib import suppress
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable, out_of_memory, process_stopped
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.statistics import library_child
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.child_process import Child, has_crashed, start_child, stop_child
from fd2avid.storage.system import open_to_read

_CRASH = "pyreadstat crashed"
_WRONG_ENCODING = ("UnicodeDecodeError", "invalid byte sequence", "unsupported character set")
_CUT = ("expected number of rows",)
_NAMES_IN_ICONV = {"mac-roman": "MACINTOSH", "utf-8-sig": "UTF-8"}


class Reply(NamedTuple):
    """As `library_child.answer` gives them."""

    columns: list[Any]
    about: dict[str, Any]


class ReadRequest(NamedTuple):
    """What to read."""

    file: NamedFile
    parser: str
    encoding: str | None = None
    """Python's name for it. None goes by what the file says."""
    rows: range | None = None
    """None gives no values, but all the metadata."""
    columns: tuple[str, ...] | None = None
    """The names of the variables to read. None reads all."""

    def as_arguments(self) -> dict[str, Any]:
        encoding = self.encoding and _NAMES_IN_ICONV.get(self.encoding, self.encoding)
        return {
            "filename_path": self.file.path,
            "parser_format": self.parser,
            "encoding": encoding and encoding.upper().replace("ISO8859", "ISO-8859"),
            "metadataonly": self.rows is None,
            "usecols": None if self.columns is None else list(self.columns),
            "row_offset": self.rows.start if self.rows else 0,
            "row_limit": len(self.rows) if self.rows else 0,
        }


class Pyreadstat:
    """Reads one request at a time. Where no process can be started, it calls pyreadstat in this one."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._unanswered: ReadRequest | None = None

    def start(self) -> None:
        self._child = self._child or start_child(library_child, stderr=subprocess.DEVNULL)

    def close(self) -> None:
        if self._child:
            stop_child(self._child)
        self._child = None
        self._unanswered = None

    def read(self, request: ReadRequest) -> Reply:
        """Raises `Unreadable` if the library cannot, and `CannotRun` if the machine stops its process."""
        if request != self._unanswered:
            self.read_ahead(request)
        self._unanswered = None
        answer = self._receive(request.file) if self._child else library_child.answer(request.as_arguments())
        if isinstance(answer, str):
            raise _fault(answer, request.file)
        return Reply(*answer)

    def read_ahead(self, request: ReadRequest) -> None:
        """Set the library to work on what `read` will be asked for next."""
        open_to_read(request.file.path).close()  # A file that the system withholds is not a damaged one.
        if self._unanswered:
            self.close()
        self.start()
        self._unanswered = request
        if self._child and self._child.stdin:
            with suppress(OSError):  # It has ended, which `_receive` finds out.
                pickle.dump(request.as_arguments(), self._child.stdin)
                self._child.stdin.flush()

    def _receive(self, file: NamedFile) -> Any:
        assert self._child and self._child.stdout
        try:
            return pickle.load(self._child.stdout)
        except (EOFError, pickle.UnpicklingError):
            is_the_files_fault = has_crashed(self._child)
            lacked_memory = self._child.returncode == library_child.OUT_OF_MEMORY
            self.close()
        if is_the_files_fault:
            return _CRASH
        raise out_of_memory() if lacked_memory else process_stopped(file.name)


def _fault(complaint: str, file: NamedFile) -> Unreadable:
    if any(words in complaint for words in _WRONG_ENCODING):
        return Unreadable(rules.SOURCE_ENCODING_WRONG, file.name)
    if any(words in complaint for words in _CUT):
        return Unreadable(rules.CUT_SOURCE, file.name)
    _, _, reason = complaint.rpartition("Error: ")
    return unreadable(file, reason)
