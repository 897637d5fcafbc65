"""The seven standard schemas (4.F), the official set or our stand-ins, and validating an index file against them.

An `index` is the name of an index file and of its schema, without the extension, such as `tableIndex`.
"""

import threading
from collections.abc import Mapping
from functools import cache, cached_property, lru_cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import xmlfiles
from fd2avid.order.schemas.violations import Violation, violations, without_namespaces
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
"""The MD5 of each of the archive's own files."""
NAMES = tuple(OFFICIAL)
"""The files of a complete set."""
W3C = "XMLSchema.xsd"
"""The W3C's schema for schemas. It describes no index file."""

_STAND_IN_MARK = b"written for fd2avid"  # Also finds the stand-ins of other releases.
_MARK_WITHIN_BYTES = 200
_REFERENCES_TO_OTHER_FILES = ("import", "include", "redefine", "override")


class SchemaSet:
    """The files of an AVID's `Schemas/standard`."""

    def __init__(self, files: Mapping[str, bytes], origin: str) -> None:
        self.files = files
        """The bytes of each file, by its name."""
        self.origin = origin
        """Where the files were found, to be shown to the user."""

    @cached_property
    def checksums(self) -> dict[str, str]:
        """The MD5 of each file, by its name."""
        return {name: md5(data).hexdigest().upper() for name, data in self.files.items()}

    @property
    def unknown(self) -> list[str]:
        """The names of the files that are not the official ones. That takes in the stand-ins."""
        return [name for name, checksum in self.checksums.items() if checksum != OFFICIAL.get(name)]

    @property
    def kind(self) -> str:
        """What the set is: `official`, `stand-in` or `unknown`."""
        if not self.unknown:
            return "official"
        if all(self.is_stand_in(name) for name in self.unknown):
            return "stand-in"
        return "unknown"

    def is_stand_in(self, name: str) -> bool:
        """Whether the file is one that fd2avid ships. The W3C's schema has no mark, so it goes by the others."""
        if name == W3C:
            return any(_has_mark(data) for data in self.files.values())
        return _has_mark(self.files[name])

    def root_of(self, name: str) -> Element | None:
        """The file's `xs:schema` element, or None if it is something else."""
        try:
            root = xmlfiles.read_with(xmlfiles.parser(), self.files[name])  # The W3C's DOCTYPE is not read.
        except etree.XMLSyntaxError:
            return None
        return root if root.tag == f"{{{xmlfiles.XSD}}}schema" else None

    def report_standing(self, findings: Findings) -> None:
        """Warn unless this is the official set."""
        if self.kind == "stand-in":
            findings.add(rules.STAND_IN_SCHEMAS)
        else:
            for name in self.unknown:
                findings.add(rules.UNKNOWN_SCHEMA, f"Schemas/standard/{name}", name=name, md5=self.checksums[name])

    def check(
        self, index: str, root: Element, file: str, findings: Findings, rule: rules.Rule = rules.SCHEMA_VIOLATION
    ) -> bool:
        """Report under `rule` how a file breaks its schema, and say whether it is valid."""
        found = self.violations_in(index, root)
        for violation in found:
            findings.add(rule, file, violation.line, where=violation.where, reason=violation.reason)
        return not found

    def violations_in(self, index: str, root: Element) -> list[Violation]:
        """The first places where a file breaks its schema. Empty if it is valid."""
        validator = self.validator(index)
        if validator.validate(root):
            return []
        return violations(root, self.files[f"{index}.xsd"], validator)

    def accepts(self, index: str, data: bytes) -> bool:
        """Validate a file of our own while parsing it. A tree of 50,000 columns would take most of a gigabyte."""
        parser = xmlfiles.parser(schema=self.validator(index), target=xmlfiles.NoTree())
        try:
            xmlfiles.read_with(parser, data)
        except etree.XMLSyntaxError:
            return False
        return not parser.error_log

    def validator(self, index: str) -> etree.XMLSchema:
        """The compiled schema of an index file. Raises `Unreadable` for a file that is no schema."""
        name = f"{index}.xsd"
        return _compiled(self.files[name], f"Schemas/standard/{name}", threading.get_ident())


def _has_mark(data: bytes) -> bool:
    return _STAND_IN_MARK in data[:_MARK_WITHIN_BYTES]


@lru_cache(maxsize=64)
def _compiled(data: bytes, file: str, thread: int) -> etree.XMLSchema:
    """A validator for one `thread`, which is only the cache's key. It keeps its errors, so threads share none."""
    return compile_schema(xmlfiles.parse(data, file), file)


def compile_schema(root: Element, file: str, rule: rules.Rule = rules.UNUSABLE_SCHEMA) -> etree.XMLSchema:
    """A validator. Raises `Unreadable`, under `rule`, if `root` is no schema or would have other files read."""
    if any(xmlfiles.local_name(child) in _REFERENCES_TO_OTHER_FILES for child in root):
        raise Unreadable(rule, file, reason="it refers to other files")
    try:
        return etree.XMLSchema(root)
    except etree.XMLSchemaParseError as error:
        reason = without_namespaces(str(error)).rstrip(".")
        raise Unreadable(rule, file, reason=reason) from None


@cache
def stand_ins() -> SchemaSet:
    """The set that fd2avid ships, for use until the official one is imported."""
    folder = _stand_in_folder()
    paths = {name: folder / name for name in NAMES}
    paths[W3C] = _folder_of("xmlschema") / "schemas" / "XSD_1.0" / W3C
    files = {name: path.read_bytes() for name, path in paths.items()}
    return SchemaSet(files, origin="fd2avid")


def _stand_in_folder() -> Path:
    package = _folder_of("fd2avid")
    in_a_wheel = package / "xsd"
    if in_a_wheel.is_dir():
        return in_a_wheel
    checkout = package.parent.parent
    return checkout / "xsd"


def _folder_of(package: str) -> Path:
    """Where a package is installed, found without the time that importing it takes."""
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent
