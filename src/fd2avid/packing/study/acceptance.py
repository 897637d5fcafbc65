"""`accept = ["line-breaks-replaced"]`: these warnings have been read, and become notes.

This reads the key. `packing/accepted.py` applies it.
"""

from fd2avid.decisions.actions.accept import read_acceptable_rule
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place

_MARK_AN_INVALID_FD = {rules.EMPTY_ROWS_AT_END.name}
"""The warnings of `check` on what a conversion can mend only by leaving out a part of what was packed."""
_INVALID_FD_ACCEPTED = Wording(
    "'{found}' marks a package that the order does not allow, so it cannot be accepted.",
    "'{found}' markerer en pakke, som bekendtgørelsen ikke tillader, så den kan ikke accepteres.",
)


def read_accepted(key: str, value: object, place: Place) -> frozenset[str]:
    """The names of the accepted rules. One alone needs no brackets."""
    written = values.as_list(value)
    names = frozenset(read_acceptable_rule(key, name, place) for name in written)
    if refused := names & _MARK_AN_INVALID_FD:
        raise place.mistake(_INVALID_FD_ACCEPTED, found=min(refused))
    return names
