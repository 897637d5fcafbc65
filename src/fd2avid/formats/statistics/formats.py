"""The file formats of the statistics programs, and what each program's display formats say of a number."""

import re
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from fd2avid.formats.data_file import Stored
from fd2avid.formats.spelling import SECONDS_IN_A_DAY

SPSS = "SPSS"
STATA = "Stata"
SAS = "SAS"


class FileFormat(NamedTuple):
    system: str
    parser: str
    """pyreadstat's name for it."""


FORMATS = {
    ".sav": FileFormat(SPSS, "sav/zsav"),
    ".zsav": FileFormat(SPSS, "sav/zsav"),
    ".por": FileFormat(SPSS, "por"),
    ".dta": FileFormat(STATA, "dta"),
    ".sas7bdat": FileFormat(SAS, "sas7bdat"),
    ".xpt": FileFormat(SAS, "xport"),
}


class Calendar(NamedTuple):
    """How a number stands for a date or a time."""

    stored: Stored
    epoch: date
    unit: Fraction
    """In seconds."""
    is_of_sas: bool = False
    """SAS has no 29 February in the years 4000, 8000 and so on."""


_1582 = date(1582, 10, 14)
_1960 = date(1960, 1, 1)
_MILLISECOND = Fraction(1, 1000)
_SECOND = Fraction(1)
_DAY = Fraction(SECONDS_IN_A_DAY)
_SAS_DATE = Calendar(Stored.DATE, _1960, _DAY, is_of_sas=True)
_SAS_TIMESTAMP = Calendar(Stored.TIMESTAMP, _1960, _SECOND, is_of_sas=True)

# By the pattern of a display format: in SPSS and SAS its name, and in Stata all of it. The first that matches decides.
_CALENDARS = {
    SPSS: {
        "[AEJS]?DATE|QYR|MOYR|WKYR": Calendar(Stored.DATE, _1582, _SECOND),
        "DATETIME|YMDHMS": Calendar(Stored.TIMESTAMP, _1582, _SECOND),
        "[DM]?TIME": Calendar(Stored.TIME, _1582, _SECOND),
    },
    STATA: {
        "%-?t?d.*": Calendar(Stored.DATE, _1960, _DAY),
        r"%-?tc(?:[Hh][Hh]|MM|mm|SS|ss|\.s+|[AaPp]\.?[Mm]\.?|[:._ ]|!.)+": Calendar(Stored.CLOCK, _1960, _MILLISECOND),
        "%-?tc.*": Calendar(Stored.TIMESTAMP, _1960, _MILLISECOND),
    },
    SAS: {
        "DATE|DAY|DOWNAME|JULDAY|JULIAN|PDJUL[GI]|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|MINGUO|NENGO|H(?:EB)?DATE"
        "|(?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPSZ]?|(?:WEEK|WORD)DAT[EX]|WEEKDAY|(?:YY)?WEEK[UVW]"
        "|(?:B|E|IS|ND)8601DA|NLDATE[A-Z]*|[A-Z]{3}DF(?:DD|DE|DN|DWN|MN|MY|WDX|WKX)": _SAS_DATE,
        "DATETIME|DATEAMPM|MDYAMPM|DT(?:DATE|MONYY|WKDATX|WEEKV|YEAR|YYQC)|(?:B|E|IS|ND)8601(?:D[NTXZ]|LX)"
        "|NLDATM[A-Z]*|[A-Z]{3}DFDT": _SAS_TIMESTAMP,
        "TIME|HHMM|HOUR|MMSS|(?:B|E|IS|ND)8601(?:T[MXZ]|LZ)|NLTIME": Calendar(Stored.TIME, _1960, _SECOND),
        "TOD|TIMEAMPM|NLTIMAP": _SAS_TIMESTAMP._replace(stored=Stored.CLOCK),
    },
}
_STATA_PERIOD = re.compile("%-?t(?P<letter>[Cwmqhb])")
_WHAT_A_PERIOD_COUNTS = {
    "C": "millisekunder siden 1960-01-01T00:00:00, skudsekunder medregnet",
    "w": "uger siden første uge i 1960, med 52 uger pr. år",
    "m": "måneder siden januar 1960",
    "q": "kvartaler siden første kvartal 1960",
    "h": "halvår siden første halvår 1960",
    "b": "dage i en særlig forretningskalender",
}
_WITH_LEADING_ZEROS = {SPSS: r"N[0-9]+(?:\.0)?", SAS: r"[Zz][0-9]+(?:\.0?)?", STATA: r"%0[0-9]+\.0f"}
_PLAIN_IN_SAS = re.compile(
    r"|F|D|E|Z|BESTD?X?|COMMAX?|DOLLARX?|EUROX?|NUMX|PERCENTN?|NEGPAREN|PVALUE|FRACT|HEX|BINARY|OCTAL|ROMAN|SSN|WORD[FS]"
    r"|NL(?:NUM|MN|PCT|BEST)[A-Z]*|\$(?:|F|CHAR|UPCASE|QUOTE|ASCII|HEX|VARYING)"
)


def format_name(display_format: str) -> str:
    """That of SPSS or SAS without its width and decimals: `DATE` for `date9.`"""
    return display_format.upper().rstrip("0123456789.")


def calendar_of(display_format: str, system: str) -> Calendar | None:
    """None for a plain number."""
    name = display_format if system == STATA else format_name(display_format)
    for pattern, calendar in _CALENDARS[system].items():
        if re.fullmatch(pattern, name):
            return calendar
    return None


def remark_on_period(display_format: str) -> str:
    """What a number counts, if it is one of Stata's periods, for which Schedule 9 has no type. Otherwise empty."""
    match = _STATA_PERIOD.match(display_format)
    if not match:
        return ""
    return f"Tallet er antal {_WHAT_A_PERIOD_COUNTS[match['letter']]} (Stata-format {display_format})."


def remark_on_zeros(display_format: str, system: str) -> str:
    """That a whole number is shown with leading zeros, as a postcode or a CPR number may be. Otherwise empty."""
    if not re.fullmatch(_WITH_LEADING_ZEROS[system], display_format):
        return ""
    return f"Vises i kildefilen med foranstillede nuller ({system}-format {display_format})."


def is_built_into_sas(display_format: str) -> bool:
    """Whether it is one of the usual formats that need no catalog."""
    return bool(_PLAIN_IN_SAS.fullmatch(format_name(display_format)) or calendar_of(display_format, SAS))
