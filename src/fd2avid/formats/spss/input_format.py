"""SPSS's files as `pack` reads them. `layout.py` needs numpy, so it is imported only when a file is opened."""

from collections.abc import Mapping
from datetime import date
from typing import TYPE_CHECKING

from fd2avid.formats.data_file import Stored
from fd2avid.formats.statistics.input_format import SECOND, AddFinding, Calendar, Display, LabelSets, StatisticsInput
from fd2avid.model.arguments import NamedFile
from fd2avid.model.kinds import Kind

if TYPE_CHECKING:
    from fd2avid.formats.statistics.layout import ByteLayout

_EPOCH = date(1582, 10, 14)


class _SpssInput(StatisticsInput):
    system = "SPSS"
    notations: Mapping[Kind, str] = {
        Kind.TEXT: "a{w}",
        Kind.INTEGER: "f{w}",
        Kind.DECIMAL: "f{w}.{d}",
        Kind.DATE: "sdate10",
        Kind.TIME: "time8",
        Kind.TIMESTAMP: "ymdhms19",
    }
    notation_with_fraction = "ymdhms{w}.{d}"
    calendars: Mapping[str, Calendar] = {
        "[AEJS]?DATE|QYR|MOYR|WKYR": Calendar(Stored.DATE, _EPOCH, SECOND),
        "DATETIME|YMDHMS": Calendar(Stored.TIMESTAMP, _EPOCH, SECOND),
        "[DM]?TIME": Calendar(Stored.TIME, _EPOCH, SECOND),
    }
    with_leading_zeros = r"N[0-9]+(?:\.0)?"

    def with_labels(self, display: Display, catalog: LabelSets, add_finding: AddFinding) -> Display:
        return display._replace(label_set=None)  # SPSS's sets have no names, but pyreadstat makes some up.


class SavInput(_SpssInput):
    """SPSS's system files, compressed or not."""

    suffixes = (".sav", ".zsav")
    parser = "sav/zsav"

    def layout(self, file: NamedFile, names: list[str]) -> "ByteLayout":
        from fd2avid.formats.spss.layout import SavLayout

        return SavLayout(file)


class PorInput(_SpssInput):
    """SPSS's portable files."""

    suffixes = (".por",)
    parser = "por"
    takes_encoding = False

    def layout(self, file: NamedFile, names: list[str]) -> "ByteLayout":
        from fd2avid.formats.spss.layout import PorLayout

        return PorLayout(file, names)
