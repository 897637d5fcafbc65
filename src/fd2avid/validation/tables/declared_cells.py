"""The cells that a table's own schema declares, found by following `table` to `row`.

The usual schema, which is called *plain*, is read by its shape. That is for speed: xmlschema, which reads any other,
takes longer than all the checks of a small table. A plain schema also says no more than `tableIndex.xml` does, so a
table that passes the checks of rows and cells is sure to meet it.
"""

from collections.abc import Mapping, Set
from typing import Any, NamedTuple

from fd2avid.avid.table_writer import namespace
from fd2avid.order.xmlfiles import XSD, Element, is_true, local_name

_Attributes = Mapping[str, Set[str] | None]
"""The attributes that a part of the schema may have, with their values. None allows any value."""

_TABLE: _Attributes = {"name": {"table"}}
_ROW: _Attributes = {"name": {"row"}, "type": {"rowType"}, "minOccurs": {"0"}, "maxOccurs": {"unbounded"}}
_ROW_TYPE: _Attributes = {"name": {"rowType"}}
_CELL: _Attributes = {"name": None, "type": None, "nillable": None, "minOccurs": {"0", "1"}, "maxOccurs": {"1"}}


class DeclaredCell(NamedTuple):
    name: str
    """With a `*` after it if it may occur more than once. A wildcard is only that."""
    type: str
    """The type of XML Schema's own that it has, or that its type restricts. `anySimpleType` for a list or a union."""
    nillable: bool
    line: int | None


def plain_cells(root: Element, folder: str) -> list[DeclaredCell] | None:
    """The cells of the table in `folder`, or None unless the schema is plain."""
    if root.get("targetNamespace") != namespace(folder) or root.get("elementFormDefault") != "qualified":
        return None
    table = _only(root.findall(f"{{{XSD}}}element"), "element", _TABLE)
    row_type = _only(root.findall(f"{{{XSD}}}complexType"), "complexType", _ROW_TYPE)
    rows = _only_child(_only_child(table, "complexType"), "sequence")
    row = _only_child(rows, "element", _ROW)
    sequence = _only_child(row_type, "sequence")
    if row is None or len(row) or len(row.attrib) < len(_ROW) or sequence is None:
        return None
    cells = []
    for element in sequence:
        prefix, _, type_name = element.get("type", "").rpartition(":")
        has_built_in_type = type_name and element.nsmap.get(prefix or None) == XSD
        if not (_is(element, "element", _CELL) and has_built_in_type) or len(element):
            return None
        nillable = is_true(element.get("nillable"))
        cells.append(DeclaredCell(element.get("name", ""), type_name, nillable, element.sourceline))
    return cells


def any_cells(root: Element) -> list[DeclaredCell]:
    """The cells of any schema that has compiled. None are found unless its `table` holds `row` and nothing else."""
    import xmlschema  # Here, since it is slow to load, and most AVIDs never need it.

    try:  # libxml2 has judged the schema, so what only xmlschema would refuse is let pass where it can be.
        schema = xmlschema.XMLSchema(root, validation="lax", allow="none")  # type: ignore[arg-type]
    except (xmlschema.XMLSchemaException, RecursionError):
        return []
    rows = _children_of(schema.elements.get("table"))
    if [row.local_name for row in rows] != ["row"]:
        return []
    return [_declared_cell(element) for element in _children_of(rows[0])]


def _children_of(element: Any) -> list[Any]:
    content = getattr(getattr(element, "type", None), "content", None)
    return list(content.iter_elements()) if content is not None and hasattr(content, "iter_elements") else []


def _declared_cell(element: Any) -> DeclaredCell:
    line = getattr(element.elem, "sourceline", None)  # What xmlschema has made itself has none.
    if not element.local_name:
        return DeclaredCell("*", "anyType", nillable=False, line=line)
    name = element.local_name if element.max_occurs == 1 else f"{element.local_name}*"
    return DeclaredCell(name, _built_in_type(element.type), element.nillable, line)


def _built_in_type(xsd_type: Any) -> str:
    while xsd_type is not None:
        if xsd_type.target_namespace == XSD:
            return str(xsd_type.local_name)
        if xsd_type.is_simple() and (xsd_type.is_list() or xsd_type.is_union()):
            return "anySimpleType"
        xsd_type = xsd_type.base_type
    return "anyType"


def _only_child(parent: Element | None, name: str, attributes: _Attributes | None = None) -> Element | None:
    return None if parent is None else _only(list(parent), name, attributes or {})


def _only(elements: list[Element], name: str, attributes: _Attributes) -> Element | None:
    """The one element, if there is just one and it is as described."""
    return elements[0] if len(elements) == 1 and _is(elements[0], name, attributes) else None


def _is(element: Element, name: str, attributes: _Attributes) -> bool:
    for attribute, value in element.items():
        allowed = attributes.get(attribute, ())
        if allowed is not None and value not in allowed:
            return False
    return local_name(element) == name
