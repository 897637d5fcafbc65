"""`archiveIndex.xml` with the elements that decisions set."""

from collections.abc import Sequence

from lxml import etree

from fd2avid.decisions.decisions import Decisions
from fd2avid.decisions.wording import comment_on
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.decision import Action, Decision, NewElement
from fd2avid.order import index_files, xmlfiles
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.order.characters import trim
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import Element, children, local_name

_NOTHING = "-"
_INDENT = "  "


def with_decided_elements(
    index: IndexFile, decisions: Decisions, findings: Findings
) -> tuple[IndexFile, list[Decision]]:
    """The index as decided, and those of `decisions` that change it. Each change is reported.

    Its `root` is changed in place, so that later findings still name the lines of the file that was received.
    """
    on_the_index = decisions.with_action(Action.ARCHIVE)
    if not on_the_index:
        return index, []
    with_comments = xmlfiles.parse(index.data, index.path, keep_comments=True)
    applied = []
    for decision in on_the_index:
        for name, new_elements in decision.elements.items():
            old_elements = tuple(map(_as_written, children(index.root, name)))
            if old_elements == new_elements:
                continue
            declared = _in_words(old_elements)
            _set(index.root, name, new_elements, comment=None)
            _set(with_comments, name, new_elements, comment=comment_on(name, declared))
            findings.add(
                rules.DECIDED_ARCHIVE_ELEMENT,
                index.path,
                element=name,
                text=_in_words(new_elements) or _NOTHING,
                declared=declared or _NOTHING,
                reason=decision.reason,
            )
            applied.append(decision)
    if applied:
        index = index._replace(data=index_files.as_bytes(with_comments))
    return index, applied


def _as_written(element: Element) -> NewElement:
    return NewElement(local_name(element), trim(element.text or ""), tuple(map(_as_written, element)))


def _in_words(elements: Sequence[NewElement]) -> str:
    return "; ".join(filter(None, (element.text + _in_words(element.children) for element in elements)))


def _set(root: Element, name: str, new_elements: Sequence[NewElement], comment: str | None) -> None:
    """Put the comment and the new elements where Figure 6.1 has `name`, in place of all that have that name."""
    old_elements = children(root, name)
    place = _place_for(name, root)
    nodes: list[Element] = [etree.Comment(comment)] if comment else []
    nodes += [_build(new, root) for new in new_elements]
    for number, node in enumerate(nodes, place):
        root.insert(number, node)
        _put_on_a_line_of_its_own(node)
    for old in old_elements:
        _remove(old, root)


def _remove(element: Element, root: Element) -> None:
    """lxml takes the text after an element away with it, so that is kept here. The white space before it goes."""
    previous = element.getprevious()
    if previous is None:
        root.text = (root.text or "").rstrip() + (element.tail or "")
    else:
        previous.tail = (previous.tail or "").rstrip() + (element.tail or "")
    root.remove(element)


def _place_for(name: str, root: Element) -> int:
    """Right after the last element that must come before it, and after any comments that lead up to it."""
    names = list(ELEMENTS)
    earlier_names = names[: names.index(name)]
    places_after = [place for place, child in enumerate(root, 1) if local_name(child) in earlier_names]
    place = max(places_after, default=0)
    next_element = next((child for child in root[place:] if isinstance(child.tag, str)), None)
    return root.index(next_element) if next_element is not None and local_name(next_element) == name else place


def _build(new: NewElement, root: Element, depth: int = 1) -> Element:
    element = etree.Element(etree.QName(etree.QName(root).namespace, new.name), nsmap=root.nsmap)
    element.text = new.text
    element.extend(_build(child, root, depth + 1) for child in new.children)
    etree.indent(element, _INDENT, level=depth)
    return element


def _put_on_a_line_of_its_own(node: Element) -> None:
    previous = node.getprevious()
    if previous is not None:
        node.tail = previous.tail
        previous.tail = f"\n{_INDENT}"
