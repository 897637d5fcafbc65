"""The SQL types of Figure 5.1, and the XML Schema type of each."""

import re
from functools import lru_cache
from typing import NamedTuple

from fd2avid.model.patterns import CLOCK, DAY, FRACTION, XSD_DECIMAL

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
_SIZE = re.compile(r"\(\s*(?P<size>[0-9]{1,18})\s*(,\s*(?P<scale>[0-9]{1,18})\s*)?\)")  # (40) or (9,2)
_ONE_CHARACTER = re.compile(r"(national )?char(acter)?|nchar")  # When no length is given.

_FLOATING = f"{XSD_DECIMAL}(?:[eE][+-]?[0-9]+)?|-?INF|NaN"  # 1.5e-3
_CLOCK = rf"(?:{CLOCK}{FRACTION}|24:00:00(?:\.0+)?)"  # 08:10:23.5
_ZONE = "(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"  # Z, +01:00 or nothing
# A duration is like P1Y2M3DT4H5M6.7S. Any of its numbers may be left out, but not all, nor all after the T.
_DAY_PART = "(?:[0-9]+Y(?:[0-9]+M)?(?:[0-9]+D)?|[0-9]+M(?:[0-9]+D)?|[0-9]+D)"  # 1Y2M3D
_SECONDS = f"[0-9]+{FRACTION}S"  # 6.7S
_TIME_PART = f"T(?:[0-9]+H(?:[0-9]+M)?(?:{_SECONDS})?|[0-9]+M(?:{_SECONDS})?|{_SECONDS})"  # T4H5M6.7S

PATTERN_BY_XSD_TYPE = {
    "integer": "[+-]?[0-9]+",
    "decimal": XSD_DECIMAL,
    "float": _FLOATING,
    "double": _FLOATING,
    "boolean": "true|false|1|0",
    "hexBinary": "(?:[0-9A-Fa-f]{2})*",
    "date": DAY + _ZONE,
    "time": _CLOCK + _ZONE,
    "dateTime": f"{DAY}T{_CLOCK}{_ZONE}",
    "duration": f"-?P(?:{_DAY_PART}(?:{_TIME_PART})?|{_TIME_PART})",
}
"""The pattern that a value of each XML Schema type matches, within SQL's years 1 to 9999. `string` has none."""


class SqlType(NamedTuple):
    """What the `<type>` of a column says."""

    xsd: str
    """The XML Schema type. It is `string` for a type that Figure 5.1 lacks, which `tableIndex.xml`'s schema reports."""
    length: int | None
    """The longest that a text may be. None for other types, and where no length is given."""
    whole_digits: int | None = None
    """The most digits before a decimal's point, which is 7 for `NUMERIC(9,2)`. None if there is no limit."""
    fraction_digits: int | None = None
    """The most digits after the point of a decimal, or of the seconds in a time. None if there is no limit."""
    is_one_character: bool = False
    """Whether the type is `CHARACTER` or the like with no length, which SQL takes for `CHARACTER(1)`."""

    @property
    def is_possible(self) -> bool:
        """Whether a column can have this type. It cannot if the scale is greater than the precision."""
        return self.whole_digits is None or self.whole_digits >= 0


@lru_cache(maxsize=4096)  # For speed: with the other caches, this saves 4% at 5,000 variables.
def read_type(text: str) -> SqlType:
    """Read a column's type, such as `VARCHAR(40)`."""
    xsd = _xsd_type(text)
    match = _SIZE.search(text)
    if not match:
        return SqlType(xsd, length=None, is_one_character=bool(_ONE_CHARACTER.fullmatch(text.lower())))
    size = int(match["size"])
    if xsd == "decimal":
        scale = int(match["scale"] or 0)
        return SqlType(xsd, length=None, whole_digits=size - scale, fraction_digits=scale)
    if xsd in ("time", "dateTime"):
        return SqlType(xsd, length=None, fraction_digits=size)
    return SqlType(xsd, length=size if xsd == "string" else None)


def _xsd_type(sql_type: str) -> str:
    words = _PARENTHESES.sub(" ", sql_type).lower().split()
    for pattern, xsd in _XSD_TYPE_BY_SQL_PATTERN.items():
        if re.fullmatch(pattern, " ".join(words)):
            return xsd
    return "string"
