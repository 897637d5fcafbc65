"""Saying how a file breaks its schema. libxml2 finds out quickly that it does, and xmlschema helps to say why.

What is called a *declaration* or a *group* here is one of xmlschema's own objects.
"""

import difflib
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from lxml import etree

from fd2avid.findings.wording import Wording
from fd2avid.order.xmlfiles import Element, local_name

MOST_VIOLATIONS = 500
"""The most violations that are named in one file."""
_MOST_ELEMENTS_EXPLAINED = 20_000  # xmlschema is pure Python, so of a larger file it gets only the faulty parts.
_NAMESPACE = re.compile(r"\{http[^}]*\}")
_LONGEST_PATTERN = 70
_NAMES_OF_DATES = ("PeriodStart", "PeriodEnd", "documentDate")

MISSING_ELEMENT = Wording("The element {name} is missing.", "Elementet {name} mangler.")
_UNKNOWN = Wording("There can be no element {name} here.", "Der kan ikke være et element {name} her.")
_MISSPELT = Wording("The element {name} should probably be {other}.", "Elementet {name} skal formentlig være {other}.")
_MISPLACED = Wording(
    "The element {name} is repeated or out of order. What can come here: {other}.",
    "Elementet {name} er gentaget eller står forkert. Her kan der stå: {other}.",
)
_MISPLACED_AT_THE_END = Wording(
    "The element {name} is repeated or out of order. Nothing more can come here.",
    "Elementet {name} er gentaget eller står forkert. Her kan der ikke stå mere.",
)
_UNKNOWN_ATTRIBUTE = Wording("The element can have no attribute {name}.", "Elementet kan ikke have attributten {name}.")
_ONLY_TEXT = Wording(
    "The element can hold only text, and no other elements.", "Elementet kan kun rumme tekst og ikke andre elementer."
)
_ONLY_ELEMENTS = Wording(
    "The element can hold only other elements, and no text between them.",
    "Elementet kan kun rumme andre elementer og ikke tekst mellem dem.",
)
_NOT_THE_FIXED_VALUE = Wording("It must be '{other}'.", "Værdien skal være '{other}'.")
_EMPTY = Wording("The element must not be empty.", "Elementet må ikke være tomt.")
_NOT_A_FLAG = Wording(
    "It must be true or false, and not '{value}'.", "Værdien skal være true eller false og ikke '{value}'."
)
_NOT_A_DATE = Wording(
    "'{value}' is not a year, a month or a day, as in 2019, 2019-11 or 2019-11-15.",
    "'{value}' er ikke et år, en måned eller en dag som i 2019, 2019-11 eller 2019-11-15.",
)
_NOT_ALLOWED = Wording("'{value}' is not a value that it can have.", "'{value}' er ikke en tilladt værdi.")
_NOT_IN_THE_FORM = Wording("'{value}' does not have the form {other}.", "'{value}' har ikke formen {other}.")
_NOT_LISTED = Wording("'{value}' is not one of these: {other}.", "'{value}' er ikke en af disse: {other}.")
_IN_OUR_WORDS = {
    "'(?P<name>.+)' attribute not allowed for element": _UNKNOWN_ATTRIBUTE,
    "a simple content element can't have child elements": _ONLY_TEXT,
    "character data between child elements not allowed": _ONLY_ELEMENTS,
    "must have the fixed value '(?P<other>.*)'": _NOT_THE_FIXED_VALUE,
}
"""Our wording for each fault that xmlschema gives only as a sentence, by the pattern of that."""


class Violation(NamedTuple):
    """One place where a file breaks its schema."""

    line: int | None
    where: str
    """The path of the element."""
    reason: Wording | str
    """What is wrong. A rare complaint from a library stays in its own English."""


class _ChildFault(NamedTuple):
    line: int | None
    reason: Wording


def violations(root: Element, schema: bytes, validator: etree.XMLSchema) -> list[Violation]:
    """The first violations in `root`, which `validator`, made from `schema`, has just refused."""
    import xmlschema  # Here, since it takes 0.15 s to load, and a valid package never needs it.

    errors = list(islice(validator.error_log, MOST_VIOLATIONS))
    try:
        parts = [root] if _is_small(root) else _small_parts_at([error.path for error in errors], root)
        found = (violation for part in parts for violation in _explained(part, _for_xmlschema(schema)))
        explained = list(islice(found, MOST_VIOLATIONS))
    except xmlschema.XMLSchemaException:
        explained = []
    return explained or [Violation(error.line, error.path or "/", _sentence(error.message)) for error in errors]


def without_namespaces(message: str) -> str:
    """A validator's message with `table` for `{http://www.sa.dk/xmlns/diark/1.0}table`."""
    return _NAMESPACE.sub("", message)


def _is_small(element: Element) -> bool:
    first_elements = islice(element.iter(), _MOST_ELEMENTS_EXPLAINED)
    return sum(1 for _ in first_elements) < _MOST_ELEMENTS_EXPLAINED


def _small_parts_at(paths: list[str | None], root: Element) -> list[Element]:
    """The parents of the elements that libxml2 has named. Empty if one of them is no small part of the file."""
    parts = []
    for path in paths:
        try:
            (element,) = root.xpath(
                path or "/*", namespaces={prefix: uri for prefix, uri in root.nsmap.items() if prefix}
            )
        except (etree.XPathError, ValueError):
            return []
        parent = element.getparent()
        part = parent if parent is not None and _is_small(parent) else element
        if not _is_small(part):
            return []
        parts.append(part)
    distinct = dict.fromkeys(parts)
    return [part for part in distinct if distinct.keys().isdisjoint(part.iterancestors())]


@lru_cache(maxsize=8)
def _for_xmlschema(schema: bytes) -> Any:
    import xmlschema

    return xmlschema.XMLSchema(schema, allow="none", defuse="always")


def _explained(part: Element, schema: Any) -> Iterator[Violation]:
    from xmlschema import XMLSchemaChildrenValidationError

    tags = [str(element.tag) for element in (*reversed(list(part.iterancestors())), part)]
    declaration = schema if part.getparent() is None else schema.find("/".join(tags))
    if declaration is None:
        return
    explained_parents = set()
    for error in declaration.iter_errors(part):
        element = error.elem if error.elem is not None else part
        if not isinstance(error, XMLSchemaChildrenValidationError):
            yield Violation(element.sourceline, _path_of(element), _reason_on_value(error, element))
        elif element not in explained_parents:
            explained_parents.add(element)
            for line, reason in _faults_among_children(element, error):
                yield Violation(line, _path_of(element), reason)


def _reason_on_value(error: Any, element: Element) -> Wording | str:
    """Plain words for the usual faults, and xmlschema's own for the rest."""
    for pattern, wording in _IN_OUR_WORDS.items():
        if match := re.fullmatch(pattern, without_namespaces(str(error.reason))):
            return wording.filled(**match.groupdict())
    value = element.text or ""
    broken = error.validator
    is_on_the_value = hasattr(broken, "is_simple") and broken.is_simple()
    is_facet = type(broken).__name__.endswith(("Facet", "Facets"))
    if not (is_on_the_value or is_facet) or "attribute" in str(error.reason) or len(element):
        return _sentence(str(error.reason))
    if not value.strip():
        return _EMPTY
    if getattr(broken, "local_name", None) == "boolean":
        return _NOT_A_FLAG.filled(value=value)
    if local_name(element).endswith(_NAMES_OF_DATES):
        return _NOT_A_DATE.filled(value=value)
    if is_facet and hasattr(broken, "enumeration"):
        return _NOT_LISTED.filled(value=value, other=", ".join(map(str, broken.enumeration)))
    pattern = " | ".join(getattr(broken, "regexps", ()))
    if 0 < len(pattern) <= _LONGEST_PATTERN:
        return _NOT_IN_THE_FORM.filled(value=value, other=pattern)
    return _NOT_ALLOWED.filled(value=value)


def _faults_among_children(parent: Element, error: Any) -> list[_ChildFault]:
    """Each child that is missing or unknown. If none is, the one that xmlschema's `error` found out of place.

    A validator alone would stop at the first child that it does not expect.
    """
    group = error.validator
    declared = [declaration.name for declaration in group.iter_elements()]
    counts = Counter(child.tag for child in parent)
    missing = list(dict.fromkeys(_missing(group, counts)))
    faults = []
    for child in parent:
        if child.tag not in declared:
            faults.append(_ChildFault(child.sourceline, _reason_on_unknown(child, declared, counts, missing)))
    for tag in missing:
        faults.append(_ChildFault(_line_for(tag, parent, declared), MISSING_ELEMENT.filled(name=_local(tag))))
    return faults or [_out_of_place(parent, error)]


def _missing(group: Any, counts: Counter[Any]) -> Iterator[str]:
    """The tags that a group lacks. An optional group is needed in full once begun, and a repeated one each time."""
    if group.model == "choice":
        return
    singles = [part for part in group if not _is_group(part) and part.max_occurs == 1]
    rounds = max((counts[part.name] for part in singles), default=0) if group.max_occurs != 1 else 0
    is_begun = any(counts[declaration.name] for declaration in group.iter_elements())
    if not (group.min_occurs or is_begun):
        return
    for part in group:
        if _is_group(part):
            yield from _missing(part, counts)
        elif part.name and counts[part.name] < part.min_occurs * max(rounds, 1):
            yield part.name


def _is_group(part: Any) -> bool:
    return hasattr(part, "model")


def _reason_on_unknown(child: Element, declared: list[str], counts: Counter[Any], missing: list[str]) -> Wording:
    """Why a child is unknown. One that is only misspelt is taken out of `missing`, so that it is one fault."""
    name = local_name(child)
    unused = {_local(tag).lower(): tag for tag in declared if tag and (tag in missing or not counts[tag])}
    for nearest in difflib.get_close_matches(name.lower(), unused, n=1, cutoff=0.8):
        tag = unused[nearest]
        if tag in missing:
            missing.remove(tag)
        differs_in_namespace = name == _local(tag)
        meant = tag if differs_in_namespace else _local(tag)
        return _MISSPELT.filled(name=name, other=meant)
    return _UNKNOWN.filled(name=name)


def _line_for(tag: str, parent: Element, declared: list[str]) -> int | None:
    """Where the missing element belongs: before the first child that must come after it."""
    later = declared[declared.index(tag) + 1 :]
    following = next((child for child in parent if child.tag in later), parent)
    return following.sourceline


def _out_of_place(parent: Element, error: Any) -> _ChildFault:
    expected = [str(declaration.local_name) for declaration in error.expected or ()]
    child = error.invalid_child
    if child is None:
        return _ChildFault(parent.sourceline, MISSING_ELEMENT.filled(name=" / ".join(expected)))
    if not expected:
        return _ChildFault(child.sourceline, _MISPLACED_AT_THE_END.filled(name=local_name(child)))
    return _ChildFault(child.sourceline, _MISPLACED.filled(name=local_name(child), other=", ".join(expected)))


def _local(tag: str) -> str:
    _, _, name = tag.rpartition("}")
    return name


def _path_of(element: Element) -> str:
    """The element's path, such as `/siardDiark/tables/table[2]/name`."""
    steps = []
    for step in (element, *element.iterancestors()):
        position = 1 + len(list(step.itersiblings(str(step.tag), preceding=True)))
        has_namesake = position > 1 or next(step.itersiblings(str(step.tag)), None) is not None
        steps.append(f"{local_name(step)}[{position}]" if has_namesake else local_name(step))
    return "/" + "/".join(reversed(steps))


def _sentence(reason: str) -> str:
    return without_namespaces(reason).rstrip(".") + "."
