"""pyreadstat in a process of its own, so that a crash in its C code is a finding. It also reads ahead."""

from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable, process_stopped
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.statistics import pyreadstat_child
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.child_process import ChildDied, ChildProcess
from fd2avid.storage.system import open_to_read

_WRONG_ENCODING = ("UnicodeDecodeError", "invalid byte sequence", "unsupported character set")
_CUT = ("expected number of rows",)
_NAMES_IN_ICONV = {"mac-roman": "MACINTOSH", "utf-8-sig": "UTF-8"}


class Reply(NamedTuple):
    """The columns and the metadata that pyreadstat has read, in the form that the child's `read` describes."""

    columns: list[Any]
    about: dict[str, Any]


class ReadRequest(NamedTuple):
    """Which part of which file pyreadstat is to read."""

    file: NamedFile
    parser: str
    encoding: str | None = None
    """Python's name for the file's encoding. None goes by what the file says."""
    rows: range | None = None
    """The rows to read. None gives no values, but all the metadata."""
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
    """pyreadstat in a child process, which reads one request at a time."""

    def __init__(self) -> None:
        self._child = ChildProcess(pyreadstat_child.read, pyreadstat_child.set_up)
        self._read_ahead: ReadRequest | None = None

    def start(self) -> None:
        """Let the child load pyreadstat, without waiting for it."""
        self._child.start()

    def close(self) -> None:
        self._child.close()
        self._read_ahead = None

    def read(self, request: ReadRequest) -> Reply:
        """Read a part of a file. Raises `Unreadable` if pyreadstat cannot, and `CannotRun` if its child is stopped."""
        if request != self._read_ahead:
            self.read_ahead(request)
        self._read_ahead = None
        try:
            answer = self._child.result()
        except ChildDied as death:
            self.close()
            if not death.has_crashed:
                raise process_stopped(request.file.name) from None
            answer = "pyreadstat crashed"
        if isinstance(answer, str):
            raise _fault(answer, request.file)
        return Reply(*answer)

    def read_ahead(self, request: ReadRequest) -> None:
        """Set pyreadstat to work on what `read` will be asked for next."""
        open_to_read(request.file.path).close()  # A file that the system withholds is not a damaged one.
        self._child.begin(request.as_arguments())
        self._read_ahead = request


def _fault(complaint: str, file: NamedFile) -> Unreadable:
    if any(words in complaint for words in _WRONG_ENCODING):
        return Unreadable(rules.SOURCE_ENCODING_WRONG, file.name)
    if any(words in complaint for words in _CUT):
        return Unreadable(rules.CUT_SOURCE, file.name)
    _, _, reason = complaint.rpartition("Error: ")
    return unreadable(file, reason)
