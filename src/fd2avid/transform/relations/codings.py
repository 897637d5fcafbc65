"""What the data adds to a variable's codes."""

from fd2avid.model.kinds import Kind, identity
from fd2avid.transform.facts import Coding
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import PlannedColumn


def settled_codings(
    codings: list[Coding | None], columns: list[PlannedColumn], tables: list[CodeTable]
) -> list[Coding | None]:
    """The codings with what the data has shown: user codes in a range, and the code table's spelling of a decimal."""
    settled = list(codings)
    for number, (variable, coding, facts, _, user_codes, _) in enumerate(columns):
        if in_range := {identity(c, variable.kind): c for c in user_codes if c in facts.undescribed}:
            settled[number] = coding._replace(unlisted=(*coding.unlisted, *in_range.values()))
    for table in tables if settled == codings else ():
        for number in table.keyed + table.measured if table.read_as is Kind.DECIMAL else ():
            coding, facts = columns[number].coding, columns[number].facts
            values = (*(facts.undescribed if number in table.keyed else ()), *coding.unlisted)
            spelt = {value: table.added.get(identity(value, Kind.DECIMAL), value) for value in values}
            if any(value != spelling for value, spelling in spelt.items()):
                settled[number] = coding._replace(
                    user_codes=tuple(spelt.get(code, code) for code in coding.user_codes),
                    unlisted=tuple(spelt[code] for code in coding.unlisted),
                    respelt=tuple(table.added.values()),
                )
    return settled
