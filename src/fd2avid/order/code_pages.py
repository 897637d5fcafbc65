"""Telling the code page of a Danish text by its letters. Each has æ, ø and å at bytes of its own."""

import re
from collections import Counter

_CODE_PAGES = ("cp1252", "mac-roman", "cp850")
_DANISH_LETTERS = "æøåÆØÅ"
_ASCII = bytes(range(128))
# Code page 850's Æ is Windows' curly apostrophe, and Mac Roman's is ®. No word has Æ after a small letter.
_AE_OR_A_SIGN = b"\x92\xae"
# For speed, this finds the rare byte first, and then looks back for a small letter or a digit before it.
_SIGN_AFTER_A_WORD = re.compile(rb"[\x92\xae](?<=[a-z0-9].)")


class ByteCounts:
    """How often a file has each byte outside ASCII."""

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()
        self._signs = 0
        """How many of the bytes that could be Æ stand where no Æ can."""
        self._last_ascii_byte = b""

    def add(self, chunk: bytes) -> None:
        """Count the file's next chunk."""
        # For speed: a few passes in C, one for each distinct byte, instead of a step in Python for every byte.
        uncounted = chunk.translate(None, delete=_ASCII)
        while uncounted:
            byte = uncounted[0]
            others = uncounted.replace(bytes([byte]), b"")
            self._counts[byte] += len(uncounted) - len(others)
            uncounted = others
        if any(self._counts[byte] for byte in _AE_OR_A_SIGN):  # For speed: most files need no such search.
            self._signs += len(_SIGN_AFTER_A_WORD.findall(self._last_ascii_byte + chunk))
        last_byte = chunk[-1:]
        self._last_ascii_byte = last_byte if last_byte.isascii() else b""

    def danish_code_page(self) -> str | None:
        """The code page in which most of the bytes are Danish letters, if there is just one."""
        half = self._counts.total() / 2
        fitting = [page for page in _CODE_PAGES if self._danish_letters_in(page) > half]
        return fitting[0] if len(fitting) == 1 else None

    def _danish_letters_in(self, page: str) -> int:
        letters = sum(self._counts[byte] for byte in _DANISH_LETTERS.encode(page))
        if "Æ".encode(page) in _AE_OR_A_SIGN:
            letters -= self._signs
        return letters
