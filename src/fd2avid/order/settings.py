"""Settings that are given as text, on the command line or in a decisions file: a medium's size and a code page."""

import codecs
import re
from decimal import Decimal

from fd2avid.findings.errors import CannotRun
from fd2avid.model.patterns import FRACTION

_SIZE = re.compile(rf"(?P<number>[0-9]+{FRACTION}) *(?:(?P<prefix>[kmgt])(?P<binary>i?))?b?")
_POWERS = {None: 0, "k": 1, "m": 2, "g": 3, "t": 4}
_NAMES_IN_PROGRAMS = {"ansi": "cp1252", "windows (ansi)": "cp1252", "wlatin1": "cp1252"}
"""What Notepad, Excel and SAS call the code page of a Danish Windows. Python's own `ansi` varies with the machine."""


def parse_size(text: str) -> int:
    """The bytes in a size such as `25GB` (powers of 1,000, as discs are sold) or `4GiB` (powers of 1,024)."""
    match = _SIZE.fullmatch(text.strip().lower().replace(",", "."))
    size = 0
    if match:
        base = 1024 if match["binary"] else 1000
        size = int(Decimal(match["number"]) * base ** _POWERS[match["prefix"]])
    if not size:
        raise CannotRun(
            f"'{text}' is not a size. Write it as 700MB, 4.7GB or 25GB.",
            f"'{text}' er ikke en størrelse. Skriv den som 700MB, 4.7GB eller 25GB.",
        )
    return size


def codec_name(name: str) -> str:
    """Python's own name for an encoding."""
    name = _NAMES_IN_PROGRAMS.get(name.strip().lower(), name)
    try:
        "a".encode(name)  # Fails for codecs that are not for text, such as zip.
    except (LookupError, ValueError):
        raise CannotRun(
            f"'{name}' is not a known encoding. Examples: cp1252, cp1250, mac-roman, cp850.",
            f"'{name}' er ikke et kendt tegnsæt. Eksempler: cp1252, cp1250, mac-roman, cp850.",
        ) from None
    return codecs.lookup(name).name
