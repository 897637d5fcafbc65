"""The names of tables and columns in ASCII, as FGS wants them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_folder import WINDOWS_DEVICES
from fd2avid.order.sql import Names, bare

_SMALL_LETTERS = {"å": "aa", "ä": "ae", "ö": "oe", "ü": "ue", "æ": "ae", "ø": "oe"}
_CAPITALS = {letter.upper(): spelling.upper() for letter, spelling in _SMALL_LETTERS.items()}
# Sweden's old 7-bit character set has å, ä, ö and ü, and their capitals, in the places of these signs.
_SEVEN_BIT_LETTERS = {"}": "aa", "{": "ae", "|": "oe", "~": "ue", "]": "AA", "[": "AE", "\\": "OE", "^": "UE"}
_SPELLINGS = str.maketrans(_SMALL_LETTERS | _CAPITALS | _SEVEN_BIT_LETTERS)
_ACCENT = re.compile("[\u0300-\u036f]")
_LEGAL_NAME = re.compile("[A-Za-z0-9_]+")
_ILLEGAL_CHARACTER = re.compile("[^A-Za-z0-9_]")


class AsciiNames(NamedTuple):
    """What one table and its columns are called in the export."""

    table: str
    fields: dict[str, str]
    """By the name of the column in the AVID."""


def ascii_names(contents: AvidContents, findings: Findings) -> dict[str, AsciiNames]:
    """By the name of the table in the AVID. Each name that changes is a finding."""
    # A table's name is also that of its file.
    table_names = _rename([table.name for table in contents.tables], None, findings, reserved=WINDOWS_DEVICES)
    names = {}
    for table in contents.tables:
        field_names = _rename([column.name for column in table.columns], contents.file_of(table), findings)
        names[table.name] = AsciiNames(table_names[table.name], field_names)
    return names


def _rename(names: list[str], file: str | None, findings: Findings, reserved: Iterable[str] = ()) -> dict[str, str]:
    """A different new name for each. Those that are legal already never yield to those that are made so."""
    unique_names = Names(reserved)
    legal_first = sorted(names, key=lambda name: not _LEGAL_NAME.fullmatch(bare(name)))
    new_names = {}
    for name in legal_first:
        new_name = unique_names.claim(_in_ascii(bare(name)))
        if new_name != bare(name):
            findings.add(rules.NAME_MADE_ASCII, file, name=bare(name), new=new_name)
        new_names[name] = new_name
    return new_names


def _in_ascii(name: str) -> str:
    """`Soeer_i_Cag` for `Søer i Çağ`."""
    spelt_out = unicodedata.normalize("NFC", name).translate(_SPELLINGS)
    without_accents = _ACCENT.sub("", unicodedata.normalize("NFKD", spelt_out))
    return _ILLEGAL_CHARACTER.sub("_", without_accents) or "_"
