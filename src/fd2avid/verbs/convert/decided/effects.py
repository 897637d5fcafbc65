"""What the decisions did to a data set, and the remarks that its table gets on that."""

from collections.abc import Iterable

from fd2avid.decisions.wording import remark_on
from fd2avid.model.decision import Action, Decision, Effect, Ruling
from fd2avid.transform.relations.main_table import MainTable


def effects_in(table: MainTable) -> list[Effect]:
    """One for each ruling that applied to anything."""
    return list(filter(None, (_effect(ruling, table) for ruling in table.data_set.rulings)))


def in_all(effects: Iterable[Effect]) -> dict[Decision, Effect]:
    """One effect for each decision. That of a data set's is the sum of those in its variables."""
    sums: dict[Decision, Effect] = {}
    for effect in effects:
        decision = effect.ruling.decision
        if earlier := sums.get(decision):
            effect = earlier._replace(values=earlier.values + effect.values, codes=earlier.codes + effect.codes)
        sums[decision] = effect
    return sums


def with_remarks(table: MainTable) -> MainTable:
    """Each column that a decision touched says so, and the table does if the decision was of its data set."""
    effects = effects_in(table)
    columns = list(table.columns)
    for effect in effects:
        number = effect.ruling.variable
        if number is not None:
            variable = columns[number].variable
            variable = variable._replace(description=variable.description + remark_on(effect))
            columns[number] = columns[number]._replace(variable=variable)
    of_data_set = [effect for decision, effect in in_all(effects).items() if decision.variable is None]
    description = table.data_set.description + "".join(map(remark_on, of_data_set))
    return table._replace(columns=columns, data_set=table.data_set._replace(description=description))


def _effect(ruling: Ruling, table: MainTable) -> Effect | None:
    action = ruling.decision.action
    if action is Action.DESCRIPTION:
        return Effect(ruling)
    if ruling.variable is None:
        return Effect(ruling, values=table.rows)
    column = table.columns[ruling.variable]
    facts = column.facts
    if action is Action.NOTATION:
        return Effect(ruling, values=table.rows - facts.null_count)
    if action is Action.REPLACE:
        effect = Effect(ruling, values=sum(facts.replaced.values()), replaced=facts.replaced)
    else:
        effect = Effect(ruling, values=facts.decided_count, codes=column.coding.decided_count)
    # Even 2.5, which leaves no doubt, would be refused but for an exemption from the data set's decimal comma.
    is_an_exemption = action is Action.DECIMAL_MARK and ruling.declared
    return effect if effect.values or effect.codes or is_an_exemption else None
