"""Is a table's own schema the usual one, which says no more than `tableIndex.xml` does?

This is here for speed. A table that passes the checks of rows and cells is sure to meet such a schema, so it need not
be read once more by libxml2, which would take longer than all the other checks together.
"""

from collections.abc import Mapping, Set

from fd2avid.avid.table_writer import namespace
from fd2avid.order.xmlfiles import XSD, Element, local_name

_Attributes = Mapping[str, Set[str] | None]
"""The attributes that a part of the schema may have, with their values. None allows any value."""

_TABLE: _Attributes = {"name": {"table"}}
_ROW: _Attributes = {"name": {"row"}, "type": {"rowType"}, "minOccurs": {"0"}, "maxOccurs": {"unbounded"}}
_ROW_TYPE: _Attributes = {"name": {"rowType"}}
_CELL: _Attributes = {"name": None, "type": None, "nillable": None, "minOccurs": {"0", "1"}, "maxOccurs": {"1"}}


def is_plain_schema(root: Element, folder: str) -> bool:
    """`root` has compiled, and has the names, types and `nillable` of the columns of the table in `folder`."""
    if root.get("targetNamespace") != namespace(folder) or root.get("elementFormDefault") != "qualified":
        return False
    table = _only(root.findall(f"{{{XSD}}}element"), "element", _TABLE)
    row_type = _only(root.findall(f"{{{XSD}}}complexType"), "complexType", _ROW_TYPE)
    rows = _only_child(_only_child(table, "complexType"), "sequence")
    row = _only_child(rows, "element", _ROW)
    cells = _only_child(row_type, "sequence")
    if row is None or len(row) or len(row.attrib) < len(_ROW) or cells is None:
        return False
    return all(map(_is_plain_cell, cells))


def _is_plain_cell(cell: Element) -> bool:
    prefix, _, _ = cell.get("type", "").rpartition(":")
    has_built_in_type = "type" in cell.attrib and cell.nsmap.get(prefix or None) == XSD
    return _is(cell, "element", _CELL) and has_built_in_type and not len(cell)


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
