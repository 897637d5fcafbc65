"""The SQL types of Figure 5.1, and the XML Schema type of each."""

import re
from functools import lru_cache
from typing import NamedTuple

from fd2avid.order.calendar_patterns import calendar

_XSD_TYPE_BY_SQL_PATTERN = {
    r"(national )?char(acter)?( varying)?|nchar( varying)?|varchar": "string",
    r"int(eger)?|smallint": "integer",
    r"numeric|dec(imal)?": "decimal",
    r"float": "float",
    r"real|double precision": "double",
    r"boolean": "boolean",
    r"date": "date",
    r"time( ?with(out)? time zone)?": "time",
    r"timestamp( ?with(out)? time zone)?": "dateTime",
    r"interval": "duration",
}
_PARENTHESES = re.compile(r"\(.*\)")  # The (9,2) of NUMERIC(9,2)
_LENGTH = re.compile(r"\(\s*(?P<length>[0-9]{1,18})\s*\)")  # The (40) of VARCHAR(40)

_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"  # -1.5, 1. or .5
_FLOATING = f"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|-?INF|NaN"  # 1.5e-3
_DAY = calendar("{year}-{month}-{day}")  # 2020-02-29
_CLOCK = r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"  # 08:10:23.5
_ZONE = "(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"  # Z, +01:00 or nothing
# A duration is like P1Y2M3DT4H5M6.7S. Any of its numbers may be left out, but not all, nor all after the T.
_DAY_PART = "(?:[0-9]+Y(?:[0-9]+M)?(?:[0-9]+D)?|[0-9]+M(?:[0-9]+D)?|[0-9]+D)"  # 1Y2M3D
_SECONDS = r"[0-9]+(?:\.[0-9]+)?S"  # 6.7S
_TIME_PART = f"T(?:[0-9]+H(?:[0-9]+M)?(?:{_SECONDS})?|[0-9]+M(?:{_SECONDS})?|{_SECONDS})"  # T4H5M6.7S

PATTERN_BY_XSD_TYPE = {
    "integer": "[+-]?[0-9]+",
    "decimal": _DECIMAL,
    "float": _FLOATING,
    "double": _FLOATING,
    "boolean": "true|false|1|0",
    "hexBinary": "(?:[0-9A-Fa-f]{2})*",
    "date": _DAY + _ZONE,
    "time": _CLOCK + _ZONE,
    "dateTime": f"{_DAY}T{_CLOCK}{_ZONE}",
    "duration": f"-?P(?:{_DAY_PART}(?:{_TIME_PART})?|{_TIME_PART})",
}
"""The pattern that a value of each XML Schema type matches, within SQL's years 1 to 9999. `string` has none."""


class SqlType(NamedTuple):
    """What the `<type>` of a column says."""

    xsd: str
    """`string` for a type that Figure 5.1 does not have, which the schema of `tableIndex.xml` reports."""
    length: int | None
    """The longest that a text may be. None for other types, and where no length is given."""


@lru_cache(maxsize=4096)  # For speed: thousands of columns have a few types.
def read_type(text: str) -> SqlType:
    """Read a column's type, such as `VARCHAR(40)`."""
    xsd = _xsd_type(text)
    if xsd == "string" and (match := _LENGTH.search(text)):
        return SqlType(xsd, int(match["length"]))
    return SqlType(xsd, None)


def _xsd_type(sql_type: str) -> str:
    words = _PARENTHESES.sub(" ", sql_type).lower().split()
    for pattern, xsd in _XSD_TYPE_BY_SQL_PATTERN.items():
        if re.fullmatch(pattern, " ".join(words)):
            return xsd
    return "string"
