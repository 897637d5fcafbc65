"""The SQL types of Figure 5.1, and the XML Schema type of each."""

import re
from functools import lru_cache
from typing import NamedTuple

from fd2avid.order.calendar_patterns import calendar

_XSD_TYPES = {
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

_DAY = calendar("{year}-{month}-{day}")
_CLOCK = r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
_ZONE = "(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_SECONDS = r"[0-9]+(?:\.[0-9]+)?S"
_TIME_PART = f"T(?:[0-9]+H(?:[0-9]+M)?(?:{_SECONDS})?|[0-9]+M(?:{_SECONDS})?|{_SECONDS})"
_DAY_PART = "(?:[0-9]+Y(?:[0-9]+M)?(?:[0-9]+D)?|[0-9]+M(?:[0-9]+D)?|[0-9]+D)"
LEXICAL = {
    "integer": "[+-]?[0-9]+",
    "decimal": _DECIMAL,
    **dict.fromkeys(("float", "double"), f"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|-?INF|NaN"),
    "boolean": "true|false|1|0",
    "hexBinary": "(?:[0-9A-Fa-f]{2})*",
    "date": _DAY + _ZONE,
    "time": _CLOCK + _ZONE,
    "dateTime": f"{_DAY}T{_CLOCK}{_ZONE}",
    "duration": f"-?P(?:{_DAY_PART}(?:{_TIME_PART})?|{_TIME_PART})",
}
"""How each XML Schema type is written, within SQL's years 1 to 9999."""


class SqlType(NamedTuple):
    xsd: str
    """`string` for a type that Figure 5.1 does not have, which the schema of `tableIndex.xml` reports."""
    length: int | None
    """Of text."""


@lru_cache(maxsize=4096)
def read_type(text: str) -> SqlType:
    base = " ".join(re.sub(r"\(.*\)", " ", text).lower().split())
    xsd = next((name for pattern, name in _XSD_TYPES.items() if re.fullmatch(pattern, base)), "string")
    length = re.search(r"\(\s*([0-9]{1,18})\s*\)", text) if xsd == "string" else None
    return SqlType(xsd, int(length[1]) if length else None)
