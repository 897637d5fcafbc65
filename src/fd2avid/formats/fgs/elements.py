"""Making elements in ADDML's namespace."""

from lxml.builder import ElementMaker

_NAMESPACE = "http://www.arkivverket.no/standarder/addml"

E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
"""`E.key(E.primaryKey(), name="PK")` is `<key name="PK"><primaryKey/></key>`."""
