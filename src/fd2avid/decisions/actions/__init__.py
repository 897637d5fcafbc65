"""The actions of the decisions file, a module for each. `decisions/action.py` says what an action must provide."""

from importlib import import_module

from fd2avid.decisions.action import Decision

_KEYS = (
    *("accept", "dates", "decimal_mark", "notation", "description", "replace", "labels", "missing"),
    *("key", "header", "system", "quotes", "archive", "id", "documents", "document"),
)
"""The registry. Each key is also the name of its action's module, and messages list the keys in this order."""


def _action_in_module(key: str) -> type[Decision]:
    import_module(f"{__name__}.{key}")
    [action] = [action for action in Decision.__subclasses__() if action.key == key]
    return action


ACTIONS = {key: _action_in_module(key) for key in _KEYS}
"""Every action by its key."""
