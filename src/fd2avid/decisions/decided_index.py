"""`archiveIndex.xml` with the elements that decisions set."""

from collections.abc import Sequence

from lxml import etree

from fd2avid.decisions.action import Decision, Effect
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings.collector import Findings
from fd2avid.model import remarks
from fd2avid.model.decision import NewElement, in_words
from fd2avid.order import index_files, xmlfiles
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.order.characters import trim
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import Element, children, local_name

_INDENT = "  "


def with_decided_elements(
    index: IndexFile, decisions: Decisions, findings: Findings
) -> tuple[IndexFile, list[Decision]]:
    """The index as decided, and those of `decisions` that change it. Each change gets its comment and its note.

    The index's `root` is changed in place, so that later findings still name the lines of the file that was received.
    """
    on_the_index = [decision for decision in decisions.in_order if decision.archive_elements()]
    if not on_the_index:
        return index, []
    with_comments = xmlfiles.parse(index.data, index.path, keep_comments=True)
    applied = []
    for decision in on_the_index:
        for name, new_elements in decision.archive_elements().items():
            old_elements = tuple(map(_as_written, children(index.root, name)))
            if old_elements == new_elements:
                continue
            effect = Effect(decision, element=name, declared=in_words(old_elements))
            _set(index.root, name, new_elements, comment=None)
            _set(with_comments, name, new_elements, comment=_comment_on(effect))
            rule, details = effect.note()
            findings.add(rule, index.path, **details, reason=decision.reason)
            applied.append(decision)
    if applied:
        index = index._replace(data=index_files.as_bytes(with_comments))
    return index, applied


def _as_written(element: Element) -> NewElement:
    return NewElement(local_name(element), trim(element.text or ""), tuple(map(_as_written, element)))


def _comment_on(effect: Effect) -> str:
    """The remark as an XML comment. The index may be published at once, so the comment leaves the reason out."""
    text = f" {remarks.HEADING} {effect.decision.remark(effect)} "
    text = text.replace("<![CDATA[", "<U+003C>![CDATA[")  # 5.D.2: a search of the file's text must find none.
    return text.replace("--", "-<U+002D>")  # A comment cannot hold two hyphens in a row.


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
    """Remove an element and the white space before it, but keep the text after it, which lxml would take along."""
    previous = element.getprevious()
    if previous is None:
        root.text = (root.text or "").rstrip() + (element.tail or "")
    else:
        previous.tail = (previous.tail or "").rstrip() + (element.tail or "")
    root.remove(element)


def _place_for(name: str, root: Element) -> int:
    """Where an element goes: after the last one that must come before it, and after any comments on it."""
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
