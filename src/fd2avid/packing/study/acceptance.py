"""`accept = ["line-breaks-replaced"]`: these warnings have been read, and become notes."""

from fd2avid.decisions.actions.accept import read_acceptable_rule
from fd2avid.forms.places import Place


def read_accepted(key: str, value: object, place: Place) -> frozenset[str]:
    """The names of the accepted rules. One alone needs no brackets."""
    names = value if isinstance(value, list) else [value]
    return frozenset(read_acceptable_rule(key, name, place) for name in names)
