"""What the data adds to a variable's codes. Where it adds anything, the data is read again with the new codings."""

from fd2avid.model.kinds import Kind, identity
from fd2avid.transform.facts import Coding
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import PlannedColumn


def settled_codings(
    codings: list[Coding | None], columns: list[PlannedColumn], tables: list[CodeTable]
) -> list[Coding | None]:
    """The codings with what the data has shown. They equal `codings` if it has shown nothing new."""
    # New user codes change the code tables, so the spellings in those must wait for the next reading.
    changed = _with_user_codes_from_ranges(columns) or _with_code_table_spellings(columns, tables)
    return [changed.get(number, coding) for number, coding in enumerate(codings)]


def _with_user_codes_from_ranges(columns: list[PlannedColumn]) -> dict[int, Coding]:
    """By column number, a new coding where a range of user codes has taken in values that no list has."""
    changed = {}
    for number, column in enumerate(columns):
        new_codes = {}
        for code in column.user_codes:
            if code in column.facts.undescribed:
                new_codes[identity(code, column.variable.kind)] = code
        if new_codes:
            changed[number] = column.coding._replace(unlisted=(*column.coding.unlisted, *new_codes.values()))
    return changed


def _with_code_table_spellings(columns: list[PlannedColumn], tables: list[CodeTable]) -> dict[int, Coding]:
    """By column number, a new coding where a column has 2.50 and its code table 2.5. Keys are compared as text."""
    changed = {}
    for table in tables:
        if table.read_as is not Kind.DECIMAL:
            continue
        for number in table.all_columns:
            coding = columns[number].coding
            values = list(coding.unlisted)
            if number in table.keyed_columns:
                values += columns[number].facts.undescribed
            spellings = {value: table.added.get(identity(value, Kind.DECIMAL), value) for value in values}
            if any(value != spelling for value, spelling in spellings.items()):
                changed[number] = coding._replace(
                    user_codes=tuple(spellings.get(code, code) for code in coding.user_codes),
                    unlisted=tuple(spellings[code] for code in coding.unlisted),
                    respelt=tuple(table.added.values()),
                )
    return changed
