"""The seven standard schemas (4.F), official or stand-ins: finding and importing them, and validating against them.

An `index` is the name of an index file and of its schema, without the extension, such as `tableIndex`.
"""

import os
import threading
from collections.abc import Mapping
from contextlib import closing
from functools import cache, cached_property, lru_cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree
from platformdirs import user_data_path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.model.arguments import AnyPath
from fd2avid.order import xmlfiles
from fd2avid.order.schema_violations import Violation, violations, without_namespaces
from fd2avid.order.xmlfiles import Element
from fd2avid.storage.delivery import staged
from fd2avid.storage.sink import Sink, md5
from fd2avid.storage.source import Folder, Source
from fd2avid.storage.zipped import Zipped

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


def schemas_in_use(given: AnyPath | None = None) -> SchemaSet:
    """The set that `given` names, or the environment does, or that was imported; failing those, the stand-ins."""
    named = given or os.environ.get("FD2AVID_SCHEMAS")
    if named:
        return _read_set(Path(named))
    stored = _stored_folder()
    if stored.exists():
        return _read_set(stored)
    return stand_ins()


def path_for_workers(given: AnyPath | None) -> str | None:
    """The whole path of `schemas_in_use`, since workers may run elsewhere. None for the stand-ins, which all have."""
    schemas = schemas_in_use(given)
    return None if schemas is stand_ins() else os.path.abspath(schemas.origin)


def import_schemas(source: AnyPath) -> SchemaSet:
    """Store the set that is in a folder, a zip file or an AVID, in place of any that was imported before."""
    schemas = _read_set(Path(source))
    if schemas.kind == "stand-in":
        raise CannotRun(
            f"{source} holds fd2avid's own stand-ins. Use the archive's Schemas.zip, or an accepted AVID.",
            f"{source} indeholder fd2avids egne erstatningsskemaer. Brug arkivets Schemas.zip eller en godkendt "
            "arkiveringsversion.",
        )
    folder = _stored_folder()
    with staged(folder.parent, folder.name) as delivery:
        sink = Sink(delivery.new / folder.name)
        for name, data in schemas.files.items():
            sink.write(name, data)
        replaced = [folder.name] if folder.exists() else []
        delivery.deliver([folder.name], replaced)
    return _read_set(folder)


def _stored_folder() -> Path:
    return user_data_path("fd2avid", appauthor=False) / "schemas" / "order-128"


def _read_set(path: Path) -> SchemaSet:
    """The set at `path`. Raises `CannotRun` unless it has all seven schemas, and they can be used."""
    try:
        schemas = _in_usual_place(path) or _search(path)
        for name in schemas.unknown:
            if name != W3C:
                schemas.validator(name.removesuffix(".xsd"))  # Only to see that it can be made.
    except Unreadable as fault:
        why = fault.rule.wording.filled(**{"value": "", **fault.details})
        raise CannotRun(
            f"No schemas can be taken from {path}. {fault.file or ''}: {why.en}",
            f"Der kan ikke hentes skemaer fra {path}. {fault.file or ''}: {why.da}",
        ) from None
    return schemas


def _in_usual_place(path: Path) -> SchemaSet | None:
    """The set that lies in the folder `path` itself, or where an AVID has it."""
    for folder in (path, path / "Schemas" / "standard"):
        if all((folder / name).is_file() for name in NAMES):
            files = {name: (folder / name).read_bytes() for name in NAMES}
            return SchemaSet(files, origin=str(path))
    return None


def _search(path: Path) -> SchemaSet:
    """The complete set under `path` that has most official files."""
    if not path.exists():
        raise CannotRun(
            f"{path} does not exist, so no schemas can be taken from it.",
            f"{path} findes ikke, så der kan ikke hentes skemaer derfra.",
        )
    source = Folder(path, path.name) if path.is_dir() else Zipped(path)
    with closing(source):
        candidates = _sets_in(source, origin=str(path))
    best = max(candidates, key=_merit, default=SchemaSet({}, origin=""))
    missing = [name for name in NAMES if name not in best.files]
    if missing:
        raise CannotRun(
            f"{path} lacks {', '.join(missing)}. All seven schemas of Order 128 are needed.",
            f"{path} mangler {', '.join(missing)}. Alle syv skemaer til bekendtgørelse 128 er nødvendige.",
        )
    return best


def _sets_in(source: Source, origin: str) -> list[SchemaSet]:
    """A set, complete or not, for each folder that has any of the schemas."""
    prefixes = {entry.path.removesuffix(entry.name) for entry in source.files() if entry.name in NAMES}
    sets = []
    for prefix in sorted(prefixes):
        files = {name: source.read(prefix + name) for name in NAMES if source.is_file(prefix + name)}
        sets.append(SchemaSet(files, origin))
    return sets


def _merit(schemas: SchemaSet) -> tuple[int, int]:
    """How good a set is: first how many files it has, and then how many of them are official."""
    official_count = len(schemas.files) - len(schemas.unknown)
    return len(schemas.files), official_count
