"""SAS's files as `pack` reads them."""

import re
from collections.abc import Mapping
from datetime import date

from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.formats.data_file import DataRequest, Stored
from fd2avid.formats.statistics.input_format import (
    DAY,
    SECOND,
    AddFinding,
    Calendar,
    Display,
    LabelSets,
    StatisticsInput,
    check_ends,
)
from fd2avid.formats.statistics.pyreadstat_reading import Pyreadstat, ReadRequest
from fd2avid.model.kinds import Kind

_EPOCH = date(1960, 1, 1)
_FIRST_DAY_LEFT_OUT = date(4000, 2, 29)
_DAYS_IN_4000_YEARS = 1_460_969
_PLAIN_FORMAT = re.compile(
    r"|F|D|E|Z|BESTD?X?|COMMAX?|DOLLARX?|EUROX?|NUMX|PERCENTN?|NEGPAREN|PVALUE|FRACT|HEX|BINARY|OCTAL|ROMAN|SSN|WORD[FS]"
    r"|NL(?:NUM|MN|PCT|BEST)[A-Z]*|\$(?:|F|CHAR|UPCASE|QUOTE|ASCII|HEX|VARYING)"
)
"""The name of a usual display format that is built in, and so needs no catalog, and that shows no date or time."""


def _leap_days_left_out(days: int) -> int:
    """How many leap days SAS has skipped after so many days. It has no 29 February in 4000, 8000 and so on."""
    since_the_first = days - (_FIRST_DAY_LEFT_OUT - _EPOCH).days
    return max(since_the_first // _DAYS_IN_4000_YEARS + 1, 0)


_DATE = Calendar(Stored.DATE, _EPOCH, DAY, _leap_days_left_out)
_TIMESTAMP = Calendar(Stored.TIMESTAMP, _EPOCH, SECOND, _leap_days_left_out)


class _SasInput(StatisticsInput):
    system = "SAS"
    catalog_suffix = ".sas7bcat"
    notations: Mapping[Kind, str] = {
        Kind.TEXT: "${w}.",
        Kind.INTEGER: "f{w}.",
        Kind.DECIMAL: "f{w}.{d}",
        Kind.DATE: "yymmdd10.",
        Kind.TIME: "time8.",
        Kind.TIMESTAMP: "e8601dt19.",
    }
    notation_with_fraction = "e8601dt{n}.{d}"  # As the guide to Schedule 9 counts it, and as ASTA demands.
    calendars: Mapping[str, Calendar] = {
        "DATE|DAY|DOWNAME|JULDAY|JULIAN|PDJUL[GI]|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|MINGUO|NENGO|H(?:EB)?DATE"
        "|(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPSZ]?|(?:WEEK|WORD)DAT[EX]|WEEKDAY|(?:YY)?WEEK[UVW]"
        "|(?:B|E|IS|ND)8601DA|NLDATE[A-Z]*|[A-Z]{3}DF(?:DD|DE|DN|DWN|MN|MY|WDX|WKX)": _DATE,
        "DATETIME|DATEAMPM|MDYAMPM|DT(?:DATE|MONYY|WKDATX|WEEKV|YEAR|YYQC)|(?:B|E|IS|ND)8601(?:D[NTXZ]|LX)"
        "|NLDATM[A-Z]*|[A-Z]{3}DFDT": _TIMESTAMP,
        "TIME|HHMM|HOUR|MMSS|(?:B|E|IS|ND)8601(?:T[MXZ]|LZ)|NLTIME": Calendar(Stored.TIME, _EPOCH, SECOND),
        "TOD|TIMEAMPM|NLTIMAP": _TIMESTAMP._replace(stored=Stored.CLOCK),
    }
    with_leading_zeros = r"[Zz][0-9]+(?:\.0?)?"

    def read_catalog(self, request: DataRequest, pyreadstat: Pyreadstat) -> LabelSets:
        if not request.catalog:
            return {}
        check_ends(request.catalog)
        metadata = pyreadstat.read(ReadRequest(request.catalog, "sas7bcat", request.encoding)).about
        return {self.format_name(name): labels for name, labels in metadata["value_labels"].items()}

    def with_labels(self, display: Display, catalog: LabelSets, add_finding: AddFinding) -> Display:
        """The value labels in SAS are a display format of the researcher's own, which a catalog defines."""
        name = self.format_name(display.format)
        labels = catalog.get(name, {})
        is_built_in = _PLAIN_FORMAT.fullmatch(name) or self.calendar_of(Display(display.format))
        if not labels and not is_built_in:
            add_finding(rules.FORMAT_NOT_IN_CATALOG, format=display.format)
        return display._replace(labels=labels, label_set=name.removeprefix("$"))

    def calendar_of(self, display: Display) -> Calendar | None:
        """The calendar of a built-in display format. One in the catalog has none, whatever its name."""
        return None if display.labels else super().calendar_of(display)


class Sas7bdatInput(_SasInput):
    """SAS's own data sets."""

    suffixes = (".sas7bdat",)
    parser = "sas7bdat"
    layout = "fd2avid.formats.sas.layout:Sas7bdatLayout"
    default_encoding = "cp1252"
    catalog_question = Wording(
        "Which SAS catalog has the labels of the values?", "Hvilket SAS-katalog rummer kodebeskrivelserne?"
    )


class XptInput(_SasInput):
    """SAS's transport files."""

    suffixes = (".xpt",)
    parser = "xport"
    layout = "fd2avid.formats.sas.transport:XptLayout"
