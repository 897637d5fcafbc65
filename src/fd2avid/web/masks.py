"""Texts that go to the browser and come back, in a field or a link, without showing a CPR number or losing a character.

A page may not show a CPR number, yet a field that has one must be saved with it. So the field gets a *mask* such as
`…{kqzvbn}` in its place, and the number is put back when the form returns. The same goes for the characters that a
field would drop or change.
"""

import hmac
import re
import secrets
import string

from fd2avid.findings.cpr_numbers import with_cpr_numbers_replaced
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import HIDDEN

_LETTERS_IN_A_MASK = 8
_MASK = re.compile(rf"{HIDDEN}\{{[a-z]{{{_LETTERS_IN_A_MASK}}}\}}")
_START = HIDDEN + "{"
_END = re.compile(rf"[a-z]{{{_LETTERS_IN_A_MASK}}}\}}")
_LOST_IN_ANY_FIELD = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")


class Masks:
    """The masks that one server has handed out."""

    def __init__(self) -> None:
        self._key = secrets.token_bytes()
        self._hidden: dict[str, str] = {}

    def masked(self, text: str, *, also: str = "\n") -> str:
        """The text for a field. `also` has the characters that the field keeps for parting its items, or drops."""
        if _START in text:  # Or the user's own text would pass for a mask.
            text = text.replace(_START, self._mask_for(_START))
        text = with_cpr_numbers_replaced(text, self._mask_for)
        text = _LOST_IN_ANY_FIELD.sub(lambda match: self._mask_for(match[0]), text)
        for character in also:
            if character in text:
                text = text.replace(character, self._mask_for(character))
        return text

    def unmasked(self, text: str) -> str:
        """The text that a field stands for. Raises `CannotRun` for a mask that is damaged, or not this server's."""
        rest = _MASK.sub(lambda match: "" if match[0] in self._hidden else match[0], text)
        if _START in rest or any(_START + end in self._hidden for end in _END.findall(rest)):
            raise CannotRun(
                "A hidden number has been changed or has expired. Type the number in its place.",
                "Et skjult nummer er ændret eller udløbet. Skriv nummeret i stedet.",
            )
        return _MASK.sub(lambda match: self._hidden[match[0]], text)

    def fingerprint(self, value: object, length: int = 12) -> str:
        """Some letters that tell a value from all others, and say nothing of it."""
        digest = hmac.digest(self._key, ascii(value).encode(), "sha256")
        return "".join(string.ascii_lowercase[byte % 26] for byte in digest[:length])

    def _mask_for(self, hidden: str) -> str:
        mask = f"{HIDDEN}{{{self.fingerprint(hidden, _LETTERS_IN_A_MASK)}}}"
        self._hidden[mask] = hidden
        return mask
