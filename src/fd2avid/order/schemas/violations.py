"""Saying how a file breaks its schema. libxml2 finds out quickly that it does, and xmlschema gives better reasons."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lxml import etree

from fd2avid.order.xmlfiles import Element

MOST_VIOLATIONS = 50
"""How many are named in one file."""
_MOST_ELEMENTS_EXPLAINED = 20_000  # xmlschema is pure Python, so a larger file gets libxml2's terser reasons.
_NAMESPACE = re.compile(r"\{http[^}]*\}")


class Violation(NamedTuple):
    """One place where a file breaks its schema."""

    line: int | None
    where: str
    """The path of the element."""
    reason: str


def violations(root: Element, schema: bytes, validator: etree.XMLSchema) -> list[Violation]:
    """The first violations in `root`, which `validator`, made from `schema`, has just refused."""
    if _is_small(root):
        explained = list(islice(_explained_by_xmlschema(root, schema), MOST_VIOLATIONS))
        if explained:
            return explained
    errors = islice(validator.error_log, MOST_VIOLATIONS)
    return [_violation(error.line, error.path, error.message) for error in errors]


def without_namespaces(message: str) -> str:
    """A validator's message with `table` for `{http://www.sa.dk/xmlns/diark/1.0}table`."""
    return _NAMESPACE.sub("", message)


def _is_small(root: Element) -> bool:
    first_elements = islice(root.iter(), _MOST_ELEMENTS_EXPLAINED)
    return sum(1 for _ in first_elements) < _MOST_ELEMENTS_EXPLAINED


def _explained_by_xmlschema(root: Element, schema: bytes) -> Iterator[Violation]:
    import xmlschema  # Here, since it is slow to load, and a valid package never needs it.

    try:
        validator = xmlschema.XMLSchema(schema, allow="none", defuse="always")
        for error in validator.iter_errors(root):  # type: ignore[arg-type]
            unexpected_child = getattr(error, "invalid_child", None)
            line = getattr(unexpected_child, "sourceline", error.sourceline)
            reason = str(error.reason).rstrip(".") + "."
            if isinstance(error.obj, str) and error.obj not in str(error.reason):
                reason += f" The value is '{error.obj}'."
            yield _violation(line, error.path, reason)
    except xmlschema.XMLSchemaException:
        return  # libxml2's own reasons are used instead.


def _violation(line: int | None, path: str | None, reason: str) -> Violation:
    sentence = without_namespaces(reason).rstrip(".") + "."
    return Violation(line, where=without_namespaces(path or "/"), reason=sentence)
