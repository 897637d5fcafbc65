"""The settings that `convert`, `check` and `batch` share."""

import codecs
import re
from dataclasses import dataclass
from decimal import Decimal

from fd2avid.findings.errors import CannotRun
from fd2avid.model.arguments import AnyPath

_SIZE = re.compile(r"(?P<number>[0-9]+(?:\.[0-9]+)?) *(?:(?P<prefix>[kmgt])(?P<binary>i?))?b?")
_POWERS = {None: 0, "k": 1, "m": 2, "g": 3, "t": 4}
_NAMES_IN_PROGRAMS = {"ansi": "cp1252", "windows (ansi)": "cp1252", "wlatin1": "cp1252"}
"""What Notepad, Excel and SAS call the code page of a Danish Windows. Python's own `ansi` varies with the machine."""


@dataclass(frozen=True)
class Options:
    """`fd2avid.convert` explains each. They are checked here, and get one spelling, which the receipt records."""

    schemas: AnyPath | None = None
    strict: bool = False
    encoding: str | None = None
    serial_keys: bool = False
    keep_dangling_keys: bool = False
    medium_size: int | str | None = None
    hide_values: bool = False

    def __post_init__(self) -> None:
        # This is how a frozen dataclass sets its own fields.
        object.__setattr__(self, "medium_size", self.capacity)
        if self.encoding is not None:
            object.__setattr__(self, "encoding", _codec_name(self.encoding))

    @property
    def capacity(self) -> int | None:
        """The bytes that a medium holds."""
        if self.medium_size is None:
            return None
        return parse_size(str(self.medium_size))


def parse_size(text: str) -> int:
    """Bytes in a size such as `25GB` (powers of 1,000, as discs are sold) or `4GiB` (powers of 1,024)."""
    match = _SIZE.fullmatch(text.strip().lower().replace(",", "."))
    size = 0
    if match:
        base = 1024 if match["binary"] else 1000
        size = int(Decimal(match["number"]) * base ** _POWERS[match["prefix"]])
    if not size:
        raise CannotRun(f"'{text}' is not a size. Write it as 700MB, 4.7GB or 25GB.")
    return size


def _codec_name(name: str) -> str:
    name = _NAMES_IN_PROGRAMS.get(name.strip().lower(), name)
    try:
        "a".encode(name)  # Fails for codecs that are not for text, such as zip.
    except (LookupError, ValueError):
        raise CannotRun(f"'{name}' is not a known encoding. Examples: cp1252, cp1250, mac-roman, cp850.") from None
    return codecs.lookup(name).name
