"""SPSS's files as `pack` reads them."""

from collections.abc import Mapping
from datetime import date

from fd2avid.formats.data_file import Stored
from fd2avid.formats.statistics.input_format import SECOND, AddFinding, Calendar, Display, LabelSets, StatisticsInput
from fd2avid.model.kinds import Kind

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
    layout = "fd2avid.formats.spss.layout:SavLayout"


class PorInput(_SpssInput):
    """SPSS's portable files."""

    suffixes = (".por",)
    parser = "por"
    layout = "fd2avid.formats.spss.layout:PorLayout"
    takes_encoding = False
