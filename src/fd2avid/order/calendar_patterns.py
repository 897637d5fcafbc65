"""Regular expressions that match only days in the calendar, which is several times quicker than parsing them."""

from collections.abc import Sequence

MONTHS = tuple(f"{month:02}" for month in range(1, 13))
_YEAR = "(?:[1-9][0-9]{3}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])"
_FOURS = "(?:0[48]|[2468][048]|[13579][26])"
_LEAP_YEAR = f"(?:[0-9]{{2}}{_FOURS}|{_FOURS}00)"


def calendar(layout: str, months: Sequence[str] = MONTHS) -> str:
    """The days of the years 1 to 9999, in a `layout` such as `{year}-{month}-{day}`."""
    choices = (
        (_YEAR, months, "(?:0[1-9]|1[0-9]|2[0-8])"),
        (_YEAR, [months[0], *months[2:]], "(?:29|30)"),
        (_YEAR, [months[n] for n in (0, 2, 4, 6, 7, 9, 11)], "31"),
        (_LEAP_YEAR, [months[1]], "29"),
    )
    days = (layout.format(year=year, month=f"(?:{'|'.join(names)})", day=day) for year, names, day in choices)
    return f"(?:{'|'.join(days)})"
