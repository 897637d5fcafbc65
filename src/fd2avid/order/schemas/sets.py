"""A set of schemas, and validating an index file against it."""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element
from fd2avid.storage.sink import md5

OFFICIAL = {
    "XMLSchema.xsd": "94ED1A93CE3147D01BCB2FC1126255ED",
    "archiveIndex.xsd": "70B4597EDAD0728813F3F28FF185A9C5",
    "contextDocumentationIndex.xsd": "5767A33BEAEFC287541343460980703B",
    "docIndex.xsd": "C13EFD26F0190C12E1BDBDA172FA9259",
    "fileIndex.xsd": "5144948CA96C138BDB32EA6737CBF620",
    "researchIndex.xsd": "09AE6EEAC94636ED5E599BD6701916DD",
    "tableIndex.xsd": "95F9F7F69FDAE49187D8367F16A25F0E",
}
NAMES = tuple(OFFICIAL)
W3C = "XMLSchema.xsd"
_STAND_IN_MARK = b"written for fd2avid"  # Also finds the stand-ins of other releases.
_MAX_VIOLATIONS = 50
_EXPLAINED_ELEMENTS = 20_000  # xmlschema is pure Python, so a larger file gets libxml2's terser reasons.


class SchemaSet:
    def __init__(self, files: Mapping[str, bytes], origin: str) -> None:
        self.files, self.origin = files, origin

    @cached_property
    def checksums(self) -> dict[str, str]:
        return {name: md5(data).hexdigest().upper() for name, data in self.files.items()}

    @property
    def unknown(self) -> list[str]:
        return [name for name, checksum in self.checksums.items() if checksum != OFFICIAL.get(name)]

    @property
    def kind(self) -> str:
        if not self.unknown:
            return "official"
        return "stand-in" if all(map(self.is_stand_in, self.unknown)) else "unknown"

    def is_stand_in(self, name: str) -> bool:
        """The W3C's schema has no mark, so it goes by the others."""
        return any(
            _STAND_IN_MARK in data[:200] for data in (self.files.values() if name == W3C else [self.files[name]])
        )

    def report_standing(self, findings: Findings) -> None:
        if self.kind == "stand-in":
            findings.add(rules.STAND_IN_SCHEMAS)
        else:
            for name in self.unknown:
                findings.add(rules.UNKNOWN_SCHEMA, f"Schemas/standard/{name}", name=name, md5=self.checksums[name])

    def validator(self, index: str) -> etree.XMLSchema:
        """Raises `Unreadable` for a file that is no schema. A validator keeps its errors, so threads share none."""
        return _compiled(self.files[f"{index}.xsd"], f"Schemas/standard/{index}.xsd", threading.get_ident())

    def accepts(self, index: str, data: bytes) -> bool:
        """Validate a file of our own while parsing it. A tree of 50,000 columns would take most of a gigabyte."""
        parser = xmlfiles.parser(schema=self.validator(index), target=xmlfiles.NoTree())
        with suppress(etree.XMLSyntaxError):
            etree.fromstring(data, parser)
            return not parser.error_log
        return False

    def check(
        self, index: str, root: Element, file: str, findings: Findings, rule: rules.Rule = rules.SCHEMA_VIOLATION
    ) -> bool:
        validator = self.validator(index)
        if validator.validate(root):
            return True
        terse = [(error.line, error.path or "/", error.message) for error in validator.error_log]
        small = sum(1 for _ in islice(root.iter(), _EXPLAINED_ELEMENTS)) < _EXPLAINED_ELEMENTS
        explained = list(islice(_explain(self.files[f"{index}.xsd"], root), _MAX_VIOLATIONS)) if small else []
        for line, where, reason in explained or terse[:_MAX_VIOLATIONS]:
            findings.add(rule, file, line, where=_plain(where), reason=_plain(reason).rstrip(".") + ".")
        return False


@lru_cache(maxsize=64)
def _compiled(data: bytes, file: str, thread: int) -> etree.XMLSchema:
    root = xmlfiles.parse(data, file)
    if any(xmlfiles.local_name(child) in ("import", "include", "redefine", "override") for child in root):
        raise Unreadable(rules.UNUSABLE_SCHEMA, file, reason="it refers to other files")
    try:
        return etree.XMLSchema(root)
    except etree.XMLSchemaParseError as error:
        raise Unreadable(rules.UNUSABLE_SCHEMA, file, reason=_plain(str(error)).rstrip(".")) from None


@cache
def stand_ins() -> SchemaSet:
    package = Path(__file__).parents[2]
    folder = package / "xsd" if (package / "xsd").is_dir() else package.parents[1] / "xsd"  # A wheel, or a checkout.
    xmlschema = find_spec("xmlschema")  # Finds the package without the time that importing it takes.
    assert xmlschema and xmlschema.origin
    w3c = Path(xmlschema.origin).parent / "schemas" / "XSD_1.0" / W3C
    return SchemaSet({name: (w3c if name == W3C else folder / name).read_bytes() for name in NAMES}, "fd2avid")


def _explain(schema: bytes, root: Element) -> Iterator[tuple[int | None, str, str]]:
    import xmlschema

    try:
        for error in xmlschema.XMLSchema(schema, allow="none", defuse="always").iter_errors(root):  # type: ignore[arg-type]
            child = getattr(error, "invalid_child", None)
            value = (
                f" The value is '{error.obj}'."
                if isinstance(error.obj, str) and error.obj not in str(error.reason)
                else ""
            )
            yield (
                getattr(child, "sourceline", error.sourceline),
                error.path or "/",
                f"{error.reason}".rstrip(".") + "." + value,
            )
    except xmlschema.XMLSchemaException:
        return  # libxml2's own reasons are used instead.


def _plain(text: str) -> str:
    return re.sub(r"\{http[^}]*\}", "", text)
