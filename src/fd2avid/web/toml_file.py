"""Changing a study file or a decisions file, so that its comments and all its other lines stay as they are.

tomlkit makes each change, and `tomllib` reads the new text back. Unless it finds just that change, nothing is saved.
"""

import hashlib
import os
import re
import stat
from collections import Counter
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from copy import deepcopy
from difflib import SequenceMatcher
from functools import cached_property
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Item, Table

from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import visible
from fd2avid.forms import mistakes, toml
from fd2avid.forms.places import Keys, Place, comments_in
from fd2avid.model import limits
from fd2avid.storage.confinement import is_outside
from fd2avid.storage.system import draft_of, open_to_read, write_whole
from fd2avid.web.runs import outside_the_folder

Changes = Mapping[Keys, Any]
"""The new value under each way of keys. None removes the key."""
_HEADING = re.compile(r"\s*\[\[?\s*(?P<name>[\w-]+)\s*(?P<is_inner>\..*)?\]\]?\s*(?:#.*)?")
_HAVE_CODES_FOR_KEYS = ("labels", "replace")


class TomlFile:
    """A file as it was read, or as it is to be saved. One that is not there is empty."""

    def __init__(self, path: Path, text: str | None = None, read_bytes: bytes | None = None) -> None:
        self.path = path
        self.read_bytes = _bytes_of(path) if read_bytes is None else read_bytes
        """What the file held when it was read."""
        self._text = text

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.read_bytes).hexdigest()

    @property
    def text(self) -> str:
        """The file's text. Raises `MistakeInFile` if it is none."""
        if self._text is None:
            self._text = toml.decode(self.read_bytes, visible(self.path.name))
        return self._text

    @property
    def text_to_mend(self) -> str:
        """The file's text, also if it has a forbidden character. Raises `MistakeInFile` if it cannot be decoded."""
        return toml.decode_unchecked(self.read_bytes, visible(self.path.name))

    @cached_property
    def content(self) -> dict[str, Any]:
        """The keys and their values. Raises `MistakeInFile` if the text is not TOML."""
        return toml.parse(self.text, Place.whole(visible(self.path.name), self.text))

    def entries(self, name: str) -> list[dict[str, Any]]:
        """Each table `[[name]]`."""
        tables = self.content.get(name)
        return tables if isinstance(tables, list) and all(isinstance(table, dict) for table in tables) else []

    def with_text(self, text: str) -> "TomlFile":
        return TomlFile(self.path, text, self.read_bytes)

    def with_changes(self, changes: Changes) -> "TomlFile":
        expected = deepcopy(self.content)
        try:
            document = tomlkit.parse(self.text)
            for keys, value in changes.items():
                _set_plainly(expected, keys, value)
                _set_in_document(document, keys, value)
        except (TOMLKitError, TypeError, LookupError, ValueError, AttributeError) as error:
            raise self._cannot_be_changed() from error
        return self._checked(_with_the_comments_of(self.text, document.as_string()), expected)

    def with_entry(self, name: str, table: Mapping[str, Any]) -> "TomlFile":
        """The file with one more `[[name]]`, after the others."""
        lines = self.text.rstrip("\n").split("\n") if self.text.strip() else []
        stretches = _stretches(lines, name)
        place = stretches[-1].stop if stretches else len(lines)
        new_lines = [f"[[{name}]]", *(f"{key} = {_spelt((key,), value)}" for key, value in table.items())]
        lines[place:place] = ["", *new_lines] if place else new_lines
        expected = self.content | {name: [*self.entries(name), table]}
        return self._checked("\n".join(lines) + "\n", expected)

    def without_entry(self, name: str, number: int) -> "TomlFile":
        """The file with that `[[name]]` made into comments, so that what was typed in it is not lost."""
        lines = self.text.split("\n")
        stretches = _stretches(lines, name)
        entries = self.entries(name)
        if len(stretches) != len(entries):
            raise self._cannot_be_changed()
        for place in stretches[number]:
            lines[place] = f"# {lines[place]}" if _is_a_statement(lines[place]) else lines[place]
        return self._checked("\n".join(lines), self.content | {name: entries[:number] + entries[number + 1 :]})

    def save(self) -> "TomlFile":
        """Write the text, and give the file as it now is. Raises `CannotRun` if it has changed since it was read."""
        path = self.path.resolve()
        if is_outside(path) or is_outside(draft_of(path)):
            raise outside_the_folder(self.path.name)
        if _bytes_of(path) != self.read_bytes:
            raise changed_meanwhile(self.path)
        mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else None
        write_whole(path, self.text)
        if mode is not None:
            with suppress(OSError):
                path.chmod(mode)
        return TomlFile(self.path, self.text, self.text.replace("\n", os.linesep).encode())

    def _checked(self, text: str, expected: dict[str, Any]) -> "TomlFile":
        changed = self.with_text(text)
        try:
            toml.decode(text.encode(), "")
            is_right = _without_empty_tables(changed.content) == _without_empty_tables(expected)
        except (CannotRun, UnicodeError):
            is_right = False
        if not is_right:
            raise self._cannot_be_changed()
        return changed

    def _cannot_be_changed(self) -> CannotRun:
        return CannotRun(
            f"{self.path.name} is written in a way that this page cannot change safely. Make the change in its text.",
            f"{self.path.name} er skrevet på en måde, som siden ikke kan ændre sikkert. Ret det i filens tekst.",
        )


def changed_meanwhile(path: Path) -> CannotRun:
    return CannotRun(
        f"{path.name} has been changed elsewhere meanwhile, so nothing was saved.",
        f"{path.name} er i mellemtiden ændret et andet sted, så intet blev gemt.",
    )


def value_at(table: Any, keys: Keys) -> Any:
    """What stands under this way of keys. None if nothing does."""
    try:
        for key in keys:
            if isinstance(table, str):
                return None
            table = table[key]
    except (LookupError, TypeError):
        return None
    return table


def _bytes_of(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with open_to_read(path) as opened:
        data = opened.read(limits.DECISIONS_BYTES + 1)
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(visible(path.name), "").mistake(mistakes.TOO_LARGE)
    return data


def _set_plainly(table: Any, keys: Keys, value: Any) -> None:
    *way, last = keys
    for key in way:
        if isinstance(key, str) and table.get(key) in (None, ""):
            if value is None:
                return
            table[key] = {}
        table = table[key]
    if value is None:
        table.pop(last, None)
    else:
        table[last] = value


def _set_in_document(table: Any, keys: Keys, value: Any) -> None:
    *way, last = keys
    for key in way:
        if isinstance(key, str) and _is_vacant(table, key):
            if value is None:
                return
            table.pop(key, None)
            table[key] = tomlkit.inline_table() if isinstance(table, InlineTable) else tomlkit.table()
        table = table[key]
    _assign(table, last, value, keys)


def _is_vacant(table: Mapping[str, Any], key: str) -> bool:
    return key not in table or (isinstance(table[key], str) and not table[key])


def _assign(table: MutableMapping[Any, Any], key: str | int, value: Any, keys: Keys) -> None:
    """Set one key. A table with a heading of its own is changed key by key, which keeps the comments in it."""
    old = table.get(key)
    if value is None:
        table.pop(key, None)
    elif isinstance(old, Table) and isinstance(value, dict):
        _update(old, value, keys)
    elif isinstance(old, AoT) and isinstance(value, list):
        del old[len(value) :]
        for number, item in enumerate(value):
            if number == len(old):
                old.append(tomlkit.table())
            _update(old[number], item, keys)
    else:
        table[key] = _item(keys, value)


def _item(keys: Keys, value: Any) -> Item:
    """A value for the document. A plain text of several lines keeps them in the file."""
    is_plain = isinstance(value, str) and value.replace("\n", "").isprintable() and not set(value) & set('"\\')
    if is_plain and "\n" in value:
        return tomlkit.value(f'"""\n{value}"""')
    return tomlkit.value(_spelt(keys, value))


def _update(table: Table, new: Mapping[str, Any], keys: Keys) -> None:
    for key in dict.fromkeys([*table, *new]):
        if table.get(key) != new.get(key):
            _assign(table, key, new.get(key), (*keys, key))


def _spelt(keys: Keys, value: Any) -> str:
    return toml.as_toml(value, bare_keys=not any(key in keys for key in _HAVE_CODES_FOR_KEYS))


def _with_the_comments_of(old: str, new: str) -> str:
    """The new text with each comment that it has lost, on a line of its own where it stood.

    tomlkit drops those in or beside a value that is replaced, and all that follow a table which is removed.
    """
    old_comments = comments_in(old)
    lost = Counter(old_comments.values()) - Counter(comments_in(new).values())
    if not lost:
        return new
    old_lines, new_lines = old.split("\n"), new.split("\n")
    lines = []
    for change, old_start, old_end, start, end in SequenceMatcher(None, old_lines, new_lines).get_opcodes():
        for place in range(old_start, old_end) if change != "equal" else ():
            if (comment := old_comments.get(place)) and lost[comment]:
                lost[comment] -= 1
                lines.append(comment)
        lines += new_lines[start:end]
    return "\n".join(lines)


def _stretches(lines: list[str], name: str) -> list[range]:
    """The lines of each `[[name]]` with its inner tables, up to the last one that is no comment."""
    stretches = []
    is_within = False
    for place, line in enumerate(lines):
        if heading := _HEADING.fullmatch(line):
            is_within = heading["name"] == name
            if is_within and not heading["is_inner"]:
                stretches.append(range(place, place))
        if is_within and stretches and _is_a_statement(line):
            stretches[-1] = range(stretches[-1].start, place + 1)
    return stretches


def _is_a_statement(line: str) -> bool:
    return line.strip()[:1] not in ("", "#")


def _without_empty_tables(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_without_empty_tables, value))
    if not isinstance(value, dict):
        return value
    items = ((key, _without_empty_tables(item)) for key, item in value.items())
    return {key: item for key, item in items if item not in ({}, [])}
