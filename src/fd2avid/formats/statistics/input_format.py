"""What the input formats that pyreadstat reads have in common. Each program's folder has the rest.

numpy and pyreadstat come with an extra, so the modules that need them are imported only when a file is opened.
"""

import os
import re
from abc import abstractmethod
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataFile, DataRequest, InputFormat, ReaderCache, Stored
from fd2avid.formats.spelling import SECONDS_IN_A_DAY
from fd2avid.formats.statistics.pyreadstat_reading import Pyreadstat
from fd2avid.model.arguments import NamedFile
from fd2avid.order.decoding import UTF8
from fd2avid.storage.requirements import require, require_memory_for_numpy
from fd2avid.storage.system import open_to_read

MILLISECOND = Fraction(1, 1000)
SECOND = Fraction(1)
DAY = Fraction(SECONDS_IN_A_DAY)
_END_BYTES = 200
_ENCRYPTED_BY_SPSS = re.compile(rb".{8}ENCRYPTED", re.DOTALL)

LabelSets = Mapping[str, Mapping[Any, str]]
"""The labels of each code, by the name of their set."""
AddFinding = Callable[..., None]
"""Adds a finding on one variable, given the rule and its details."""


class Calendar(NamedTuple):
    """How a number stands for a date or a time."""

    stored: Stored
    epoch: date
    unit: Fraction
    """The seconds that the number 1 stands for."""
    leap_days_left_out: Callable[[int], int] | None = None
    """How many of the Gregorian calendar's leap days the program has skipped when it has counted so many days."""


class Display(NamedTuple):
    """How a file says that the values of one variable are shown."""

    format: str
    """The display format, such as `DATE9` or `%td`."""
    is_text: bool = False
    labels: Mapping[Any, str] = {}
    label_set: str | None = None


class StatisticsInput(InputFormat):
    """A format that pyreadstat reads."""

    takes_encoding = True
    parser: str
    """pyreadstat's name for the format."""
    layout: str
    """The format's subclass of `ByteLayout`, as `module:class`. It is only named here, since it needs numpy."""
    default_encoding = UTF8
    """The encoding in which pyreadstat reads a file that leaves its own blank."""
    calendars: Mapping[str, Calendar]
    """The calendars, by a pattern of what `format_name` gives. The first that matches decides."""
    with_leading_zeros: str
    """The pattern of a display format that shows leading zeros, as that of a postcode or a CPR number may."""

    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> AbstractContextManager[DataFile]:
        pyreadstat = cache.get(Pyreadstat)
        pyreadstat.start()  # For speed: it loads pyreadstat while this process does.
        require_memory_for_numpy()
        require("pyreadstat")
        from fd2avid.formats.statistics.statistics_file import StatisticsFile

        return nullcontext(StatisticsFile(self, request, pyreadstat, findings))

    @abstractmethod
    def with_labels(self, display: Display, catalog: LabelSets, add_finding: AddFinding) -> Display:
        """A variable's display as pyreadstat gives it, with the value labels and their name as the program has them."""

    def read_catalog(self, request: DataRequest, pyreadstat: Pyreadstat) -> LabelSets:
        """The value labels in the request's catalog, if it has one."""
        return {}

    def format_name(self, display_format: str) -> str:
        """A display format without its width and decimals: `DATE` for `date9.`"""
        return display_format.upper().rstrip("0123456789.")

    def calendar_of(self, display: Display) -> Calendar | None:
        """The calendar of a variable that is shown as a date or a time. None for a plain number or a text."""
        name = self.format_name(display.format)
        matching = (calendar for pattern, calendar in self.calendars.items() if re.fullmatch(pattern, name))
        return None if display.is_text else next(matching, None)

    def remark_on(self, display: Display, add_finding: AddFinding) -> str:
        """The sentence for a variable's description, if its display format tells what the package cannot."""
        if display.is_text or not re.fullmatch(self.with_leading_zeros, display.format):
            return ""
        add_finding(rules.LEADING_ZEROS_NOT_KEPT, format=display.format)
        return f"Vises i kildefilen med foranstillede nuller ({self.system}-format {display.format})."


def check_ends(file: NamedFile) -> None:
    """Raise `Unreadable` if a file's first or last bytes show a fault that pyreadstat would misname.

    This goes by the content alone, so the true cause is given also where the suffix is another program's.
    """
    with open_to_read(file.path) as opened:
        head = opened.read(_END_BYTES)
        opened.seek(-len(head), os.SEEK_END)
        tail = opened.read(len(head))
    if _ENCRYPTED_BY_SPSS.match(head):
        raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
    lacks_statas_end = head.startswith(b"<stata_dta>") and b"</stata_dta>" not in tail
    if not head or lacks_statas_end:
        raise Unreadable(rules.CUT_SOURCE, file.name)
