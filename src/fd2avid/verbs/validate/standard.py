"""The folder `Schemas` (4.F), and which schemas to validate the index files against."""

from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.schemas.sets import NAMES, SchemaSet

_STANDARD, _LOCAL = "Schemas/standard", "Schemas/localShared"


def choose_schemas(avid: Avid, in_use: SchemaSet, findings: Findings) -> tuple[SchemaSet, bool]:
    """The schemas, and whether the package is under Order 1007, which knew nothing of research data."""
    source = avid.source
    files = {name: source.read(path) for name in NAMES if source.is_file(path := f"{_STANDARD}/{name}")}
    carried = SchemaSet(files, _STANDARD)
    archive = files.get("archiveIndex.xsd", b"")
    older = "researchIndex.xsd" not in files and b"archiveApproval" in archive and b"researchSIP" not in archive
    if "Schemas" in source.listing:
        _check_contents(avid, older, findings)
    if older:
        findings.add(rules.OLDER_ORDER)
        return carried, True
    if carried.kind == "stand-in":
        findings.add(rules.STAND_IN_SCHEMAS, _STANDARD)
    for name in carried.unknown if carried.kind == "unknown" else ():
        if not carried.is_stand_in(name):
            revised = in_use.kind == "unknown" and in_use.files[name] == files[name]
            rule = rules.UNKNOWN_SCHEMA if revised else rules.ALTERED_SCHEMA
            findings.add(rule, f"{_STANDARD}/{name}", name=name, md5=carried.checksums[name])
    official = {name: data for name, data in files.items() if name not in carried.unknown}
    return SchemaSet({**in_use.files, **official}, in_use.origin) if in_use.kind == "stand-in" else in_use, False


def _check_contents(avid: Avid, older: bool, findings: Findings) -> None:
    source = avid.source
    needed = [
        name
        for name in NAMES
        if (name != "researchIndex.xsd" and not (older and name == "docIndex.xsd"))
        or source.is_file(f"Indices/{name.replace('.xsd', '.xml')}")
    ]
    wanted = [f"{_STANDARD}/{name}" for name in needed] if _STANDARD in source.listing else [_STANDARD]
    for path in (*wanted, _LOCAL):
        if path not in source.listing or (source.listing[path].kind == "folder") == path.endswith(".xsd"):
            findings.add(rules.MISSING_SCHEMA, path)
    foreign = [
        *(entry for entry in source.entries("Schemas") if entry.path not in (_STANDARD, _LOCAL)),
        *(e for e in source.entries(_STANDARD) if e.name not in NAMES and not (older and e.name == "xlinks.xsd")),
        # The names of local schemas are held against fileIndex.xsd.
        *(entry for entry in source.entries(_LOCAL) if not entry.name.lower().endswith(".xsd")),
    ]
    for entry in foreign:
        findings.add(rules.FOREIGN_SCHEMA, entry.path, name=entry.name)
