"""The names in a metadata file: TITLE in Figure 9.11."""

import re
import unicodedata
from collections.abc import Iterable

from fd2avid.fd.metadata.sections import TAGS, Sections
from fd2avid.findings import rules
from fd2avid.order import sql

_IMPOSSIBLE = re.compile(r"""["']|[^\S ]|^ | $|  """)


def read_name(written: str, line: int, sections: Sections, *, of_variable: bool = False) -> str:
    """The name without its quotes, after reporting what is wrong with it."""
    name = sql.bare(written)
    if not name or _IMPOSSIBLE.search(name) or len(sql.quoted_if_needed(name)) > sql.MAX_NAME:
        rule = rules.IMPOSSIBLE_NAME
    elif name == written and sql.is_reserved(name):
        rule = rules.UNQUOTED_RESERVED_WORD
    elif name in TAGS:
        rule = rules.TAG_AS_NAME
    elif not is_title(name):
        rule = rules.IRREGULAR_NAME
    else:
        return name
    sections.report(rule, line, variable=name if of_variable else None, name=name)
    return name


def is_title(name: str) -> bool:
    if name.isascii():
        return name.isidentifier()
    return not name[0].isdigit() and all(c == "_" or unicodedata.category(c)[0] in "LMN" for c in name)


class Directory:
    """Finds a declared name from a mention of it."""

    def __init__(self, names: Iterable[str], sections: Sections) -> None:
        self._sections = sections
        self._names = list(names)
        self._exact = {name: number for number, name in reversed(list(enumerate(self._names)))}
        self._folded: dict[str, list[int]] = {}
        for name, number in self._exact.items():
            self._folded.setdefault(sql.folded(name), []).append(number)

    def __contains__(self, written: str) -> bool:
        return sql.folded(written) in self._folded

    def find(self, written: str, line: int, respelt: rules.Rule = rules.NAME_IN_OTHER_CASE) -> int | None:
        if (number := self._exact.get(sql.bare(written))) is not None:
            return number
        matches = self._folded.get(sql.folded(written), [])
        if len(matches) != 1:
            return None
        self._sections.report(respelt, line, found=written, name=self._names[matches[0]])
        return matches[0]
