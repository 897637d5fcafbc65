"""One `[[decision]]`: its reason, its one action, and what it is about."""

from dataclasses import replace
from typing import Any

from fd2avid.decisions.acceptance import ABOUT_THE_FILE_ITSELF, MARK_AN_INVALID_AVID, can_be_accepted
from fd2avid.findings.rules import CATALOGUE
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.values import read_elements, read_notation_of_variable
from fd2avid.model.decision import Action, DateOrder, Decision
from fd2avid.order.characters import trim

_DATA_SET = "data_set"
_VARIABLE = "variable"
_REASON = "reason"
_ACTIONS = tuple(action.value for action in Action)
KEYS = (_DATA_SET, _VARIABLE, _REASON, *_ACTIONS)

_OF_A_VARIABLE_ONLY = (Action.NOTATION, Action.REPLACE)
_NEVER_OF_A_VARIABLE = (Action.KEY, Action.HEADER, Action.ARCHIVE)
_MAY_BE_OF_THE_PACKAGE = (Action.ACCEPT, Action.ARCHIVE)


def read_entry(table: dict[str, Any], place: Place) -> Decision:
    """`table` has none but `KEYS`."""
    action = _the_action(table, place)
    _check_subject(action, table, place)
    reason = table.get(_REASON, "")
    if isinstance(reason, str) and not trim(reason):
        raise place.at(_REASON).mistake(mistakes.NO_REASON)
    decision = Decision(
        action=action,
        reason=values.read_line(_REASON, reason, place.at(_REASON)),
        line=place.start,
        data_set=_name(_DATA_SET, table, place),
        variable=_name(_VARIABLE, table, place),
    )
    return _with_value(decision, table[action], place.at(action))


def _the_action(table: dict[str, Any], place: Place) -> Action:
    actions = [key for key in table if key in _ACTIONS]
    if not actions:
        raise place.mistake(mistakes.NO_ACTION, known=", ".join(_ACTIONS))
    first, *others = actions
    if others:
        raise place.at(others[0]).mistake(mistakes.TWO_ACTIONS, first=first, key=others[0])
    return Action(first)


def _check_subject(action: Action, table: dict[str, Any], place: Place) -> None:
    """Whether the action can be of the variable, the data set or the package that the entry names."""
    if _VARIABLE in table and action in _NEVER_OF_A_VARIABLE:
        raise place.at(_VARIABLE).mistake(mistakes.TAKES_NO_KEY, key=_VARIABLE, other=action)
    if _DATA_SET in table and action is Action.ARCHIVE:
        raise place.at(_DATA_SET).mistake(mistakes.TAKES_NO_KEY, key=_DATA_SET, other=action)
    if _DATA_SET not in table and action not in _MAY_BE_OF_THE_PACKAGE:
        raise place.at(action).mistake(mistakes.NEEDS_KEY, key=action, other=_DATA_SET)
    if _DATA_SET not in table and _VARIABLE in table:
        raise place.at(_VARIABLE).mistake(mistakes.NEEDS_KEY, key=_VARIABLE, other=_DATA_SET)
    if _VARIABLE not in table and action in _OF_A_VARIABLE_ONLY:
        raise place.at(action).mistake(mistakes.NEEDS_KEY, key=action, other=_VARIABLE)


def _name(key: str, table: dict[str, Any], place: Place) -> str | None:
    return values.read_text(key, table[key], place.at(key)) if key in table else None


def _with_value(decision: Decision, value: object, place: Place) -> Decision:
    action = decision.action
    match action:
        case Action.ACCEPT:
            return replace(decision, text=_read_warning(value, place))
        case Action.DATES:
            return replace(decision, text=values.read_choice(action, value, tuple(DateOrder), place))
        case Action.DECIMAL_MARK:
            return replace(decision, text=values.read_choice(action, value, (",", "."), place))
        case Action.NOTATION:
            return replace(decision, text=read_notation_of_variable(value, place))
        case Action.DESCRIPTION:
            return replace(decision, text=values.read_line(action, value, place))
        case Action.REPLACE:
            return replace(decision, replacements=values.read_replacements(action, value, place))
        case Action.HEADER if value == []:
            raise place.mistake(mistakes.EMPTY, key=action)
        case Action.KEY | Action.HEADER:
            return replace(decision, names=values.read_names(action, value, place))
        case Action.ARCHIVE:
            return replace(decision, elements=read_elements(value, place))


def _read_warning(value: object, place: Place) -> str:
    """A note is let through, since it may have been a warning in another release. It will apply to nothing."""
    name = values.read_text(Action.ACCEPT, value, place, example='"padding"')
    rule = CATALOGUE.get(name)
    if rule is None:
        warnings = [rule.name for rule in CATALOGUE.values() if can_be_accepted(rule)]
        raise place.misspelling(mistakes.UNKNOWN_RULE, name, warnings, found=name)
    if rule.severity == "error":
        raise place.mistake(mistakes.ERROR_ACCEPTED, found=name)
    if rule in MARK_AN_INVALID_AVID:
        raise place.mistake(mistakes.UNFIT_ACCEPTED, found=name)
    if rule in ABOUT_THE_FILE_ITSELF:
        raise place.mistake(mistakes.OWN_WARNING_ACCEPTED, found=name)
    return name
