"""`archiveIndex.xml` (6.A) and `contextDocumentationIndex.xml` (4.C.4)."""

from collections.abc import Iterable
from itertools import groupby

from lxml import etree

from fd2avid.model.decision import NewElement
from fd2avid.order import index_files
from fd2avid.order.xmlfiles import INDEX_NAMESPACE, XSI, Element
from fd2avid.packing.study.study_file import DocumentEntry, StudyFile
from fd2avid.storage.sink import Sink


def write_indices(study: StudyFile, sink: Sink) -> None:
    """Write each index file that the study file has the answers for."""
    if study.archive:
        _write("archiveIndex", study.archive, sink)
    if study.documents and all(entry.title and entry.categories for entry in study.documents):
        documents = [_document(number, entry) for number, entry in enumerate(study.documents, 1)]
        _write("contextDocumentationIndex", documents, sink)


def _document(number: int, entry: DocumentEntry) -> NewElement:
    children = _with_text(
        documentID=str(number),
        documentTitle=entry.title,
        documentDescription=entry.description,
        documentDate=entry.date,
    )
    for author in entry.authors:
        names = _with_text(authorName=author.name, authorInstitution=author.institution)
        children += (NewElement("documentAuthor", children=names),)
    groups = []
    for group, categories in groupby(entry.categories, key=lambda category: category.group):
        flags = tuple(NewElement(category.element, "true") for category in categories)
        groups.append(NewElement(group, children=flags))
    return NewElement("document", children=(*children, NewElement("documentCategory", children=tuple(groups))))


def _with_text(**texts: str) -> tuple[NewElement, ...]:
    """An element for each text that is not empty."""
    return tuple(NewElement(name, text) for name, text in texts.items() if text)


def _write(name: str, elements: Iterable[NewElement], sink: Sink) -> None:
    root = etree.Element(etree.QName(INDEX_NAMESPACE, name), nsmap={None: INDEX_NAMESPACE, "xsi": XSI})
    root.set(etree.QName(XSI, "schemaLocation"), f"{INDEX_NAMESPACE} ../Schemas/standard/{name}.xsd")
    _append(root, elements)
    etree.indent(root)
    sink.write(f"Indices/{name}.xml", index_files.as_bytes(root))


def _append(parent: Element, elements: Iterable[NewElement]) -> None:
    for new in elements:
        child = etree.SubElement(parent, etree.QName(INDEX_NAMESPACE, new.name))
        child.text = new.text
        _append(child, new.children)
