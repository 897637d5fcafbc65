"""The names in a metadata file: TITLE in Figure 9.11."""

import re
import unicodedata
from collections.abc import Iterable

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.sections import Sections
from fd2avid.findings import rules
from fd2avid.order import sql

_NAME_AND_REST = re.compile(r'(?P<name>"[^"]+"|\S+)\s*(?P<rest>.*)', re.DOTALL)
_IMPOSSIBLE_IN_NAME = re.compile(
    r"""
      ["']           # A quotation mark or an apostrophe,
    | [^\S ]         # any white space but a space,
    | ^[ ] | [ ]$    # a space at either end,
    | [ ]{2}         # or two spaces in a row.
    """,
    re.VERBOSE,
)


def split_name(text: str) -> tuple[str, str]:
    """The name that starts `text`, with any quotes, and the rest. Only a name in quotes can hold white space."""
    match = _NAME_AND_REST.match(text)
    if not match:
        return "", ""
    return match["name"], match["rest"]


def list_name(mention: str) -> str:
    """The name of the code list that a variable mentions as `list.` or `$list.`"""
    return sql.bare(mention.removeprefix("$").removesuffix("."))


def read_name(written: str, line_number: int, sections: Sections, *, of_variable: bool = False) -> str:
    """The name without its quotes, after reporting what is wrong with it."""
    name = sql.bare(written)
    is_quoted = name != written
    if not name or _IMPOSSIBLE_IN_NAME.search(name) or len(sql.quoted_if_needed(name)) > sql.MAX_NAME:
        rule = rules.IMPOSSIBLE_NAME
    elif not is_quoted and sql.is_reserved(name):
        rule = rules.UNQUOTED_RESERVED_WORD
    elif name in tags.ALL:
        rule = rules.TAG_AS_NAME
    elif not is_title(name):
        rule = rules.IRREGULAR_NAME
    else:
        return name
    sections.report(rule, line_number, variable=name if of_variable else None, name=name)
    return name


def is_title(name: str) -> bool:
    """Whether it is letters, digits and underscores, and starts with no digit."""
    if name.isascii():  # For speed. It also takes care of an empty name.
        return name.isidentifier()
    return not name[0].isdigit() and all(_may_be_in_title(character) for character in name)


def _may_be_in_title(character: str) -> bool:
    letters_accents_and_numbers = ("L", "M", "N")
    return character == "_" or unicodedata.category(character).startswith(letters_accents_and_numbers)


class NameIndex:
    """The declared variables, or the declared code lists. It finds each from a mention, even one in other case."""

    def __init__(self, names: Iterable[str], sections: Sections) -> None:
        self.names = list(names)
        self._sections = sections
        self._number_by_name: dict[str, int] = {}
        self._numbers_by_folded_name: dict[str, list[int]] = {}
        for number, name in enumerate(self.names):
            if name not in self._number_by_name:  # A name that is declared twice means the first.
                self._number_by_name[name] = number
                self._numbers_by_folded_name.setdefault(sql.folded(name), []).append(number)

    def __contains__(self, mention: str) -> bool:
        return sql.folded(mention) in self._numbers_by_folded_name

    def find(self, mention: str, line_number: int, if_respelt: rules.Rule = rules.NAME_IN_OTHER_CASE) -> int | None:
        """Where the name is in `names`, or None if `mention` fits no name, or fits several equally well."""
        number = self._number_by_name.get(sql.bare(mention))
        if number is not None:
            return number
        numbers = self._numbers_by_folded_name.get(sql.folded(mention), [])
        if len(numbers) != 1:
            return None
        (number,) = numbers
        self._sections.report(if_respelt, line_number, found=mention, name=self.names[number])
        return number
