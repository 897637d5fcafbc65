"""Values as a decisions file spells them. The standard library reads TOML, but does not write it."""

import re

_BARE_KEY = re.compile("[A-Za-z]+")


def as_toml(value: object, *, bare_keys: bool = False) -> str:
    """A text, a number, a flag, or a list or table of them, on one line."""
    if isinstance(value, str):
        return '"' + "".join(map(_escaped, value)) + '"'
    if isinstance(value, list):
        return "[" + ", ".join(as_toml(item, bare_keys=bare_keys) for item in value) + "]"
    if isinstance(value, dict):
        pairs = [f"{_key(key, bare_keys)} = {as_toml(item, bare_keys=bare_keys)}" for key, item in value.items()]
        return "{ " + ", ".join(pairs) + " }"
    return str(value).lower()


def _key(key: str, may_be_bare: bool) -> str:
    return key if may_be_bare and _BARE_KEY.fullmatch(key) else as_toml(key)


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    return character if character.isprintable() else f"\\U{ord(character):08X}"
