"""Decisions files for the packages that `packages.py` writes."""

REASON = "Bekræftet 3. marts"


def entry(body: str, reason: str = REASON) -> str:
    return f'[[decision]]\n{body}\nreason = "{reason}"\n'


def on_table(action: str, table: str = "T") -> str:
    return entry(f'data_set = "{table}"\n{action}')


def on_variable(action: str, variable: str = "v", table: str = "T") -> str:
    return on_table(f'variable = "{variable}"\n{action}', table)


DAY_FIRST = 'dates = "day-first"'
MONTH_FIRST = 'dates = "month-first"'
COMMA = 'decimal_mark = ","'
POINT = 'decimal_mark = "."'
AS_TEXT = 'notation = "string"'
UNKNOWN_IS_MISSING = 'replace = { "ukendt" = "" }'
